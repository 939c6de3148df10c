package io.treemass.model.formula;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.treemass.tables.TreeTable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;
import org.junit.jupiter.api.Test;

/** Properties that hold for every formula, tried on seeded random ones. */
class RandomFormulaTest {
  private static final TreeTable TREES = TreeTable.of("trees", 3).with("x", 0.4, 1.3, 2.6);

  private final UniformRandomProvider random = RandomSource.SPLIT_MIX_64.create(1L);

  private Expression expression(int depth) {
    if (depth == 0 || random.nextInt(8) == 0) {
      int leaf = random.nextInt(4);
      return leaf == 3
          ? new Expression.Constant(random.nextInt(-8, 16) / 4.0)
          : new Expression.Name(List.of("x", "a", "b").get(leaf));
    }
    // Arithmetic comes up twice as often as the conditions, whose derivatives are zero.
    int first = random.nextBoolean() ? 0 : Operation.ADD.ordinal();
    Operation operation = Operation.values()[random.nextInt(first, Operation.values().length)];
    return Expression.Call.of(
        operation, Stream.generate(() -> expression(depth - 1)).limit(operation.arity).toList());
  }

  /** The plainest possible evaluation, for comparison. */
  private static double walk(Expression node, double x, double a) {
    if (node instanceof Expression.Call call) {
      double[] values =
          Arrays.copyOf(
              call.arguments().stream().mapToDouble(argument -> walk(argument, x, a)).toArray(), 3);
      double value = call.operation().apply(values[0], values[1], values[2]);
      // Past this size, rounding in one step can change the next by any amount.
      return DoubleStream.of(values).allMatch(each -> Math.abs(each) < 1e6) ? value : Double.NaN;
    }
    return node instanceof Expression.Name name
        ? Map.of("x", x, "a", a, "b", 1.7).get(name.name())
        : ((Expression.Constant) node).value();
  }

  private static double[] evaluate(Formula formula, double a) {
    return formula.evaluate(TREES, Map.of("a", a, "b", 1.7));
  }

  @Test
  void compiledAndReprintedFormulasGiveTheValuesOfPlainEvaluation() {
    int compared = 0;
    for (int trial = 0; trial < 2000; trial++) {
      Expression expression = expression(4);
      Formula formula = new Formula(expression);
      double[] compiled = evaluate(formula, 0.83);
      double[] reparsed = evaluate(Formula.parse(formula.toString()), 0.83);
      for (int i = 0; i < 3; i++) {
        double expected = walk(expression, TREES.numbers("x")[i], 0.83);
        if (Double.isFinite(expected)) {
          assertEquals(expected, compiled[i], 1e-8 * (1 + Math.abs(expected)), formula.toString());
          assertEquals(expected, reparsed[i], 1e-8 * (1 + Math.abs(expected)), formula.toString());
          compared++;
        }
      }
    }
    assertTrue(compared > 3000);
  }

  @Test
  void derivativesAgreeWithFiniteDifferences() {
    int compared = 0;
    double step = 1e-5;
    for (int trial = 0; trial < 3000; trial++) {
      Expression expression = expression(4);
      double[] slopes = evaluate(new Formula(expression).derivative("a"), 0.83);
      for (int i = 0; i < 3; i++) {
        double x = TREES.numbers("x")[i];
        double forward = (walk(expression, x, 0.83 + step) - walk(expression, x, 0.83)) / step;
        double backward = (walk(expression, x, 0.83) - walk(expression, x, 0.83 - step)) / step;
        // Where the two sides disagree there is a kink or a jump, and no derivative.
        boolean smooth =
            Math.abs(forward - backward) < 1e-3 * (1 + Math.abs(forward))
                && Math.abs(walk(expression, x, 0.83)) < 1e4;
        if (smooth && Double.isFinite(forward) && forward != 0 && !Double.isNaN(slopes[i])) {
          assertEquals(
              (forward + backward) / 2,
              slopes[i],
              1e-5 * (1 + Math.abs(forward)),
              Printer.print(expression));
          compared++;
        }
      }
    }
    assertTrue(compared > 1000, "only " + compared);
  }

  /** Sums of products, in which terms recur as a tangent's do. */
  private Expression polynomial(int depth) {
    if (depth == 0 || random.nextInt(6) == 0) {
      return expression(random.nextInt(8) == 0 ? 1 : 0);
    }
    return Expression.call(
        random.nextBoolean() ? Operation.ADD : Operation.MULTIPLY,
        polynomial(depth - 1),
        polynomial(random.nextInt(depth)));
  }

  /** The same name is a fixed column, a column that varies or a scalar, by turns. */
  @Test
  void gatheredAndFusedDrawsGiveTheValuesOfPlainEvaluation() {
    int compared = 0;
    for (int trial = 0; trial < 3000; trial++) {
      Expression first = polynomial(5);
      List<Expression> both = List.of(first, Expression.call(Operation.ADD, first, polynomial(2)));
      double[] x = random.doubles(60, 0.2, 3).toArray();
      double[] a = new double[x.length];
      List<Map<String, double[]>> columns =
          List.of(new HashMap<>(), new HashMap<>(), new HashMap<>());
      columns.get(trial % 2).put("x", x);
      columns.get(1 + trial / 2 % 2).put("a", a);
      Evaluator evaluator =
          Evaluator.ofDraws(
              both.stream().map(Formula::new).toList(),
              x.length,
              columns.get(0),
              List.of("a", "b"),
              columns.get(1));
      for (double value : new double[] {0.83, -1.4}) {
        Arrays.setAll(a, i -> columns.get(1).containsKey("a") ? value + i / 50.0 : value);
        evaluator.evaluate(new double[] {value, 1.7});
        for (int i = 0; i < 2 * x.length; i += 7) {
          double expected = walk(both.get(i % 2), x[i / 2], a[i / 2]);
          if (Double.isFinite(expected)) {
            assertEquals(
                expected,
                evaluator.result(i % 2)[i / 2],
                1e-6 * (1 + Math.abs(expected)),
                () -> Printer.print(both.get(1)));
            compared++;
          }
        }
      }
    }
    assertTrue(compared > 80_000, "only " + compared);
  }
}
