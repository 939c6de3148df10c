package io.treemass.cli;

import io.treemass.jobs.Job;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code treemass fit}. */
@Command(
    name = "fit",
    sortOptions = false,
    description = "Fit an equation, a mixed model or a system to many felled trees.")
final class FitCommand implements Callable<Integer> {

  @Parameters(
      paramLabel = "CONFIG",
      description = "The config file, such as configs/fit-candidates.json.")
  @Nullable Path configFile;

  @Mixin TableOptions table = new TableOptions();
  @Mixin SpeciesOptions species = new SpeciesOptions();

  @Mixin StandingOptions.Afterwards standing = new StandingOptions.Afterwards();
  @Mixin RunOptions options = new RunOptions();

  @Override
  public Integer call() {
    return options.run(
        Job::fit,
        standing
            .over(Flags.config(configFile))
            .with("trees", table.json())
            .with("", species.json()));
  }
}
