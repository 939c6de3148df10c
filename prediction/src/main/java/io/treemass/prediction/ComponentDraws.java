package io.treemass.prediction;

import io.treemass.model.BiomassModel;
import io.treemass.model.Covariance;
import io.treemass.model.Draws;
import io.treemass.model.Execution;
import io.treemass.model.ModelSpec;
import io.treemass.model.formula.Formula;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.ArraySampler;

/**
 * One model made ready for simulation: formulas for a tree's location on the scale of the residuals
 * and its sd in each draw, and the columns of draws that they read. All trees share these draws.
 *
 * <p>A model with a covariance matrix is not drawn directly. Normal draws of a and b in a * d^b
 * leave the narrow, curved ridge on which the two belong together, and give biased and negative
 * masses. So each draw moves the equation along its tangent, and a column holds the deviation from
 * the estimate. The mean then stays the equation's own value, and the variance is that of Magnussen
 * and Carillo Negrete (2015, equations 2 and 9).
 */
final class ComponentDraws {
  final BiomassModel model;
  final PredictionSettings settings;
  final int count;

  /** Names this model's random streams, so that equal models share them and others do not. */
  final String key;

  final Map<String, double[]> columns = new HashMap<>();
  final List<Formula> formulas;

  /** For a model without posterior draws, the parameters that move the equation. */
  final Covariance tangent;

  /** For such a model: its mean, its residual sd, and its slope for each of those parameters. */
  final List<Formula> nominal = new ArrayList<>();

  /** Takes the deviations of a jointly fitted system, or none to draw its own. */
  ComponentDraws(
      BiomassModel model,
      Map<String, double[]> jointDeviations,
      PredictionSettings settings,
      Execution execution) {
    this.model = model;
    this.settings = settings;
    count = settings.draws();
    boolean varies = settings.includes(ErrorSource.PARAMETERS);
    ModelSpec spec = model.spec();
    key =
        spec.response()
            + spec.equation()
            + new TreeMap<>(model.means()).values().stream().map(Double::doubleToLongBits).toList();
    UniformRandomProvider random = execution.random("parameters of " + key, 0);
    if (model.draws().isPresent()) {
      Draws draws = model.draws().get();
      // Two calibrations with one seed share random numbers, which the shuffle keeps apart.
      int[] order = ArraySampler.shuffle(random, IntStream.range(0, count).toArray());
      if (!varies) {
        Arrays.fill(order, centralDraw(draws));
      }
      for (String name : draws.names()) {
        double[] spread = draws.spread(name, count);
        columns.put(name, IntStream.of(order).mapToDouble(k -> spread[k]).toArray());
      }
      Map<String, Double> fixed = new HashMap<>(model.means());
      fixed.keySet().removeAll(draws.names());
      tangent = Covariance.none();
      formulas =
          List.of(
              spec.equationOnScale().fix(fixed),
              spec.expandedSd().fix(fixed).times(model.sdFactor()));
      return;
    }
    tangent =
        model
            .covariance()
            .select(
                model.covariance().names().stream()
                    .filter(spec.expandedEquation().names()::contains)
                    .toList());
    Map<String, double[]> deviations =
        jointDeviations.isEmpty() ? NormalDraws.matching(tangent, count, random) : jointDeviations;
    nominal.addAll(List.of(model.expectedValue(), model.residualSd()));
    List<Formula> terms = new ArrayList<>(List.of(spec.equationOnScale().fix(model.means())));
    for (String name : tangent.names()) {
      Formula slope = spec.equationOnScale().derivative(name).fix(model.means());
      columns.put(name, varies ? Objects.requireNonNull(deviations.get(name)) : new double[count]);
      nominal.add(slope);
      terms.add(Formula.compose("_1 * _2", slope, Formula.name(name)).simplify());
    }
    formulas = List.of(Formula.sum(terms.stream()), model.residualSd());
  }

  /** The posterior means need not lie on the ridge, so the draw nearest to them stands in. */
  private int centralDraw(Draws draws) {
    double[] distances = new double[count];
    for (String name : draws.names()) {
      double[] spread = draws.spread(name, count);
      Arrays.setAll(
          distances,
          k ->
              distances[k]
                  + Math.pow(
                      (spread[k] - model.mean(name))
                          / Math.max(Double.MIN_NORMAL, model.covariance().sd(name)),
                      2));
    }
    return Math.max(0, new ArrayRealVector(distances, false).getMinIndex());
  }

  /** Returns a parameter's value in each draw. */
  double[] parameter(String name) {
    double[] drawn = model.draws().isPresent() ? columns.get(name) : null;
    return drawn != null
        ? drawn
        : DoubleStream.generate(() -> model.mean(name)).limit(count).toArray();
  }
}
