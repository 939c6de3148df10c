package io.treemass.prediction;

import io.treemass.model.BiomassModel;
import io.treemass.model.Draws;
import io.treemass.model.Execution;
import io.treemass.model.formula.Formula;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.rng.sampling.ArraySampler;

/** A calibrated model's own draws, evenly spaced over its chains. */
final class PosteriorDraws extends ComponentDraws {
  /** A tree's location on the scale of the residuals, and its residual sd. */
  final List<Formula> formulas;

  PosteriorDraws(
      BiomassModel model, Draws draws, PredictionSettings settings, Execution execution) {
    super(model, settings);
    // Two calibrations with one seed share random numbers, which the shuffle keeps apart.
    int[] order =
        ArraySampler.shuffle(parameterStream(execution), IntStream.range(0, count).toArray());
    if (!settings.includes(ErrorSource.PARAMETERS)) {
      Arrays.fill(order, centralDraw(draws));
    }
    for (String name : draws.names()) {
      double[] spread = draws.spread(name, count);
      columns.put(name, IntStream.of(order).mapToDouble(k -> spread[k]).toArray());
    }
    Map<String, Double> fixed = new HashMap<>(model.means());
    fixed.keySet().removeAll(draws.names());
    formulas =
        List.of(
            model.spec().equationOnScale().fix(fixed),
            model.spec().expandedSd().fix(fixed).times(model.sdFactor()));
  }

  /** The posterior means need not lie on the ridge, so the draw nearest to them stands in. */
  private int centralDraw(Draws draws) {
    double[] distances = new double[count];
    for (String name : draws.names()) {
      double[] spread = draws.spread(name, count);
      double sd = Math.max(Double.MIN_NORMAL, model.covariance().sd(name));
      Arrays.setAll(
          distances, k -> distances[k] + Math.pow((spread[k] - model.mean(name)) / sd, 2));
    }
    return Math.max(0, new ArrayRealVector(distances, false).getMinIndex());
  }

  @Override
  ComponentSimulator simulator(
      ComponentData data, Map<String, double[]> uncertainPredictors, Execution execution) {
    return new PosteriorSimulator(this, data, uncertainPredictors);
  }

  @Override
  double[] parameter(String name) {
    double[] drawn = columns.get(name);
    return drawn != null ? drawn : super.parameter(name);
  }
}
