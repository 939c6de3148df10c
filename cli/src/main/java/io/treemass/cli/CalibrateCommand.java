package io.treemass.cli;

import io.treemass.mcmc.Calibration;
import io.treemass.mcmc.Chains;
import io.treemass.mcmc.SamplerSettings;
import io.treemass.model.ModelSpec;
import io.treemass.model.ParameterNames;
import io.treemass.model.SpecJson;
import io.treemass.model.json.Setting;
import io.treemass.prediction.Predictor;
import io.treemass.priors.Priors;
import io.treemass.priors.PriorsJson;
import io.treemass.report.CalibrationSections;
import io.treemass.tables.TreeTable;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code treemass calibrate}. */
@Command(
    name = "calibrate",
    sortOptions = false,
    description = "Calibrate a model on a few felled trees, and predict standing ones.")
final class CalibrateCommand implements Callable<Integer> {
  @Parameters(
      paramLabel = "CONFIG",
      description = "The config file, such as configs/quickstart.json.")
  @Nullable Path configFile;

  @Mixin TableOptions table = new TableOptions();
  @Mixin RunOptions options = new RunOptions();

  @Override
  public Integer call() {
    Config config = Config.of(configFile);
    config.override(table.json(), "trees");
    try (Run run = new Run(options, config, "trees", "model", "priors", "sampler", "predict")) {
      Setting root = config.root();
      ModelSpec spec = SpecJson.read(root.get("model"));
      Priors priors = PriorsJson.read(root.get("priors"));
      SamplerSettings sampler =
          root.find("sampler").map(SamplerSettings::read).orElse(SamplerSettings.defaults());
      config.override(sampler.json(), "sampler");
      TreeTable felled = run.timed("reading", () -> TreesBlock.read(root.get("trees"), run));
      root.get("priors")
          .within(() -> ParameterNames.match(spec.names(), felled, priors.names(), "prior"));
      PredictStep prediction = PredictStep.after(run, spec.predictors(priors.names()));
      run.folder().reserve("model.json", "summary.csv", "draws.csv", ResultsFolder.RECORD);

      Calibration calibration = Calibration.run(spec, priors, felled, sampler, run.execution());
      record(calibration, run);
      Predictor predictor = prediction.predictor(calibration.model());
      prediction.predict(predictor);

      CalibrationSections sections = CalibrationSections.of(calibration, predictor);
      run.report(
          "Calibration",
          calibration.chains().verdict(),
          report -> {
            sections.addAnswer(report);
            prediction.addTo(report);
          },
          sections::addEvidence);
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
