package io.treemass.recovery;

import io.treemass.model.Covariance;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.stat.StatUtils;

/**
 * Gives a recovered covariance V the published standard errors.
 *
 * <p>Coefficients such as a and b in a·d^b are almost perfectly correlated, and the small error of
 * a middling tree is what is left when theirs cancel. Keeping the correlations while each sd
 * changes by its own ratio spoils that cancelling, and inflates the error several times. So the
 * result is the normal distribution nearest to V, in Kullback-Leibler divergence, that has those
 * variances: W = (V⁻¹ + Λ)⁻¹ for a diagonal Λ, which leaves the well-determined combinations as
 * they were.
 */
final class MatchedErrors {
  private static final int MOST_STEPS = 2000;

  private MatchedErrors() {}

  /**
   * Matches the errors that are given; the others follow.
   *
   * @param sigmaIsPublished if not, the errors also correct the size of the residual sd from R²
   */
  static Covariance of(Covariance recovered, Map<String, Double> errors, boolean sigmaIsPublished) {
    List<String> names = recovered.names();
    int[] given =
        IntStream.range(0, names.size()).filter(i -> errors.containsKey(names.get(i))).toArray();
    if (given.length == 0) {
      return recovered;
    }
    double[] ratios =
        IntStream.of(given)
            .mapToDouble(
                i -> Objects.requireNonNull(errors.get(names.get(i))) / recovered.sd(names.get(i)))
            .toArray();
    double common = sigmaIsPublished ? 1 : StatUtils.geometricMean(ratios);
    RealMatrix matched =
        match(
            recovered.correlation(),
            given,
            new ArrayRealVector(ratios).map(ratio -> Math.pow(ratio / common, 2)));
    Covariance relative = Covariance.of(names, matched);
    double[] sds =
        names.stream()
            .mapToDouble(
                name -> errors.getOrDefault(name, common * relative.sd(name) * recovered.sd(name)))
            .toArray();
    return Covariance.of(names, sds, relative.correlation());
  }

  /** Newton's method on Λ, damped so that W stays positive definite. */
  private static RealMatrix match(RealMatrix start, int[] given, RealVector variances) {
    RealMatrix matrix = start;
    int size = start.getRowDimension();
    for (int step = 0; step < MOST_STEPS; step++) {
      RealVector excess = new ArrayRealVector(given.length);
      RealMatrix curvature = new Array2DRowRealMatrix(given.length, given.length);
      for (int i = 0; i < given.length; i++) {
        excess.setEntry(i, matrix.getEntry(given[i], given[i]) - variances.getEntry(i));
        for (int j = 0; j < given.length; j++) {
          curvature.setEntry(i, j, Math.pow(matrix.getEntry(given[i], given[j]), 2));
        }
      }
      RealVector change = new LUDecomposition(curvature, 0).getSolver().solve(excess);
      double decrement = Math.sqrt(Math.max(0, change.dotProduct(excess)));
      if (decrement < 1e-7) {
        break;
      }
      RealMatrix update = MatrixUtils.createRealIdentityMatrix(size);
      for (int i = 0; i < given.length; i++) {
        for (int row = 0; row < size; row++) {
          update.addToEntry(
              row, given[i], matrix.getEntry(row, given[i]) * change.getEntry(i) / (1 + decrement));
        }
      }
      RealMatrix next = new LUDecomposition(update, 0).getSolver().solve(matrix);
      matrix = next.add(next.transpose()).scalarMultiply(0.5);
    }
    return matrix;
  }
}
