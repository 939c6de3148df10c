package io.treemass.jobs.internal.validation;

import io.treemass.jobs.internal.options.JobConfig;
import io.treemass.jobs.internal.results.Findings;
import io.treemass.jobs.internal.results.Phase;
import io.treemass.jobs.internal.results.ValidationCsv;
import io.treemass.model.Execution;
import io.treemass.model.json.Setting;
import io.treemass.prediction.PredictionSettings;
import io.treemass.regression.Candidate;
import io.treemass.regression.Estimation;
import io.treemass.report.ValidationSections;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Variable;
import io.treemass.validation.Learner;
import io.treemass.validation.LearningCurve;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;

/** Runs a learning curve. */
public final class CurveStep {
  private static final List<Integer> USUAL_SIZES = List.of(5, 10, 15, 20, 30, 50, 75, 100);

  private CurveStep() {}

  public static Findings run(JobConfig config, TreeTable sheet, Execution execution) {
    Findings findings = new Findings();
    Setting block = config.block("validation");
    PredictionSettings settings =
        findings.take(ValidationBlock.settings(config, "sizes", "splits", "regression"));
    if (!ValidatedMethod.calibrates(config)) {
      throw block.problem(
          "a learning curve sets calibration against regression, so it needs priors, a species or a"
              + " wood density.");
    }
    ValidatedMethod calibration = findings.take(ValidatedMethod.of(config, sheet));
    TreeTable all = calibration.trees();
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
                        calibration.response(),
                        Stream.of(Variable.D, Variable.H)
                            .filter(each -> each == Variable.D || all.has(each.key()))
                            .map(Variable::key)
                            .toList()));
    ValidatedMethod regression = ValidatedMethod.of(rival, Estimation.REML, all);
    TreeTable trees = findings.take(ValidatedMethod.usable(all, config, calibration, regression));
    List<Integer> sizes =
        block
            .find("sizes")
            .map(list -> list.list().stream().map(size -> size.count(1)).toList())
            .orElse(USUAL_SIZES.stream().filter(size -> size <= 0.8 * trees.size()).toList());
    int splits = block.find("splits").map(value -> (int) value.whole(1, 10_000)).orElse(50);
    LearningCurve curve =
        Phase.VALIDATION.timed(
            () ->
                LearningCurve.run(
                    trees,
                    calibration.learner(),
                    regression.learner(),
                    sizes,
                    splits,
                    settings,
                    execution));
    String verdict = verdict(curve, rival);
    findings.show(
        "learning-curve.csv", "Errors by the number of felled trees", ValidationCsv.curve(curve));
    findings.table("splits.csv", ValidationCsv.splits(curve));
    findings.say(verdict);
    findings.notices(
        ValidationBlock.failures(
            curve.trials().stream()
                .flatMap(trial -> trial.scores().values().stream())
                .map(LearningCurve.Score::failure)
                .toList()));
    return findings
        .verdict("Learning curve", verdict)
        .answer(report -> ValidationSections.addCurve(report, curve, settings.level()));
  }

  private static String verdict(LearningCurve curve, Candidate rival) {
    return "Against the regression "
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
                    + Collections.max(curve.sizes())
                    + " felled trees.");
  }
}
