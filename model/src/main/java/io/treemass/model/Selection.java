package io.treemass.model;

import java.util.Arrays;
import java.util.Optional;

/**
 * Quantiles of many values by counting them into even bins, and sorting only the bins that hold
 * one. It needs three passes without a branch that is hard to predict.
 */
final class Selection {
  private static final int VALUES_PER_BIN = 4;

  private Selection() {}

  /** Returns the quantiles of R's type 7, unless the values are not all finite or are all alike. */
  static Optional<double[]> quantiles(double[] values, double[] probabilities) {
    double[] ends = ends(values);
    int bins = values.length / VALUES_PER_BIN;
    double least = ends[0];
    double scale = (bins - 1) / (ends[1] - least);
    if (!(scale > 0 && scale < Double.MAX_VALUE)) {
      return Optional.empty();
    }
    int[] before = count(values, least, scale, bins);
    int[] places = new int[bins];
    Arrays.fill(places, -1);
    int[] wanted = new int[2 * probabilities.length];
    int size = 0;
    for (int i = 0; i < wanted.length; i++) {
      int rank =
          Math.min(values.length - 1, (int) ((values.length - 1) * probabilities[i / 2]) + i % 2);
      int bin = binOf(rank, before);
      if (places[bin] < 0) {
        places[bin] = size;
        size += before[bin + 1] - before[bin];
      }
      wanted[i] = places[bin] + rank - before[bin];
    }
    double[] kept = gather(values, least, scale, places, size);
    for (int bin = 0; bin < bins; bin++) {
      if (places[bin] >= 0) {
        Arrays.sort(kept, places[bin] - (before[bin + 1] - before[bin]), places[bin]);
      }
    }
    double[] quantiles = new double[probabilities.length];
    for (int i = 0; i < quantiles.length; i++) {
      double place = (values.length - 1) * probabilities[i];
      quantiles[i] =
          kept[wanted[2 * i]]
              + (place - Math.floor(place)) * (kept[wanted[2 * i + 1]] - kept[wanted[2 * i]]);
    }
    return Optional.of(quantiles);
  }

  private static double[] ends(double[] values) {
    double least = values[0];
    double most = values[0];
    for (double value : values) {
      if (!(value >= least && value <= most)) {
        least = Math.min(least, value);
        most = Math.max(most, value);
      }
    }
    return new double[] {least, most};
  }

  /** Returns how many values lie before each bin, and then all. */
  private static int[] count(double[] values, double least, double scale, int bins) {
    int[] before = new int[bins + 1];
    for (double value : values) {
      before[1 + (int) ((value - least) * scale)]++;
    }
    for (int bin = 0; bin < bins; bin++) {
      before[bin + 1] += before[bin];
    }
    return before;
  }

  private static int binOf(int rank, int[] before) {
    int low = 0;
    int high = before.length - 1;
    while (high - low > 1) {
      int middle = (low + high) >>> 1;
      if (before[middle] <= rank) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** Copies the bins that have a place, and moves each place to its bin's end. */
  private static double[] gather(
      double[] values, double least, double scale, int[] places, int size) {
    double[] kept = new double[size];
    for (double value : values) {
      int bin = (int) ((value - least) * scale);
      if (places[bin] >= 0) {
        kept[places[bin]++] = value;
      }
    }
    return kept;
  }
}
