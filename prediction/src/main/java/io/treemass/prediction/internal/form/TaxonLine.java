package io.treemass.prediction.internal.form;

import io.treemass.priors.JoinedCurves;
import io.treemass.priors.Lineage;
import io.treemass.priors.SiteError;
import io.treemass.priors.SitePosterior;
import io.treemass.priors.TaxonCurve;
import io.treemass.priors.WorldCurves;
import java.util.Optional;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;

/** The line of one taxon's trees or small stems, in plots or outside them. Immutable. */
final class TaxonLine {
  final BasisPrior shared;
  final TaxonCurve curve;
  final boolean inPlot;

  /** Present if it is a line of small stems. */
  final Optional<JoinedCurves> joined;

  final RealMatrix siteRoot;

  /** The variance between single trees, beside the residual's and that of any plot. */
  final double ownVariance;

  /** Its coefficients after a calibration. */
  final Optional<SitePosterior.Learnt> learnt;

  private final RealVector mean;
  private final RealMatrix covariance;
  private final RealMatrix siteCovariance;
  private final RealMatrix atSite;

  TaxonLine(
      BasisPrior shared,
      Lineage lineage,
      TaxonCurve plain,
      Optional<JoinedCurves> joined,
      boolean inPlot) {
    this.shared = shared;
    this.inPlot = inPlot;
    this.joined = joined;
    double sharedStand = inPlot ? 0 : WorldCurves.SHARED_WITHOUT_PLOT * shared.standVariance;
    curve =
        inPlot ? plain : plain.withLevelError(WorldCurves.UNNAMED_STAND, Math.sqrt(sharedStand));
    ownVariance = curve.scatter() + (inPlot ? 0 : shared.standVariance - sharedStand);
    learnt =
        shared.posterior.map(
            each ->
                joined
                    .map(both -> each.line(lineage, curve, both))
                    .orElseGet(() -> each.line(lineage, curve)));
    mean = learnt.map(SitePosterior.Learnt::mean).orElse(curve.mean());
    covariance =
        learnt.map(SitePosterior.Learnt::covariance).orElseGet(() -> curve.covariance(any -> true));
    siteRoot = joined.map(JoinedCurves::siteRoot).orElseGet(shared.curves::siteRoot);
    siteCovariance = siteRoot.multiply(siteRoot.transpose());
    atSite =
        learnt.isPresent()
            ? covariance
            : siteCovariance.add(curve.covariance(WorldCurves::isOfSite));
  }

  /**
   * Returns the log of a stem's expected mass: z·m + bend + (zᵗVz + the scatter's variances) / 2,
   * and what the site's tails add.
   */
  double logMean(JoinedCurves.Terms terms) {
    RealVector z = terms.z();
    double variance =
        z.dotProduct(covariance.operate(z))
            + ownVariance
            + terms.scatter()
            + (inPlot ? shared.standVariance : 0);
    double site =
        shared.posterior.isPresent()
            ? 0
            : SiteError.logMean(shared.siteScales, z.dotProduct(siteCovariance.operate(z)));
    return z.dotProduct(mean)
        + terms.bend()
        + variance / 2
        + site
        + shared.ofResidual(terms.sigmaFactor());
  }

  /** Returns the log variance that the whole site shares. */
  double siteVariance(RealVector z) {
    return z.dotProduct(atSite.operate(z));
  }
}
