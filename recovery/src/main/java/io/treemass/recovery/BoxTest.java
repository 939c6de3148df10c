package io.treemass.recovery;

import io.treemass.model.Covariance;
import io.treemass.tables.BadInputException;
import io.treemass.tables.Words;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;

/**
 * Box's M test that two q × q covariance matrices S₁ and S₂ are equal, by its χ² approximation, as
 * Magnussen and Carillo Negrete (2015) use it. With each an estimate from n trees, M = (n −
 * 1)·(2·ln|S| − ln|S₁| − ln|S₂|), where S is their mean.
 *
 * @param statistic (1 − c)·M, with the correction c = (2q² + 3q − 1) / (4·(q + 1)·(n − 1))
 * @param df q·(q + 1) / 2
 * @param p the probability of a larger statistic if the matrices are equal
 */
public record BoxTest(double statistic, int df, double p) {
  /** Tests two definite matrices of the same names, each taken as an estimate from n trees. */
  public static BoxTest of(Covariance first, Covariance second, int n) {
    List<String> names = first.names();
    if (!Set.copyOf(names).equals(Set.copyOf(second.names()))) {
      throw new BadInputException(
          "the known covariance names "
              + Words.list(second.names(), 10)
              + ". It must name the estimated coefficients, "
              + Words.list(names, 10)
              + ".");
    }
    Covariance pooled =
        Covariance.of(names, first.matrix().add(second.select(names).matrix()).scalarMultiply(0.5));
    double m =
        (n - 1) * (2 * logDeterminant(pooled) - logDeterminant(first) - logDeterminant(second));
    int size = names.size();
    double correction = (2.0 * size * size + 3 * size - 1) / (6 * (size + 1)) * 1.5 / (n - 1);
    double statistic = Math.max(0, (1 - correction) * m);
    int df = size * (size + 1) / 2;
    return new BoxTest(statistic, df, ChiSquaredDistribution.of(df).survivalProbability(statistic));
  }

  private static double logDeterminant(Covariance covariance) {
    RealMatrix factor = covariance.cholesky();
    return 2
        * IntStream.range(0, factor.getRowDimension())
            .mapToDouble(i -> Math.log(factor.getEntry(i, i)))
            .sum();
  }
}
