package io.treemass.jobs;

import io.treemass.model.Execution;
import io.treemass.model.FelledTrees;
import io.treemass.model.ModelSystem;
import io.treemass.prediction.ModelChoice;
import io.treemass.prediction.Predictor;
import io.treemass.regression.Fit;
import io.treemass.report.FitSections;
import io.treemass.tables.TreeTable;
import java.util.Collection;

/** How every kind of fit ends: its model is saved, shown against its trees, and used to predict. */
final class FittedModel {
  private FittedModel() {}

  static Findings of(
      ModelSystem unchecked,
      Collection<Fit> fits,
      TreeTable trees,
      Config config,
      Execution execution) {
    Findings findings = new Findings();
    PredictStep prediction = findings.take(PredictStep.after(config, execution));
    Found<ModelSystem> checked =
        WorldBlock.checked(unchecked, trees, prediction.settings(), config, execution);
    ModelSystem system = checked.value();
    findings
        .model(Result.MODEL, system)
        .add(
            prediction.trees().isPresent()
                ? new Findings().notices(checked.findings().notices())
                : checked.findings());
    Predictor predictor = prediction.predictor(ModelChoice.of(system));
    return findings
        .answer(report -> FitSections.addBands(report, predictor, trees))
        .add(
            system.components().get(0).randomEffects().isPresent()
                ? new Findings()
                : oneStand(fits.iterator().next().trees()))
        .add(prediction.predict(predictor).findings())
        .evidence(report -> FitSections.addEvidence(report, predictor, fits, trees));
  }

  /** Says what is assumed of felled trees that are not from several plots. */
  static Findings oneStand(FelledTrees trees) {
    Findings findings = new Findings();
    trees
        .oneStand()
        .ifPresent(
            notice -> findings.note(notice).answer(report -> report.paragraph(notice.text())));
    return findings;
  }
}
