package io.treemass.cli;

import io.treemass.model.BiomassModel;
import io.treemass.model.ModelSystem;
import io.treemass.model.formula.Formula;
import io.treemass.model.json.Setting;
import io.treemass.prediction.ModelChoice;
import io.treemass.prediction.Predictor;
import io.treemass.regression.Candidate;
import io.treemass.regression.Estimation;
import io.treemass.regression.Fit;
import io.treemass.regression.FurnivalWeight;
import io.treemass.regression.NestedTest;
import io.treemass.regression.Ranking;
import io.treemass.regression.StandFits;
import io.treemass.regression.Stepwise;
import io.treemass.regression.SystemFit;
import io.treemass.report.FitSections;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Words;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code treemass fit}. */
@Command(
    name = "fit",
    sortOptions = false,
    description = "Fit an equation, a mixed model or a system to many felled trees.")
final class FitCommand implements Callable<Integer> {
  private static final double USUAL_LEVEL = 0.05;

  @Parameters(
      paramLabel = "CONFIG",
      description = "The config file, such as configs/fit-candidates.json.")
  @Nullable Path configFile;

  @Mixin TableOptions table = new TableOptions();
  @Mixin RunOptions options = new RunOptions();

  @Override
  public Integer call() {
    Config config = Config.of(configFile);
    config.override(table.json(), "trees");
    boolean system = config.root().find("components").isPresent();
    try (Run run =
        system
            ? new Run(options, config, "trees", "model", "components", "totals", "fit", "predict")
            : new Run(options, config, "trees", "model", "candidates", "fit", "predict")) {
      TreeTable trees =
          run.timed("reading", () -> TreesBlock.read(config.root().get("trees"), run));
      Setting settings = config.block("fit");
      if (system) {
        fitSystem(run, settings.allow("shared"), trees);
      } else {
        fitOne(run, settings.allow("method", "stepwise", "by", "furnival"), trees);
      }
      return run.finish();
    }
  }

  static Estimation estimation(Setting settings, Candidate candidate) {
    Estimation asked =
        settings
            .find("method")
            .map(value -> value.choice(List.of(Estimation.values())))
            .orElse(Estimation.REML);
    return candidate.random().isPresent() ? asked : Estimation.ML;
  }

  /** Reads models that each take the top-level {@code model} block as their default. */
  private static Map<String, Candidate> variations(
      Setting root, String key, boolean keyIsResponse) {
    Map<String, Candidate> candidates = new LinkedHashMap<>();
    root.get(key)
        .entries()
        .forEach(
            (name, block) ->
                candidates.put(
                    name,
                    Candidate.read(
                        block.changed(
                            own -> {
                              if (keyIsResponse) {
                                own.put("response", name);
                              }
                              root.find("model")
                                  .ifPresent(
                                      defaults ->
                                          defaults
                                              .entries()
                                              .forEach(
                                                  (field, value) ->
                                                      own.putIfAbsent(field, value.json())));
                            }))));
    return candidates;
  }

  private static void fitOne(Run run, Setting settings, TreeTable all) {
    Setting root = run.config().root();
    Optional<Ranking> ranking =
        root.find("candidates")
            .map(
                block ->
                    run.timed(
                        "fitting",
                        () ->
                            block.within(
                                () -> Ranking.of(variations(root, "candidates", false), all))));
    Candidate candidate =
        ranking
            .map(each -> each.entries().get(0).candidate())
            .orElseGet(() -> Candidate.read(root.get("model")));
    TreeTable trees = ranking.map(Ranking::trees).orElse(all);
    Estimation estimation = estimation(settings, candidate);
    Optional<Stepwise> stepwise =
        settings
            .find("stepwise")
            .filter(value -> !value.isFlag() || value.flag())
            .map(
                value ->
                    run.timed(
                        "fitting",
                        () ->
                            Stepwise.reduce(
                                candidate,
                                trees,
                                value.isFlag() ? USUAL_LEVEL : value.number(),
                                estimation)));
    Fit fit =
        stepwise
            .map(Stepwise::fit)
            .orElseGet(() -> run.timed("fitting", () -> Fit.run(candidate, trees, estimation)));
    BiomassModel model = fit.model();
    String verdict =
        "Fitted "
            + model.spec().response()
            + " = "
            + model.spec().equation()
            + " to "
            + Words.count(fit.trees().size(), "tree")
            + " by "
            + fit.estimation().name()
            + "."
            + ranking.map(FitCommand::choice).orElse("")
            + stepwise.map(FitCommand::dropped).orElse("");
    run.account(fit.trees().table(), fit.trees().columns());
    run.answer(verdict);
    run.publish("coefficients.csv", "Coefficients", FitSections.coefficients(List.of(model)));
    Map<String, Double> statistics = new LinkedHashMap<>(fit.statistics());
    settings
        .find("furnival")
        .map(size -> size.text(text -> FurnivalWeight.of(fit, Formula.parse(text))))
        .ifPresent(
            best -> {
              statistics.put("furnival_best_power", best.power());
              statistics.put("furnival_best", best.index());
            });
    run.publish(
        "statistics.csv",
        "Statistics of the fit",
        FitSections.statistics(Map.of(model.spec().response(), statistics)));
    model
        .randomEffects()
        .ifPresent(
            effects -> {
              run.publish(
                  "random-covariance.csv",
                  "Covariance between groups",
                  FitSections.matrix("parameter", effects.covariance()));
              run.writeCsv("group-effects.csv", FitSections.groupEffects(effects));
            });
    compare(run, settings, ranking, fit);
    run.warn(fit.warnings());
    finish(run, ModelSystem.of(model), List.of(fit), fit.trees().table(), verdict);
  }

