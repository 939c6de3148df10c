package io.treemass.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.treemass.jobs.Config;
import io.treemass.model.json.JsonText;
import io.treemass.tables.BadInputException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The flags that say which trees to predict with which models. They override the config. */
final class PredictionOptions {
  @Parameters(
      paramLabel = "CONFIG",
      arity = "0..1",
      description = "A config with a predict block. Without it, give --trees.")
  @Nullable Path configFile;

  @Option(
      names = "--model",
      paramLabel = "FILE",
      description =
          "A model.json that an earlier run wrote, or a model of the library (default: world).")
  @Nullable Path model;

  @Mixin TableOptions table = new TableOptions();
  @Mixin SpeciesOptions species = new SpeciesOptions();

  @Mixin StandingOptions how = new StandingOptions();

  Config config() {
    if (configFile == null && table.trees == null) {
      throw new BadInputException(
          "give a config, or --trees FILE. Without --model, the world prior predicts the trees from"
              + " their names.");
    }

    Config written = Flags.config(configFile);
    boolean atTop = written.block("predict").find("trees").isEmpty() && written.has("trees");
    Config config =
        how.over(written)
            .with("", species.json())
            .with("predict", JsonText.object().put("models", Flags.absolute(model)));

    return config.with(
        atTop ? "trees" : "predict.trees", table.json().<ObjectNode>setAll(how.rows()));
  }
}
