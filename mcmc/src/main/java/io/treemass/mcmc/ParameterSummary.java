package io.treemass.mcmc;

import io.treemass.model.Draws;
import io.treemass.model.Statistics;

/**
 * One parameter's posterior and how well it was sampled, by the diagnostics of Vehtari et al.
 * (2021). One that is undefined is NaN.
 *
 * @param lower the 2.5 % quantile
 * @param upper the 97.5 % quantile
 * @param mcse the Monte Carlo standard error of the mean: sd / √(effective sample size of the
 *     draws)
 * @param essBulk the effective sample size of the rank-normalised draws
 * @param essTail the smaller of the effective sample sizes of the indicators x ≤ the 5 % quantile
 *     and x ≤ the 95 % quantile
 * @param rhat the larger of the rank-normalised split R-hats of the draws x and of |x − median|, so
 *     that chains must agree in both location and spread
 */
public record ParameterSummary(
    String name,
    double mean,
    double sd,
    double lower,
    double median,
    double upper,
    double mcse,
    double essBulk,
    double essTail,
    double rhat) {
  /** R-hat must be below this (Vehtari et al. 2021). */
  public static final double RHAT_LIMIT = 1.01;

  /** The bulk and tail effective sample sizes must reach this (Vehtari et al. 2021). */
  public static final int LEAST_ESS = 400;

  /** Summarises one parameter's draws as R's posterior package does. */
  public static ParameterSummary of(Draws draws, String name) {
    double[] values = draws.pooled(name);
    double[] quantiles = Statistics.quantiles(values, 0.025, 0.5, 0.975, 0.05, 0.95);
    double sd = Statistics.sd(values);
    SplitChains split = SplitChains.of(values, draws.chains());
    SplitChains ranked = split.rankNormalised();
    SplitChains folded = split.map(value -> Math.abs(value - quantiles[1])).rankNormalised();
    double essTail =
        Math.min(
            split.map(value -> value <= quantiles[3] ? 1 : 0).ess(),
            split.map(value -> value <= quantiles[4] ? 1 : 0).ess());
    return new ParameterSummary(
        name,
        Statistics.mean(values),
        sd,
        quantiles[0],
        quantiles[1],
        quantiles[2],
        sd / Math.sqrt(split.ess()),
        ranked.ess(),
        essTail,
        Math.max(ranked.rhat(), folded.rhat()));
  }

  /** Whether the diagnostics pass. NaN does not. */
  public boolean converged() {
    return rhat < RHAT_LIMIT && essBulk >= LEAST_ESS && essTail >= LEAST_ESS;
  }
}
