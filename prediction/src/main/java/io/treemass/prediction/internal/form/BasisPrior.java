package io.treemass.prediction.internal.form;

import io.treemass.priors.Basis;
import io.treemass.priors.SitePosterior;
import io.treemass.priors.WorldCurves;
import io.treemass.priors.WorldModel;
import io.treemass.priors.Zone;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** What all trees share that a world prior predicts from one basis. Thread-safe. */
final class BasisPrior {
  private static final int SIGMA_QUANTILES = 100;

  final Basis basis;
  final WorldCurves curves;
  final Optional<SitePosterior> posterior;

  /** The residual sd, in equally likely values. */
  final double[] sigmas;

  final double standVariance;
  final double[] siteScales = WorldCurves.siteScales();
  private final double ofTrees;
  private final Map<Double, Double> ofSmallStems = new ConcurrentHashMap<>();

  BasisPrior(WorldModel world, Basis basis, Zone zone) {
    this.basis = basis;
    curves = world.curves(basis, zone);
    posterior = world.posterior(basis);
    sigmas =
        posterior
            .map(each -> each.sigmas().toArray())
            .orElseGet(
                () ->
                    IntStream.range(0, SIGMA_QUANTILES)
                        .mapToDouble(i -> curves.sigma().quantile((i + 0.5) / SIGMA_QUANTILES))
                        .toArray());
    standVariance = Math.pow(curves.standSd(), 2);
    ofTrees = logMean(1);
  }

  /** Returns the log of the mean of exp(residual), where the residual sd is some multiple of σ. */
  double ofResidual(double factor) {
    return factor == 1 ? ofTrees : ofSmallStems.computeIfAbsent(factor, this::logMean);
  }

  private double logMean(double factor) {
    return Math.log(
        DoubleStream.of(sigmas)
            .map(sigma -> Math.exp(factor * factor * sigma * sigma / 2))
            .average()
            .orElseThrow());
  }
}
