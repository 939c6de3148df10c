package io.treemass.prediction;

import io.treemass.model.BiomassModel;
import io.treemass.model.Draws;
import io.treemass.model.Execution;
import io.treemass.model.ModelSpec;
import io.treemass.model.Statistics;
import io.treemass.model.formula.Evaluator;
import io.treemass.model.formula.Formula;
import io.treemass.tables.BadInputException;
import io.treemass.tables.TreeTable;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.ArraySampler;
import org.apache.commons.statistics.distribution.TDistribution;

/**
 * A model made ready for simulation: formulas for a tree's fitted value and residual sd in each
 * draw, and the columns of draws that they read. All trees share these draws.
 */
final class ModelDraws {
  private final BiomassModel model;
  private final int count;
  private final Map<String, double[]> columns = new HashMap<>();
  private final List<Formula> formulas;
  private final double[] residuals;

  ModelDraws(BiomassModel model, int count, Execution execution) {
    this.model = model;
    this.count = count;
    ModelSpec spec = model.spec();
    if (model.draws().isPresent()) {
      Draws draws = model.draws().get();
      draws.names().forEach(name -> columns.put(name, draws.spread(name, count)));
      Map<String, Double> fixed = new HashMap<>(model.means());
      fixed.keySet().removeAll(draws.names());
      formulas = List.of(spec.expandedEquation().fix(fixed), spec.expandedSd().fix(fixed));
    } else {
      columns.putAll(
          Linearisation.deviations(
              model.covariance().select(Linearisation.uncertain(model)),
              count,
              execution.random("parameters", 0)));
      formulas =
          List.of(
              Linearisation.fitted(model),
              spec.expandedSd().fix(model.means()),
              model.expectedValue());
    }
    residuals = stratifiedResiduals(execution.random("residual order", 0));
  }

  /**
   * Evenly spaced quantiles of a residual of variance one, in random order. Every tree's own
   * interval uses them, so equal trees get equal bounds and the Monte Carlo error is small.
   */
  private double[] stratifiedResiduals(UniformRandomProvider random) {
    int[] order = ArraySampler.shuffle(random, IntStream.range(0, count).toArray());
    double[] nu = model.spec().hasStudentResiduals() ? parameter(ModelSpec.NU) : null;
    return IntStream.range(0, count)
        .mapToDouble(
            k -> {
              double probability = (order[k] + 0.5) / count;
              if (nu == null) {
                return Statistics.normalQuantile(probability);
              } else if (!(nu[k] > 2)) {
                throw new BadInputException(
                    "the model's " + ModelSpec.NU + " must be above 2. Make the model again.");
              }
              return TDistribution.of(nu[k]).inverseCumulativeProbability(probability)
                  * Math.sqrt((nu[k] - 2) / nu[k]);
            })
        .toArray();
  }

  /** Returns a parameter's value in each draw. */
  double[] parameter(String name) {
    double[] drawn = model.draws().isPresent() ? columns.get(name) : null;
    return drawn != null
        ? drawn
        : DoubleStream.generate(() -> model.mean(name)).limit(count).toArray();
  }

  /** Reads the columns that the formulas need. */
  Map<String, double[]> data(TreeTable trees) {
    Map<String, double[]> data = new LinkedHashMap<>();
    formulas.forEach(formula -> data.putAll(formula.data(trees, columns.keySet())));
    return data;
  }

  /**
   * Compiles, with one tree's data as scalars, the fitted value and the sd over the draws and, for
   * a model without posterior draws, its exact mean.
   */
  Evaluator evaluator(List<String> dataKeys) {
    return Evaluator.of(formulas, count, columns, dataKeys);
  }

  BiomassModel model() {
    return model;
  }

  double[] residuals() {
    return residuals;
  }
}
