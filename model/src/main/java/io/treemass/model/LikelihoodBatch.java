package io.treemass.model;

import io.treemass.model.formula.ColumnMath;
import io.treemass.model.formula.Evaluator;
import io.treemass.model.formula.Formula;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The {@link Likelihood} of a few trees at many parameter values at once. A dozen trees are too
 * short a column to vectorise, so here the columns run over the values, one tree at a time.
 *
 * <p>It owns its buffers, so each thread needs its own.
 */
public final class LikelihoodBatch {
  private final Evaluator evaluator;
  private final double[][] parameters;
  private final double[][] predictors;
  private final double[] observed;
  private final double[] terms;
  private final ColumnMath math;

  private LikelihoodBatch(FelledTrees trees, int size) {
    ModelSpec spec = trees.spec();
    List<Formula> formulas = List.of(spec.equationOnScale(), spec.expandedSd());
    Map<String, double[]> data = new LinkedHashMap<>();
    formulas.forEach(formula -> data.putAll(formula.data(trees.table(), trees.parameters())));
    predictors =
        IntStream.range(0, trees.size())
            .mapToObj(tree -> data.values().stream().mapToDouble(column -> column[tree]).toArray())
            .toArray(double[][]::new);
    parameters = new double[trees.parameters().size()][size];
    Map<String, double[]> varying = new HashMap<>();
    for (int i = 0; i < parameters.length; i++) {
      varying.put(trees.parameters().get(i), parameters[i]);
    }
    evaluator = Evaluator.of(formulas, size, Map.of(), List.copyOf(data.keySet()), varying);
    observed = DoubleStream.of(trees.observed()).map(spec::onScale).toArray();
    terms = new double[size];
    math = new ColumnMath(size);
  }

  /**
   * Compiles it for batches of one size, if the trees are few and their residuals independent and
   * normal.
   */
  public static Optional<LikelihoodBatch> of(FelledTrees trees, int size) {
    return trees.size() < ColumnMath.SHORTEST
            && !trees.spec().hasStudentResiduals()
            && trees.spec().correlatedWithin().isEmpty()
        ? Optional.of(new LikelihoodBatch(trees, size))
        : Optional.empty();
  }

  /** Sets one member of the batch, in the order of {@link FelledTrees#parameters}. */
  public void set(int member, double[] values) {
    for (int i = 0; i < parameters.length; i++) {
      parameters[i][member] = values[i];
    }
  }

  /** Writes each member's log-likelihood, which is not finite where the model is undefined. */
  public void evaluate(double[] out) {
    Arrays.fill(out, -observed.length * 0.5 * Math.log(2 * Math.PI));
    for (int tree = 0; tree < observed.length; tree++) {
      evaluator.evaluate(predictors[tree]);
      math.log(evaluator.result(1), terms);
      subtract(observed[tree], evaluator.result(0), evaluator.result(1), terms, out);
    }
  }

  private static void subtract(
      double observed, double[] fitted, double[] sd, double[] logSd, double[] out) {
    for (int i = 0; i < out.length; i++) {
      double z = (observed - fitted[i]) / sd[i];
      out[i] -= 0.5 * z * z + logSd[i];
    }
  }
}
