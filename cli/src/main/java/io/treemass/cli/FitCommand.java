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

/** {@code treemass fit}. */
@Command(
    name = "fit",
    sortOptions = false,
    description = "Fit an equation, a mixed model or a system to many felled trees.")
final class FitCommand implements Callable<Integer> {

  @Parameters(
      paramLabel = "CONFIG",
      arity = "0..1",
      description = "The config file. Without it, give --trees.")
  @Nullable Path configFile;

  @Option(
      names = "--equation",
      paramLabel = "FORMULA",
      description = "The equation, as in a*d^b*h^c (default: the best of the usual power laws).")
  @Nullable String equation;

  @Option(names = "--response", paramLabel = "NAME", description = "What it gives (default: agb).")
  @Nullable String response;

  @Option(
      names = "--scale",
      paramLabel = "SCALE",
      description =
          "Where its residuals are symmetric: log, log10 or original (default without a config:"
              + " log).")
  @Nullable String scale;

  @Option(
      names = "--sd",
      paramLabel = "FORMULA",
      description =
          "Their sd (default without a config: sigma on a log scale, else sigma*fitted^delta).")
  @Nullable String sd;

  @Mixin TableOptions table = new TableOptions();
  @Mixin SpeciesOptions species = new SpeciesOptions();

  @Mixin StandingOptions.Afterwards standing = new StandingOptions.Afterwards();
  @Mixin RunOptions options = new RunOptions();

  @Override
  public Integer call() {
    ObjectNode model = JsonText.object();
    if (configFile == null && table.trees == null) {
      throw new BadInputException("fit needs a config, or --trees FILE.");
    } else if (configFile == null
        && equation == null
        && (response != null || scale != null || sd != null)) {
      throw new BadInputException(
          "--response, --scale and --sd describe an equation. Give it too, as in --equation"
              + " \"a*d^b\".");
    }
    model.put("equation", equation).put("response", response).put("scale", scale).put("sd", sd);
    // The scatter of masses grows with them, so a constant sd in kg is never the default.
    if (configFile == null && equation != null && scale == null) {
      model.put("scale", sd == null || !sd.contains("fitted") ? "log" : "original");
    } else if (configFile == null && "original".equals(scale) && sd == null) {
      model.put("sd", "sigma * fitted^delta");
    }
    return options.run(
        Job::fit,
        standing
            .over(Flags.config(configFile))
            .with("model", model)
            .with("trees", table.json())
            .with("", species.json()));
  }
}
