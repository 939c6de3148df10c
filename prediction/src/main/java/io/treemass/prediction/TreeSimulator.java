package io.treemass.prediction;

import io.treemass.model.ModelSpec;
import io.treemass.model.Statistics;
import io.treemass.model.formula.Evaluator;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.stat.StatUtils;

/** Simulates the mass of one tree after another. It owns its buffers: one for each thread. */
final class TreeSimulator {
  private static final double DOMINANT_SHARE = 0.25;
  private static final int DRAWS_TO_JUDGE = 400;

  private final ModelSpec spec;
  private final double unit;
  private final double tail;
  private final double widening;
  private final boolean exactMean;
  private final Evaluator evaluator;
  private final double[][] data;
  private final double[] tree;
  private final double[] residuals;
  private final double[] masses;
  private final double[] expected;
  private final double[] variances;

  TreeSimulator(ModelDraws draws, Map<String, double[]> columns, double tail) {
    spec = draws.model().spec();
    unit = spec.responseFactor();
    this.tail = tail;
    widening =
        Statistics.studentQuantile(tail, draws.model().degreesOfFreedom())
            / Statistics.normalQuantile(tail);
    exactMean = draws.model().draws().isEmpty();
    evaluator = draws.evaluator(List.copyOf(columns.keySet()));
    data = columns.values().toArray(double[][]::new);
    tree = new double[data.length];
    residuals = draws.residuals();
    masses = new double[residuals.length];
    expected = new double[residuals.length];
    variances = new double[residuals.length];
  }

  /**
   * Predicts one tree and adds its flags. The mean and sd average the residual out exactly. Masses
   * below zero stay among the draws, where they keep the mean unbiased; only what is reported is
   * cut at zero, which cannot cost coverage because no true mass lies there.
   */
  Estimate predict(int position, List<Flag> flags) {
    Arrays.setAll(tree, i -> data[i][position]);
    evaluator.evaluate(tree);
    simulate(evaluator.result(0), evaluator.result(1));
    double mean = exactMean ? evaluator.result(2)[0] : Statistics.mean(expected);
    boolean belowShift = spec.shift() != 0 && Statistics.mean(evaluator.result(0)) <= spec.shift();
    if (mean < 0
        || belowShift
        || DoubleStream.of(masses).anyMatch(Double::isNaN)
        || !Double.isFinite(StatUtils.max(evaluator.result(0)))) {
      flags.add(Flag.of(mean < 0 ? Flag.Kind.NEGATIVE : Flag.Kind.UNDEFINED));
      return Estimate.NONE;
    }
    double sd = Math.sqrt(Statistics.variance(expected) + Statistics.mean(variances));
    double[] bounds = Statistics.quantiles(masses, tail, 0.5, 1 - tail);
    if (widening != 1) {
      bounds[0] = widen(bounds[0], bounds[1]);
      bounds[2] = widen(bounds[2], bounds[1]);
    }
    if (bounds[0] < 0) {
      flags.add(Flag.of(Flag.Kind.CUT_AT_ZERO));
    }
    if (!Double.isFinite(mean + sd) || (masses.length >= DRAWS_TO_JUDGE && dominates(mean, sd))) {
      flags.add(Flag.of(Flag.Kind.UNSTABLE_MEAN));
    }
    return new Estimate(
        Double.isFinite(mean) ? unit * mean : Double.NaN,
        Double.isFinite(sd) ? unit * sd : Double.NaN,
        unit * Math.max(0, bounds[0]),
        unit * Math.max(0, bounds[1]),
        unit * Math.max(0, bounds[2]));
  }

  /** Whether one draw holds much of the variance, as when a vague sd is exponentiated. */
  private boolean dominates(double mean, double sd) {
    double limit = DOMINANT_SHARE * masses.length * sd * sd;
    for (int k = 0; k < masses.length; k++) {
      if (variances[k] + (expected[k] - mean) * (expected[k] - mean)
          > limit + 1e-18 * mean * mean) {
        return true;
      }
    }
    return false;
  }

  /** Moves a bound away from the median, on the residuals' scale, as t exceeds the normal. */
  private double widen(double bound, double median) {
    if (spec.scale().isLog() && median > spec.shift()) {
      return spec.shift()
          + (median - spec.shift())
              * Math.pow((bound - spec.shift()) / (median - spec.shift()), widening);
    }
    return median + widening * (bound - median);
  }

  /** Fills each draw's mass, expected mass and residual variance. */
  private void simulate(double[] fitted, double[] sds) {
    for (int k = 0; k < masses.length; k++) {
      // A power of a fitted value below zero has no sd. Such a draw gets no residual.
      double sd = sds[k] >= 0 ? sds[k] : fitted[k] <= 0 ? 0 : Double.NaN;
      if (spec.scale().isLog()) {
        double logSd = sd * spec.scale().logOfBase();
        double median = fitted[k] - spec.shift();
        double correction = Math.exp(logSd * logSd / 2);
        masses[k] = spec.shift() + median * Math.exp(logSd * residuals[k]);
        expected[k] = spec.shift() + median * correction;
        variances[k] = median * median * correction * correction * (correction * correction - 1);
      } else {
        masses[k] = fitted[k] + sd * residuals[k];
        expected[k] = fitted[k];
        variances[k] = sd * sd;
      }
    }
  }
}
