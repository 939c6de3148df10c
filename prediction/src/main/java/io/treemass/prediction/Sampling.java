package io.treemass.prediction;

import io.treemass.model.Statistics;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.DoubleStream;

/**
 * The sampling variance of a mean over plots, or of the change in one.
 *
 * @param variance NaN if a single plot gives none
 * @param plots how many plots it is the mean of
 * @param thirdMoment that of the mean, m₃ / n², if the plots are clearly skewed; otherwise zero
 */
record Sampling(double mean, double variance, int df, int plots, double thirdMoment) {
  /**
   * Plots count as skewed if their skewness is this many times its sd in normal samples, √(6/n).
   */
  private static final double SKEWED = 2;

  /**
   * The mean of n plots has the variance s² / n on n − 1 degrees of freedom, where s² is that among
   * them.
   */
  static Sampling of(Map<String, Double> plots) {
    double[] values = values(plots, plots.keySet());
    int n = values.length;
    double mean = Statistics.mean(values);
    double variance = Statistics.variance(values);
    double third = DoubleStream.of(values).map(value -> Math.pow(value - mean, 3)).sum() / n;
    boolean skewed = Math.abs(third) > SKEWED * Math.sqrt(6.0 / n) * Math.pow(variance, 1.5);
    return new Sampling(mean, variance / n, n - 1, n, skewed ? third / n / n : 0);
  }

  /**
   * The difference of two means has the sum of their variances, less twice the covariance r·s₁·s₂·m
   * / (n₁·n₂) that m remeasured plots with the correlation r create. The sds s₁ and s₂ are those of
   * all n₁ and n₂ plots, so that the variance cannot turn negative. It has min(n₁, n₂) − 1 degrees
   * of freedom. Where all plots are remeasured, that is the variance of their mean difference.
   */
  static Sampling ofChange(Map<String, Double> later, Map<String, Double> earlier) {
    if (later.keySet().equals(earlier.keySet())) {
      Map<String, Double> differences = new LinkedHashMap<>(later);
      earlier.forEach((plot, value) -> differences.merge(plot, -value, Double::sum));
      return of(differences);
    }
    Sampling now = of(later);
    Sampling before = of(earlier);
    List<String> paired = later.keySet().stream().filter(earlier::containsKey).toList();
    double correlation =
        paired.size() < 3
            ? Double.NaN
            : Statistics.correlation(values(later, paired), values(earlier, paired));
    double covariance =
        Double.isNaN(correlation)
            ? 0
            : correlation
                * Math.sqrt(now.amongPlots() * before.amongPlots())
                * paired.size()
                / now.plots
                / before.plots;
    int plots = Math.min(now.plots, before.plots);
    return new Sampling(
        now.mean - before.mean,
        Math.max(0, now.variance + before.variance - 2 * covariance),
        plots - 1,
        plots,
        0);
  }

  /**
   * Returns what a stratum of one plot borrows from others: their pooled variance or, if it is
   * larger, their pooled coefficient of variation at its own mean.
   *
   * @param scaled whether the means are stocks, whose scatter grows with them
   */
  Sampling borrowedFrom(List<Sampling> others, boolean scaled) {
    int pooledDf = others.stream().mapToInt(Sampling::df).sum();
    double squares = others.stream().mapToDouble(other -> other.df * other.amongPlots()).sum();
    double squaredMeans =
        others.stream().mapToDouble(other -> other.df * other.mean * other.mean).sum();
    double relative = scaled && squaredMeans > 0 ? squares / squaredMeans * mean * mean : 0;
    return new Sampling(mean, Math.max(squares / pooledDf, relative), pooledDf, plots, 0);
  }

  private double amongPlots() {
    return variance * plots;
  }

  private static double[] values(Map<String, Double> plots, Collection<String> keys) {
    return keys.stream().mapToDouble(key -> Objects.requireNonNull(plots.get(key))).toArray();
  }
}
