package io.treemass.regression;

import io.treemass.model.Curve;
import io.treemass.model.LeastSquares;
import io.treemass.model.Statistics;
import io.treemass.model.formula.Formula;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Variable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;

/**
 * The shapes that ln(h − 1.3) may take with the diameter d, beside a level a. One that is not
 * linear in its parameters is replaced by its tangent at their estimates, as a mixed model needs
 * it; height.b and height.c are then deviations from those.
 */
public enum HeightCurve {
  /** a + b/d (Lehtonen et al. 2007, eq. 2). */
  LEHTONEN("Lehtonen's curve", "height.b / d"),
  /** a + b·ln d + c·(ln d)², held level beyond its peak; without c if it has no peak. */
  LOG_QUADRATIC("a log-quadratic curve", "height.b * log(d) + height.c * log(d)^2"),
  /** a + ln(1 − exp(−(d/B)^C)), with B = 30·exp(b) and C = exp(c). */
  WEIBULL("a Weibull curve", "log(1 - exp(-exp(exp(height.c) * (log(d / 30) - height.b))))"),
  /** a + ln(d / (B + d)), with B = 30·exp(b). */
  MICHAELIS_MENTEN("a Michaelis-Menten curve", "log(d / (30 * exp(height.b) + d))");

  static final String LEVEL = "height.a";
  static final String SLOPE = "height.b";
  private static final String BEND = "height.c";

  /**
   * Beyond this, a curve has run to its limit, which is a power of d, and its parameters cannot be
   * told apart.
   */
  private static final double LARGEST_LOG = 4;

  private final String words;
  private final String shape;

  HeightCurve(String words, String shape) {
    this.words = words;
    this.shape = shape;
  }

  /**
   * A curve made linear in its parameters.
   *
   * @param error the sum of the squared leave-one-out residuals, each weighted by d², as the tree's
   *     mass is
   */
  record Line(HeightCurve curve, Formula formula, double error) {}

  /** Fits values of ln(h − 1.3) with weights. Empty if these trees cannot determine the curve. */
  Optional<Line> fit(TreeTable trees, double[] values, double[] weights) {
    Formula whole = Formula.parse(LEVEL + " + " + shape);
    List<String> names = parameters(whole);
    double[] start = new double[names.size()];
    start[0] = Statistics.mean(values);
    return LeastSquares.fit(Curve.of(whole, names, trees), values, weights, start)
        .map(LeastSquares.Solution::estimates)
        .flatMap(estimates -> linear(whole, names, estimates))
        .flatMap(
            line ->
                leaveOneOut(line, trees, values, weights)
                    .map(error -> new Line(this, line, error)));
  }

  private static List<String> parameters(Formula formula) {
    return Stream.of(LEVEL, SLOPE, BEND).filter(formula.names()::contains).toList();
  }

  private Optional<Formula> linear(Formula whole, List<String> names, RealVector estimates) {
    if (this == LEHTONEN) {
      return Optional.of(whole);
    } else if (this == LOG_QUADRATIC) {
      double peak = Math.exp(-estimates.getEntry(1) / (2 * estimates.getEntry(2)));
      return Optional.of(
          estimates.getEntry(2) >= 0
              ? whole.fix(Map.of(BEND, 0.0)).simplify()
              : Double.isFinite(peak)
                  ? whole.substitute(
                      Map.of(Variable.D.key(), Formula.compose("min(d, _1)", Formula.of(peak))))
                  : whole);
    }
    Map<String, Double> at = new HashMap<>();
    IntStream.range(1, names.size()).forEach(i -> at.put(names.get(i), estimates.getEntry(i)));
    if (!at.values().stream().allMatch(value -> Math.abs(value) < LARGEST_LOG)) {
      return Optional.empty();
    }
    return Optional.of(
        Formula.sum(
            Stream.concat(
                Stream.of(whole.fix(at)),
                names.stream()
                    .skip(1)
                    .map(
                        name ->
                            Formula.compose(
                                "_1 * _2", Formula.name(name), whole.derivative(name).fix(at))))));
  }

  /** A leave-one-out residual is r / (1 − ℓ), for a tree with the residual r and the leverage ℓ. */
  private static Optional<Double> leaveOneOut(
      Formula line, TreeTable trees, double[] values, double[] weights) {
    List<String> names = parameters(line);
    Curve.Tangent tangent = Curve.of(line, names, trees).at(new double[names.size()]);
    RealMatrix design = tangent.gradients();
    RealVector target = new ArrayRealVector(values).subtract(tangent.values());
    double[] diameters = trees.numbers(Variable.D.key());
    return LeastSquares.invert(LeastSquares.crossProduct(design, weights))
        .map(
            inverse -> {
              RealVector residuals =
                  target.subtract(
                      design.operate(
                          inverse.operate(
                              design.preMultiply(
                                  target.ebeMultiply(new ArrayRealVector(weights))))));
              return IntStream.range(0, values.length)
                  .mapToDouble(
                      i -> {
                        double leverage =
                            weights[i]
                                * inverse
                                    .operate(design.getRowVector(i))
                                    .dotProduct(design.getRowVector(i));
                        return Math.pow(diameters[i] * residuals.getEntry(i) / (1 - leverage), 2);
                      })
                  .sum();
            })
        .filter(Double::isFinite);
  }

  @Override
  public String toString() {
    return words;
  }
}
