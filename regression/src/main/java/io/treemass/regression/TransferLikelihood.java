package io.treemass.regression;

import io.treemass.model.Statistics;
import io.treemass.priors.SiteError;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;
import org.apache.commons.statistics.distribution.NormalDistribution;

/**
 * Fits a {@link SiteError} to transfers, by the sum of their weighted log-likelihoods. Given κ, a
 * total's log error is N(−log E[exp(s)], κ·v(x) + e), where v is the site error's variance and e
 * the variance that the equation already claims; a slope's is N(0, κ·slope² + e).
 */
final class TransferLikelihood {
  private static final double COVERAGE = 0.95;

  /** So many studies' worth of pull towards no correlation, which few studies cannot estimate. */
  private static final double PULL = 20;

  private final List<Transfer> transfers;
  private final double df;
  private final double[] scales;

  TransferLikelihood(List<Transfer> transfers, double df) {
    this.transfers = transfers;
    this.df = df;
    scales = error(1, 0, 0).scales();
  }

  /** Finds the slope from the slopes, and then the level and the correlation from the totals. */
  SiteError fit() {
    double slope = best(0, 1.5, this::ofSlopes);
    double level = best(0, 2, each -> ofTotals(error(each, slope, 0)));
    double correlation = 0;
    for (int round = 0; round < 3; round++) {
      double fixedLevel = level;
      double next =
          best(
              -0.9,
              0.9,
              each ->
                  ofTotals(error(fixedLevel, slope, each)) + PULL * Math.log1p(-each * each) / 2);
      level = best(0, 2, each -> ofTotals(error(each, slope, next)));
      correlation = next;
    }
    return error(level, slope, correlation);
  }

  /**
   * Widens an error until it holds 95 % of the totals. The likelihood alone falls short where the
   * error is large: real misses are as often high as low on the log scale, while a factor whose
   * mean is one has its median below one.
   */
  SiteError widenedToHold(SiteError error) {
    double[] widenings =
        transfers.stream()
            .mapToDouble(
                each ->
                    Statistics.studentQuantile(0.975, each.total().df())
                        / Statistics.normalQuantile(0.975))
            .toArray();
    double factor = 1;
    while (factor < 2 && coverage(error.times(factor), widenings) < COVERAGE) {
      factor += 0.01;
    }
    return error.times(factor);
  }

  private double coverage(SiteError error, double[] widenings) {
    NormalDistribution normal = NormalDistribution.of(0, 1);
    double held = 0;
    for (int i = 0; i < widenings.length; i++) {
      Transfer.Miss miss = transfers.get(i).total();
      double variance = error.variance(miss.size());
      double centred = miss.value() + SiteError.logMean(scales, variance);
      double claimed = miss.variance() * widenings[i] * widenings[i];
      double below =
          DoubleStream.of(scales)
              .map(
                  scale ->
                      normal.cumulativeProbability(centred / Math.sqrt(scale * variance + claimed)))
              .average()
              .orElseThrow();
      held += Math.abs(below - 0.5) < COVERAGE / 2 ? transfers.get(i).weight() : 0;
    }
    return held / transfers.stream().mapToDouble(Transfer::weight).sum();
  }

  double ofTotals(SiteError error) {
    double sum = 0;
    for (Transfer transfer : transfers) {
      double variance = error.variance(transfer.total().size());
      sum +=
          transfer.weight()
              * logDensity(transfer.total(), -SiteError.logMean(scales, variance), variance);
    }
    return sum;
  }

  private double ofSlopes(double sd) {
    return transfers.stream()
        .mapToDouble(
            transfer ->
                transfer
                    .slope()
                    .map(miss -> transfer.weight() * logDensity(miss, 0, sd * sd))
                    .orElse(0.0))
        .sum();
  }

  private double logDensity(Transfer.Miss miss, double mean, double variance) {
    // The claimed variance is itself an estimate, which makes the miss Student's.
    double claimed = miss.variance() * miss.df() / (miss.df() - 2);
    double sum = Double.MIN_NORMAL;
    for (double scale : scales) {
      double whole = scale * variance + claimed;
      sum += Math.exp(-Math.pow(miss.value() - mean, 2) / whole / 2) / Math.sqrt(whole);
    }
    return Math.log(sum / scales.length);
  }

  private SiteError error(double level, double slope, double correlation) {
    return new SiteError(level, slope, correlation, df, 1, 0);
  }

  private static double best(double from, double to, DoubleUnaryOperator logLikelihood) {

    return new BrentOptimizer(1e-6, 1e-5)
        .optimize(
            new MaxEval(200),
            GoalType.MAXIMIZE,
            new SearchInterval(from, to),
            new UnivariateObjectiveFunction(logLikelihood::applyAsDouble))
        .getPoint();
  }
}
