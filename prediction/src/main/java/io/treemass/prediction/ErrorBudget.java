package io.treemass.prediction;

import java.util.List;

/**
 * What each source adds to the error of one figure, found by switching it off. Shares overlap, and
 * need not add up to 100 %: the plot correlation, for one, is part of the residuals.
 *
 * @param whole the figure with all its errors
 * @param entries the sources, the largest first
 */
public record ErrorBudget(TotalEstimate whole, List<Entry> entries) {
  /**
   * One source.
   *
   * @param seWithout the standard error without it
   * @param share the percentage of the variance that it accounts for
   * @param plotShare the same for the median plot's own error; NaN without plots
   */
  public record Entry(ErrorSource source, double seWithout, double share, double plotShare) {}
}
