package io.treemass.regression;

import io.treemass.model.Statistics;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;

/**
 * The omnibus test of D'Agostino, Belanger and D'Agostino (1990), which Saint-André et al. (2005)
 * apply to residuals. The skewness m₃ / m₂^1.5 and the kurtosis m₄ / m₂², from central moments mₖ
 * with the divisor n, are each turned into a score that is standard normal for a normal sample.
 *
 * @param skewness the normal score of the skewness; positive for a long right tail
 * @param kurtosis the normal score of the kurtosis; positive for heavy tails
 */
public record NormalityTest(double skewness, double kurtosis) {
  /** The scores are undefined below this, and rough below 20. */
  private static final int LEAST = 8;

  /** Tests a sample, if it is large enough. */
  public static Optional<NormalityTest> of(double[] values) {
    if (values.length < LEAST) {
      return Optional.empty();
    }
    double mean = Statistics.mean(values);
    IntToDoubleFunction moment =
        power ->
            DoubleStream.of(values)
                .map(value -> Math.pow(value - mean, power))
                .average()
                .orElseThrow();
    double variance = moment.applyAsDouble(2);
    return Optional.of(
        new NormalityTest(
            skewnessScore(moment.applyAsDouble(3) / Math.pow(variance, 1.5), values.length),
            kurtosisScore(moment.applyAsDouble(4) / (variance * variance), values.length)));
  }

  /**
   * Z = asinh(Y·√((W² − 1) / 2)) / √(ln W). Y is the skewness over its sd under normality, and W² =
   * √(2·(β − 1)) − 1, where β is the kurtosis of Y.
   */
  private static double skewnessScore(double skewness, double n) {
    double standardised = skewness * Math.sqrt((n + 1) * (n + 3) / (6 * (n - 2)));
    double itsKurtosis =
        3 * (n * n + 27 * n - 70) * (n + 1) * (n + 3) / ((n - 2) * (n + 5) * (n + 7) * (n + 9));
    double wSquared = Math.sqrt(2 * (itsKurtosis - 1)) - 1;
    double scaled = standardised / Math.sqrt(2 / (wSquared - 1));
    return Math.log(scaled + Math.hypot(scaled, 1)) / Math.sqrt(Math.log(wSquared) / 2);
  }

  /**
   * Z = (1 − 2/(9A) − ∛((1 − 2/A) / (1 + x·√(2 / (A − 4))))) / √(2/(9A)). Here x is the kurtosis,
   * standardised by its mean and sd under normality, and the shape A follows from the skewness of
   * x.
   */
  private static double kurtosisScore(double kurtosis, double n) {
    double variance = 24 * n * (n - 2) * (n - 3) / ((n + 1) * (n + 1) * (n + 3) * (n + 5));
    double standardised = (kurtosis - 3 * (n - 1) / (n + 1)) / Math.sqrt(variance);
    double itsSkewness =
        6
            * (n * n - 5 * n + 2)
            / ((n + 7) * (n + 9))
            * Math.sqrt(6 * (n + 3) * (n + 5) / (n * (n - 2) * (n - 3)));
    double shape =
        6 + 8 / itsSkewness * (2 / itsSkewness + Math.sqrt(1 + 4 / (itsSkewness * itsSkewness)));
    double root = Math.cbrt((1 - 2 / shape) / (1 + standardised * Math.sqrt(2 / (shape - 4))));
    return (1 - 2 / (9 * shape) - root) / Math.sqrt(2 / (9 * shape));
  }

  /** Returns K², the sum of the squared scores. */
  public double statistic() {
    return skewness * skewness + kurtosis * kurtosis;
  }

  /**
   * Returns the probability of a larger K² under normality: exp(−K²/2), from χ² on 2 degrees of
   * freedom.
   */
  public double p() {
    return Math.exp(-statistic() / 2);
  }
}
