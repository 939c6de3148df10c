package io.treemass.prediction;

import io.treemass.priors.SiteError;

/** The factor by which the site multiplies one tree after another. */
final class SiteFactor {
  private final SiteDraws draws;
  private final boolean varies;

  /** Takes the draws, and whether they are switched on. A pooled residual is split either way. */
  SiteFactor(SiteDraws draws, boolean varies) {
    this.draws = draws;
    this.varies = varies;
  }

  /** Moves a tree of this diameter to the site, in each draw by exp(s) / E[exp(s)]. */
  void apply(DrawnTree tree, double diameter, ComponentSimulator.Centre centre) {
    double x = SiteError.size(diameter);
    double whole = draws.error.variance(x);
    double variance = draws.inGroupEffects ? whole - centre.groupVariance() : whole;
    if (!(variance > 0)) {
      return;
    }
    SiteDraws.Moments moments = draws.moments(variance);
    double logMean = moments.logMean();
    double secondMoment = moments.second();
    if (draws.inResidual) {
      tree.giveUp(secondMoment, centre.mean());
    }
    if (varies) {
      double scale = Math.sqrt(variance / whole);
      tree.multiplyBy(new DrawnTree.Factor(draws, scale, scale * x, -logMean), secondMoment);
    }
  }
}
