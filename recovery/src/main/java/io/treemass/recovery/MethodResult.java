package io.treemass.recovery;

import io.treemass.model.BiomassModel;
import io.treemass.model.MeanError;
import java.util.Optional;

/**
 * What one method recovered.
 *
 * @param sigma the root of the mean residual variance, on the model's scale and in its unit
 * @param error the error of the inventory's mean
 * @param failed the replicates whose trees or refit gave no matrix
 * @param monteCarloError the largest relative standard error of a coefficient's variance
 * @param boxTest the comparison with a known matrix, if there is one
 */
public record MethodResult(
    Method method,
    BiomassModel model,
    double sigma,
    MeanError error,
    int replicates,
    int failed,
    double monteCarloError,
    Optional<BoxTest> boxTest) {
  /** Returns the result with the same model, further described. */
  public MethodResult with(BiomassModel other) {
    return new MethodResult(
        method, other, sigma, error, replicates, failed, monteCarloError, boxTest);
  }
}
