package io.treemass.model.formula;

import io.treemass.tables.BadInputException;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Variable;
import io.treemass.tables.Words;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A parsed formula, such as {@code a * d^b}. It is immutable, and it is data: nothing in it can
 * reach a file, a class or a process.
 */
public final class Formula {
  private static final int MOST_NODES = 20_000;

  private final Expression expression;
  private final @Nullable String written;

  private Formula(Expression expression, @Nullable String written) {
    this.expression = expression;
    this.written = written;
  }

  Formula(Expression expression) {
    this(expression, null);
  }

  /** Parses a formula. A syntax error is bad input whose message points at its place. */
  public static Formula parse(String text) {
    return new Formula(Parser.parse(text), text);
  }

  /** Returns the formula that is one number. */
  public static Formula of(double value) {
    return new Formula(new Expression.Constant(value));
  }

  /** Returns the formula that is one name. */
  public static Formula name(String name) {
    return new Formula(new Expression.Name(name));
  }

  /** Returns the names that the formula reads, in order of first appearance. */
  public Set<String> names() {
    Set<String> names = new LinkedHashSet<>();
    inputs().forEach(input -> names.add(input.name()));
    return names;
  }

  /** Returns the names that are compared with text and not used as numbers. */
  public Set<String> textNames() {
    Set<String> names = names();
    inputs().stream()
        .filter(input -> input instanceof Expression.Name)
        .forEach(input -> names.remove(input.name()));
    return names;
  }

  /** Returns the derivative with respect to a name. */
  public Formula derivative(String name) {
    return new Formula(Derivative.of(expression, name));
  }

  /** Replaces names by formulas, all at once. */
  public Formula substitute(Map<String, Formula> replacements) {
    Expression result = substitute(expression, replacements, new HashMap<>());
    if (result.size() > Math.max(MOST_NODES, 10 * expression.size())
        || result.depth() > Parser.DEEPEST + expression.depth()
        || result.depth() > 4 * Parser.DEEPEST) {
      throw new BadInputException(
          "with its definitions written out, the formula passes the limit of "
              + Words.count(MOST_NODES, "term")
              + " or "
              + Parser.DEEPEST
              + " levels. Simplify it.");
    }
    return new Formula(result);
  }

  private static Expression substitute(
      Expression node, Map<String, Formula> replacements, Map<Expression, Expression> done) {
    if (node instanceof Expression.Name name) {
      Formula replacement = replacements.get(name.name());
      return replacement == null ? node : replacement.expression;
    } else if (node instanceof Expression.Call call) {
      Expression result = done.get(call);
      if (result == null) {
        List<Expression> arguments = new ArrayList<>();
        for (Expression argument : call.arguments()) {
          arguments.add(substitute(argument, replacements, done));
        }
        result = Expression.Call.of(call.operation(), arguments);
        done.put(call, result);
      }
      return result;
    }
    return node;
  }

  /** Returns the formula without what zeros and ones make idle: x^0 is 1, and 0 * x is 0. */
  public Formula simplify() {
    return new Formula(Algebra.simplify(expression, new HashMap<>()));
  }

  /** Returns the natural logarithm, in a form where exp and powers have cancelled against it. */
  public Formula log() {
    return new Formula(Algebra.log(expression));
  }

  /** Returns the formula with every logistic function at its upper limit, one. */
  public Formula saturated() {
    return new Formula(Algebra.saturate(expression));
  }

  /** Whether the formula is a linear function of these names taken together. */
  public boolean isLinearIn(Collection<String> names) {
    return names.stream().allMatch(name -> Collections.disjoint(derivative(name).names(), names));
  }

  /** Returns the sum of some formulas; zero for none. */
  public static Formula sum(Stream<Formula> terms) {
    return new Formula(
        terms.map(Formula::expression).reduce(Expression.Constant.ZERO, Algebra::plus));
  }

  /** Replaces names by numbers. */
  public Formula fix(Map<String, Double> values) {
    Map<String, Formula> constants = new HashMap<>();
    values.forEach((name, value) -> constants.put(name, of(value)));
    return substitute(constants);
  }

