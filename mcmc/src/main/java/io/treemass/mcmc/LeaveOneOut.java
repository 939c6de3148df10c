package io.treemass.mcmc;

import io.treemass.model.Statistics;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;

/**
 * How well one observation is predicted by the others, by Pareto-smoothed importance sampling
 * (Vehtari, Gelman and Gabry 2017), as R's loo computes it with a relative efficiency of one.
 *
 * <p>With pₛ its likelihood in draw s of S, the weights are wₛ = 1 / pₛ, of which the largest
 * ⌈min(S/5, 3√S)⌉ are smoothed.
 *
 * @param elpd the log of its predictive density, log(Σ wₛpₛ / Σ wₛ)
 * @param paretoK the weights' tail shape, infinite if none can be fitted; above 0.7 the observation
 *     sways the posterior so much that the estimate is unreliable
 */
public record LeaveOneOut(double elpd, double paretoK) {
  /** The shape above which an observation counts as influential. */
  public static final double INFLUENTIAL = 0.7;

  private static final int LEAST_TAIL = 5;

  /** Takes one observation's log-likelihood in each posterior draw. */
  public static LeaveOneOut of(double[] logLikelihoods) {
    int count = logLikelihoods.length;
    double least = StatUtils.min(logLikelihoods);
    double[] raw = DoubleStream.of(logLikelihoods).map(each -> least - each).toArray();
    Arrays.sort(raw);
    double[] smoothed = raw.clone();
    int tail = (int) Math.ceil(Math.min(0.2 * count, 3 * Math.sqrt(count)));
    double shape =
        tail >= LEAST_TAIL && raw[count - tail] < 0
            ? smooth(smoothed, tail)
            : Double.POSITIVE_INFINITY;
    double[] weighted =
        IntStream.range(0, count).mapToDouble(i -> smoothed[i] + least - raw[i]).toArray();
    return new LeaveOneOut(Statistics.logSumExp(weighted) - Statistics.logSumExp(smoothed), shape);
  }

  /**
   * Replaces the M largest sorted log weights by quantiles of a fitted generalised Pareto, and
   * returns its shape k. The i-th of those weights becomes u + σ·((1 − p)^(−k) − 1) / k, but no
   * more than the largest raw one. Here p = (i − ½) / M, σ is the scale, and u the weight below the
   * tail.
   */
  private static double smooth(double[] logWeights, int tail) {
    int first = logWeights.length - tail;
    double threshold = Math.exp(logWeights[first - 1]);
    double[] excess =
        IntStream.range(first, logWeights.length)
            .mapToDouble(i -> Math.exp(logWeights[i]) - threshold)
            .toArray();
    DoubleUnaryOperator shapeAt =
        theta ->
            DoubleStream.of(excess).map(each -> Math.log1p(-theta * each)).average().orElseThrow();
    // Zhang and Stephens (2009): the posterior mean of theta = -shape / scale, over a grid.
    int points = 30 + (int) Math.sqrt(tail);
    double quartile = excess[(int) (tail / 4.0 + 0.5) - 1];
    double[] grid =
        IntStream.range(0, points)
            .mapToDouble(
                j -> 1 / excess[tail - 1] + (1 - Math.sqrt(points / (j + 0.5))) / (3 * quartile))
            .toArray();
    double[] profile =
        DoubleStream.of(grid)
            .map(
                theta -> {
                  double shape = shapeAt.applyAsDouble(theta);
                  return tail * (Math.log(-theta / shape) - shape - 1);
                })
            .toArray();
    double total = Statistics.logSumExp(profile);
    double theta =
        IntStream.range(0, points).mapToDouble(j -> grid[j] * Math.exp(profile[j] - total)).sum();
    double scale = -shapeAt.applyAsDouble(theta) / theta;
    // A weak prior pulls the shape towards 0.5, with the weight of ten draws.
    double shape = (tail * shapeAt.applyAsDouble(theta) + 5) / (tail + 10);
    if (!Double.isFinite(shape)) {
      return Double.POSITIVE_INFINITY;
    }
    for (int i = 0; i < tail; i++) {
      logWeights[first + i] =
          Math.min(
              0,
              Math.log(
                  threshold + scale * Math.expm1(-shape * Math.log1p(-(i + 0.5) / tail)) / shape));
    }
    return shape;
  }
}
