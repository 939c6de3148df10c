package io.treemass.jobs.internal.validation;

import io.treemass.jobs.internal.options.JobConfig;
import io.treemass.jobs.internal.results.Findings;
import io.treemass.jobs.internal.results.Phase;
import io.treemass.jobs.internal.results.ValidationCsv;
import io.treemass.model.Execution;
import io.treemass.model.json.Setting;
import io.treemass.prediction.PredictionSettings;
import io.treemass.report.ValidationSections;
import io.treemass.tables.TreeTable;
import io.treemass.validation.CrossValidation;

/** Runs a cross-validation. */
public final class CrossValidationStep {

  private CrossValidationStep() {}

  public static Findings run(JobConfig config, TreeTable all, Execution execution) {
    Findings findings = new Findings();
    Setting block = config.block("validation");
    PredictionSettings settings =
        findings.take(ValidationBlock.settings(config, "runs", "share", "leave_out"));
    ValidatedMethod method = findings.take(ValidatedMethod.of(config, all));
    TreeTable trees = findings.take(ValidatedMethod.usable(method.trees(), config, method));
    CrossValidation validation =
        Phase.VALIDATION.timed(
            () ->
                block
                    .find("leave_out")
                    .map(
                        column ->
                            CrossValidation.byGroup(
                                trees, method.learner(), column.text(), settings, execution))
                    .orElseGet(
                        () ->
                            CrossValidation.random(
                                trees,
                                method.learner(),
                                block
                                    .find("runs")
                                    .map(value -> (int) value.whole(1, 10_000))
                                    .orElse(100),
                                block.find("share").map(Setting::number).orElse(0.1),
                                settings,
                                execution)));
    findings.show("statistics.csv", "Left-out trees", ValidationCsv.statistics(validation));
    findings.table("folds.csv", ValidationCsv.folds(validation));
    findings.notices(
        ValidationBlock.failures(
            validation.folds().stream().map(CrossValidation.Fold::failure).toList()));
    String verdict =
        findings.take(
            ValidationBlock.verdict(
                method.response(), validation.rmspe(), validation.coverage(), settings));
    return findings
        .verdict("Cross-validation", verdict)
        .answer(report -> ValidationSections.addFolds(report, validation, method.response()));
  }
}