  private static String choice(Ranking ranking) {
    String byAic = ranking.entries().get(0).name();
    String byBic =
        Collections.min(ranking.entries(), Comparator.comparingDouble(Ranking.Entry::bic)).name();
    return " AIC chose the candidate '"
        + byAic
        + "'"
        + (byAic.equals(byBic) ? ", as does BIC." : "; BIC prefers '" + byBic + "'.");
  }

  private static String dropped(Stepwise stepwise) {
    return stepwise.dropped().isEmpty()
        ? " No term could be dropped."
        : " Dropped in turn: "
            + Words.list(
                stepwise.dropped().stream()
                    .map(term -> term.name() + " (p = " + Words.number(term.p(), 2) + ")")
                    .toList(),
                20)
            + ".";
  }

  private static void compare(Run run, Setting settings, Optional<Ranking> ranking, Fit fit) {
    List<NestedTest> tests = new ArrayList<>();
    ranking.ifPresent(
        all -> {
          run.publish(
              "candidates.csv",
              "Candidates, all by ML on the response's own scale",
              FitSections.candidates(all));
          all.failures()
              .forEach(
                  (name, reason) ->
                      run.warn(List.of("The candidate '" + name + "' was not ranked: " + reason)));
          tests.addAll(all.tests());
        });
    settings
        .find("by")
        .ifPresent(
            column -> {
              StandFits stands = column.text(name -> StandFits.of(fit, name));
              run.writeCsv("stands.csv", FitSections.stands(stands, column.text()));
              run.answer(
                  "Separate fits by "
                      + column.text()
                      + (stands.aicGain() > 0 ? " lower" : " raise")
                      + " the AIC by "
                      + Words.number(Math.abs(stands.aicGain()))
                      + ".");
              run.warn(
                  stands.skipped().isEmpty()
                      ? List.of()
                      : List.of(
                          "Left out of the comparison by "
                              + column.text()
                              + ", for too few trees or no fit: "
                              + Words.list(stands.skipped(), 10)
                              + "."));
              tests.add(stands.test());
            });
    if (!tests.isEmpty()) {
      run.publish("tests.csv", "Tests of nested models", FitSections.tests(tests));
    }
  }

  private static void fitSystem(Run run, Setting settings, TreeTable trees) {
    Setting root = run.config().root();
    List<Candidate> components = List.copyOf(variations(root, "components", true).values());
    Set<String> shared = Set.copyOf(settings.find("shared").map(Setting::texts).orElse(List.of()));
    SystemFit fit =
        run.timed(
            "fitting",
            () ->
                root.get("components")
                    .within(
                        () ->
                            SystemFit.run(
                                components,
                                run.config().block("totals").entries(Setting::texts),
                                shared,
                                trees)));
    ModelSystem system = fit.system();
    String verdict =
        "Fitted "
            + String.join(", ", system.responses())
            + " together to "
            + Words.count(fit.trees().size(), "tree")
            + ".";
    run.account(
        fit.trees(),
        Stream.concat(system.predictors().stream(), system.responses().stream()).toList());
    run.answer(verdict);
    run.publish("coefficients.csv", "Coefficients", FitSections.coefficients(system.components()));
    run.publish(
        "residual-correlation.csv",
        "Correlation of residuals",
        FitSections.matrix("component", system.residualCorrelation()));
    Map<String, Map<String, Double>> statistics = new LinkedHashMap<>();
    fit.separate()
        .forEach(
            (response, alone) -> {
              statistics.put(response, alone.statistics());
              run.warn(
                  alone.warnings().stream().map(warning -> response + ": " + warning).toList());
            });
    run.publish(
        "statistics.csv",
        "Statistics of each equation on its own",
        FitSections.statistics(statistics));
    if (!fit.additivity().isEmpty()) {
      run.publish(
          "additivity.csv",
          "Additivity: T1 is the total's own equation, T2 the sum of all parts, T3 that of"
              + " subtotals",
          FitSections.additivity(fit.additivity()));
    }
    finish(run, system, fit.separate().values(), fit.trees(), verdict);
  }

  private static void finish(
      Run run, ModelSystem system, Collection<Fit> fits, TreeTable trees, String verdict) {
    run.writeModel("model.json", system);
    PredictStep prediction = PredictStep.after(run);
    Predictor predictor = prediction.predictor(ModelChoice.of(system));
    prediction.predict(predictor);
    run.report(
        "Fit",
        verdict,
        report -> {
          FitSections.addBands(report, predictor, trees);
          prediction.addTo(report);
        },
        report -> FitSections.addEvidence(report, predictor, fits, trees));
  }
}
