package io.treemass.recovery;

import io.treemass.model.Execution;
import io.treemass.tables.BadInputException;
import io.treemass.tables.Interruption;
import io.treemass.tables.Words;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.rng.UniformRandomProvider;

/** Averages one method over many samples, and tracks the Monte Carlo error of doing so. */
final class Replication {
  private static final int BLOCK = 100;
  private static final int MOST_ADAPTIVE = 102_400;
  private static final double ADAPTIVE_ERROR = 0.01;

  private RealMatrix sum;
  private final double[] sumOfSquares;
  private double residualVariances;
  private double varianceFactors;
  private int succeeded;
  private int attempted;

  private Replication(int dimension) {
    sum = new Array2DRowRealMatrix(dimension, dimension);
    sumOfSquares = new double[dimension];
  }

  /** Runs this many replicates or, if none is given, until the Monte Carlo error is small. */
  static Replication run(
      Method method,
      Population population,
      RecoverySettings settings,
      Optional<Integer> count,
      Execution execution) {
    Replication total = new Replication(population.free.size());
    int goal = count.orElse(RecoverySettings.PAPER_REPLICATES);
    while (total.attempted < goal) {
      int from = total.attempted;
      int to = goal;
      IntConsumer done = execution.progress().counter("Recovering (" + method + ")", to - from);
      execution
          .map(
              (to - from + BLOCK - 1) / BLOCK,
              block -> {
                Replication part = new Replication(population.free.size());
                for (int index = from + block * BLOCK;
                    index < Math.min(to, from + (block + 1) * BLOCK);
                    index++) {
                  // Every method sees the same trees in a replicate, so their differences are their
                  // own.
                  UniformRandomProvider random = execution.random("replicate", index);
                  Interruption.check();
                  part.attempted++;
                  Replicate.of(
                          method,
                          new Sample(population, settings.isR2Uncertain(), random),
                          settings,
                          random)
                      .ifPresent(part::add);
                }
                done.accept(part.attempted);
                return part;
              })
          .forEach(total::add);
      if (count.isEmpty() && total.succeeded > 1 && total.monteCarloError() > ADAPTIVE_ERROR) {
        goal = Math.min(MOST_ADAPTIVE, 2 * goal);
      }
    }
    if (total.succeeded < 2 || total.failed() > total.succeeded) {
      throw new BadInputException(
          "the method "
              + method
              + " failed in "
              + total.failed()
              + " of "
              + Words.count(total.attempted, "replicate")
              + ": samples of "
              + population.equation.published().n()
              + " trees could not be fitted. Use trees of more sizes, hold a coefficient fixed, or"
              + " choose another method.");
    }
    return total;
  }

  private void add(Replicate replicate) {
    sum = sum.add(replicate.covariance());
    Arrays.setAll(
        sumOfSquares, i -> sumOfSquares[i] + Math.pow(replicate.covariance().getEntry(i, i), 2));
    residualVariances += replicate.residualVariance();
    varianceFactors += replicate.varianceFactor();
    succeeded++;
  }

  private void add(Replication part) {
    sum = sum.add(part.sum);
    Arrays.setAll(sumOfSquares, i -> sumOfSquares[i] + part.sumOfSquares[i]);
    residualVariances += part.residualVariances;
    varianceFactors += part.varianceFactors;
    succeeded += part.succeeded;
    attempted += part.attempted;
  }

  RealMatrix covariance() {
    return sum.add(sum.transpose()).scalarMultiply(0.5 / succeeded);
  }

  double residualVariance() {
    return residualVariances / succeeded;
  }

  double varianceFactor() {
    return varianceFactors / succeeded;
  }

  /** Returns the largest relative standard error of a coefficient's variance. */
  double monteCarloError() {
    return IntStream.range(0, sumOfSquares.length)
        .mapToDouble(
            i ->
                Math.sqrt(
                    Math.max(0, succeeded * sumOfSquares[i] / Math.pow(sum.getEntry(i, i), 2) - 1)
                        / (succeeded - 1)))
        .max()
        .orElseThrow();
  }

  int attempted() {
    return attempted;
  }

  int failed() {
    return attempted - succeeded;
  }
}
