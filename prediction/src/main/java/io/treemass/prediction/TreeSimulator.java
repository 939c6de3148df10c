package io.treemass.prediction;

import io.treemass.model.ModelSpec;
import io.treemass.model.Statistics;
import io.treemass.model.formula.Evaluator;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** Simulates the mass of one tree after another. It owns its buffers: one for each thread. */
final class TreeSimulator {
  private final ModelSpec spec;
  private final double unit;
  private final double tail;
  private final Evaluator evaluator;
  private final double[][] data;
  private final double[] tree;
  private final double[] residuals;
  private final double[] masses;
  private final double[] expected;

  TreeSimulator(ModelDraws draws, Map<String, double[]> columns, double tail) {
    spec = draws.model().spec();
    unit = spec.responseFactor();
    this.tail = tail;
    evaluator = draws.evaluator(List.copyOf(columns.keySet()));
    data = columns.values().toArray(double[][]::new);
    tree = new double[data.length];
    residuals = draws.residuals();
    masses = new double[residuals.length];
    expected = new double[residuals.length];
  }

  /**
   * Predicts one tree and adds its flags. The mean and sd average the residual out exactly. Masses
   * below zero stay among the draws, where they keep the mean unbiased; only what is reported is
   * cut at zero, which cannot cost coverage because no true mass lies there.
   */
  Estimate predict(int position, List<Flag> flags) {
    Arrays.setAll(tree, i -> data[i][position]);
    evaluator.evaluate(tree);
    double residualVariance = simulate(evaluator.result(0), evaluator.result(1));
    double mean = Statistics.mean(expected);
    double sd = Math.sqrt(Statistics.variance(expected) + residualVariance);
    if (!Double.isFinite(mean + sd) || mean < 0) {
      flags.add(Flag.of(mean < 0 ? Flag.Kind.NEGATIVE : Flag.Kind.UNDEFINED));
      return Estimate.NONE;
    }
    double[] bounds = Statistics.quantiles(masses, tail, 0.5, 1 - tail);
    if (bounds[0] < 0) {
      flags.add(Flag.of(Flag.Kind.CUT_AT_ZERO));
    }
    if (mean > bounds[2] * (1 + 1e-9) && tail <= 0.1) {
      flags.add(Flag.of(Flag.Kind.UNSTABLE_MEAN));
    }
    return new Estimate(
        unit * mean,
        unit * sd,
        unit * Math.max(0, bounds[0]),
        unit * Math.max(0, bounds[1]),
        unit * Math.max(0, bounds[2]));
  }

  /** Fills each draw's mass and expected mass, and returns the mean residual variance. */
  private double simulate(double[] fitted, double[] sds) {
    double variances = 0;
    for (int k = 0; k < masses.length; k++) {
      // A power of a fitted value below zero has no sd. Such a draw gets no residual.
      double sd = sds[k] >= 0 ? sds[k] : fitted[k] <= 0 ? 0 : Double.NaN;
      if (spec.scale().isLog()) {
        double logSd = sd * spec.scale().logOfBase();
        double median = fitted[k] - spec.shift();
        double correction = Math.exp(logSd * logSd / 2);
        masses[k] = spec.shift() + median * Math.exp(logSd * residuals[k]);
        expected[k] = spec.shift() + median * correction;
        variances += median * median * correction * correction * (correction * correction - 1);
      } else {
        masses[k] = fitted[k] + sd * residuals[k];
        expected[k] = fitted[k];
        variances += sd * sd;
      }
    }
    return variances / masses.length;
  }
}
