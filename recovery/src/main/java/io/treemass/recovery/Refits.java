package io.treemass.recovery;

import io.treemass.model.Curve;
import io.treemass.model.LeastSquares;
import io.treemass.model.Statistics;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import java.util.function.IntToDoubleFunction;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/**
 * The two methods that simulate masses and fit the equation to them again. Symbols are those of
 * {@link Method}, and fᵢ is a tree's fitted value on the scale of the residuals.
 */
final class Refits {
  private Refits() {}

  /**
   * The parametric bootstrap of Magnussen and Carillo Negrete (2015): the covariance that a fit to
   * the masses fᵢ + σᵢ·tᵢ reports. Here σᵢ is the tree's residual sd, and tᵢ is Student's t on n −
   * q degrees of freedom, scaled to variance one.
   *
   * <p>If a mass on the original scale is negative, all are drawn again as fᵢ times a gamma factor
   * with mean 1 and variance 1/ν, where ν = (mean(f)² + var(f)) / σ² (from their eq. 5).
   */
  static Optional<RealMatrix> bootstrap(Sample sample, UniformRandomProvider random) {
    DoubleSupplier residual = Sample.student(sample.degreesOfFreedom(), random);
    double[] simulated =
        sample.each(
            i ->
                sample.fitted[i]
                    + Math.sqrt(sample.residualVariance * sample.variances[i])
                        * residual.getAsDouble());
    if (!isLog(sample) && StatUtils.min(simulated) < 0) {
      double shape =
          (Math.pow(Statistics.mean(sample.fitted), 2) + Statistics.variance(sample.fitted))
              / sample.residualVariance;
      simulated = sample.each(i -> sample.fitted[i] * gammaFactor(shape, random));
    }
    double[] masses = simulated;
    Curve curve = sample.population.curve.select(sample.positions);
    return LeastSquares.fit(curve, masses, sample.weights, sample.population.estimates)
        .flatMap(
            solution -> {
              Curve.Tangent refitted = curve.at(solution.estimates().toArray());
              double variance =
                  StatUtils.sum(
                          sample.each(
                              i ->
                                  Math.pow(masses[i] - refitted.values().getEntry(i), 2)
                                      / sample.variances[i]))
                      / sample.degreesOfFreedom();
              return sample
                  .bread(refitted.gradients())
                  .map(
                      bread ->
                          sample.sandwich(
                              refitted.gradients(), bread, i -> variance * sample.variances[i]));
            });
  }

  /**
   * Pseudo-data, after Wayson et al. (2014): ΔΔᵗ with Δ = (FᵗWF)⁻¹FᵗW·(g − f), where g is the curve
   * refitted to simulated masses. Those have the means fᵢ and the given variances, and are gamma,
   * or normal on a log scale.
   *
   * <p>Refitted coefficients lie on a curved ridge that no covariance describes. So Δ is the change
   * of the curve, expressed along the published equation's tangent, which is how predictions use
   * it.
   */
  static Optional<RealMatrix> pseudoData(
      Sample sample, RealMatrix bread, IntToDoubleFunction variance, UniformRandomProvider random) {
    ContinuousSampler normal = ZigguratSampler.NormalizedGaussian.of(random);
    double[] masses =
        sample.each(
            i ->
                isLog(sample)
                    ? sample.fitted[i] + Math.sqrt(variance.applyAsDouble(i)) * normal.sample()
                    : sample.fitted[i]
                        * gammaFactor(
                            sample.fitted[i] * sample.fitted[i] / variance.applyAsDouble(i),
                            random));
    Curve curve = sample.population.curve.select(sample.positions);
    return LeastSquares.fit(curve, masses, sample.weights, sample.population.estimates)
        .map(
            solution -> {
              RealVector refitted = curve.at(solution.estimates().toArray()).values();
              RealVector change =
                  new ArrayRealVector(
                      sample.each(
                          i -> sample.weights[i] * (refitted.getEntry(i) - sample.fitted[i])),
                      false);
              RealVector deviation = bread.operate(sample.gradients.preMultiply(change));
              return deviation.outerProduct(deviation);
            });
  }

  private static double gammaFactor(double shape, UniformRandomProvider random) {
    return shape > 0 && Double.isFinite(shape)
        ? AhrensDieterMarsagliaTsangGammaSampler.of(random, shape, 1 / shape).sample()
        : Double.NaN;
  }

  private static boolean isLog(Sample sample) {
    return sample.population.equation.spec().scale().isLog();
  }
}
