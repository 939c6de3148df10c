package io.treemass.bench;

import io.treemass.model.Execution;
import io.treemass.model.FelledTrees;
import io.treemass.model.Likelihood;
import io.treemass.model.ModelSpec;
import io.treemass.model.Progress;
import io.treemass.model.formula.ColumnMath;
import io.treemass.model.formula.Formula;
import io.treemass.prediction.Inventory;
import io.treemass.prediction.InventoryPrediction;
import io.treemass.prediction.PredictionSettings;
import io.treemass.prediction.Predictor;
import io.treemass.priors.Library;
import io.treemass.tables.TreeTable;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** JMH benchmarks of the hot loops, in nanoseconds for each value. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@OperationsPerInvocation(Kernels.LENGTH)
public class Kernels {
  static final int LENGTH = 1000;
  private static final int TREES = 200;

  private final double[] x = IntStream.range(0, LENGTH).mapToDouble(i -> 10 + i * 0.04).toArray();
  private final double[] out = new double[LENGTH];
  private final ColumnMath math = new ColumnMath(LENGTH);
  private final Likelihood likelihood =
      Likelihood.of(
          FelledTrees.of(
              ModelSpec.of("agb", "a * d^b").withSd("sigma * fitted^delta"),
              TreeTable.of("trees", LENGTH)
                  .with("d", x)
                  .with("agb", DoubleStream.of(x).map(d -> 0.1 * Math.pow(d, 2.4)).toArray()),
              List.of("a", "b", "sigma", "delta")));
  private final double[] parameters = {0.1, 2.4, 0.2, 0.9};
  private final Predictor predictor =
      Predictor.of(
          Library.model("chave-2014"),
          PredictionSettings.defaults().withDraws(LENGTH),
          new Execution(1, 1, Progress.NONE));
  private final Inventory inventory =
      Inventory.of(
              TreeTable.of("trees", TREES)
                  .with("d", Arrays.copyOf(x, TREES))
                  .with("h", Arrays.copyOf(x, TREES))
                  .with("density", DoubleStream.generate(() -> 600).limit(TREES).toArray())
                  .with("plot", IntStream.range(0, TREES).mapToObj(i -> "p" + i / 50).toList()))
          .withMeasurementError("d", Formula.parse("0.4"))
          .withMeasurementError("h", Formula.parse("0.1 * h"))
          .withMeasurementError("density", Formula.parse("70"));

  /** JMH makes one for each thread. */
  public Kernels() {}

  /** The exponential of a column. */
  @Benchmark
  public double exp() {
    math.exp(x, out);
    return out[0];
  }

  /** The logarithm of a column. */
  @Benchmark
  public double log() {
    math.log(x, out);
    return out[0];
  }

  /** Java's own exp and log together, for comparison. */
  @Benchmark
  public double scalarExpAndLog() {
    for (int i = 0; i < LENGTH; i++) {
      out[i] = Math.exp(x[i]) + Math.log(x[i]);
    }
    return out[0];
  }

  /** The likelihood of a power law with a power sd, which needs two exponentials for each tree. */
  @Benchmark
  public double likelihood() {
    return likelihood.at(parameters);
  }

  /** Plot sums with three errors of measurement, for each tree and draw. */
  @Benchmark
  @OperationsPerInvocation(LENGTH * TREES)
  public InventoryPrediction plotSums() {
    return predictor.sum(inventory);
  }
}
