package io.treemass.prediction.internal.kernel;

import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** Sorts the places of trees without boxing them. */
public final class Places {
  private Places() {}

  /** Returns places, none of them negative, by their ranks and then in their own order. */
  public static int[] sorted(IntStream places, IntUnaryOperator rank) {
    return places
        .mapToLong(place -> (long) rank.applyAsInt(place) << Integer.SIZE | place)
        .sorted()
        .mapToInt(key -> (int) key)
        .toArray();
  }
}
