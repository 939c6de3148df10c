package io.treemass.prediction;

import io.treemass.model.BiomassModel;
import io.treemass.model.Statistics;
import java.util.Arrays;
import java.util.List;

/** Turns a quantity's draws into an interval, with Student's widening for the models behind it. */
final class Bounds {
  private final double tail;
  private final double widening;
  private final boolean multiplicative;

  Bounds(List<BiomassModel> models, PredictionSettings settings) {
    tail = settings.tail();
    double df = models.stream().mapToDouble(BiomassModel::degreesOfFreedom).min().orElseThrow();
    widening = Statistics.studentQuantile(tail, df) / Statistics.normalQuantile(tail);
    multiplicative = models.stream().allMatch(model -> model.spec().scale().isLog());
  }

  /** Returns the lower bound, the median and the upper bound, which may be below zero. */
  double[] of(double[] draws) {
    double[] bounds = Statistics.quantiles(draws, tail, 0.5, 1 - tail);
    double median = bounds[1];
    boolean ratios = multiplicative && bounds[0] > 0;
    Arrays.setAll(
        bounds,
        i ->
            widening == 1
                ? bounds[i]
                : ratios
                    ? median * Math.pow(bounds[i] / median, widening)
                    : median + widening * (bounds[i] - median));
    return bounds;
  }

  /** Cuts bounds at zero, which cannot cost coverage because no true mass lies below it. */
  static Estimate estimate(double mean, double sd, double[] bounds) {
    return new Estimate(
        Double.isFinite(mean) ? mean : Double.NaN,
        Double.isFinite(sd) ? sd : Double.NaN,
        Math.max(0, bounds[0]),
        Math.max(0, bounds[1]),
        Math.max(0, bounds[2]));
  }
}
