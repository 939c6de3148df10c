package io.treemass.cli;

import io.treemass.model.json.Setting;
import io.treemass.prediction.PredictionSettings;
import io.treemass.regression.Candidate;
import io.treemass.regression.Estimation;
import io.treemass.report.ValidationSections;
import io.treemass.tables.TreeTable;
import io.treemass.validation.Learner;
import io.treemass.validation.LearningCurve;
import java.util.Collections;
import java.util.List;

/** Runs a learning curve and writes its results. */
final class CurveStep {
  private static final List<Integer> USUAL_SIZES = List.of(5, 10, 15, 20, 30, 50, 75, 100);

  private CurveStep() {}

  static void run(Run run, Setting block, TreeTable all) {
    PredictionSettings settings = ValidationBlock.settings(block, "sizes", "splits", "regression");
    if (!RecipeBlock.isIn(run.config().root())) {
      throw block.problem(
          "a learning curve sets calibration against regression, so it needs \"priors\", --species"
              + " or --density.");
    }
    Contestant calibration = Contestant.of(run, all);
    Candidate rival =
        block
            .find("regression")
            .map(
                model ->
                    Candidate.read(
                        model.changed(own -> own.put("response", calibration.response()))))
            .orElseGet(
                () ->
                    Learner.logLog(
                        calibration.response(), all.has("h") ? List.of("d", "h") : List.of("d")));
    Contestant regression = Contestant.of(rival, Estimation.REML, all);
    TreeTable trees = Contestant.usable(run, all, calibration, regression);
    List<Integer> sizes =
        block
            .find("sizes")
            .map(list -> list.list().stream().map(size -> size.count(1)).toList())
            .orElse(USUAL_SIZES.stream().filter(size -> size <= 0.8 * trees.size()).toList());
    int splits = block.find("splits").map(value -> (int) value.whole(1, 10_000)).orElse(50);
    LearningCurve curve =
        run.timed(
            "validation",
            () ->
                LearningCurve.run(
                    trees,
                    calibration.learner(),
                    regression.learner(),
                    sizes,
                    splits,
                    settings,
                    run.execution()));
    String verdict =
        "Against the regression "
            + rival.spec().equation()
            + ", "
            + curve
                .crossing()
                .map(
                    size ->
                        size.equals(curve.sizes().get(0))
                            ? "calibration does not win even with " + size + " felled trees."
                            : "calibration has the smaller median error until "
                                + size
                                + " felled trees.")
                .orElse(
                    "calibration has the smaller median error at every size where both could be"
                        + " made, up to "
                        + Collections.max(sizes)
                        + " felled trees.");
    run.publish(
        "learning-curve.csv",
        "Errors by the number of felled trees",
        ValidationSections.curve(curve));
    run.writeCsv("splits.csv", ValidationSections.splits(curve));
    run.answer(verdict);
    ValidationBlock.warnOfFailures(
        run,
        curve.trials().stream()
            .flatMap(trial -> trial.scores().values().stream())
            .map(LearningCurve.Score::failure)
            .toList());
    run.report(
        "Learning curve",
        verdict,
        report -> ValidationSections.addCurve(report, curve, settings.level()),
        report -> {});
  }
}
