package io.treemass.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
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

/** {@code treemass recover}. */
@Command(
    name = "recover",
    sortOptions = false,
    description = "Recover the errors of a published equation from R² and sample size.")
final class RecoverCommand implements Callable<Integer> {
  @Parameters(
      paramLabel = "CONFIG",
      arity = "0..1",
      description = "The config file. Without it, give --equation, --r2 and --n, or --equations.")
  @Nullable Path configFile;

  @Mixin EquationOptions equation = new EquationOptions();

  @Option(
      names = "--equations",
      paramLabel = "TABLE",
      description = "A catalogue with one equation in each row.")
  @Nullable Path catalogue;

  @Option(
      names = "--method",
      paramLabel = "NAME",
      description = "basic, refit, robust, heteroscedastic or pseudo-data.")
  @Nullable String method;

  @Option(
      names = "--replicates",
      paramLabel = "N",
      description = "A number (default: 800), or adaptive.")
  @Nullable String replicates;

  @Option(
      names = "--r2-uncertainty",
      description = "Allow for the rounding and sampling error of R² itself.")
  @Nullable Boolean uncertainR2;

  @Option(
      names = "--density",
      paramLabel = "KG_PER_M3",
      description = "The basic wood density of trees that have none of their own.")
  @Nullable Double density;

  @Mixin TableOptions table = new TableOptions();
  @Mixin StandingOptions.Afterwards standing = new StandingOptions.Afterwards();
  @Mixin RunOptions options = new RunOptions();

  @Override
  public Integer call() {
    if (configFile == null
        && catalogue == null
        && (equation.equation == null || equation.n == null)) {
      throw new BadInputException(
          "recover needs a config, or --equation with --r2 and --n, or --equations TABLE.");
    }

    ObjectNode flags =
        JsonText.object()
            .put("method", method)
            .put("replicates", replicates)
            .put("r2_uncertainty", uncertainR2);
    if (replicates != null && replicates.matches("\\d{1,9}")) {
      flags.put("replicates", Integer.parseInt(replicates));
    }
    return options.run(
        Job::recover,
        equation
            .over(standing.over(Flags.config(configFile)))
            .with("trees", table.json())
            .with("recovery", flags)
            .with(
                "",
                JsonText.object()
                    .put("equations", Flags.absolute(catalogue))
                    .put("density", density)));
  }
}
