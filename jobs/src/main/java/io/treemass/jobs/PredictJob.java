package io.treemass.jobs;

import io.treemass.model.Execution;
import io.treemass.prediction.ModelChoice;
import java.nio.file.Path;
import java.util.List;

/** Predicts with saved models, or with priors alone. */
final class PredictJob implements Task {
  @Override
  public String command() {
    return "predict";
  }

  @Override
  public List<String> keys(Config config) {
    return Task.keys(ModelsBlock.keys(config), "predict", "trees");
  }

  @Override
  public Findings run(Config config, Execution execution) {
    Findings findings = new Findings();
    PredictStep prediction = findings.take(PredictStep.read(config, execution));
    ModelChoice models =
        findings.take(ModelsBlock.forPrediction(config, prediction.trees(), execution));
    return findings
        .add(prediction.predict(prediction.predictor(models)))
        .verdict(
            "Inventory of "
                + Path.of(PredictStep.source(config).get("file").text().replace('\\', '/'))
                    .getFileName(),
            "");
  }
}
