package io.treemass.cli;

import io.treemass.mcmc.ParameterSummary;
import io.treemass.mcmc.SamplerSettings;
import io.treemass.model.ModelSpec;
import io.treemass.model.json.JsonText;
import io.treemass.model.json.Setting;
import io.treemass.prediction.PredictionSettings;
import io.treemass.prediction.Predictor;
import io.treemass.priors.Priors;
import io.treemass.priors.Recipe;
import io.treemass.regression.Candidate;
import io.treemass.regression.Estimation;
import io.treemass.report.FitSections;
import io.treemass.report.ModelSection;
import io.treemass.report.Table;
import io.treemass.report.ValidationSections;
import io.treemass.tables.BadInputException;
import io.treemass.tables.Plausibility;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Words;
import io.treemass.validation.CrossValidation;
import io.treemass.validation.IndependentValidation;
import io.treemass.validation.Learner;
import io.treemass.validation.LearningCurve;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code treemass validate}. */
@Command(
    name = "validate",
    sortOptions = false,
    description = "Test a method or a saved model on trees that it has not seen.")
final class ValidateCommand implements Callable<Integer> {
  private static final String CURVE = "learning-curve";
  private static final String CROSS = "cross-validation";
  private static final String INDEPENDENT = "independent";
  private static final List<Integer> USUAL_SIZES = List.of(5, 10, 15, 20, 30, 50, 75, 100);

  /** Scores are averaged over many trees and splits, so each needs little Monte Carlo precision. */
  private static final int DRAWS = 1000;

  @Parameters(
      paramLabel = "CONFIG",
      arity = "0..1",
      description = "The config file. Without it, give --model and --trees.")
  @Nullable Path configFile;

  @Option(
      names = "--model",
      paramLabel = "FILE",
      description = "A saved model to test on the trees.")
  @Nullable Path model;

  @Mixin TableOptions table = new TableOptions();
  @Mixin SpeciesOptions species = new SpeciesOptions();
  @Mixin RunOptions options = new RunOptions();

  @Override
  public Integer call() {
    if (configFile == null && ((model == null && !species.isGiven()) || table.trees == null)) {
      throw new BadInputException(
          "validate needs a config, or --trees FILE with --model FILE, --species or --density.");
    }
    Config config = Config.of(configFile);
    config.override(table.json(), "trees");
    config.override(JsonText.object().put("model", Config.absolute(model)), "validation");
    species.override(config);
    try (Run run =
        new Run(options, config, RecipeBlock.KEYS, "trees", "sampler", "fit", "validation")) {
      Setting block = config.block("validation");
      String usual =
          block.find("model").isPresent()
              ? INDEPENDENT
              : RecipeBlock.isIn(config.root()) && block.find("leave_out").isEmpty()
                  ? CURVE
                  : CROSS;
      String method =
          block
              .find("method")
              .map(value -> value.choice(List.of(CURVE, CROSS, INDEPENDENT)))
              .orElse(usual);
      TreeTable trees =
          method.equals(INDEPENDENT)
              ? TreesBlock.read(config.root().get("trees"), run)
              : RecipeBlock.felled(run);
      run.folder().requireNoModel();
      switch (method) {
        case CURVE -> curve(run, block, trees);
        case CROSS -> cross(run, block, trees);
        default -> independent(run, block, trees);
      }
      return run.finish();
    }
  }

  private static PredictionSettings settings(Setting block, String... keys) {
    return PredictionSettings.read(
        block.changed(own -> own.putIfAbsent("draws", own.numberNode(DRAWS))),
        Stream.concat(Stream.of("method"), Stream.of(keys)).toArray(String[]::new));
  }

  /** A way to make models, with the columns that its trees must have. */
  private record Contestant(Learner learner, String response, List<String> columns) {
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
  }

