package io.treemass.jobs.internal.commands;

import io.treemass.jobs.internal.inputs.KnowledgeBlock;
import io.treemass.jobs.internal.inputs.ModelsBlock;
import io.treemass.jobs.internal.inventory.PredictStep;
import io.treemass.jobs.internal.options.JobConfig;
import io.treemass.jobs.internal.results.Findings;
import io.treemass.jobs.internal.results.InventoryCsv;
import io.treemass.jobs.internal.results.MonitoringCsv;
import io.treemass.jobs.internal.results.Phase;
import io.treemass.jobs.options.OptionCatalogue;
import io.treemass.model.Execution;
import io.treemass.model.json.Setting;
import io.treemass.prediction.Inventory;
import io.treemass.prediction.InventoryPrediction;
import io.treemass.prediction.Predictor;
import io.treemass.prediction.Standard;
import io.treemass.priors.Taxa;
import io.treemass.report.PlanSection;
import io.treemass.report.SurveySection;
import io.treemass.report.Table;
import io.treemass.tables.Notice;
import io.treemass.tables.Variable;
import io.treemass.tables.Words;
import io.treemass.validation.FellingPlan;
import io.treemass.validation.SurveyPlan;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Says how much more felled trees would narrow an inventory's interval, and which, and what survey
 * a target needs.
 */
public final class PlanJob implements Task {
  private static final int USUAL_CORES = 10;

  /** In fewer draws, chance alone would seem to explain much of the models' error. */
  private static final int LEAST_DRAWS = 4000;

  private static final List<Integer> USUAL_COUNTS = List.of(5, 10, 20, 40, 80);

  @Override
  public String command() {
    return "plan";
  }

  @Override
  public List<String> ignored(JobConfig config) {
    return ModelsBlock.ignored(config);
  }

  @Override
  public Findings run(JobConfig config, Execution execution) {
    Findings findings = new Findings();

    List<Integer> counts =
        config
            .block("plan")
            .allow(OptionCatalogue.keysIn("plan"))
            .find("fell")
            .map(list -> list.list().stream().map(count -> (int) count.whole(1, 10_000)).toList())
            .filter(list -> !list.isEmpty())
            .orElse(USUAL_COUNTS);
    Optional<Double> target = config.block("plan").find("target").map(PlanJob::share);
    PredictStep prediction = findings.take(PredictStep.read(config, execution));
    Predictor asked = findings.take(prediction.predictor());
    Predictor predictor =
        target.isEmpty()
            ? asked
            : asked.with(
                asked.settings().withDraws(Math.max(LEAST_DRAWS, asked.settings().draws())));
    Inventory inventory = findings.take(prediction.inventory(predictor, false));
    FellingPlan plan =
        Phase.PLANNING.timed(
            () ->
                FellingPlan.of(
                    predictor,
                    inventory,
                    counts,
                    KnowledgeBlock.coreError(config),
                    KnowledgeBlock.volumeError(config)));
    FellingPlan.Choice first = plan.best(1);
    boolean ofBases = FellingPlan.isOfBases(inventory.trees());
    InventoryPrediction now = Phase.COMPARISON.timed(() -> predictor.sum(inventory));
    Notice site = Phase.COMPARISON.timed(now::siteComparison);
    String verdict =
        "The "
            + PlanSection.subject(plan, now.weightedSum())
            + " is now known to "
            + Words.plusMinus(plan.mean(), plan.options().get(0).width())
            + ", as a "
            + Words.percent(predictor.settings().level())
            + " interval that leaves out the error of sampling plots. Felling "
            + first.trees()
            + " trees should make that "
            + Words.plusMinus(plan.mean(), first.width())
            + ". The best choice has more trees of "
            + plan.classes().get(first.byClass().indexOf(Collections.max(first.byClass())))
            + (ofBases ? " cm at the base" : " cm")
            + " than of any other size, and plan.csv compares it with other choices."
            + PlanSection.withoutFelling(
                plan, counts.contains(USUAL_CORES) ? USUAL_CORES : first.trees())
            + (config.has(Variable.SPECIES.key())
                    && Taxa.names(inventory.trees()).isEmpty()
                    && plan.standing(FellingPlan.STANDING.get(0), first.trees()).isEmpty()
                ? " To compare cores and stem volumes too, give the trees a column of species."
                : "");
    target.ifPresent(share -> findings.add(survey(prediction, predictor, plan, share)));
    Table shown = PlanSection.choices(plan);
    findings
        .table("plan.csv", InventoryCsv.plan(plan))
        .say(shown)
        .answer(
            report ->
                report
                    .heading(
                        "Expected uncertainty, and the trees from each class of "
                            + (ofBases ? "basal diameter" : "diameter"))
                    .table(shown));
    findings.say(verdict + " Take each tree from a different stand.");
    return findings
        .note(site)
        .verdict(target.isPresent() ? "Survey plan" : "Felling plan", verdict)
        .answer(report -> PlanSection.addPlan(report.paragraph(site.text()), plan))
        .evidence(report -> ModelsBlock.describe(predictor.models(), report));
  }

  /** Reads 10%, 10 or 0.1. */
  private static double share(Setting target) {
    Matcher number =
        Pattern.compile("±?\\s*(\\d*\\.?\\d+)\\s*(%?)").matcher(target.json().asText().strip());
    double value = number.matches() ? Double.parseDouble(number.group(1)) : Double.NaN;
    double share = value > 0 && value < 1 && number.group(2).isEmpty() ? value : value / 100;
    if (!(share > 0 && share < 1)) {
      throw target.problem(
          "must be a half-width between 0 and 100 % of the estimate, such as 10%.");
    }
    return share;
  }

  private static Findings survey(
      PredictStep step, Predictor predictor, FellingPlan felling, double target) {
    Findings findings = new Findings();
    Inventory inventory = findings.take(step.inventory(predictor, true));
    List<Standard> standards = step.standards();
    SurveyPlan plan =
        Phase.PLANNING.timed(
            () ->
                SurveyPlan.of(
                    predictor,
                    inventory,
                    felling,
                    target,
                    standards.stream()
                        .filter(each -> standards.size() == 1 || each.countsSamplingAlone())
                        .findFirst()));
    findings.notices(plan.notices());
    SurveySection section = new SurveySection(plan);
    return findings
        .table("design.csv", MonitoringCsv.design(plan))
        .say(section.answer())
        .lead(section.answer())
        .answer(section::add);
  }
}
