package io.treemass.mcmc;

import io.treemass.model.Covariance;
import io.treemass.model.Statistics;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.stat.StatUtils;

/** The points that a chain visited during one stretch of warm-up. */
final class Window {
  private final List<double[]> points = new ArrayList<>();
  private final double[] logDensities;
  private int moves;

  Window(int capacity) {
    logDensities = new double[capacity];
  }

  void record(Walker walker, boolean moved) {
    logDensities[points.size()] = walker.logDensity();
    points.add(
        moved || points.isEmpty() ? walker.position().clone() : points.get(points.size() - 1));
    moves += moved ? 1 : 0;
  }

  int size() {
    return points.size();
  }

  /** Returns each point's squared Mahalanobis distance from a shape's centre. */
  double[] distances(Ellipsoid shape) {
    double[] whitened = new double[shape.centre().length];
    double[] distances = new double[size()];
    for (int i = 0; i < distances.length; i++) {
      distances[i] = shape.whiten(points.get(i), whitened);
    }
    return distances;
  }

  double logDensity(int index) {
    return logDensities[index];
  }

  double meanLogDensity() {
    return Statistics.mean(logDensities);
  }

  double[] coordinate(int dimension) {
    double[] values = new double[size()];
    Arrays.setAll(values, i -> points.get(i)[dimension]);
    return values;
  }

  /**
   * Fits the window's mean, and the covariance w·S + (1 − w)·r²·P. S is the window's own and P the
   * previous shape's, and w = m / (m + d + 2) after m accepted moves in d dimensions. Few moves
   * cannot fill every direction, so the estimate leans on P, not on an identity matrix that would
   * assume similar scales.
   *
   * @param rescaling r, by which the tuned step size says the previous sds should be multiplied
   */
  Ellipsoid fit(Ellipsoid previous, double rescaling) {
    List<String> names = previous.covariance().names();
    List<double[]> columns = IntStream.range(0, names.size()).mapToObj(this::coordinate).toList();
    double weight = moves / (moves + names.size() + 2.0);
    RealMatrix blend =
        Covariance.ofSample(names, columns)
            .matrix()
            .scalarMultiply(weight)
            .add(
                previous
                    .covariance()
                    .matrix()
                    .scalarMultiply((1 - weight) * rescaling * rescaling));
    for (int i = 0; i < names.size(); i++) {
      blend.multiplyEntry(i, i, 1 + 1e-10);
      // An improper density lets a chain run off; the diagnostics then say so.
      if (!(blend.getEntry(i, i) > 1e-200 && blend.getEntry(i, i) < 1e200)) {
        return previous;
      }
    }
    return new Ellipsoid(
        columns.stream().mapToDouble(Statistics::mean).toArray(), Covariance.of(names, blend));
  }

  /**
   * Returns the largest v or 1 / v over a shape's whitened axes, where v is the points' mean
   * squared distance from its centre along one axis. It is 1 if the shape fits.
   */
  double mismatch(Ellipsoid shape) {
    int dimension = shape.centre().length;
    double[] whitened = new double[dimension];
    double[] squares = new double[dimension];
    for (double[] point : points) {
      shape.whiten(point, whitened);
      Arrays.setAll(squares, i -> squares[i] + whitened[i] * whitened[i] / size());
    }
    return Math.max(StatUtils.max(squares), 1 / StatUtils.min(squares));
  }
}
