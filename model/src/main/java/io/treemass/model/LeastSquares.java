package io.treemass.model;

import io.treemass.tables.Interruption;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.math3.exception.MathIllegalStateException;
import org.apache.commons.math3.fitting.leastsquares.LeastSquaresBuilder;
import org.apache.commons.math3.fitting.leastsquares.LeastSquaresOptimizer;
import org.apache.commons.math3.fitting.leastsquares.LevenbergMarquardtOptimizer;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.NonPositiveDefiniteMatrixException;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.util.Pair;

/** The one least-squares solver: Levenberg-Marquardt, and the linear algebra beneath it. */
public final class LeastSquares {
  private static final int MOST_STEPS = 500;

  /** A column within this of a combination of the others, in squared length, adds nothing. */
  private static final double SINGULAR = 1e-14;

  private LeastSquares() {}

  /**
   * The minimum of a sum of squares.
   *
   * @param estimates the parameters there
   * @param sumOfSquares the weighted sum of squared residuals
   */
  public record Solution(RealVector estimates, double sumOfSquares) {}

  /** Fits a curve to observations with weights. Empty if the search does not converge. */
  public static Optional<Solution> fit(
      Curve curve, double[] observed, double[] weights, double[] start) {
    return minimise(
        parameters -> {
          Curve.Tangent tangent = curve.at(parameters);
          for (int row = 0; row < observed.length; row++) {
            double root = Math.sqrt(weights[row]);
            tangent.values().setEntry(row, root * (tangent.values().getEntry(row) - observed[row]));
            for (int column = 0; column < parameters.length; column++) {
              tangent.gradients().multiplyEntry(row, column, root);
            }
          }
          return tangent;
        },
        start);
  }

  /** Minimises the sum of squares of any residuals. Empty if the search does not converge. */
  public static Optional<Solution> minimise(
      Function<double[], Curve.Tangent> residuals, double[] start) {
    Interruption.check();
    Curve.Tangent first = residuals.apply(start);
    int size = first.values().getDimension();
    if (!IntStream.range(0, size).allMatch(first::isFinite)) {
      return Optional.empty();
    }
    LeastSquaresBuilder problem =
        new LeastSquaresBuilder()
            .start(start)
            .target(new double[size])
            .maxEvaluations(4 * MOST_STEPS)
            .maxIterations(MOST_STEPS)
            .model(
                point -> {
                  Curve.Tangent tangent = residuals.apply(point.toArray());
                  // A step into undefined territory is shown as very bad, so that the solver takes
                  // it back.
                  return IntStream.range(0, size).allMatch(tangent::isFinite)
                      ? new Pair<>(tangent.values(), tangent.gradients())
                      : new Pair<>(new ArrayRealVector(size, 1e140), first.gradients());
                });
    try {
      LeastSquaresOptimizer.Optimum optimum =
          new LevenbergMarquardtOptimizer()
              .withCostRelativeTolerance(1e-13)
              .withParameterRelativeTolerance(1e-11)
              .optimize(problem.build());
      double sumOfSquares = optimum.getCost() * optimum.getCost();
      return sumOfSquares < 1e270
          ? Optional.of(new Solution(optimum.getPoint(), sumOfSquares))
          : Optional.empty();
    } catch (MathIllegalStateException notConverged) {
      return Optional.empty();
    }
  }

  /** Returns FᵗWF for a diagonal W. */
  public static RealMatrix crossProduct(RealMatrix gradients, double[] weights) {
    int size = gradients.getColumnDimension();
    double[][] sums = new double[size][size];
    for (int row = 0; row < weights.length; row++) {
      for (int i = 0; i < size; i++) {
        double weighted = weights[row] * gradients.getEntry(row, i);
        for (int j = 0; j <= i; j++) {
          sums[i][j] += weighted * gradients.getEntry(row, j);
          sums[j][i] = sums[i][j];
        }
      }
    }
    return new Array2DRowRealMatrix(sums, false);
  }

  /** Inverts a symmetric matrix whatever the scales of its rows. Empty unless positive definite. */
  public static Optional<RealMatrix> invert(RealMatrix matrix) {
    int size = matrix.getRowDimension();
    double[] scales = new double[size];
    Arrays.setAll(scales, i -> 1 / Math.sqrt(matrix.getEntry(i, i)));
    RealMatrix scaled = rescale(matrix, scales);
    if (!Double.isFinite(scaled.getFrobeniusNorm())) {
      return Optional.empty();
    }
    try {
      return Optional.of(
          rescale(new CholeskyDecomposition(scaled, 1, SINGULAR).getSolver().getInverse(), scales));
    } catch (NonPositiveDefiniteMatrixException singular) {
      return Optional.empty();
    }
  }

  private static RealMatrix rescale(RealMatrix matrix, double[] scales) {
    double[][] scaled = new double[scales.length][scales.length];
    for (int i = 0; i < scales.length; i++) {
      for (int j = 0; j <= i; j++) {
        scaled[i][j] = matrix.getEntry(i, j) * scales[i] * scales[j];
        scaled[j][i] = scaled[i][j];
      }
    }
    return new Array2DRowRealMatrix(scaled, false);
  }
}
