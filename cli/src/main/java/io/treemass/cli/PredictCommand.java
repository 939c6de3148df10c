package io.treemass.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.treemass.model.ModelSystem;
import io.treemass.model.json.JsonText;
import io.treemass.model.json.Setting;
import io.treemass.report.ModelSection;
import io.treemass.tables.BadInputException;
import java.nio.file.Path;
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
      Setting predict = run.config().root().get("predict");
      ModelSystem models =
          ModelsBlock.read(
              predict
                  .find("models")
                  .orElseThrow(
                      () ->
                          predict.problem(
                              "no model is named. Add \"models\": {\"agb\":"
                                  + " \"results/NAME/model.json\"}, or give --model FILE.")),
              run);
      PredictStep prediction = PredictStep.read(run, models.predictors());
      run.folder().requireNoModel();
      prediction.predict(prediction.predictor(models));
      run.report(
          "Prediction",
          prediction.headline(),
          prediction::addTo,
          report -> models.components().forEach(each -> ModelSection.add(report, each)));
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
}
