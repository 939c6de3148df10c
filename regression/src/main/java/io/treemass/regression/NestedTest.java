package io.treemass.regression;

import org.apache.commons.statistics.distribution.ChiSquaredDistribution;
import org.apache.commons.statistics.distribution.FDistribution;

/**
 * A test of a model against a larger one that contains it.
 *
 * @param test "likelihood ratio" or "F"
 * @param df the parameters that the larger model adds
 * @param residualDf those left to the larger model, for an F test; otherwise NaN
 */
public record NestedTest(
    String test,
    String smaller,
    String larger,
    double statistic,
    int df,
    double residualDf,
    double p) {
  /** Refers twice the larger model's gain in log-likelihood to χ² on df degrees of freedom. */
  static NestedTest likelihoodRatio(String smaller, String larger, double gain, int df) {
    double statistic = Math.max(0, 2 * gain);
    return new NestedTest(
        "likelihood ratio",
        smaller,
        larger,
        statistic,
        df,
        Double.NaN,
        ChiSquaredDistribution.of(df).survivalProbability(statistic));
  }

  /**
   * F = ((S₀ − S₁) / df) / (S₁ / residualDf), from the residual sums of squares S₀ of the smaller
   * model and S₁ of the larger, under the same weights.
   */
  static NestedTest f(
      String smaller,
      String larger,
      double smallerSquares,
      double largerSquares,
      int df,
      double residualDf) {
    double statistic =
        Math.max(0, smallerSquares - largerSquares) / df / (largerSquares / residualDf);
    return new NestedTest(
        "F",
        smaller,
        larger,
        statistic,
        df,
        residualDf,
        FDistribution.of(df, residualDf).survivalProbability(statistic));
  }
}
