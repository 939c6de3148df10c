package io.treemass.prediction;

import io.treemass.model.BiomassModel;
import io.treemass.model.Statistics;
import io.treemass.model.StratifiedDraws;
import io.treemass.model.formula.Columns;
import io.treemass.priors.SiteError;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.DoubleStream;

/**
 * One model's {@link SiteError} in each draw. One draw serves all trees, plots and visits.
 *
 * <p>Half of its variance is the site's own, which all models share. The other half is that of the
 * place where the model was made, which only models from one source share, and which a pooled model
 * does not have. In each half, a quantity's error has its measured correlation with that of the
 * mass.
 */
final class SiteDraws {
  private static final int MOST_KNOWN = 5000;

  private final Map<Double, Moments> known = new ConcurrentHashMap<>();

  final SiteError error;

  /** The values that κ takes. */
  final double[] scales;

  /** √κ·a and √κ·b. */
  final double[] levels;

  final double[] slopes;

  /** Whether the model's residual holds the error, and so must give it up. */
  final boolean inResidual;

  /** Whether the model's group effects hold the error, which then only makes up what they lack. */
  final boolean inGroupEffects;

  SiteDraws(BiomassModel model, String source, SiteError error, Simulation simulation) {
    this.error = error;
    scales = error.scales();
    inResidual = model.isPooled();
    inGroupEffects = model.variesBySite();
    double[] roots =
        DoubleStream.of(
                StratifiedDraws.shares(
                    simulation.settings.draws(), simulation.execution.random("site scale", 0)))
            .map(share -> Math.sqrt(scales[(int) (share * scales.length)]))
            .toArray();
    List<String> halves =
        inResidual || inGroupEffects ? List.of("the site") : List.of("the site", source);
    Function<String, double[]> variate =
        role -> {
          double[] sum = new double[roots.length];
          for (String half : halves) {
            Columns.addMultiple(error.withMass(), simulation.normals(role + " of " + half), sum);
            Columns.addMultiple(
                Math.sqrt(1 - error.withMass() * error.withMass()),
                simulation.normals(role + " of " + model.spec().response() + " at " + half),
                sum);
          }
          Columns.multiply(sum, roots, sum);
          return standardised(sum);
        };
    double[] first = variate.apply("level");
    levels = new double[first.length];
    slopes = new double[first.length];
    Columns.addMultiple(error.level(), first, levels);
    Columns.addMultiple(error.slope() * error.correlation(), first, slopes);
    Columns.addMultiple(
        error.slope() * Math.sqrt(1 - error.correlation() * error.correlation()),
        variate.apply("slope"),
        slopes);
  }

  /**
   * Gives draws a mean of exactly zero and an sd of one, so that the site error has no noise in
   * size.
   */
  static double[] standardised(double[] draws) {
    double sd = Math.max(Double.MIN_NORMAL, Statistics.sd(draws));
    Columns.line(draws, 1 / sd, -Statistics.mean(draws) / sd, draws);
    return draws;
  }

  /**
   * For an error s of some variance: log E[exp(s)], and the mean square of the factor exp(s) /
   * E[exp(s)].
   */
  record Moments(double logMean, double second) {}

  /** Diameters are rounded, so few variances occur. */
  Moments moments(double variance) {
    Moments found = known.get(variance);
    if (found == null) {
      double logMean = SiteError.logMean(scales, variance);
      found = new Moments(logMean, Math.exp(SiteError.logMean(scales, 4 * variance) - 2 * logMean));
      if (known.size() < MOST_KNOWN) {
        known.put(variance, found);
      }
    }
    return found;
  }
}
