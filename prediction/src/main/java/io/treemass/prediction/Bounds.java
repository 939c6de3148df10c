package io.treemass.prediction;

import io.treemass.model.BiomassModel;
import io.treemass.model.Statistics;
import io.treemass.model.formula.Columns;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.stat.StatUtils;

/**
 * Turns a quantity's draws into an interval, with Student's widening for the models behind it.
 *
 * <p>The widening is w = t / z, the ratio of Student's quantile to the normal one at the interval's
 * tail, on the least degrees of freedom of any model. A quantile x of the draws becomes m + w·(x −
 * m) about their median m, or m·(x / m)^w if all models have a log scale and x is positive at both
 * ends.
 *
 * <p>The site error does not rest on those degrees of freedom. If it has a share p of the variance,
 * the widening is √(p + (1 − p)·w²).
 */
final class Bounds {
  private final double tail;
  private final double df;
  private final double widening;
  private final boolean multiplicative;

  Bounds(List<BiomassModel> models, PredictionSettings settings) {
    tail = settings.tail();
    df = models.stream().mapToDouble(BiomassModel::degreesOfFreedom).min().orElseThrow();
    widening = Statistics.studentQuantile(tail, df) / Statistics.normalQuantile(tail);
    multiplicative = models.stream().allMatch(model -> model.spec().scale().isLog());
  }

  double degreesOfFreedom() {
    return df;
  }

  /** Moves draws so that their mean is a given one, keeping them positive where they are. */
  void centre(double[] draws, double mean) {
    double own = StatUtils.sum(draws) / draws.length;
    boolean ratios = multiplicative && own > 0;
    Columns.line(draws, ratios ? mean / own : 1, ratios ? 0 : mean - own, draws);
  }

  /**
   * Summarises draws of a quantity with a known mean, to whose sd the site error alone gives so
   * much.
   */
  Estimate estimate(double mean, double[] draws, double siteSd) {
    double sd = Statistics.sd(draws);
    return estimate(mean, sd, of(draws, siteSd / sd));
  }

  /**
   * Returns the lower bound, the median and the upper bound, which may be below zero.
   *
   * @param siteRatio the site error's sd over the whole sd
   */
  double[] of(double[] draws, double siteRatio) {
    double share = Math.min(1, siteRatio * siteRatio);
    double factor = share > 0 ? Math.sqrt(share + (1 - share) * widening * widening) : widening;
    double[] bounds = Statistics.quantiles(draws, tail, 0.5, 1 - tail);
    double median = bounds[1];
    boolean ratios = multiplicative && bounds[0] > 0;
    Arrays.setAll(
        bounds,
        i ->
            factor == 1
                ? bounds[i]
                : ratios
                    ? median * Math.pow(bounds[i] / median, factor)
                    : median + factor * (bounds[i] - median));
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
