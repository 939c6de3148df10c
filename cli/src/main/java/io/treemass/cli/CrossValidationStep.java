package io.treemass.cli;

import io.treemass.model.json.Setting;
import io.treemass.prediction.PredictionSettings;
import io.treemass.report.Table;
import io.treemass.report.ValidationSections;
import io.treemass.tables.TreeTable;
import io.treemass.validation.CrossValidation;

/** Runs a cross-validation and writes its results. */
final class CrossValidationStep {

  private CrossValidationStep() {}

  static void run(Run run, Setting block, TreeTable all) {
    PredictionSettings settings = ValidationBlock.settings(block, "runs", "share", "leave_out");
    Contestant contestant = Contestant.of(run, all);
    TreeTable trees = Contestant.usable(run, all, contestant);
    CrossValidation validation =
        run.timed(
            "validation",
            () ->
                block
                    .find("leave_out")
                    .map(
                        column ->
                            CrossValidation.byGroup(
                                trees,
                                contestant.learner(),
                                column.text(),
                                settings,
                                run.execution()))
                    .orElseGet(
                        () ->
                            CrossValidation.random(
                                trees,
                                contestant.learner(),
                                block
                                    .find("runs")
                                    .map(value -> (int) value.whole(1, 10_000))
                                    .orElse(100),
                                block.find("share").map(Setting::number).orElse(0.1),
                                settings,
                                run.execution())));
    Table table =
        Table.of("statistic", "value")
            .row("folds", validation.folds().size())
            .row("failed", validation.failed())
            .row("aggregate_prediction_error", validation.aggregatePredictionError())
            .row("rmspe", validation.rmspe())
            .row("coverage_percent", validation.coverage());
    run.publish("statistics.csv", "Left-out trees", table);
    run.writeCsv("folds.csv", ValidationSections.folds(validation));
    ValidationBlock.warnOfFailures(
        run, validation.folds().stream().map(CrossValidation.Fold::failure).toList());
    String verdict =
        ValidationBlock.verdict(
            run, contestant.response(), validation.rmspe(), validation.coverage(), settings);
    run.report(
        "Cross-validation",
        verdict,
        report -> ValidationSections.addFolds(report, validation, contestant.response()),
        report -> {});
  }
}
