package io.treemass.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.treemass.jobs.Job;
import io.treemass.model.json.JsonText;
import io.treemass.tables.BadInputException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code treemass priors fit}. */
@Command(
    name = "fit",
    sortOptions = false,
    description =
        "Make priors from a histogram, quantiles, a volume table or felled trees of many species.")
final class PriorsFitCommand implements Callable<Integer> {

  @Parameters(
      paramLabel = "CONFIG",
      arity = "0..1",
      description = "A config whose \"fit\" block says what to fit \"from\".")
  @Nullable Path configFile;

  @Option(
      names = "--from",
      paramLabel = "KIND",
      description =
          "What --trees holds: histogram, volume-table, species, studies, world or"
              + " density-records.")
  @Nullable String from;

  @Option(
      names = "--quantile",
      paramLabel = "P=DENSITY",
      description = "A quantile of wood density, as in 0.025=337.")
  Map<String, Double> quantiles = new LinkedHashMap<>();

  @Option(
      names = "--shift",
      paramLabel = "DENSITY",
      description = "The Weibull's lower end, if it is known.")
  @Nullable Double shift;

  @Mixin TableOptions table = new TableOptions();
  @Mixin RunOptions options = new RunOptions();

  @Override
  public Integer call() {
    if (configFile == null && from == null && quantiles.isEmpty()) {
      throw new BadInputException(
          "priors fit needs a config, or --from KIND with --trees FILE, or --quantile P=DENSITY.");
    }

    ObjectNode flags =
        JsonText.object().put("from", quantiles.isEmpty() ? from : "quantiles").put("shift", shift);
    quantiles.forEach((share, value) -> flags.withObjectProperty("quantiles").put(share, value));
    return options.run(
        Job::fitPriors, Flags.config(configFile).with("trees", table.json()).with("fit", flags));
  }
}
