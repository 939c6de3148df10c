package io.treemass.prediction;

import io.treemass.model.BiomassModel;
import io.treemass.model.Execution;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/** Predictive intervals from a biomass model, with the errors of its parameters and residuals. */
public final class Predictor {
  private static final int BLOCK = 256;
  private static final int BLOCKS_PER_BATCH = 32;

  /** With fewer draws beyond a bound than this, the bound is mostly Monte Carlo noise. */
  private static final int LEAST_TAIL_DRAWS = 10;

  private final BiomassModel model;
  private final PredictionSettings settings;
  private final Execution execution;
  private final ModelDraws draws;

  private Predictor(BiomassModel model, PredictionSettings settings, Execution execution) {
    this.model = model;
    this.settings = settings;
    this.execution = execution;
    this.draws = new ModelDraws(model, settings.draws(), execution);
  }

  /** Prepares 95 % intervals with the default draws and seed. */
  public static Predictor of(BiomassModel model) {
    return of(model, PredictionSettings.defaults(), Execution.withSeed(Execution.DEFAULT_SEED));
  }

  /** Prepares a model for prediction. */
  public static Predictor of(BiomassModel model, PredictionSettings settings, Execution execution) {
    return new Predictor(model, settings, execution);
  }

  /** Returns a prediction for every tree, in the table's order. */
  public List<TreePrediction> predict(TreeTable trees) {
    List<TreePrediction> predictions = new ArrayList<>();
    predict(trees, predictions::add);
    return predictions;
  }

  /** Hands over a prediction for every tree, in the table's order, without keeping them. */
  public void predict(TreeTable trees, Consumer<TreePrediction> receiver) {
    Map<String, double[]> data = draws.data(trees);
    TreeFlags inputs = new TreeFlags(model, trees);
    IntConsumer done = execution.progress().counter("Predicting", trees.size());
    for (int first = 0; first < trees.size(); first += BLOCK * BLOCKS_PER_BATCH) {
      int start = first;
      int blocks = Math.min(BLOCKS_PER_BATCH, (trees.size() - first + BLOCK - 1) / BLOCK);
      execution
          .map(
              blocks,
              block -> {
                TreeSimulator simulator = new TreeSimulator(draws, data, settings.tail());
                int from = start + block * BLOCK;
                List<TreePrediction> predictions =
                    IntStream.range(from, Math.min(trees.size(), from + BLOCK))
                        .mapToObj(i -> predict(i, inputs, simulator))
                        .toList();
                done.accept(predictions.size());
                return predictions;
              })
          .forEach(block -> block.forEach(receiver));
    }
  }

  private TreePrediction predict(int position, TreeFlags inputs, TreeSimulator simulator) {
    List<Flag> flags = inputs.of(position);
    boolean complete = flags.stream().noneMatch(flag -> flag.kind() == Flag.Kind.MISSING);
    Estimate estimate = complete ? simulator.predict(position, flags) : Estimate.NONE;
    return new TreePrediction(position, model.spec().response(), estimate, List.copyOf(flags));
  }

  /** Returns what the user should know about the model and the settings. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    if (Linearisation.uncertain(model).isEmpty()) {
      warnings.add(
          "The model of "
              + model.spec().response()
              + " has no uncertainty in its coefficients, so its intervals are too narrow.");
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

  /** Returns the model. */
  public BiomassModel model() {
    return model;
  }

  /** Returns the settings. */
  public PredictionSettings settings() {
    return settings;
  }
}
