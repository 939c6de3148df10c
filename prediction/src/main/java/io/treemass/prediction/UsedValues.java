package io.treemass.prediction;

import io.treemass.model.BiomassModel;
import io.treemass.prediction.internal.analysis.PlainEquations;
import io.treemass.prediction.internal.analysis.Prediction;
import io.treemass.prediction.internal.form.Predictors;
import io.treemass.prediction.internal.input.Routes;
import io.treemass.prediction.internal.survey.Plot;
import io.treemass.prediction.internal.survey.Plots;
import io.treemass.prediction.internal.survey.Survey;
import io.treemass.prediction.internal.survey.Visit;
import io.treemass.priors.WorldModel;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Variable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What each tree's prediction was made from, so that anyone can compute it again. Trees are given
 * by their positions.
 */
public final class UsedValues {
  private final Prediction prediction;
  private final Plots layout;
  private final Visit visit;
  private final Routes models;
  private final double[] weights;
  private final Map<List<Object>, String> names = new ConcurrentHashMap<>();

  UsedValues(Prediction prediction, Plots layout) {
    this.prediction = prediction;
    this.layout = layout;
    visit = layout.visit;
    models = prediction.survey.request.models();
    weights = new double[visit.size];
    Arrays.fill(weights, Double.NaN);

    for (Plot plot : layout.byKey.values()) {
      IntStream.of(plot.members).forEach(i -> weights[i] = layout.weight(plot, i));
    }
  }

  /** Returns the numeric columns that some model reads. */
  public List<String> predictors() {

    return visit.models().stream()
        .flatMap(
            model ->
                Stream.concat(
                    model.spec().numericPredictors(model.means().keySet()).stream(),
                    WorldModel.optionalPredictors(model).stream()
                        .filter(name -> !name.equals(Variable.H.key()) && visit.trees.has(name))))
        .distinct()
        .toList();
  }

  /**
   * Returns a predictor as the tree's models read it, be it measured, imputed or looked up; NaN if
   * they read none.
   */
  public double value(String predictor, int position) {
    for (Predictors model : visit.data(visit.route(position))) {
      Predictors data = model.of(position);
      double[] column = data.columns.get(predictor);
      if (data.taxa.isPresent() && predictor.equals(Variable.DENSITY.key())) {
        return data.taxa.get().density(position);
      } else if (predictor.equals(Variable.DENSITY.key())
          && data.fallback.filter(other -> other.readsDensity(position)).isPresent()) {
        return data.fallback.get().data.taxa.orElseThrow().density(position);
      } else if (data.taxa.isPresent() && predictor.equals(Variable.V.key())) {
        return data.taxa.get().volume(position);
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
    return weights[position] * prediction.stock.relativeWeight(layout.stratum(position));
  }

  /** Names the model of one of a tree's quantities, or those of its parts. */
  public String model(String quantity, int position) {
    return names.computeIfAbsent(
        List.of(quantity, visit.route(position), visit.fallsBack(position)),
        unused -> visit.modelName(position, quantity));
  }

  /** Returns some of the trees with the values that were used in their columns. */
  public TreeTable trees(int... positions) {
    TreeTable some = visit.trees.select(positions);
    double[] heights = visit.columns.get(Variable.H.key());
    return heights == null
        ? some
        : some.with(
            Variable.H.key(), IntStream.of(positions).mapToDouble(i -> heights[i]).toArray());
  }

  /** Returns the positions of the trees that a system predicts. */
  public int[] treesOf(ModelUse use) {
    int route = models.keys.indexOf(use.species());
    return IntStream.range(0, weights.length).filter(i -> visit.route(i) == route).toArray();
  }

  /** Returns how many trees have a height from a model. */
  public int imputedHeights() {
    return (int) visit.imputedTrees().count();
  }

  /** Whether a tree's height is from a model. */
  public boolean isImputed(int position) {
    return visit.imputed.get(position);
  }

  /**
   * Returns one of a system's models as plain equations, for the trees that the system predicted.
   */
  public List<PlainEquation> equations(ModelUse use, BiomassModel model) {
    Survey survey = prediction.survey;
    List<PlainEquation> equations = new ArrayList<>();
    for (BiomassModel each : Stream.concat(Stream.of(model), model.fallback().stream()).toList()) {
      int[] own =
          IntStream.of(treesOf(use))
              .filter(
                  i ->
                      model.fallback().isEmpty() || visit.fallsBack(i) == each.fallback().isEmpty())
              .toArray();
      if (own.length > 0) {
        equations.addAll(
            PlainEquation.of(
                each, new PlainEquations(each, trees(own), survey.request, survey.forest, false)));
      }
    }
    return equations;
  }

  /**
   * Whether any tree is off a calibrated equation: left to its fallback, or moved by its own
   * density.
   */
  public boolean anyOffTheEquation() {
    return IntStream.range(0, weights.length)
        .anyMatch(
            i ->
                visit.data(visit.route(i)).stream()
                    .flatMap(each -> each.fallback.stream())
                    .anyMatch(other -> other.takes(i) || other.readsDensity(i)));
  }
}
