package io.treemass.jobs.internal.commands;

import io.treemass.jobs.internal.inputs.DensitiesBlock;
import io.treemass.jobs.internal.inputs.EquationBlock;
import io.treemass.jobs.internal.inputs.ModelsBlock;
import io.treemass.jobs.internal.inputs.TreesBlock;
import io.treemass.jobs.internal.inputs.WorldBlock;
import io.treemass.jobs.internal.inventory.PredictStep;
import io.treemass.jobs.internal.options.JobConfig;
import io.treemass.jobs.internal.results.Findings;
import io.treemass.jobs.internal.results.Phase;
import io.treemass.jobs.internal.results.RecoveryCsv;
import io.treemass.jobs.internal.results.Reported;
import io.treemass.model.BiomassModel;
import io.treemass.model.Execution;
import io.treemass.model.MeanError;
import io.treemass.model.ModelSystem;
import io.treemass.model.json.Setting;
import io.treemass.prediction.Predictor;
import io.treemass.recovery.PublishedEquation;
import io.treemass.recovery.Recovery;
import io.treemass.recovery.RecoverySettings;
import io.treemass.report.ModelSection;
import io.treemass.report.RecoverySections;
import io.treemass.tables.Notice;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Words;
import java.util.List;
import java.util.Optional;

/** Recovers the errors of one published equation, and predicts any standing trees. */
public final class RecoverJob implements Task {
  @Override
  public String command() {
    return "recover";
  }

  @Override
  public List<String> modelFiles() {
    return List.of(JobConfig.MODEL_FILE);
  }

  @Override
  public Findings run(JobConfig config, Execution execution) {
    Findings findings = new Findings();

    RecoverySettings settings = RecoverySettings.read(config.block("recovery"));
    Optional<TreeTable> inventory =
        config.root().find("trees").map(block -> findings.take(TreesBlock.read(block, config)));
    Reported<PublishedEquation> reading = EquationBlock.read(config, inventory);
    PublishedEquation published = findings.take(reading);
    Recovery recovery =
        Phase.RECOVERY.timed(
            () ->
                inventory
                    .map(
                        trees ->
                            Recovery.run(
                                published,
                                findings.take(
                                    DensitiesBlock.fillUnlessMeasured(
                                        trees, published.columns(), config)),
                                settings,
                                execution))
                    .orElseGet(() -> Recovery.run(published, settings, execution)));
    BiomassModel unchecked =
        ModelsBlock.backTransformation(config)
            .apply(recovery.model())
            .withNotices(reading.findings().notices())
            .withTaxa(config.root().find("species").map(Setting::text).stream().toList());
    PredictStep prediction = findings.take(PredictStep.after(config, execution));
    Reported<ModelSystem> checked =
        WorldBlock.checked(
            ModelSystem.of(unchecked),
            recovery.inventory(),
            prediction.settings(),
            config,
            execution);
    BiomassModel model = checked.value().components().get(0);
    Predictor predictor = prediction.predictor(model);
    RecoverySections sections = RecoverySections.of(recovery, predictor);
    recovery.notices().stream()
        .filter(notice -> notice.severity() == Notice.Severity.NOTE)
        .forEach(notice -> findings.say(notice.text()));
    if (recovery.hasRealInventory()) {
      findings.account(recovery.inventory(), published.columns());
    }

    return findings
        .say(ModelSection.parameters(model))
        .say(sections.methods())
        .say(sections.method() + "\n" + sections.ownError())
        .add(
            prediction.trees().isPresent()
                ? new Findings()
                : RecoveredMean.of(recovery, inventory, predictor))
        .verdict(
            "The errors of a published equation"
                + (model.taxa().isEmpty() ? "" : " for " + Words.list(model.taxa(), 3)),
            "")
        .notices(recovery.notices())
        .model(JobConfig.MODEL_FILE, ModelSystem.of(model))
        .table(
            "methods.csv",
            RecoveryCsv.methods(
                recovery,
                MeanError.of(model, recovery.inventory()).mean()
                    / recovery.chosen().error().mean()))
        .table("covariance.csv", RecoveryCsv.covariances(recovery))
        .answer(sections::addAnswer)
        .add(
            prediction.trees().isPresent()
                ? new Findings().notices(checked.findings().notices())
                : checked.findings())
        .add(prediction.predict(predictor))
        .lead(sections.ownError())
        .evidence(sections::addEvidence);
  }
}
