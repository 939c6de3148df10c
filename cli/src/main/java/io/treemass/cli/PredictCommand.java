package io.treemass.cli;

import io.treemass.model.json.JsonText;
import io.treemass.prediction.ModelChoice;
import io.treemass.report.ModelSection;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code treemass predict}. */
@Command(
    name = "predict",
    sortOptions = false,
    description = "Predict trees, plots and totals with intervals.")
final class PredictCommand implements Callable<Integer> {
  @Mixin PredictionOptions inputs = new PredictionOptions();

  @Option(
      names = "--no-tree-table",
      description = "Write only plots and totals, which is much faster.")
  boolean noTreeTable;

  @Mixin RunOptions options = new RunOptions();

  @Override
  public Integer call() {
    Config config = inputs.config();
    config.override(
        JsonText.object().put("tree_table", noTreeTable ? Boolean.FALSE : null), "predict");
    try (Run run =
        new Run(options, config, PredictionOptions.modelKeys(config), "predict", "trees")) {
      PredictStep prediction = PredictStep.read(run);
      ModelChoice models = PredictionOptions.models(run, prediction);
      run.folder().requireNoModel();
      prediction.predict(prediction.predictor(models));
      run.report(
          "Prediction",
          prediction.headline(),
          prediction::addTo,
          report ->
              models
                  .systems()
                  .forEach(
                      system ->
                          system.components().forEach(model -> ModelSection.add(report, model))));
      return run.finish();
    }
  }
}
