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

/** {@code treemass calibrate}. */
@Command(
    name = "calibrate",
    sortOptions = false,
    description = "Calibrate a model on a few felled trees, and predict standing ones.")
final class CalibrateCommand implements Callable<Integer> {
  @Parameters(
      paramLabel = "CONFIG",
      arity = "0..1",
      description = "The config file. Without it, give --trees, of any species.")
  @Nullable Path configFile;

  @Mixin TableOptions table = new TableOptions();
  @Mixin SpeciesOptions species = new SpeciesOptions();

  @Option(
      names = "--prior",
      paramLabel = "MODEL",
      description = "A model.json or a library model, to use as the prior.")
  @Nullable Path prior;

  @Option(
      names = "--widen",
      paramLabel = "FACTOR",
      description = "Multiplies the sds of that model's parameters.")
  @Nullable Double widening;

  @Option(
      names = "--prior-site",
      paramLabel = "same|new",
      description =
          "Whether the felled trees are from the site of that model's own (default: as for"
              + " --site).")
  @Nullable String priorSite;

  @Option(
      names = "--site-sd",
      paramLabel = "SD",
      description =
          "How far this site may differ from that model, such as 0.2 (default: as measured between"
              + " studies).")
  @Nullable Double siteSd;

  @Mixin StandingOptions.Afterwards standing = new StandingOptions.Afterwards();

  @Option(
      names = "--stan-csv",
      description = "Also write the draws in CmdStan's format, as ArviZ reads it.")
  @Nullable Boolean stanCsv;

  @Mixin RunOptions options = new RunOptions();

  @Override
  public Integer call() {
    if (configFile == null && table.trees == null) {
      throw new BadInputException("calibrate needs a config, or --trees FILE.");
    }

    return options.run(
        Job::calibrate,
        standing
            .over(Flags.config(configFile))
            .with("trees", table.json())
            .with("", species.json())
            .with(
                "prior_model",
                JsonText.object()
                    .put("file", Flags.absolute(prior))
                    .put("widen", widening)
                    .put("site", priorSite)
                    .put("site_sd", siteSd))
            .with("", JsonText.object().put("stan_csv", stanCsv)));
  }
}
