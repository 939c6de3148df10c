package io.treemass.prediction.internal.form;

/**
 * What a model says of a tree as it was measured. Errors in its predictors widen its draws, but
 * change none of this.
 *
 * @param mean in standard units
 * @param offset what is added to each draw: on a log scale, to its natural logarithm. It is NaN for
 *     a tree that cannot be drawn.
 * @param unstable whether a few extreme draws decide the mean and the sd
 * @param groupVariance the variance between groups or sites, relative to the squared mean; infinite
 *     for a group that the model knows, which has no more to vary by
 * @param drawnMean what its draws average. On a log scale they are centred on the median, and
 *     average a little more than the mean.
 */
public record Centre(
    double mean, double offset, boolean unstable, double groupVariance, double drawnMean) {
  /** Returns it times a factor, given as its logarithm. The model's scale must be a log scale. */
  Centre times(double log) {
    return new Centre(
        mean * Math.exp(log), offset + log, unstable, groupVariance, drawnMean * Math.exp(log));
  }
}
