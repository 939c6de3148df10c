package io.treemass.recovery;

import io.treemass.model.LeastSquares;
import io.treemass.model.Statistics;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import java.util.function.IntToDoubleFunction;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.TSampler;

/**
 * One replicate's n trees, as if they had been the felled ones, with the algebra of their fit. F is
 * the n × q matrix of the equation's gradients in its q coefficients, and W the diagonal matrix of
 * the weights.
 */
final class Sample {
  final Population population;
  final int[] positions;
  final int size;
  final RealMatrix gradients;

  /** The equation's values on the scale of the residuals. */
  final double[] fitted;

  /** The fit's weights, scaled so that the mean of their inverses is one. */
  final double[] weights;

  /** Each tree's residual variance over the mean one. */
  final double[] variances;

  /** The mean of the population's unscaled variances over this sample. */
  final double varianceScale;

  /**
   * The mean residual variance σ², on the scale of the residuals. Unless a sigma is published, σ² =
   * var(fitted)·(1/R² − 1), with the divisor n − 1 (Magnussen and Carillo Negrete 2015, eq. 4).
   */
  final double residualVariance;

  Sample(Population population, boolean uncertainR2, UniformRandomProvider random) {
    this.population = population;
    positions = population.sample(random);
    size = positions.length;
    double[][] rows = new double[size][];
    Arrays.setAll(rows, i -> population.tangent.gradients().getRow(positions[i]));
    gradients = new Array2DRowRealMatrix(rows, false);
    fitted = each(i -> population.tangent.values().getEntry(positions[i]));
    double meanInverse = Statistics.mean(each(i -> 1 / population.weights[positions[i]]));
    weights = each(i -> population.weights[positions[i]] * meanInverse);
    varianceScale = Statistics.mean(each(i -> population.variances[positions[i]]));
    variances = each(i -> population.variances[positions[i]] / varianceScale);
    residualVariance = residualVariance(uncertainR2, random);
  }

  /**
   * Returns σ². If it is uncertain, R² is drawn uniformly within its last digit, and σ² is
   * multiplied by ν / u, where u is a χ² variate on ν = max(3, n − q) degrees of freedom.
   */
  private double residualVariance(boolean uncertain, UniformRandomProvider random) {
    Published published = population.equation.published();
    // Below three degrees of freedom the variance's own distribution would have no mean.
    double df = Math.max(3, degreesOfFreedom());
    double sampling =
        uncertain ? df / AhrensDieterMarsagliaTsangGammaSampler.of(random, df / 2, 2).sample() : 1;
    if (published.sigma().isPresent()) {
      return sampling
          * Math.pow(published.sigma().get(), 2)
          * (population.equation.hasSdFormula() ? varianceScale : 1);
    }
    double r2 = published.r2().orElseThrow();
    if (uncertain) {
      // A trailing zero is lost on the way here, so 0.9 counts as 0.90.
      double lastDigit =
          Math.pow(10, -Math.max(2, BigDecimal.valueOf(r2).stripTrailingZeros().scale()));
      r2 += lastDigit * (random.nextDouble() - 0.5);
    }
    return sampling * Statistics.variance(fitted) * (1 / r2 - 1);
  }

  int degreesOfFreedom() {
    return size - population.free.size();
  }

  /**
   * The residual sum of squares that the published figures imply: (n − q)·σ² from a sigma or an
   * adjusted R², and (n − 1)·σ² from a plain R².
   */
  double sumOfSquares() {
    Published published = population.equation.published();
    return residualVariance
        * (published.sigma().isPresent() || published.isAdjusted() ? degreesOfFreedom() : size - 1);
  }

  /** Returns (FᵗWF)⁻¹, unless these trees cannot separate the coefficients. */
  Optional<RealMatrix> bread(RealMatrix at) {
    return LeastSquares.invert(LeastSquares.crossProduct(at, weights));
  }

  /**
   * Returns (FᵗWF)⁻¹ FᵗW diag(v) WF (FᵗWF)⁻¹: the covariance of a weighted fit to residuals of the
   * variances v.
   */
  RealMatrix sandwich(RealMatrix at, RealMatrix bread, IntToDoubleFunction variance) {
    return bread
        .multiply(
            LeastSquares.crossProduct(
                at, each(i -> weights[i] * weights[i] * variance.applyAsDouble(i))))
        .multiply(bread);
  }

  /**
   * Returns k such that residuals of variance k·shape leave the published sum of squares. That sum
   * is expected to be k·trace(M diag(shape) Mᵗ), with M = I − F(FᵗWF)⁻¹FᵗW. The trace is expanded
   * so that no n × n matrix is needed.
   */
  double scaleFor(double[] shape, RealMatrix bread) {
    double absorbed =
        bread
            .multiply(LeastSquares.crossProduct(gradients, each(i -> weights[i] * shape[i])))
            .getTrace();
    double fittedNoise =
        sandwich(gradients, bread, i -> shape[i])
            .multiply(LeastSquares.crossProduct(gradients, each(i -> 1)))
            .getTrace();
    return sumOfSquares() / (StatUtils.sum(shape) - 2 * absorbed + fittedNoise);
  }

  /** Draws t·√((ν − 2) / ν), which has variance one, from Student's t on ν = max(3, df). */
  static DoubleSupplier student(double df, UniformRandomProvider random) {
    double floored = Math.max(3, df);
    ContinuousSampler sampler = TSampler.of(random, floored);
    double scale = Math.sqrt((floored - 2) / floored);
    return () -> scale * sampler.sample();
  }

  double[] each(IntToDoubleFunction value) {
    double[] values = new double[size];
    Arrays.setAll(values, value);
    return values;
  }
}
