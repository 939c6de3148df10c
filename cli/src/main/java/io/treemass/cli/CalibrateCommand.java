package io.treemass.cli;

import io.treemass.mcmc.Calibration;
import io.treemass.mcmc.Chains;
import io.treemass.mcmc.PriorChecks;
import io.treemass.mcmc.SamplerSettings;
import io.treemass.model.json.JsonText;
import io.treemass.prediction.Predictor;
import io.treemass.priors.Recipe;
import io.treemass.report.CalibrationSections;
import io.treemass.tables.BadInputException;
import io.treemass.tables.TreeTable;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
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
      description =
          "The config file. Without it, give --trees with --species, --density or --prior.")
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
      names = "--site-sd",
      paramLabel = "SD",
      description = "How far this site may differ from that model, such as 0.2.")
  @Nullable Double siteSd;

  @Option(
      names = "--predict",
      paramLabel = "FILE",
      description = "A table of standing trees to predict.")
  @Nullable Path standing;

  @Option(
      names = "--stan-csv",
      description = "Also write the draws in CmdStan's format, as ArviZ reads it.")
  boolean stanCsv;

  @Mixin RunOptions options = new RunOptions();

  private Config config() {
    if (configFile == null && table.trees == null) {
      throw new BadInputException(
          "calibrate needs a config, or --trees FILE with --species NAME or --density KG_PER_M3.");
    }
    Config config = Config.of(configFile);
    config.override(table.json(), "trees");
    species.override(config);
    config
        .root()
        .find("prior_model")
        .filter(value -> !value.isObject())
        .ifPresent(
            file -> config.override(JsonText.object().put("file", file.text()), "prior_model"));
    config.override(
        JsonText.object()
            .put("file", Config.absolute(prior))
            .put("widen", widening)
            .put("site_sd", siteSd),
        "prior_model");
    config.override(JsonText.object().put("file", Config.absolute(standing)), "predict", "trees");
    return config;
  }

  @Override
  public Integer call() {
    Config config = config();
    try (Run run = new Run(options, config, RecipeBlock.KEYS, "trees", "sampler", "predict")) {
      SamplerSettings sampler = SamplerSettings.read(config.block("sampler"));
      config.override(sampler.json(), "sampler");
      TreeTable felled = RecipeBlock.felled(run);
      PredictStep prediction = PredictStep.after(run);
      Recipe recipe = RecipeBlock.read(run, Optional.of(felled), prediction.trees());
      run.folder().reserve("model.json", "summary.csv", "draws.csv", ResultsFolder.RECORD);
      if (!recipe.notes().isEmpty()) {
        run.write("config.json", out -> JsonText.write(config.portable(), out));
        run.answer(
            "To change any of this, copy config.json from the results, edit it, and run treemass"
                + " calibrate on the copy.");
      }

      Calibration calibration =
          Calibration.run(recipe.spec(), recipe.priors(), felled, sampler, run.execution());
      PriorChecks checks = run.timed("checks", () -> PriorChecks.of(calibration, run.execution()));
      Predictor predictor = prediction.predictor(calibration.model());
      CalibrationSections sections = CalibrationSections.of(calibration, checks, predictor);
      record(calibration, run);
      if (stanCsv) {
        ChainFiles.writeForStan(calibration.chains().draws(), run);
      }
      run.warn(checks.warnings());
      run.answer(
          checks.findings().stream()
              .collect(
                  Collectors.groupingBy(
                      PriorChecks.Finding::reading,
                      LinkedHashMap::new,
                      Collectors.mapping(PriorChecks.Finding::parameter, Collectors.joining(", "))))
              .entrySet()
              .stream()
              .map(each -> each.getValue() + ": " + each.getKey())
              .collect(Collectors.joining("\n")));
      run.writeCsv("prior-checks.csv", sections.findings());
      run.writeCsv("loo.csv", sections.leaveOneOut());
      prediction.predict(predictor);

      run.report(
          "Calibration",
          calibration.chains().verdict(),
          report -> {
            sections.addAnswer(report);
            prediction.addTo(report);
          },
          report ->
              sections.addEvidence(report.list("Why this model", recipe.notes()), run.execution()));
      return run.finish();
    }
  }

  private static void record(Calibration calibration, Run run) {
    Chains chains = calibration.chains();
    run.took("sampling", chains.seconds());
    run.account(calibration.trees().table(), calibration.trees().columns());
    run.answer(CalibrationSections.parameters(calibration));
    run.answer(CalibrationSections.moves(chains));
    run.answer(chains.converged() ? chains.verdict() : "Not converged: do not use these results.");
    run.warn(calibration.warnings());
    if (!chains.converged()) {
      run.distrust(chains.verdict());
    }
    run.writeModel("model.json", calibration.model());
    ChainFiles.write(chains, run);
  }
}
