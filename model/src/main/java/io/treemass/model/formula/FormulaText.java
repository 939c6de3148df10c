package io.treemass.model.formula;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Reads and edits a formula's text, keeping the way that it was written. */
public final class FormulaText {
  private static final String MARK = "#";

  private final List<Numeral> numerals = new ArrayList<>();

  private FormulaText() {}

  /** Returns the numbers of a formula in order, each with its role. Raised digits are left out. */
  public static List<Numeral> numerals(String formula) {
    Parser.parse(formula);
    FormulaText reader = new FormulaText();
    List<Token> marked = new ArrayList<>();
    for (Token token : Token.split(formula)) {
      boolean plain = token.kind() == Token.Kind.NUMBER && formula.charAt(token.position()) < 128;
      marked.add(
          plain
              ? new Token(Token.Kind.NAME, MARK + reader.numerals.size(), token.position())
              : token);
      if (plain) {
        reader.numerals.add(new Numeral(token.position(), token.text(), Numeral.Role.FREE));
      }
    }
    reader.classify(Parser.parse(formula, marked), false);
    return reader.numerals;
  }

  /** Renames the columns and parameters of a formula. Functions keep their names. */
  public static String rename(String formula, UnaryOperator<String> renaming) {
    List<Token> tokens = Token.split(formula);
    StringBuilder renamed = new StringBuilder(formula);
    for (int i = tokens.size() - 2; i >= 0; i--) {
      Token token = tokens.get(i);
      if (token.kind() == Token.Kind.NAME
          && !tokens.get(i + 1).is("(")
          && formula.startsWith(token.text(), token.position())) {
        renamed.replace(
            token.position(),
            token.position() + token.text().length(),
            renaming.apply(token.text()));
      }
    }
    return renamed.toString();
  }

  /**
   * Returns the log scale whose inverse, exp(...) or 10^(...), is a formula's outermost step, but
   * for an {@link #outerFactor}.
   */
  public static Optional<String> antilogarithm(Formula formula) {
    return bareAntilogarithm(formula.expression())
        .or(() -> scaled(formula.expression()).flatMap(each -> bareAntilogarithm(each.getKey())));
  }

  /**
   * Returns the number that multiplies a back-transformed logarithm which has an intercept of its
   * own, as 1.05 in 1.05 * exp(-2 + 2.4 * log(d)).
   */
  public static Optional<Double> outerFactor(Formula formula) {
    return scaled(formula.expression()).map(Map.Entry::getValue);
  }

  private static Optional<Map.Entry<Expression, Double>> scaled(Expression node) {
    if (!(node instanceof Expression.Call call)
        || !(call.operation() == Operation.MULTIPLY || call.operation() == Operation.DIVIDE)) {
      return Optional.empty();
    }
    boolean product = call.operation() == Operation.MULTIPLY;
    int number = product && call.argument(0) instanceof Expression.Constant ? 0 : 1;
    Expression rest = call.argument(1 - number);
    if (!(call.argument(number) instanceof Expression.Constant constant)) {
      return Optional.empty();
    }
    double factor = product ? constant.value() : 1 / constant.value();
    return rest instanceof Expression.Call inner
            && bareAntilogarithm(rest).isPresent()
            && hasIntercept(inner.argument(inner.arguments().size() - 1))
        ? Optional.of(Map.entry(rest, factor))
        : scaled(rest).map(each -> Map.entry(each.getKey(), factor * each.getValue()));
  }

  private static boolean hasIntercept(Expression sum) {
    return sum instanceof Expression.Constant
        || (sum instanceof Expression.Call call
            && Set.of(Operation.ADD, Operation.SUBTRACT, Operation.NEGATE)
                .contains(call.operation())
            && call.arguments().stream().anyMatch(FormulaText::hasIntercept));
  }

  private static Optional<String> bareAntilogarithm(Expression node) {
    if (!(node instanceof Expression.Call call)) {
      return Optional.empty();
    } else if (call.operation() == Operation.POWER
        && call.argument(0).equals(new Expression.Constant(10))) {
      return Optional.of("log10");
    }
    return call.operation() == Operation.EXP ? Optional.of("log") : Optional.empty();
  }

