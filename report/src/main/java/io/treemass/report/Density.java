package io.treemass.report;

import io.treemass.model.Statistics;

/** A kernel density estimate, for drawing. */
final class Density {
  private Density() {}

  /**
   * Returns Σ φ((x − xᵢ) / h) / (n·h) at each grid point x, for n values xᵢ and the normal density
   * φ. The bandwidth has Silverman's form, h = 1.1·min(sd, IQR / 1.34)·n^(−1/5), and is at least
   * half a grid step. Values are also reflected at the bounds, so that no mass leaks past them.
   */
  static double[] estimate(double[] sample, double[] grid, double lower, double upper) {
    double[] quartiles = Statistics.quantiles(sample, 0.25, 0.75);
    double spread = Math.min(Statistics.sd(sample), (quartiles[1] - quartiles[0]) / 1.34);
    double bandwidth =
        Math.max(
            spread > 0 ? 1.1 * spread * Math.pow(sample.length, -0.2) : 0, (grid[1] - grid[0]) / 2);
    double[] density = new double[grid.length];
    for (int i = 0; i < grid.length; i++) {
      for (double value : sample) {
        density[i] +=
            kernel((grid[i] - value) / bandwidth)
                + kernel((grid[i] + value - 2 * lower) / bandwidth)
                + kernel((grid[i] + value - 2 * upper) / bandwidth);
      }
      density[i] /= sample.length * bandwidth * Math.sqrt(2 * Math.PI);
    }
    return density;
  }

  private static double kernel(double z) {
    return Math.abs(z) < 4 ? Math.exp(-z * z / 2) : 0;
  }
}
