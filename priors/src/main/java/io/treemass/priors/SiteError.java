package io.treemass.priors;

import io.treemass.model.BiomassModel;
import io.treemass.model.Range;
import io.treemass.model.Statistics;
import io.treemass.tables.BadInputException;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;

/**
 * How far an equation errs at another site. There it is multiplied by exp(s) / E[exp(s)], whose
 * mean is one, where s = √κ·(a + b·x) and x = log(d / 20 cm). The level a and the slope b are
 * jointly normal. The factor κ makes the tails heavy: it is one of 20 evenly spaced quantiles of ν
 * / χ²(ν), scaled to a mean of one. So s is Student's t in all but its farthest tail, without which
 * exp(s) would have no mean.
 *
 * @param level the sd of a, and so of s at d = 20 cm
 * @param slope the sd of b
 * @param correlation that of a and b
 * @param df ν
 * @param withMass the correlation of s with that of the above-ground mass at the same site
 * @param residualSpread the sd of the log of the ratio of two studies' residual sds
 */
public record SiteError(
    double level,
    double slope,
    double correlation,
    double df,
    double withMass,
    double residualSpread) {
  /** The diameter in cm at which the error is the level alone. */
  public static final double MIDDLE = 20;

  private static final int SCALES = 20;

  /** Beyond the sizes that have been felled, in cm, the error grows no further. */
  private static final Range FELLED = new Range(2, 200);

  /** Checks the values. */
  public SiteError {
    if (!(level >= 0
        && slope >= 0
        && Math.abs(correlation) <= 1
        && df > 2
        && Math.abs(withMass) <= 1
        && residualSpread >= 0)) {
      throw new BadInputException(
          "a site error needs sds that are not negative, correlations from -1 to 1, and df above 2."
              + " Make it again with treemass priors fit.");
    }
  }

  /** Returns x for a diameter in cm. A tree without one counts as middling. */
  public static double size(double diameter) {
    return Double.isNaN(diameter)
        ? 0
        : Math.log(Math.max(FELLED.min(), Math.min(FELLED.max(), diameter)) / MIDDLE);
  }

  /** Returns the variance of s at a {@link #size}. */
  public double variance(double x) {
    return level * level + 2 * correlation * level * slope * x + slope * slope * x * x;
  }

  /** Returns the values of κ, which are equally likely. */
  public double[] scales() {
    ChiSquaredDistribution chiSquared = ChiSquaredDistribution.of(df);
    double[] scales =
        IntStream.range(0, SCALES)
            .mapToDouble(i -> 1 / chiSquared.inverseCumulativeProbability((i + 0.5) / SCALES))
            .toArray();
    double mean = Statistics.mean(scales);
    return DoubleStream.of(scales).map(scale -> scale / mean).toArray();
  }

  /** Returns log E[exp(s)] for an s of this variance v: the log of the mean of exp(κ·v / 2). */
  public static double logMean(double[] scales, double variance) {
    double sum = 0;
    for (double scale : scales) {
      sum += Math.exp(scale * variance / 2);
    }
    return Math.log(sum / scales.length);
  }

  /** Returns the error with its level and its slope multiplied. */
  public SiteError times(double factor) {
    return new SiteError(factor * level, factor * slope, correlation, df, withMass, residualSpread);
  }

  /** Returns the error with another level, and its slope in the same proportion to it. */
  public SiteError withLevel(double sd) {
    return new SiteError(
        sd, level > 0 ? slope * sd / level : 0, correlation, df, withMass, residualSpread);
  }

  /**
   * Returns the site's own part, with half the variance. The other half is that of the site where
   * the equation was made, which an equation pooled over many sites has averaged out.
   */
  public SiteError ownPart() {
    return times(Math.sqrt(0.5));
  }

  /** Returns the error that a model carries: this one, or the site's own part if it is pooled. */
  public SiteError of(BiomassModel model) {
    return model.isPooled() ? ownPart() : this;
  }
}