  private void classify(Expression node, boolean enclosed) {
    if (!(node instanceof Expression.Call call)) {
      return;
    }
    Expression first = call.argument(0);
    Expression last = call.argument(call.arguments().size() - 1);
    switch (call.operation()) {
      case POWER -> power(first, last);
      case LOG, LOG10 -> rescaling(first);
      case DIVIDE -> quotient(first, last);
      case ADD, SUBTRACT ->
          call.arguments()
              .forEach(
                  term ->
                      mark(
                          term,
                          Numeral.Role.OFFSET,
                          number ->
                              number.written().equals("1") || number.written().equals("1.3")));
      case MULTIPLY -> {
        if (enclosed && (isVariable(first) || isVariable(last))) {
          call.arguments()
              .forEach(factor -> mark(factor, Numeral.Role.DIVISOR, Numeral::looksLikeConversion));
        }
      }
      default -> {
        if (call.operation().isCondition()) {
          markAll(call, Numeral.Role.OFFSET);
        }
      }
    }
    boolean encloses =
        List.of(Operation.POWER, Operation.LOG, Operation.LOG10, Operation.SQRT)
            .contains(call.operation());
    call.arguments()
        .forEach(
            argument ->
                classify(
                    argument, encloses || (enclosed && call.operation() == Operation.MULTIPLY)));
  }

  private void power(Expression base, Expression exponent) {
    if (!isConstant(exponent)) {
      mark(
          base,
          Numeral.Role.BASE,
          number -> number.isWhole() || number.written().startsWith("2.718"));
    } else if (numbers(exponent).allMatch(number -> number.isWhole() || number.value() == 0.5)) {
      markAll(exponent, Numeral.Role.EXPONENT);
    } else {
      rescaling(base);
    }
  }

  /** In (1.488 + 1.195 * d)^2.9 the line turns one diameter into another, and was not fitted. */
  private void rescaling(Expression inner) {
    if (inner instanceof Expression.Call call
        && call.operation().precedence == Operation.ADD.precedence
        && isArithmetic(call)
        && !isConstant(call)) {
      markAll(call, Numeral.Role.RESCALING);
    }
  }

  private void quotient(Expression above, Expression below) {
    if (isConstant(above) && isConstant(below)) {
      markAll(above, Numeral.Role.RATIO);
      markAll(below, Numeral.Role.RATIO);
    } else {
      mark(below, Numeral.Role.DIVISOR, number -> number.isWhole() || number.looksLikeConversion());
      mark(above, Numeral.Role.RATIO, number -> number.written().equals("1"));
    }
  }

  private void mark(Expression node, Numeral.Role role, Predicate<Numeral> condition) {
    if (node instanceof Expression.Name name && name.name().startsWith(MARK)) {
      int index = Integer.parseInt(name.name().substring(1));
      Numeral number = numerals.get(index);
      if (number.role() == Numeral.Role.FREE && condition.test(number)) {
        numerals.set(index, new Numeral(number.start(), number.written(), role));
      }
    }
  }

  private void markAll(Expression node, Numeral.Role role) {
    new Formula(node)
        .names()
        .forEach(name -> mark(new Expression.Name(name), role, number -> true));
  }

  private Stream<Numeral> numbers(Expression node) {
    return new Formula(node)
        .names().stream().map(name -> numerals.get(Integer.parseInt(name.substring(1))));
  }

  private static boolean isVariable(Expression node) {
    return node instanceof Expression.Name && !isConstant(node);
  }

  private static boolean isConstant(Expression node) {
    return new Formula(node).names().stream().allMatch(name -> name.startsWith(MARK));
  }

  private static boolean isArithmetic(Expression node) {
    return !(node instanceof Expression.Call call)
        || (call.operation().precedence >= Operation.ADD.precedence
            && call.operation().precedence <= Operation.NEGATE.precedence
            && call.arguments().stream().allMatch(FormulaText::isArithmetic));
  }
}
