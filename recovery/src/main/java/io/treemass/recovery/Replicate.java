package io.treemass.recovery;

import io.treemass.model.LeastSquares;
import io.treemass.model.ModelSpec;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import java.util.function.IntToDoubleFunction;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * What one method makes of one sample.
 *
 * @param varianceFactor k, where a tree's residual variance is k times the method's shape
 */
record Replicate(RealMatrix covariance, double residualVariance, double varianceFactor) {
  /** Runs a method on a sample. Empty if its trees are degenerate or a refit fails. */
  static Optional<Replicate> of(
      Method method, Sample sample, RecoverySettings settings, UniformRandomProvider random) {
    boolean growing = growsWithFitted(method, sample.population.equation);
    return sample
        .bread(sample.gradients)
        .flatMap(
            bread -> {
              double power = 2 * sdPower(sample.population.equation.spec(), settings.delta());
              double[] shape =
                  sample.each(
                      i ->
                          growing
                              ? Math.pow(sample.population.fitted[sample.positions[i]], power)
                              : sample.population.variances[sample.positions[i]]);
              double factor =
                  growing
                      ? sample.scaleFor(shape, bread)
                      : sample.residualVariance / sample.varianceScale;
              IntToDoubleFunction variance = i -> factor * shape[i];
              Optional<RealMatrix> covariance =
                  switch (method) {
                    case BASIC, HETEROSCEDASTIC, PUBLISHED ->
                        Optional.of(sample.sandwich(sample.gradients, bread, variance));
                    case ROBUST ->
                        settings.hasRobustCorrelations()
                            ? robustlyWeighted(sample, bread, variance, random)
                            : Optional.of(robust(sample, bread, variance, random));
                    case REFIT -> Refits.bootstrap(sample, random);
                    case PSEUDO_DATA -> Refits.pseudoData(sample, bread, variance, random);
                  };
              return covariance
                  .filter(matrix -> factor > 0 && Double.isFinite(matrix.getFrobeniusNorm()))
                  .map(matrix -> new Replicate(matrix, sample.residualVariance, factor));
            });
  }

  /** Whether a method takes the residual sd as a power of the fitted value. */
  static boolean growsWithFitted(Method method, PublishedEquation equation) {
    boolean unknownShape = equation.sdShape().isEmpty() && !equation.spec().scale().isLog();
    return method == Method.HETEROSCEDASTIC
        || (unknownShape && (method == Method.PSEUDO_DATA || method == Method.PUBLISHED));
  }

  /** An sd that grows as fitted^delta on the original scale grows one power less on a log scale. */
  static double sdPower(ModelSpec spec, double delta) {
    return spec.scale().isLog() ? delta - 1 : delta;
  }

  /**
   * The sandwich (FᵗWF)⁻¹ FᵗW diag(e²) WF (FᵗWF)⁻¹, in the symbols of {@link Method}. Each eᵢ is
   * drawn from Student's t on ⌊n/2⌋ degrees of freedom, at least 3, and scaled to the tree's
   * residual variance (Magnussen and Carillo Negrete 2015, eq. 7, with weights).
   */
  private static RealMatrix robust(
      Sample sample, RealMatrix bread, IntToDoubleFunction variance, UniformRandomProvider random) {
    DoubleSupplier residual = Sample.student(Math.floor(sample.size / 2.0), random);
    return sample.sandwich(
        sample.gradients,
        bread,
        i -> variance.applyAsDouble(i) * Math.pow(residual.getAsDouble(), 2));
  }

  /**
   * Returns (FᵗWΩF)⁻¹, where Ω weighs each tree by 1/|eᵢ| for residuals as in {@link #robust} (the
   * note after their eq. 7). Only its correlations mean anything, so it is scaled to the
   * determinant of the plain sandwich.
   */
  private static Optional<RealMatrix> robustlyWeighted(
      Sample sample, RealMatrix bread, IntToDoubleFunction variance, UniformRandomProvider random) {
    DoubleSupplier residual = Sample.student(Math.floor(sample.size / 2.0), random);
    RealMatrix basic = sample.sandwich(sample.gradients, bread, variance);
    return LeastSquares.invert(
            LeastSquares.crossProduct(
                sample.gradients,
                sample.each(i -> sample.weights[i] / Math.abs(residual.getAsDouble()))))
        .map(
            weighted ->
                weighted.scalarMultiply(
                    Math.pow(
                        new LUDecomposition(basic, 0).getDeterminant()
                            / new LUDecomposition(weighted, 0).getDeterminant(),
                        1.0 / basic.getRowDimension())));
  }
}
