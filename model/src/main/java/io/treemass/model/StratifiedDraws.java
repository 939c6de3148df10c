package io.treemass.model;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.ArraySampler;

/** Evenly spaced quantiles in random order, whose mean has no Monte Carlo error. */
public final class StratifiedDraws {
  /** The normal quantiles that were last asked for, in order, by their number. */
  private static final Map<Integer, double[]> QUANTILES = new ConcurrentHashMap<>();

  private static final int MOST_KEPT = 8;

  private StratifiedDraws() {}

  /** Returns probabilities. */
  public static double[] shares(int count, UniformRandomProvider random) {
    return ArraySampler.shuffle(
        random, IntStream.range(0, count).mapToDouble(rank -> (rank + 0.5) / count).toArray());
  }

  /** Returns standard normal quantiles. */
  public static double[] normals(int count, UniformRandomProvider random) {
    if (QUANTILES.size() > MOST_KEPT) {
      QUANTILES.clear();
    }
    double[] sorted =
        QUANTILES.computeIfAbsent(
            count,
            unused ->
                IntStream.range(0, count)
                    .mapToDouble(rank -> Statistics.normalQuantile((rank + 0.5) / count))
                    .toArray());
    return ArraySampler.shuffle(random, sorted.clone());
  }
}
