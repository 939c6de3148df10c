package io.treemass.mcmc;

/** Ranks of draws, on which the diagnostics and the rank plots rest. */
public final class Ranks {
  private static final int DIGIT = 11;
  private static final int MASK = (1 << DIGIT) - 1;

  private Ranks() {}

  /**
   * Returns each value's rank from 1. Ties, as after a rejected proposal, share their mean rank.
   */
  public static double[] of(double[] values) {
    int[] order = order(values);
    double[] ranks = new double[values.length];
    int first = 0;
    for (int end = 1; end <= order.length; end++) {
      if (end == order.length || values[order[end]] != values[order[first]]) {
        for (int i = first; i < end; i++) {
          ranks[order[i]] = (first + 1.0 + end) / 2;
        }
        first = end;
      }
    }
    return ranks;
  }

  /** Returns the positions from the least value up, by a radix sort of their bits. */
  static int[] order(double[] values) {
    long[] keys = new long[values.length];
    int[] order = new int[values.length];
    for (int i = 0; i < keys.length; i++) {
      long bits = Double.doubleToLongBits(values[i]);
      keys[i] = bits ^ ((bits >> 63) | Long.MIN_VALUE);
      order[i] = i;
    }
    for (int shift = 0; shift < Long.SIZE; shift += DIGIT) {
      order = byDigit(keys, order, shift);
    }
    return order;
  }

  private static int[] byDigit(long[] keys, int[] order, int shift) {
    int[] starts = new int[MASK + 2];
    for (long key : keys) {
      starts[1 + ((int) (key >>> shift) & MASK)]++;
    }
    for (int digit = 0; digit <= MASK; digit++) {
      starts[digit + 1] += starts[digit];
    }
    int[] sorted = new int[order.length];
    for (int position : order) {
      sorted[starts[(int) (keys[position] >>> shift) & MASK]++] = position;
    }
    return sorted;
  }
}
