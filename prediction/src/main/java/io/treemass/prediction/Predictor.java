package io.treemass.prediction;

import io.treemass.model.BiomassModel;
import io.treemass.model.Execution;
import io.treemass.model.ModelSystem;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/** Predictive intervals from any biomass model, or system of them. */
public final class Predictor {
  private static final int BLOCK = 256;
  private static final int BLOCKS_PER_BATCH = 32;

  /** With fewer draws beyond a bound than this, the bound is mostly Monte Carlo noise. */
  private static final int LEAST_TAIL_DRAWS = 10;

  private final PredictionSettings settings;
  private final Execution execution;
  private final SystemDraws draws;

  private Predictor(ModelSystem system, PredictionSettings settings, Execution execution) {
    this.settings = settings;
    this.execution = execution;
    this.draws = new SystemDraws(system, settings.draws(), execution);
  }

  /** Prepares 95 % intervals with the default draws and seed. */
  public static Predictor of(BiomassModel model) {
    return of(model, PredictionSettings.defaults(), Execution.withSeed(Execution.DEFAULT_SEED));
  }

  /** Prepares a model for prediction. */
  public static Predictor of(BiomassModel model, PredictionSettings settings, Execution execution) {
    return of(ModelSystem.of(model), settings, execution);
  }

  /** Prepares a system of models for prediction. */
  public static Predictor of(ModelSystem system, PredictionSettings settings, Execution execution) {
    return new Predictor(system, settings, execution);
  }

  /** Returns a prediction for every tree and quantity, in the table's order. */
  public List<TreePrediction> predict(TreeTable trees) {
    List<TreePrediction> predictions = new ArrayList<>();
    predict(trees, predictions::add);
    return predictions;
  }

  /** Hands over a prediction for every tree and quantity, in order, without keeping them. */
  public void predict(TreeTable trees, Consumer<TreePrediction> receiver) {
    List<ComponentData> data = data(trees);
    IntConsumer done = execution.progress().counter("Predicting trees", trees.size());
    for (int first = 0; first < trees.size(); first += BLOCK * BLOCKS_PER_BATCH) {
      int start = first;
      int blocks = Math.min(BLOCKS_PER_BATCH, (trees.size() - first + BLOCK - 1) / BLOCK);
      execution
          .map(
              blocks,
              block -> {
                TreeEstimator estimator = new TreeEstimator(draws, data, settings, execution);
                int from = start + block * BLOCK;
                int to = Math.min(trees.size(), from + BLOCK);
                List<TreePrediction> predictions =
                    IntStream.range(from, to)
                        .mapToObj(estimator::predict)
                        .flatMap(List::stream)
                        .toList();
                done.accept(to - from);
                return predictions;
              })
          .forEach(block -> block.forEach(receiver));
    }
  }

  private List<ComponentData> data(TreeTable trees) {
    return draws.components.stream()
        .map(component -> new ComponentData(component, trees, settings))
        .toList();
  }

  /** Returns what the user should know about predicting these trees with these settings. */
  public List<String> warnings(TreeTable trees) {
    List<String> warnings = new ArrayList<>();
    for (ComponentDraws component : draws.components) {
      BiomassModel model = component.model;
      if (model.spec().expandedEquation().names().stream()
          .noneMatch(name -> model.covariance().sd(name) > 0)) {
        warnings.add(
            "The model of "
                + model.spec().response()
                + " has no uncertainty in its coefficients, so its intervals are too narrow.");
      }
      long known =
          model.randomEffects().isPresent()
              ? new ComponentData(component, trees, settings).inKnownGroups()
              : 0;
      if (known > 0) {
        warnings.add(
            Words.count(known, "tree")
                + " have a "
                + model.randomEffects().orElseThrow().group()
                + " that the model was fitted to, and get its own effects. If the labels agree only"
                + " by chance, set \"new_groups\": true under \"predict\".");
      }
    }
    if (settings.draws() * settings.tail() < LEAST_TAIL_DRAWS) {
      warnings.add(
          Words.count(settings.draws(), "draw")
              + " are too few for a "
              + Words.percent(settings.level())
              + " interval, whose bounds are then unreliable. Use at least "
              + Math.round(LEAST_TAIL_DRAWS / settings.tail())
              + ".");
    }
    return warnings;
  }

  /** Returns the models. */
  public ModelSystem system() {
    return draws.system;
  }

  /** Returns the settings. */
  public PredictionSettings settings() {
    return settings;
  }
}