  /** Parses a template in which {@code _1}, {@code _2} and so on stand for other formulas. */
  public static Formula compose(String template, Formula... parts) {
    Map<String, Formula> named = new HashMap<>();
    IntStream.range(0, parts.length).forEach(i -> named.put("_" + (i + 1), parts[i]));
    return new Formula(substitute(Parser.parse(template), named, new HashMap<>()));
  }

  /** Returns this formula less a number, which cancels if the formula adds it. */
  public Formula less(double amount) {
    Expression constant = new Expression.Constant(amount);
    if (expression instanceof Expression.Call call
        && call.operation() == Operation.ADD
        && call.arguments().contains(constant)) {
      return new Formula(call.argument(1 - call.arguments().indexOf(constant)));
    }
    return new Formula(Algebra.minus(expression, constant));
  }

  /** Returns this formula multiplied by a number. */
  public Formula times(double factor) {
    return factor == 1
        ? this
        : new Formula(
            Expression.call(Operation.MULTIPLY, expression, new Expression.Constant(factor)));
  }

  /**
   * Reads from a table everything that the formula needs besides its parameters.
   *
   * @return columns under the keys that an {@link Evaluator} expects; a comparison with text is a
   *     column of ones and zeros
   */
  public Map<String, double[]> data(TreeTable trees, Collection<String> parameters) {
    Map<String, double[]> data = new LinkedHashMap<>();
    for (Expression.Input input : inputs()) {
      if (input instanceof Expression.Match match) {
        data.put(
            match.key(),
            trees.text(match.name()).stream()
                .mapToDouble(
                    text -> text.isEmpty() ? Double.NaN : text.equals(match.text().strip()) ? 1 : 0)
                .toArray());
      } else if (!parameters.contains(input.name())) {
        data.put(input.key(), trees.numbers(input.name()));
      }
    }
    return data;
  }

  /** Evaluates a formula of columns alone for every tree. Missing values give NaN. */
  public double[] evaluate(TreeTable trees) {
    return evaluate(trees, Map.of());
  }

  /** Evaluates the formula once for every tree. Repeated work belongs to an {@link Evaluator}. */
  public double[] evaluate(TreeTable trees, Map<String, Double> parameters) {
    List<String> names = List.copyOf(parameters.keySet());
    Evaluator evaluator = Evaluator.of(List.of(this), trees.size(), data(trees, names), names);
    evaluator.evaluate(parameters.values().stream().mapToDouble(Double::doubleValue).toArray());
    return evaluator.result(0);
  }

  /**
   * Keeps the trees for which this condition holds, and records why the others are left out. A plot
   * that a condition on its trees empties stays {@link TreeTable#surveyed surveyed}; one that fails
   * a condition on the plot, stratum, site or visit does not.
   */
  public TreeTable filter(TreeTable trees) {
    return new Filter(this, trees).apply(false);
  }

  /**
   * As {@link #filter}, but a text that no row has is not taken for a misspelling, as at a visit
   * before a species came.
   */
  public TreeTable filterOrNone(TreeTable trees) {
    return new Filter(this, trees).apply(true);
  }

  /** Takes from a list of plots those that this condition removes from a table of their trees. */
  public TreeTable filterPlots(TreeTable list, TreeTable trees) {
    return trees.canRead(Variable.PLOT.key()) ? new PlotCondition(this, trees).listed(list) : list;
  }

  Expression expression() {
    return expression;
  }

  Set<Expression.Input> inputs() {
    Set<Expression.Input> inputs = new LinkedHashSet<>();
    collect(expression, inputs, new HashSet<>());
    return inputs;
  }

  private static void collect(Expression node, Set<Expression.Input> inputs, Set<Expression> seen) {
    if (node instanceof Expression.Input input) {
      inputs.add(input);
    } else if (node instanceof Expression.Call call && seen.add(call)) {
      for (Expression argument : call.arguments()) {
        collect(argument, inputs, seen);
      }
    }
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Formula formula && expression.equals(formula.expression);
  }

  @Override
  public int hashCode() {
    return expression.hashCode();
  }

  /** Returns the text as it was written or, for a derived formula, text that parses to it. */
  @Override
  public String toString() {
    return written != null ? written : Printer.print(expression);
  }

  /**
   * Returns the formula for reading: parts that are only numbers are worked out, and rounded to
   * significant digits.
   */
  public Formula rounded(int digits) {
    return new Formula(Algebra.rounded(simplify().expression(), digits));
  }
}
