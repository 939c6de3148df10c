package io.treemass.regression;

import java.util.List;
import java.util.Optional;

/**
 * One study's equation, tried on those of another study's trees that lie in its range.
 *
 * @param key the kind of tree and the two studies
 * @param weight such that every study counts once, however many others share its species
 * @param total the error of the trees' sum
 * @param slope how that error changes from the smallest trees to the largest, if they differ enough
 * @param residualRatio the log of the second study's residual sd over the first's; NaN if unknown
 */
record Transfer(
    List<String> key, double weight, Miss total, Optional<Miss> slope, double residualRatio) {
  /**
   * The log of a weighed sum over its prediction, or the slope of that in x.
   *
   * @param size the mean of x = log(d / 20), weighted by mass
   * @param variance what the equation's coefficients and the trees' residuals account for
   * @param df the degrees of freedom behind that variance
   */
  record Miss(double value, double size, double variance, int df) {}

  Transfer weighted(double by) {
    return new Transfer(key, by, total, slope, residualRatio);
  }
}
