package io.treemass.mcmc;

import io.treemass.model.Statistics;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * One parameter's chains cut in halves, with R-hat and the effective sample size of Vehtari et al.
 * (2021). Both are NaN for draws that are constant, not finite, or too few.
 */
final class SplitChains {
  private final double[] values;
  private final int halves;
  private final int length;

  private SplitChains(double[] values, int halves) {
    this.values = values;
    this.halves = halves;
    this.length = values.length / halves;
  }

  /** Splits chains that lie one after another. A chain of odd length loses its middle draw. */
  static SplitChains of(double[] pooled, int chains) {
    int whole = pooled.length / chains;
    int half = whole / 2;
    double[] kept = new double[2 * half * chains];
    for (int chain = 0; chain < chains; chain++) {
      System.arraycopy(pooled, chain * whole, kept, 2 * chain * half, half);
      System.arraycopy(pooled, (chain + 1) * whole - half, kept, (2 * chain + 1) * half, half);
    }
    return new SplitChains(kept, 2 * chains);
  }

  SplitChains map(DoubleUnaryOperator function) {
    double[] mapped = new double[values.length];
    Arrays.setAll(mapped, i -> function.applyAsDouble(values[i]));
    return new SplitChains(mapped, halves);
  }

  /**
   * Replaces each of the S draws by Φ⁻¹((r − 3/8) / (S + 1/4)), the normal score of its rank r
   * among all of them (Vehtari et al. 2021, eq. 14, with Blom's offset).
   */
  SplitChains rankNormalised() {
    if (DoubleStream.of(values).anyMatch(Double::isNaN)) {
      return this;
    }
    return new SplitChains(Ranks.of(values), halves)
        .map(rank -> Statistics.normalQuantile((rank - 0.375) / (values.length + 0.25)));
  }

  /**
   * Split R-hat = √((B/W + n − 1) / n) for half-chains of n draws. W is the mean of their
   * variances, and B is n times the variance of their means (Vehtari et al. 2021, eq. 4).
   */
  double rhat() {
    if (length < 2 || isDegenerate()) {
      return Double.NaN;
    }
    double within = Statistics.mean(perHalf(Statistics::variance));
    double between = length * Statistics.variance(perHalf(Statistics::mean));
    return Math.sqrt((between / within + length - 1) / length);
  }

  /**
   * The effective sample size S / τ of all S draws, at most S·log₁₀ S. The time τ sums the
   * autocorrelations ρₜ = 1 − (W − cₜ) / V, where cₜ is the half-chains' mean autocovariance at lag
   * t, and V = ((n − 1)·W + B) / n with the symbols of {@link #rhat} (Vehtari et al. 2021, eq. 10
   * to 13).
   */
  double ess() {
    if (length < 3 || isDegenerate()) {
      return Double.NaN;
    }
    List<Autocovariance> chains =
        IntStream.range(0, halves).mapToObj(i -> Autocovariance.of(half(i))).toList();
    IntToDoubleFunction meanCovariance =
        lag -> chains.stream().mapToDouble(chain -> chain.at(lag)).average().orElseThrow();
    double atZero = meanCovariance.applyAsDouble(0);
    double within = atZero * length / (length - 1);
    double total = atZero + Statistics.variance(perHalf(Statistics::mean));
    double time =
        autocorrelationTime(lag -> 1 - (within - meanCovariance.applyAsDouble(lag)) / total);
    // Antithetic chains can give a time near zero, which is too unstable to report.
    return values.length / Math.max(time, 1 / Math.log10(values.length));
  }

  /**
   * Geyer's τ = −1 + 2·Σₖ (ρ₂ₖ + ρ₂ₖ₊₁), summed while the pairs are positive, with each cut to no
   * more than the last. The next even lag counts once, if it is positive.
   */
  private double autocorrelationTime(IntToDoubleFunction correlation) {
    double even = 1;
    double pair = even + correlation.applyAsDouble(1);
    double smallest = Double.POSITIVE_INFINITY;
    double sum = 0;
    int lag = 0;
    while (lag < length - 5 && pair > 0) {
      smallest = Math.min(smallest, pair);
      sum += smallest;
      lag += 2;
      even = correlation.applyAsDouble(lag);
      pair = even + correlation.applyAsDouble(lag + 1);
    }
    // Where no pair can be summed, R's posterior counts two draws as one.
    return lag == 0 ? 2 : -1 + 2 * sum + (even > 0 || pair >= 0 ? even : 0);
  }

  private boolean isDegenerate() {
    DoubleSummaryStatistics all = DoubleStream.of(values).summaryStatistics();
    double range = all.getMax() - all.getMin();
    return !(range >= Math.ulp(1.0) && Double.isFinite(range));
  }

  private double[] half(int index) {
    return Arrays.copyOfRange(values, index * length, (index + 1) * length);
  }

  private double[] perHalf(ToDoubleFunction<double[]> statistic) {
    return IntStream.range(0, halves).mapToDouble(i -> statistic.applyAsDouble(half(i))).toArray();
  }
}
