package io.treemass.prediction;

import io.treemass.tables.TreeTable;
import io.treemass.tables.Variable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/**
 * What each tree's prediction was made from, so that anyone can compute it again. Trees are given
 * by their positions.
 */
public final class UsedValues {
  private final TreeInputs inputs;
  private final ModelChoice models;
  private final double[] weights;
  private final PlotLayout layout;
  private final Map<List<Object>, String> names = new ConcurrentHashMap<>();

  UsedValues(TreeInputs inputs, PlotLayout layout, ModelChoice models) {
    this.inputs = inputs;
    this.layout = layout;
    this.models = models;
    weights = new double[inputs.trees.size()];
    Arrays.fill(weights, Double.NaN);
    for (PlotLayout.Plot plot : layout.plots) {
      for (int position : plot.members) {
        weights[position] = layout.weight(plot, position);
      }
    }
  }

  /** Returns the numeric columns that some model reads. */
  public List<String> predictors() {
    return inputs
        .models()
        .flatMap(model -> model.spec().numericPredictors(model.means().keySet()).stream())
        .distinct()
        .toList();
  }

  /**
   * Returns a predictor as the tree's models read it, be it measured, imputed or looked up; NaN if
   * they read none.
   */
  public double value(String predictor, int position) {
    for (ComponentData data : inputs.data(position)) {
      double[] column = data.columns.get(predictor);
      if (data.taxa.isPresent() && predictor.equals(Variable.DENSITY.key())) {
        return data.taxa.get().density(position);
      } else if (column != null) {
        return column[position];
      }
    }
    return Double.NaN;
  }

  /** Returns the trees per hectare that a tree stands for in its plot; NaN if that is unknown. */
  public double perHectare(int position) {
    return weights[position];
  }

  /**
   * Returns what a tree counts for in the inventory's mean, up to a factor; NaN if that is unknown.
   */
  public double weight(int position) {
    return weights[position] * layout.plotWeight(layout.stratum(position));
  }

  /** Names the model of one of a tree's quantities, or those of its parts. */
  public String model(String quantity, int position) {
    int route = inputs.routes[position];
    return names.computeIfAbsent(List.of(quantity, route), unused -> models.name(route, quantity));
  }

  /** Returns some of the trees with the values that were used in their columns. */
  public TreeTable trees(int... positions) {
    TreeTable some = inputs.trees.select(positions);
    double[] heights = inputs.columns.get(Variable.H.key());
    return heights == null
        ? some
        : some.with(
            Variable.H.key(), IntStream.of(positions).mapToDouble(i -> heights[i]).toArray());
  }

  /** Returns the positions of the trees that a system predicts. */
  public int[] treesOf(ModelUse use) {
    int route = models.keys().indexOf(use.species());
    return IntStream.range(0, weights.length).filter(i -> inputs.routes[i] == route).toArray();
  }

  /** Returns how many trees have a height from a model. */
  public int imputedHeights() {
    return inputs.imputed.cardinality();
  }

  /** Whether a tree's height is from a model. */
  public boolean isImputed(int position) {
    return inputs.imputed.get(position);
  }
}
