package io.treemass.prediction;

import io.treemass.model.formula.ColumnMath;
import io.treemass.model.formula.Columns;
import io.treemass.priors.SiteError;

/** The factor by which the site multiplies one tree after another. One for each thread. */
final class SiteFactor {
  private final SiteDraws draws;
  private final boolean varies;
  private final double[] factors;
  private final ColumnMath math;

  /** Takes the draws, and whether they are switched on. A pooled residual is split either way. */
  SiteFactor(SiteDraws draws, boolean varies) {
    this.draws = draws;
    this.varies = varies;
    factors = new double[draws.levels.length];
    math = new ColumnMath(factors.length);
  }

  /** Moves a tree of this diameter to the site, in each draw by exp(s) / E[exp(s)]. */
  void apply(DrawnTree tree, double diameter, ComponentSimulator.Centre centre) {
    double x = SiteError.size(diameter);
    double whole = draws.error.variance(x);
    double variance = draws.inGroupEffects ? whole - centre.groupVariance() : whole;
    if (!(variance > 0)) {
      return;
    }
    double logMean = SiteError.logMean(draws.scales, variance);
    double secondMoment = Math.exp(SiteError.logMean(draws.scales, 4 * variance) - 2 * logMean);
    if (draws.inResidual) {
      tree.giveUp(secondMoment, centre.mean());
    }
    if (varies) {
      double scale = Math.sqrt(variance / whole);
      Columns.line(draws.levels, scale, -logMean, factors);
      Columns.addMultiple(scale * x, draws.slopes, factors);
      math.exp(factors, factors);
      tree.multiplyBy(factors, secondMoment);
    }
  }
}
