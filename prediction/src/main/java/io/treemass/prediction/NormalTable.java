package io.treemass.prediction;

import io.treemass.model.Statistics;
import io.treemass.model.formula.Columns;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Independent normal draws in bulk. Each is one of 16,384 evenly spaced quantiles, scaled to a
 * variance of exactly 1, so one random long gives four. None lies beyond 4.01 sd.
 */
final class NormalTable {
  private static final int SIZE = 1 << 14;
  private static final int MASK = SIZE - 1;
  private static final double[] QUANTILES = quantiles();

  private NormalTable() {}

  private static double[] quantiles() {
    double[] values = new double[SIZE];
    for (int i = 0; i < SIZE / 2; i++) {
      values[i] = Statistics.normalQuantile((i + 0.5) / SIZE);
      values[MASK - i] = -values[i];
    }
    Columns.line(values, Math.sqrt(SIZE / StatUtils.sumSq(values)), 0, values);
    return values;
  }

  /** Fills an array, and returns it. */
  static double[] fill(double[] out, UniformRandomProvider random) {
    int k = 0;
    for (; k + 3 < out.length; k += 4) {
      long bits = random.nextLong();
      out[k] = QUANTILES[(int) bits & MASK];
      out[k + 1] = QUANTILES[(int) (bits >> 16) & MASK];
      out[k + 2] = QUANTILES[(int) (bits >> 32) & MASK];
      out[k + 3] = QUANTILES[(int) (bits >> 48) & MASK];
    }
    for (; k < out.length; k++) {
      out[k] = QUANTILES[random.nextInt(SIZE)];
    }
    return out;
  }
}
