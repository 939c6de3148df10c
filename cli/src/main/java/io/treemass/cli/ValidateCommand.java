package io.treemass.cli;

import io.treemass.model.json.JsonText;
import io.treemass.model.json.Setting;
import io.treemass.tables.BadInputException;
import io.treemass.tables.TreeTable;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code treemass validate}. */
@Command(
    name = "validate",
    sortOptions = false,
    description = "Test a method or a saved model on trees that it has not seen.")
final class ValidateCommand implements Callable<Integer> {
  private static final String CURVE = "learning-curve";
  private static final String CROSS = "cross-validation";
  private static final String INDEPENDENT = "independent";

  @Parameters(
      paramLabel = "CONFIG",
      arity = "0..1",
      description = "The config file. Without it, give --model and --trees.")
  @Nullable Path configFile;

  @Option(
      names = "--model",
      paramLabel = "FILE",
      description = "A saved model to test on the trees.")
  @Nullable Path model;

  @Mixin TableOptions table = new TableOptions();
  @Mixin SpeciesOptions species = new SpeciesOptions();
  @Mixin RunOptions options = new RunOptions();

  @Override
  public Integer call() {
    if (configFile == null && ((model == null && !species.isGiven()) || table.trees == null)) {
      throw new BadInputException(
          "validate needs a config, or --trees FILE with --model FILE, --species or --density.");
    }
    Config config = Config.of(configFile);
    config.override(table.json(), "trees");
    config.override(JsonText.object().put("model", Config.absolute(model)), "validation");
    species.override(config);
    try (Run run =
        new Run(options, config, RecipeBlock.KEYS, "trees", "sampler", "fit", "validation")) {
      Setting block = config.block("validation");
      String usual =
          block.find("model").isPresent()
              ? INDEPENDENT
              : RecipeBlock.isIn(config.root()) && block.find("leave_out").isEmpty()
                  ? CURVE
                  : CROSS;
      String method =
          block
              .find("method")
              .map(value -> value.choice(List.of(CURVE, CROSS, INDEPENDENT)))
              .orElse(usual);
      TreeTable trees =
          method.equals(INDEPENDENT)
              ? TreesBlock.read(config.root().get("trees"), run)
              : RecipeBlock.felled(run);
      run.folder().requireNoModel();
      switch (method) {
        case CURVE -> CurveStep.run(run, block, trees);
        case CROSS -> CrossValidationStep.run(run, block, trees);
        default -> IndependentStep.run(run, block, trees);
      }
      return run.finish();
    }
  }
}
