package io.treemass.regression;

import io.treemass.tables.Interruption;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;

/**
 * Maximises a smooth function of a few variables by Newton's method with numerical derivatives. It
 * works in coordinates where the curvature is about one, so that one step length suits all.
 */
final class Maximiser {
  private static final int MOST_ITERATIONS = 200;
  private static final double STEP = 1e-3;

  /** The log-likelihood that the next Newton step must promise for the search to go on. */
  private static final double GAIN = 1e-9;

  private final ToDoubleFunction<double[]> function;
  private RealVector point;
  private double value;
  private RealMatrix axes;

  /** The maximum, with the inverse of the curvature there. */
  record Peak(RealVector point, double value, RealMatrix covariance) {}

  private Maximiser(ToDoubleFunction<double[]> function, double[] start, RealMatrix axes) {
    this.function = function;
    this.point = new ArrayRealVector(start);
    this.value = function.applyAsDouble(start);
    this.axes = axes;
  }

  /** Climbs from a start. The axes' columns are steps of about one standard error. */
  static Optional<Peak> climb(
      ToDoubleFunction<double[]> function, double[] start, RealMatrix axes) {
    Maximiser search = new Maximiser(function, start, axes);
    for (int iteration = 0;
        iteration < MOST_ITERATIONS && Double.isFinite(search.value);
        iteration++) {
      if (search.step()) {
        return Optional.of(
            new Peak(search.point, search.value, search.axes.multiply(search.axes.transpose())));
      }
    }
    return Optional.empty();
  }

  /** Takes one step, and returns whether the peak was reached. */
  private boolean step() {
    int size = point.getDimension();
    RealVector gradient = new ArrayRealVector(size);
    RealMatrix curvature = new Array2DRowRealMatrix(size, size);
    for (int i = 0; i < size; i++) {
      RealVector along = axes.getColumnVector(i).mapMultiply(STEP);
      gradient.setEntry(i, (at(along) - at(along.mapMultiply(-1))) / (2 * STEP));
      curvature.setEntry(i, i, bend(along));
      for (int j = 0; j < i; j++) {
        double cross =
            (bend(along.add(axes.getColumnVector(j).mapMultiply(STEP)))
                    - curvature.getEntry(i, i)
                    - curvature.getEntry(j, j))
                / 2;
        curvature.setEntry(i, j, cross);
        curvature.setEntry(j, i, cross);
      }
    }
    if (!Double.isFinite(curvature.getFrobeniusNorm())) {
      axes = axes.scalarMultiply(0.1);
      return false;
    }
    // Absolute eigenvalues make the step go uphill at a saddle too; the floor bounds it on a flat.
    EigenDecomposition eigen = new EigenDecomposition(curvature);
    double[] stretches =
        DoubleStream.of(eigen.getRealEigenvalues())
            .map(each -> 1 / Math.sqrt(Math.max(Math.abs(each), 0.05)))
            .toArray();
    RealMatrix turn = eigen.getV().multiply(MatrixUtils.createRealDiagonalMatrix(stretches));
    RealVector uphill = turn.preMultiply(gradient);
    axes = axes.multiply(turn);
    double promised = uphill.dotProduct(uphill) / 2;
    for (double length = Math.min(1, 10 / uphill.getNorm()); length > 1e-10; length /= 2) {
      RealVector move = axes.operate(uphill).mapMultiply(length);
      double reached = at(move);
      if (reached > value) {
        point = point.add(move);
        value = reached;
        return promised < GAIN;
      }
    }
    // Rounding error hides so small a gain.
    return promised < 1e-5;
  }

  private double bend(RealVector offset) {
    return (2 * value - at(offset) - at(offset.mapMultiply(-1))) / (STEP * STEP);
  }

  private double at(RealVector offset) {
    Interruption.check();
    return function.applyAsDouble(point.add(offset).toArray());
  }
}
