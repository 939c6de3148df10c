package io.treemass.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.treemass.model.ModelSystem;
import io.treemass.model.json.JsonText;
import io.treemass.model.json.Setting;
import io.treemass.priors.Recipe;
import io.treemass.report.ModelSection;
import io.treemass.tables.BadInputException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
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
      description = "A model.json that an earlier run wrote, or a model of the library.")
  @Nullable Path model;

  @Mixin TableOptions table = new TableOptions();
  @Mixin SpeciesOptions species = new SpeciesOptions();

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
    if (configFile == null && ((model == null && !species.isGiven()) || table.trees == null)) {
      throw new BadInputException("predict needs a config, or --trees FILE with --model FILE. With nothing felled, give --species or --density in place of the model.");
    }
    Config config = config();
    boolean saved = config.root().get("predict").find("models").isPresent();
    try (Run run = new Run(options, config, saved ? List.of("densities") : RecipeBlock.KEYS, "predict", "trees")) {
      PredictStep prediction = PredictStep.read(run);
      run.folder().requireNoModel();
      ModelSystem models = saved ? ModelsBlock.read(config.root().get("predict").get("models"), run) : fromPriors(run, prediction);
      prediction.predict(prediction.predictor(models));
      run.report(
          "Prediction",
          prediction.headline(),
          prediction::addTo,
          report -> models.components().forEach(each -> ModelSection.add(report, each)));
      return run.finish();
    }
  }

  /** Zell's uncalibrated expansion procedure, or any other model with its priors. */
  private static ModelSystem fromPriors(Run run, PredictStep prediction) {
    Setting root = run.config().root();
    if (!RecipeBlock.isIn(root) || (root.find("trees").isPresent() && root.get("predict").find("trees").isPresent())) {
      throw root.get("predict").problem("no model is named. Add \"models\": {\"agb\": \"results/NAME/model.json\"}, or give --model FILE. A config with felled trees is for calibrate or fit.");
    }
    Recipe recipe = RecipeBlock.read(run, Optional.empty(), prediction.trees());
    run.warn(List.of("No tree was weighed: these intervals rest on the priors alone. Even five felled trees would narrow them and test the priors."));
    return ModelSystem.of(recipe.priors().model(recipe.spec(), run.execution()));
  }

  private Config config() {
    Config config = Config.of(configFile);
    species.override(config);
    config.override(JsonText.object().put("tree_table", config.block("predict").find("tree_table").map(Setting::flag).orElse(true)), "predict");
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
