package io.treemass.cli;

import io.treemass.mcmc.ParameterSummary;
import io.treemass.mcmc.SamplerSettings;
import io.treemass.model.ModelSpec;
import io.treemass.model.json.Setting;
import io.treemass.priors.Priors;
import io.treemass.priors.Recipe;
import io.treemass.regression.Candidate;
import io.treemass.regression.Estimation;
import io.treemass.tables.Plausibility;
import io.treemass.tables.TreeTable;
import io.treemass.validation.Learner;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** A way to make models, with the columns that its trees must have. */
record Contestant(Learner learner, String response, List<String> columns) {
  static Contestant of(Run run, TreeTable trees) {
    Setting root = run.config().root();
    if (!RecipeBlock.isIn(root)) {
      Candidate candidate = Candidate.read(root.get("model"));
      return of(
          candidate,
          FitCommand.estimation(run.config().block("fit").allow("method"), candidate),
          trees);
    }
    Recipe recipe = RecipeBlock.read(run, Optional.of(trees), Optional.of(trees));
    ModelSpec spec = recipe.spec();
    Priors priors = recipe.priors();
    SamplerSettings sampler =
        SamplerSettings.read(
            run.config()
                .block("sampler")
                .changed(
                    own -> own.putIfAbsent("ess", own.numberNode(ParameterSummary.LEAST_ESS))));
    return new Contestant(
        Learner.calibration(spec, priors, sampler),
        spec.response(),
        Stream.concat(spec.predictors(priors.names()).stream(), Stream.of(spec.response()))
            .toList());
  }

  static Contestant of(Candidate candidate, Estimation estimation, TreeTable trees) {
    return new Contestant(
        Learner.regression(candidate, estimation),
        candidate.spec().response(),
        candidate.columns(trees));
  }

  /** Keeps the trees that every contestant can use, and that a percentage error is defined for. */
  static TreeTable usable(Run run, TreeTable trees, Contestant... contestants) {
    List<String> columns =
        Stream.of(contestants).flatMap(each -> each.columns.stream()).distinct().toList();
    TreeTable complete = trees.complete(columns).requireTrees();
    run.warn(Plausibility.check(complete, columns));
    double[] observed = complete.numbers(contestants[0].response);
    TreeTable positive =
        complete
            .keep(i -> observed[i] > 0, "a mass of zero has no percentage error")
            .requireTrees();
    run.account(positive, columns);
    return positive;
  }
}
