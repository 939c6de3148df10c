package io.treemass.model;

import io.treemass.model.formula.Formula;
import io.treemass.tables.TreeTable;
import org.apache.commons.math3.linear.ArrayRealVector;

/**
 * The model error of the mean over n trees, if their residuals are independent: se² = gᵗCg + σ²/n.
 * C is the parameters' covariance, g the trees' mean gradient in those parameters, and σ² their
 * mean residual variance (Magnussen and Carillo Negrete 2015, eq. 9; for one tree, eq. 2).
 *
 * <p>On a log scale the parameters enter to first order and the residuals are lognormal. A tree
 * with the mean m and the sd s in natural logs has the variance (m − shift)²·(exp(s²) − 1).
 *
 * @param mean the mean of the response, in its standard unit, which the errors share
 * @param parameterSe √(gᵗCg), the standard error from the parameters, which more trees do not
 *     shrink
 * @param residualSe √(σ²/n), the standard error from the residuals
 * @param df the degrees of freedom behind the variances
 */
public record MeanError(double mean, double parameterSe, double residualSe, double df) {
  /** Computes the error for trees on which the model is defined. */
  public static MeanError of(BiomassModel model, TreeTable trees) {
    ModelSpec spec = model.spec();
    Formula expected = model.expectedValue();
    Formula sd = model.residualSd();
    Formula above = Formula.compose("_1 - _2", expected, Formula.of(spec.shift()));
    Formula slope = spec.scale().isLog() ? above.times(spec.scale().logOfBase()) : Formula.of(1);
    Formula variance =
        spec.scale().isLog()
            ? Formula.compose("_1^2 * (exp(_2^2) - 1)", above, sd.times(spec.scale().logOfBase()))
            : Formula.compose("_1^2", sd);
    double[] gradient =
        model.covariance().names().stream()
            .mapToDouble(
                name ->
                    Statistics.mean(
                        Formula.compose(
                                "_1 * _2",
                                slope,
                                spec.equationOnScale().derivative(name).fix(model.means()))
                            .evaluate(trees)))
            .toArray();
    double parameterVariance =
        gradient.length == 0 ? 0 : model.covariance().variance(new ArrayRealVector(gradient));
    double unit = spec.responseFactor();
    return new MeanError(
        unit * Statistics.mean(expected.evaluate(trees)),
        unit * Math.sqrt(parameterVariance),
        unit * Math.sqrt(Statistics.mean(variance.evaluate(trees)) / trees.size()),
        model.degreesOfFreedom());
  }

  /** Returns the whole standard error, √(parameterSe² + residualSe²). */
  public double se() {
    return Math.hypot(parameterSe, residualSe);
  }

  /** Returns the parameters' standard error as a percentage of the mean. */
  public double parameterPercent() {
    return 100 * parameterSe / mean;
  }

  /** Returns the whole standard error as a percentage of the mean. */
  public double percent() {
    return 100 * se() / mean;
  }

  /** Returns mean ± t·se, cut at zero, with Student's t on df for a level such as 0.95. */
  public Range interval(double level) {
    double margin = Statistics.studentQuantile((1 + level) / 2, df) * se();
    return new Range(Math.max(0, mean - margin), mean + margin);
  }
}