  /** Keeps the trees that every contestant can use, and that a percentage error is defined for. */
  private static TreeTable usable(Run run, TreeTable trees, Contestant... contestants) {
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

  private static void curve(Run run, Setting block, TreeTable all) {
    PredictionSettings settings = settings(block, "sizes", "splits", "regression");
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
                    Candidate.read(model.changed(own -> own.put("response", calibration.response))))
            .orElseGet(
                () ->
                    Learner.logLog(
                        calibration.response, all.has("h") ? List.of("d", "h") : List.of("d")));
    Contestant regression = Contestant.of(rival, Estimation.REML, all);
    TreeTable trees = usable(run, all, calibration, regression);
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
                    calibration.learner,
                    regression.learner,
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
    warnOfFailures(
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

  private static void cross(Run run, Setting block, TreeTable all) {
    PredictionSettings settings = settings(block, "runs", "share", "leave_out");
    Contestant contestant = Contestant.of(run, all);
    TreeTable trees = usable(run, all, contestant);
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
                                contestant.learner,
                                column.text(),
                                settings,
                                run.execution()))
                    .orElseGet(
                        () ->
                            CrossValidation.random(
                                trees,
                                contestant.learner,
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
    warnOfFailures(run, validation.folds().stream().map(CrossValidation.Fold::failure).toList());
    String verdict =
        verdict(run, contestant.response, validation.rmspe(), validation.coverage(), settings);
    run.report(
        "Cross-validation",
        verdict,
        report -> ValidationSections.addFolds(report, validation, contestant.response),
        report -> {});
  }

  private static void independent(Run run, Setting block, TreeTable trees) {
    Predictor predictor =
        Predictor.of(
            ModelsBlock.open(block.get("model"), run), settings(block, "model"), run.execution());
    List<String> quantities = predictor.system().quantities();
    List<IndependentValidation> validations =
        run.timed(
            "validation",
            () ->
                quantities.stream()
                    .filter(
                        quantity ->
                            trees.has(quantity) || quantities.stream().noneMatch(trees::has))
                    .map(quantity -> IndependentValidation.run(predictor, quantity, trees))
                    .toList());
    Map<String, Map<String, Double>> statistics = new LinkedHashMap<>();
    for (IndependentValidation each : validations) {
      List<String> columns =
          Stream.concat(predictor.system().predictors().stream(), Stream.of(each.quantity()))
              .toList();
      run.warn(Plausibility.check(each.outcomes().trees(), columns));
      run.account(each.outcomes().trees(), columns);
      statistics.put(each.quantity(), each.statistics());
    }
    run.publish("statistics.csv", "Predicted against observed", FitSections.statistics(statistics));
    run.publish("size-classes.csv", "By size", ValidationSections.sizeClasses(validations));
    run.warn(predictor.warnings(trees));
    String verdict =
        validations.stream()
            .map(
                each ->
                    verdict(
                        run,
                        each.quantity(),
                        each.outcomes().rmspe(),
                        each.outcomes().coverage(),
                        predictor.settings()))
            .collect(Collectors.joining(" "));
    run.report(
        "Validation",
        verdict,
        report ->
            validations.forEach(each -> ValidationSections.addIndependent(report, predictor, each)),
        report -> predictor.system().components().forEach(each -> ModelSection.add(report, each)));
  }

  private static String verdict(
      Run run, String quantity, double rmspe, double coverage, PredictionSettings settings) {
    String verdict =
        "For "
            + quantity
            + " the RMSPE is "
            + Words.number(rmspe, 3)
            + " %, and the "
            + Words.percent(settings.level())
            + " intervals hold "
            + Words.number(coverage, 3)
            + " % of unseen trees.";
    run.answer(verdict);
    run.warn(
        100 - coverage > 200 * (1 - settings.level())
            ? List.of(
                "The intervals for "
                    + quantity
                    + " miss more than twice as many trees as they should. Calibrate the model on"
                    + " trees like these.")
            : List.of());
    return verdict;
  }

  private static void warnOfFailures(Run run, List<String> reasons) {
    List<String> failures = reasons.stream().filter(reason -> !reason.isEmpty()).toList();
    run.warn(
        failures.isEmpty()
            ? List.of()
            : List.of(
                failures.size()
                    + " of "
                    + Words.count(reasons.size(), "model")
                    + " failed, and are counted but not scored. The first: "
                    + failures.get(0)));
  }
}
