package io.treemass.jobs.internal.commands;

import io.treemass.jobs.internal.fitting.FittedModel;
import io.treemass.jobs.internal.fitting.Publication;
import io.treemass.jobs.internal.fitting.UsualFit;
import io.treemass.jobs.internal.inputs.CandidateBlocks;
import io.treemass.jobs.internal.inputs.TreesBlock;
import io.treemass.jobs.internal.options.JobConfig;
import io.treemass.jobs.internal.results.Findings;
import io.treemass.jobs.internal.results.FitCsv;
import io.treemass.jobs.internal.results.Phase;
import io.treemass.model.BiomassModel;
import io.treemass.model.Execution;
import io.treemass.model.ModelSystem;
import io.treemass.model.formula.Formula;
import io.treemass.model.json.Setting;
import io.treemass.regression.Candidate;
import io.treemass.regression.Estimation;
import io.treemass.regression.Fit;
import io.treemass.regression.FurnivalWeight;
import io.treemass.regression.NestedTest;
import io.treemass.regression.Ranking;
import io.treemass.regression.StandFits;
import io.treemass.regression.Stepwise;
import io.treemass.tables.NoticeCode;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Words;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Fits one equation or mixed model, perhaps the best of several. */
public final class FitJob implements Task {
  private static final double USUAL_LEVEL = 0.05;

  @Override
  public String command() {
    return "fit";
  }

  @Override
  public List<String> ignored(JobConfig config) {
    return List.of("totals");
  }

  @Override
  public List<String> modelFiles() {
    return List.of(JobConfig.MODEL_FILE);
  }

  @Override
  public Findings run(JobConfig given, Execution execution) {
    Findings findings = new Findings();
    JobConfig config =
        given.has("model") || given.has("candidates")
            ? given
            : findings.take(UsualFit.of(given, execution));
    Setting root = config.root();
    TreeTable all = findings.take(TreesBlock.forFit(config));
    Setting settings = config.block("fit").allow("method", "stepwise", "by", "furnival");
    Optional<Ranking> ranking =
        root.find("candidates")
            .map(
                block ->
                    Phase.FITTING.timed(
                        () ->
                            block.within(
                                () -> Ranking.of(CandidateBlocks.candidates(config), all))));
    Candidate candidate =
        ranking
            .map(each -> each.entries().get(0).candidate())
            .orElseGet(() -> Candidate.read(root.get("model")));
    TreeTable trees = ranking.map(Ranking::trees).orElse(all);
    Estimation estimation = CandidateBlocks.estimation(settings, candidate);
    Optional<Stepwise> stepwise =
        settings
            .find("stepwise")
            .filter(value -> !value.isFlag() || value.flag())
            .map(
                value ->
                    Phase.FITTING.timed(
                        () ->
                            Stepwise.reduce(
                                candidate,
                                trees,
                                value.isFlag() ? USUAL_LEVEL : value.number(),
                                estimation)));
    Fit fit =
        stepwise
            .map(Stepwise::fit)
            .orElseGet(() -> Phase.FITTING.timed(() -> Fit.run(candidate, trees, estimation)));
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
            + ranking.map(FitJob::choice).orElse("")
            + stepwise.map(FitJob::dropped).orElse("");
    findings.account(fit.trees().table(), fit.trees().columns());
    findings
        .say(verdict)
        .verdict("Fit" + Publication.taxa(fit.trees().table(), model, " for "), verdict);
    Findings tables =
        FittedModel.coefficients(List.of(model), fit.trees().table())
            .add(statistics(fit, settings))
            .add(compare(settings, ranking, fit));
    return findings
        .notices(fit.notices())
        .add(
            FittedModel.of(
                ModelSystem.of(model),
                List.of(fit),
                fit.trees().table(),
                tables,
                config,
                execution));
  }

  private static Findings statistics(Fit fit, Setting settings) {
    Findings findings = new Findings();
    BiomassModel model = fit.model();
    Map<String, Double> statistics = new LinkedHashMap<>(fit.statistics());
    settings
        .find("furnival")
        .map(size -> size.text(text -> FurnivalWeight.of(fit, Formula.parse(text))))
        .ifPresent(
            best -> {
              statistics.put("furnival_best_power", best.power());
              statistics.put("furnival_best", best.index());
            });
    findings.show(
        "statistics.csv",
        "Statistics of the fit",
        FitCsv.statistics(Map.of(model.spec().response(), statistics)));
    model
        .randomEffects()
        .ifPresent(
            effects -> {
              findings.show(
                  "random-covariance.csv",
                  "Covariance between groups",
                  FitCsv.matrix("parameter", effects.covariance()));
              findings.table("group-effects.csv", FitCsv.groupEffects(effects));
            });
    return findings;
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

  private static Findings compare(Setting settings, Optional<Ranking> ranking, Fit fit) {
    Findings findings = new Findings();
    List<NestedTest> tests = new ArrayList<>();
    ranking.ifPresent(
        all -> {
          findings.show(
              "candidates.csv",
              "Candidates, all by ML on the response's own scale",
              FitCsv.candidates(all));
          all.failures()
              .forEach(
                  (name, reason) ->
                      findings.notice(
                          NoticeCode.FITS_FAILED.of(
                              "The candidate '" + name + "' was not ranked: " + reason)));
          tests.addAll(all.tests());
        });
    settings
        .find("by")
        .ifPresent(
            column -> {
              StandFits stands = column.text(name -> StandFits.of(fit, name));
              findings.table("stands.csv", FitCsv.stands(stands, column.text()));
              findings.say(
                  "Separate fits by "
                      + column.text()
                      + (stands.aicGain() > 0 ? " lower" : " raise")
                      + " the AIC by "
                      + Words.number(Math.abs(stands.aicGain()))
                      + ".");
              if (!stands.skipped().isEmpty()) {
                findings.notice(
                    NoticeCode.FITS_FAILED.of(
                        "Left out of the comparison by "
                            + column.text()
                            + ", for too few trees or no fit: "
                            + Words.list(stands.skipped(), 10)
                            + "."));
              }
              tests.add(stands.test());
            });
    if (!tests.isEmpty()) {
      findings.show("tests.csv", "Tests of nested models", FitCsv.tests(tests));
    }
    return findings;
  }
}
