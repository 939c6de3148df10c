package io.treemass.report;

import io.treemass.model.Statistics;

/** A kernel density estimate, for drawing. */
final class Density {
  /** The kernel is cut at so many bandwidths. */
  private static final int REACH = 4;

  private static final int BINS_PER_BANDWIDTH = 4;

  private Density() {}

  /**
   * Returns Σ φ((x − xᵢ) / h) / (n·h) at each grid point x, for n values xᵢ and the normal density
   * φ. The bandwidth has Silverman's form, h = 1.3·min(sd, IQR / 1.34)·n^(−1/5), and is at least
   * half a grid step. Values are also reflected at the bounds, so that no mass leaks past them.
   */
  static double[] estimate(double[] sample, double[] grid, double lower, double upper) {
    double[] quartiles = Statistics.quantiles(sample, 0.25, 0.75);
    double spread = Math.min(Statistics.sd(sample), (quartiles[1] - quartiles[0]) / 1.34);
    double bandwidth =
        Math.max(
            spread > 0 ? 1.3 * spread * Math.pow(sample.length, -0.2) : 0, (grid[1] - grid[0]) / 2);
    // Values are first shared between fine bins, so that the cost does not grow with their number.
    double start = grid[0] - REACH * bandwidth;
    double step = bandwidth / BINS_PER_BANDWIDTH;
    double[] weights =
        new double
            [2 + (int) ((grid[grid.length - 1] - grid[0]) / step + 2 * REACH * BINS_PER_BANDWIDTH)];
    for (double value : sample) {
      share(weights, (value - start) / step);
      share(weights, (2 * lower - value - start) / step);
      share(weights, (2 * upper - value - start) / step);
    }
    double[] density = new double[grid.length];
    for (int i = 0; i < grid.length; i++) {
      double at = (grid[i] - start) / step;
      int last = Math.min(weights.length - 1, (int) at + REACH * BINS_PER_BANDWIDTH);
      for (int bin = Math.max(0, (int) at - REACH * BINS_PER_BANDWIDTH); bin <= last; bin++) {
        double z = (bin - at) / BINS_PER_BANDWIDTH;
        density[i] += weights[bin] * Math.exp(-z * z / 2);
      }
      density[i] /= sample.length * bandwidth * Math.sqrt(2 * Math.PI);
    }
    return density;
  }

  private static void share(double[] weights, double at) {
    if (at >= 0 && at < weights.length - 1) {
      weights[(int) at] += 1 - at % 1;
      weights[(int) at + 1] += at % 1;
    }
  }
}
