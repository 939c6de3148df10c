package io.treemass.mcmc;

import io.treemass.model.Covariance;
import io.treemass.model.formula.Columns;
import java.util.Arrays;
import java.util.stream.IntStream;

/** A centre and a covariance in a walker's space: the shape that proposals take. */
final class Ellipsoid {
  private final double[] centre;
  private final Covariance covariance;
  private final double[][] factor;

  Ellipsoid(double[] centre, Covariance covariance) {
    this.centre = centre.clone();
    this.covariance = covariance;
    this.factor = covariance.cholesky().getData();
  }

  double[] centre() {
    return centre;
  }

  Covariance covariance() {
    return covariance;
  }

  /** Writes origin + radius * L z, for a standard normal z. */
  void scatter(double[] origin, double radius, Walker walker, double[] out) {
    System.arraycopy(origin, 0, out, 0, out.length);
    for (int j = 0; j < out.length; j++) {
      double step = radius * walker.normal();
      for (int i = j; i < out.length; i++) {
        out[i] += factor[i][j] * step;
      }
    }
  }

  /**
   * The same about the centre, for many radii, with one array for each dimension. It also writes
   * what {@link #whiten} would return.
   */
  void scatter(
      double[] radii, Walker walker, double[] scratch, double[][] out, double[] distances) {
    Arrays.fill(distances, 0);
    for (int i = 0; i < out.length; i++) {
      Arrays.fill(out[i], centre[i]);
    }
    for (int j = 0; j < out.length; j++) {
      walker.fillNormals(scratch);
      Columns.multiply(scratch, radii, scratch);
      for (int i = j; i < out.length; i++) {
        Columns.addMultiple(factor[i][j], scratch, out[i]);
      }
      Columns.multiply(scratch, scratch, scratch);
      Columns.add(distances, scratch, distances);
    }
  }

  /** Writes L⁻¹ (point - centre), and returns its squared length: the Mahalanobis distance. */
  double whiten(double[] point, double[] out) {
    double distance = 0;
    for (int i = 0; i < out.length; i++) {
      double rest = point[i] - centre[i];
      for (int j = 0; j < i; j++) {
        rest -= factor[i][j] * out[j];
      }
      out[i] = rest / factor[i][i];
      distance += out[i] * out[i];
    }
    return distance;
  }

  /** Returns the log of the volume, up to a constant. */
  double logVolume() {
    return IntStream.range(0, centre.length).mapToDouble(i -> Math.log(factor[i][i])).sum();
  }
}
