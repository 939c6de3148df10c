package io.treemass.jobs.internal.inventory;

import io.treemass.jobs.internal.inputs.SiteBlock;
import io.treemass.jobs.internal.inputs.WorldBlock;
import io.treemass.jobs.internal.options.JobConfig;
import io.treemass.jobs.internal.results.CsvTable;
import io.treemass.jobs.internal.results.EquationCsv;
import io.treemass.jobs.internal.results.Finding;
import io.treemass.jobs.internal.results.Findings;
import io.treemass.jobs.internal.results.InventoryCsv;
import io.treemass.jobs.internal.results.Phase;
import io.treemass.jobs.internal.results.TreeCsv;
import io.treemass.model.Quantity;
import io.treemass.model.json.Setting;
import io.treemass.prediction.Change;
import io.treemass.prediction.ErrorBudget;
import io.treemass.prediction.Inventory;
import io.treemass.prediction.InventoryPrediction;
import io.treemass.prediction.InventoryPrediction.Analysis;
import io.treemass.prediction.Predictor;
import io.treemass.prediction.SpeciesEstimate;
import io.treemass.prediction.UsedValues;
import io.treemass.priors.CarbonFraction;
import io.treemass.report.AuditSection;
import io.treemass.report.EstimateSections;
import io.treemass.report.InventorySections;
import io.treemass.report.MonitoringSections;
import io.treemass.tables.Notice;
import io.treemass.tables.Variable;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Predicts an inventory, with all that its {@code predict} block asks for. */
final class InventoryStep {
  /** A budget simulates each tree again for each source, so large inventories must ask for one. */
  private static final int MOST_TREES_FOR_BUDGET = 10_000;

  private final PredictStep step;
  private final JobConfig config;
  private final Predictor predictor;
  private final Findings findings = new Findings();
  private final ForestBlock forest;
  private final Inventory inventory;
  private final Set<Analysis> analyses;
  private final InventoryPrediction sums;
  private final EstimateSections sections;

  InventoryStep(PredictStep step, Predictor predictor) {
    this.step = step;
    this.predictor = predictor;
    config = step.config();
    forest = step.forest(predictor);
    inventory = findings.take(step.inventory(forest, predictor, true));
    analyses = EnumSet.of(Analysis.SPECIES, Analysis.OTHER_SITE);
    analyses.addAll(MonitoringStep.analyses(config));
    if (isOn("budget", inventory.trees().size() <= MOST_TREES_FOR_BUDGET)) {
      analyses.add(Analysis.BUDGET);
    }
    if (isOn("bef", false)) {
      analyses.add(Analysis.EXPANSION_FACTORS);
    }
    sums = Phase.PREDICTION.timed(this::sum);
    sections = EstimateSections.of(sums, step.settings().level());
  }

  private InventoryPrediction sum() {
    InventoryPrediction all =
        predictor.sum(inventory).prepare(analyses, MonitoringStep.breakdowns(config));
    all.totals();
    return all;
  }

