package io.treemass.prediction;

import io.treemass.model.BiomassModel;
import io.treemass.model.Execution;
import io.treemass.priors.WorldModel;
import io.treemass.tables.Words;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import org.apache.commons.rng.UniformRandomProvider;

/** The draws of one model's parameters, which all trees share. */
abstract sealed class ComponentDraws permits PosteriorDraws, TangentDraws, TaxonDraws {
  private static final Pattern DECIMAL = Pattern.compile("\\d+\\.\\d+([eE]-?\\d+)?");

  final BiomassModel model;
  final PredictionSettings settings;
  final int count;

  /** Names this model's random streams, so that equal models share them and others do not. */
  final String key;

  /** The draws, under the names by which the model's formulas read them. */
  final Map<String, double[]> columns = new HashMap<>();

  ComponentDraws(BiomassModel model, PredictionSettings settings) {
    this.model = model;
    this.settings = settings;
    count = settings.draws();
    key =
        rounded(
            model.spec().response()
                + model.spec().equation()
                + new TreeMap<>(model.means()).values());
  }

  /**
   * Cuts the numbers in a stream's name to eight digits, since their last bits differ between
   * machines.
   */
  static String rounded(Object name) {
    return DECIMAL
        .matcher(name.toString())
        .replaceAll(number -> Words.number(Double.parseDouble(number.group()), 8));
  }

  /** Takes the deviations of a jointly fitted system, or none for the model to draw its own. */
  static ComponentDraws of(
      BiomassModel model,
      Map<String, double[]> jointDeviations,
      PredictionSettings settings,
      Execution execution) {
    Optional<WorldModel> world = WorldModel.of(model);
    if (world.isPresent()) {
      return new TaxonDraws(model, world.get(), settings, execution);
    }
    return model.draws().isPresent()
        ? new PosteriorDraws(model, model.draws().get(), settings, execution)
        : new TangentDraws(model, jointDeviations, Optional.empty(), settings, execution);
  }

  /**
   * Draws a model of heights, whose errors have a correlation with those of the present visit's.
   */
  static ComponentDraws ofHeights(
      BiomassModel model,
      HeightCoupling coupling,
      PredictionSettings settings,
      Execution execution) {
    return model.draws().isPresent()
        ? of(model, Map.of(), settings, execution)
        : new TangentDraws(model, Map.of(), Optional.of(coupling), settings, execution);
  }

  /**
   * Returns a simulator for one thread.
   *
   * @param uncertainPredictors buffers that hold, draw by draw, the predictors that have errors
   */
  abstract ComponentSimulator simulator(
      ComponentData data, Map<String, double[]> uncertainPredictors, Execution execution);

  /** Returns a parameter of the residuals in each draw. Unless it was sampled, it is constant. */
  double[] parameter(String name) {
    return DoubleStream.generate(() -> model.mean(name)).limit(count).toArray();
  }

  final UniformRandomProvider parameterStream(Execution execution) {
    return execution.random("parameters of " + key, 0);
  }
}
