package io.treemass.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.treemass.model.BiomassModel;
import io.treemass.model.ModelFile;
import io.treemass.model.json.JsonText;
import io.treemass.model.json.Setting;
import io.treemass.report.ModelSection;
import io.treemass.tables.BadInputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code treemass predict}. */
@Command(
    name = "predict",
    sortOptions = false,
    description = "Predict trees with intervals, from a saved model.")
final class PredictCommand implements Callable<Integer> {
  private static final String ANY_RESPONSE = "*";

  @Parameters(
      paramLabel = "CONFIG",
      arity = "0..1",
      description = "A config with a predict block. Without it, give --model and --trees.")
  @Nullable Path configFile;

  @Option(
      names = "--model",
      paramLabel = "FILE",
      description = "A model.json that an earlier run wrote.")
  @Nullable Path model;

  @Mixin TableOptions table = new TableOptions();

  @Option(names = "--draws", paramLabel = "N", description = "Monte Carlo draws (default: 4000).")
  @Nullable Integer draws;

  @Option(
      names = "--level",
      paramLabel = "P",
      description = "The intervals' level (default: 0.95).")
  @Nullable Double level;

  @Option(names = "--no-tree-table", description = "Write no trees.csv.")
  boolean noTreeTable;

  @Mixin RunOptions options = new RunOptions();

  @Override
  public Integer call() {
    if (configFile == null && (model == null || table.trees == null)) {
      throw new BadInputException("predict needs a config, or both --model FILE and --trees FILE.");
    }
    try (Run run = new Run(options, config(), "predict", "trees")) {
      List<BiomassModel> models = models(run);
      PredictStep prediction =
          PredictStep.read(
              run, models.stream().flatMap(each -> each.predictors().stream()).distinct().toList());
      run.folder().requireNoModel();
      prediction.predict(models.stream().map(prediction::predictor).toList());
      run.report(
          "Prediction",
          prediction.headline(),
          prediction::addTo,
          report -> models.forEach(each -> ModelSection.add(report, each)));
      return run.finish();
    }
  }

  private Config config() {
    Config config = Config.of(configFile);
    ObjectNode flags =
        JsonText.object()
            .put("draws", draws)
            .put("level", level)
            .put("models", Config.absolute(model));
    config.override(noTreeTable ? flags.put("tree_table", false) : flags, "predict");
    boolean atTop =
        config.root().get("predict").find("trees").isEmpty()
            && config.root().find("trees").isPresent();
    config.override(
        table.json(), atTop ? new String[] {"trees"} : new String[] {"predict", "trees"});
    return config;
  }

  private static List<BiomassModel> models(Run run) {
    Setting predict = run.config().root().get("predict");
    Setting block =
        predict
            .find("models")
            .orElseThrow(
                () ->
                    predict.problem(
                        "no model is named. Add \"models\": {\"agb\": \"results/NAME/model.json\"},"
                            + " or give --model FILE."));
    List<BiomassModel> models = new ArrayList<>();
    (block.isObject() ? block.entries() : Map.of(ANY_RESPONSE, block))
        .forEach(
            (quantity, path) -> {
              Path file = run.input(path);
              BiomassModel model = ModelFile.read(file);
              if (!quantity.equals(ANY_RESPONSE) && !quantity.equals(model.spec().response())) {
                throw path.problem(
                    file
                        + " is a model of "
                        + model.spec().response()
                        + ", not of "
                        + quantity
                        + ". Correct the key or the file.");
              } else if (!model.provenance().converged()) {
                run.distrust(
                    file
                        + " comes from a run that did not converge, so do not use these intervals."
                        + " Make the model again.");
              }
              models.add(model);
            });
    if (models.isEmpty()) {
      throw block.problem(
          "no model is named. Add one, as in {\"agb\": \"results/spruce/model.json\"}.");
    }
    return models;
  }
}