  Findings run() {
    addTotals();
    if (sums.totals().stream()
        .noneMatch(row -> row.measure().basis() == Quantity.Basis.PER_HECTARE)) {
      InventoryBlock.lackOfArea(inventory.trees())
          .ifPresent(
              notice -> findings.note(notice).answer(report -> report.paragraph(notice.text())));
    }
    Optional<Change> change = Phase.CHANGE.timed(sums::change);
    change.ifPresent(this::addChange);
    findings.add(StatementBlock.apply(config, sums, change));
    findings.add(
        Phase.CHANGE.timed(
            new MonitoringStep(config, sums, MonitoringSections.of(sums, step.settings().level()))
                ::run));
    if (VisitSeries.isAsked(config)) {
      findings.add(
          Phase.SERIES.timed(
              () -> SeriesStep.run(step, forest, predictor, inventory, sums, findings.notices())));
    }
    findings.add(ChoicesStep.run(step, predictor, inventory, sums));
    List<SpeciesEstimate> species = Phase.SPECIES.timed(sums::species);
    findings.answer(sections::addPlots).answer(report -> sections.addSpecies(report, species));
    if (!species.isEmpty()) {
      findings.table("species.csv", InventoryCsv.species(species));
    }
    Setting block = config.block("predict");
    if (analyses.contains(Analysis.EXPANSION_FACTORS)) {
      findings.add(
          InventoryTables.expansionFactors(
              Phase.BEF.timed(() -> block.get("bef").within(sums::expansionFactors))));
    }
    Optional<ErrorBudget> budget =
        analyses.contains(Analysis.BUDGET) && sums.answer().se() > 0
            ? Optional.of(Phase.BUDGET.timed(sums::budget))
            : Optional.empty();
    budget.map(each -> InventoryTables.budget(each, change.isPresent())).ifPresent(findings::add);
    findings.add(SiteBlock.fellingAdvice(predictor, sums, budget, change.isPresent()));
    findings.add(
        WorldBlock.secondOpinion(
            predictor.models(), inventory, predictor.settings(), config, step.execution()));
    UsedValues values = sums.values();
    if (isOn("tree_table", true)) {
      findings.add(
          new Finding.Streamed(
              folder ->
                  Phase.PREDICTION.timed(
                      () -> new TreeFile(predictor, inventory, sums, values).run(folder))));
      sums.remeasurement()
          .ifPresent(each -> findings.table(TreeCsv.ofEarlier(each).table(unused -> {})));
    }
    AuditSection audit = AuditSection.of(predictor, inventory, sums, values);
    if ((values.anyOffTheEquation()
            || predictor.models().systems().stream()
                .flatMap(system -> system.components().stream())
                .anyMatch(
                    model -> model.hierarchy().isPresent() || model.randomEffects().isPresent()))
        && isOn("tree_table", true)) {
      findings.table(
          new CsvTable(
              "equations-used.csv",
              EquationCsv.equations(List.of()).header(),
              rows -> EquationCsv.equations(audit.equations()).values().forEach(rows)));
    }
    return findings.evidence(
        report ->
            audit.add(report, block.find("carbon_fraction").map(CarbonFraction::read), species));
  }

  private void addTotals() {
    Notice site = Phase.COMPARISON.timed(sums::siteComparison);
    List<Notice> notices = PredictStep.ofThisUse(sums.notices(), predictor, inventory);
    List<String> assumptions =
        Stream.concat(
                Stream.of(site),
                notices.stream().filter(notice -> notice.severity() == Notice.Severity.NOTE))
            .map(Notice::text)
            .toList();
    String headline =
        InventorySections.headline(sums.headline(), step.settings().level())
            + sums.missingStems().map(text -> "\n" + text).orElse("");
    findings
        .add(new Finding.Sums(sums))
        .table(InventoryCsv.plots(sums, inventory.trees().has(Variable.STRATUM.key())))
        .add(InventoryTables.totals("totals.csv", sums.totals()))
        .say(
            Stream.concat(Stream.of(headline), assumptions.stream())
                .collect(Collectors.joining("\n")))
        .notice(site)
        .notices(notices)
        .lead(sections.answer() + sums.missingStems().map(text -> " " + text).orElse(""))
        .answer(
            report -> {
              sections.addTotals(report, "The estimate", sums.totals());
              report.subheading("What was assumed").bullets(assumptions);
            });
  }

  private void addChange(Change change) {
    Notice site = sums.answerAtOtherSite();
    Stream.of(site).filter(each -> !each.text().isEmpty()).forEach(findings::notice);
    findings
        .notices(change.notices())
        .say("Change since the earlier inventory:")
        .add(InventoryTables.totals("change.csv", change.totals()))
        .say(site.text())
        .lead(sections.answer(change.totals()))
        .answer(
            report -> {
              sections.addTotals(report, "Change since the earlier inventory", change.totals());
              report.paragraph(site.text());
            });
    findings.add(
        MonitoringStep.parts(
            sums.remeasurement().orElseThrow(),
            change.totals(),
            change.notices(),
            MonitoringSections.of(sums, step.settings().level())));
  }

  private boolean isOn(String key, boolean usual) {
    return config.block("predict").find(key).map(Setting::flag).orElse(usual);
  }
}
