package io.treemass.mcmc;

import java.util.Arrays;

/** Ranks of draws, on which the diagnostics and the rank plots rest. */
public final class Ranks {
  private Ranks() {}

  /**
   * Returns each value's rank from 1. Ties, as after a rejected proposal, share their mean rank.
   */
  public static double[] of(double[] values) {
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    double[] rankAt = new double[sorted.length];
    int first = 0;
    for (int end = 1; end <= sorted.length; end++) {
      if (end == sorted.length || sorted[end] != sorted[first]) {
        Arrays.fill(rankAt, first, end, (first + 1.0 + end) / 2);
        first = end;
      }
    }
    double[] ranks = new double[values.length];
    for (int i = 0; i < ranks.length; i++) {
      ranks[i] =
          i > 0 && values[i] == values[i - 1]
              ? ranks[i - 1]
              : rankAt[Arrays.binarySearch(sorted, values[i])];
    }
    return ranks;
  }
}
