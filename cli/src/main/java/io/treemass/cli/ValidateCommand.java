package io.treemass.cli;

import io.treemass.jobs.Job;
import io.treemass.model.json.JsonText;
import io.treemass.tables.BadInputException;
import java.nio.file.Path;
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

  @Option(
      names = "--level",
      paramLabel = "P",
      description = "The intervals' level (default: 0.95).")
  @Nullable Double level;

  @Mixin SiteOptions site = new SiteOptions();
  @Mixin RunOptions options = new RunOptions();

  @Override
  public Integer call() {
    if (configFile == null && ((model == null && !species.isGiven()) || table.trees == null)) {
      throw new BadInputException(
          "validate needs a config, or --trees FILE with --model FILE, --species or --density.");
    }
    return options.run(
        Job::validate,
        site.over(Flags.config(configFile), "validation")
            .with("trees", table.json())
            .with(
                "validation",
                JsonText.object().put("model", Flags.absolute(model)).put("level", level))
            .with("", species.json()));
  }
}
