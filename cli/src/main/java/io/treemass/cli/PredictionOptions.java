package io.treemass.cli;

import io.treemass.model.ModelSystem;
import io.treemass.model.json.JsonText;
import io.treemass.model.json.Setting;
import io.treemass.prediction.ModelChoice;
import io.treemass.prediction.PredictionSettings;
import io.treemass.priors.Recipe;
import io.treemass.tables.BadInputException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The flags that say which trees to predict with which models. They override the config. */
final class PredictionOptions {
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

  @Option(
      names = "--area",
      paramLabel = "HA",
      description = "The area of every plot, if the table does not give it.")
  @Nullable Double area;

  @Option(names = "--draws", paramLabel = "N", description = "Monte Carlo draws (default: 4000).")
  @Nullable Integer draws;

  @Option(
      names = "--level",
      paramLabel = "P",
      description = "The intervals' level (default: 0.95).")
  @Nullable Double level;

  Config config() {
    if (configFile == null && ((model == null && !species.isGiven()) || table.trees == null)) {
      throw new BadInputException(
          "give a config, or --trees FILE with --model FILE. With nothing felled, give --species or"
              + " --density in place of the model.");
    }
    Config config = Config.of(configFile);
    species.override(config);
    int usualDraws =
        config
            .block("predict")
            .find("draws")
            .map(value -> value.count(0))
            .orElse(PredictionSettings.defaults().draws());
    config.override(
        JsonText.object()
            .put("draws", draws == null ? usualDraws : draws)
            .put("level", level)
            .put("area", area)
            .put("models", Config.absolute(model)),
        "predict");
    boolean atTop =
        config.root().get("predict").find("trees").isEmpty()
            && config.root().find("trees").isPresent();
    config.override(
        table.json(), atTop ? new String[] {"trees"} : new String[] {"predict", "trees"});
    return config;
  }

  /** Returns the top-level keys from which the models come. */
  static List<String> modelKeys(Config config) {
    return config.root().get("predict").find("models").isPresent() ? List.of() : RecipeBlock.KEYS;
  }

  /** Opens the saved models or, if none is named, makes one of the priors alone. */
  static ModelChoice models(Run run, PredictStep prediction) {
    Setting root = run.config().root();
    Setting block = root.get("predict");
    if (block.find("models").isPresent()) {
      return ModelsBlock.read(block.get("models"), block, run);
    } else if (!RecipeBlock.isIn(root)
        || (root.find("trees").isPresent() && block.find("trees").isPresent())) {
      throw block.problem(
          "no model is named. Add \"models\": {\"agb\": \"results/NAME/model.json\"}, or give"
              + " --model FILE. A config with felled trees is for calibrate or fit.");
    }
    Recipe recipe = RecipeBlock.read(run, Optional.empty(), prediction.trees());
    run.warn(
        List.of(
            "No tree was weighed: these intervals rest on the priors alone. Even five felled trees"
                + " would narrow them and test the priors."));
    return ModelChoice.of(ModelSystem.of(recipe.priors().model(recipe.spec(), run.execution())));
  }
}
