package io.treemass.cli;

import io.treemass.model.BiomassModel;
import io.treemass.model.ModelSystem;
import io.treemass.model.json.JsonText;
import io.treemass.model.json.Setting;
import io.treemass.prediction.ErrorBudget;
import io.treemass.prediction.Estimate;
import io.treemass.prediction.ExpansionFactors;
import io.treemass.prediction.Inventory;
import io.treemass.prediction.InventoryPrediction;
import io.treemass.prediction.ModelChoice;
import io.treemass.prediction.PredictionSettings;
import io.treemass.prediction.Predictor;
import io.treemass.prediction.TotalEstimate;
import io.treemass.report.ExpansionSections;
import io.treemass.report.InventorySections;
import io.treemass.report.Report;
import io.treemass.report.Table;
import io.treemass.tables.TreeTable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A config's {@code predict} block, for {@code predict} itself and after a model has been made. */
final class PredictStep {
  private static final List<String> KEYS =
      List.of(
          "trees",
          "models",
          "totals",
          "component_correlation",
          "tree_table",
          "budget",
          "bef",
          "earlier");

  /** A budget repeats the prediction for each source, so large inventories must ask for one. */
  private static final int MOST_TREES_FOR_BUDGET = 10_000;

  private static final int MOST_TOTALS_SHOWN = 40;

  private final Run run;
  private final Setting block;
  private final PredictionSettings settings;
  private final @Nullable TreeTable trees;
  private final List<Consumer<Report>> sections = new ArrayList<>();
  private String headline = "";

  private PredictStep(
      Run run, Setting block, PredictionSettings settings, @Nullable TreeTable trees) {
    this.run = run;
    this.block = block;
    this.settings = settings;
    this.trees = trees;
  }

  /** Reads the optional block before a model is made, so that its mistakes cost no time. */
  static PredictStep after(Run run) {
    Setting block = run.config().block("predict");
    block
        .find("models")
        .ifPresent(
            models -> {
              throw models.problem(
                  "this command predicts with the model that it makes. Remove \"models\", or run"
                      + " treemass predict.");
            });
    return run.config().root().find("predict").isPresent()
        ? read(run)
        : new PredictStep(run, block, PredictionSettings.defaults(), null);
  }

  static PredictStep read(Run run) {
    Setting root = run.config().root();
    Setting block = root.get("predict");
    PredictionSettings settings =
        PredictionSettings.read(
            block,
            Stream.concat(KEYS.stream(), InventoryBlock.KEYS.stream()).toArray(String[]::new));
    run.config()
        .override(
            JsonText.object().put("draws", settings.draws()).put("level", settings.level()),
            "predict");
    Setting source =
        block.find("trees").or(() -> root.find("trees")).orElseGet(() -> block.get("trees"));
    return new PredictStep(
        run, block, settings, run.timed("reading", () -> TreesBlock.read(source, run)));
  }

  /** Returns the standing trees, if the config names any. */
  Optional<TreeTable> trees() {
    return Optional.ofNullable(trees);
  }

  Predictor predictor(BiomassModel model) {
    return predictor(ModelChoice.of(ModelSystem.of(model)));
  }

  Predictor predictor(ModelChoice models) {
    return Predictor.of(models, settings, run.execution());
  }

  Inventory inventory(TreeTable table, Predictor predictor) {
    Inventory inventory =
        run.timed("preparing", () -> InventoryBlock.read(table, block, predictor.models(), run));
    run.warn(predictor.warnings(table));
    return inventory;
  }

  /** Predicts the trees, plots and totals, if the config names any trees. */
  void predict(Predictor predictor) {
    if (trees == null) {
      return;
    }
    Inventory inventory = inventory(trees, predictor);
    InventoryPrediction sums = run.timed("prediction", () -> predictor.sum(inventory));
    List<Consumer<Report>> treeSections =
        isOn("tree_table", true) ? TreeFile.write(predictor, inventory, run) : List.of();
    headline = InventorySections.headline(sums.headline(), settings.level());
    writePlots(sums, inventory.trees().has("stratum"));
    show("totals.csv", "Totals", sums.totals());
    run.answer(
        Stream.concat(Stream.of(headline), sums.assumptions().stream())
            .collect(Collectors.joining("\n")));
    run.warn(sums.warnings());
    sections.add(
        report -> {
          sums.assumptions().forEach(report::paragraph);
          InventorySections.addPlots(report, sums);
        });
    block
        .find("earlier")
        .ifPresent(
            source -> {
              Inventory earlier = inventory(TreesBlock.read(source, run), predictor);
              run.warn(
                  predictor.sum(earlier).warnings().stream()
                      .map(warning -> "In the earlier inventory: " + warning)
                      .toList());
              run.answer("Change since the earlier inventory:");
              show(
                  "change.csv",
                  "Change since the earlier inventory",
                  run.timed("change", () -> sums.changeSince(earlier)));
            });
    if (isOn("bef", false)) {
      expansionFactors(run.timed("bef", () -> block.get("bef").within(sums::expansionFactors)));
    }
    if (isOn("budget", inventory.trees().size() <= MOST_TREES_FOR_BUDGET)
        && sums.headline().se() > 0) {
      ErrorBudget budget = run.timed("budget", sums::budget);
      run.writeCsv("budget.csv", InventorySections.budget(budget));
      run.answer(InventorySections.advice(budget));
      sections.add(
          report ->
              InventorySections.addBudget(
                  report
                      .heading("Where the error comes from")
                      .table(InventorySections.budget(budget)),
                  budget));
    }
    sections.addAll(treeSections);
  }

  private boolean isOn(String key, boolean usual) {
    return block.find(key).map(Setting::flag).orElse(usual);
  }

  private void writePlots(InventoryPrediction sums, boolean withStratum) {
    List<String> header =
        List.of(
            "plot",
            "quantity",
            "unit",
            "trees",
            "mean",
            "sd",
            "lower",
            "median",
            "upper",
            "stratum");
    int width = header.size() - (withStratum ? 0 : 1);
    run.writeCsv(
        "plots.csv",
        header.subList(0, width),
        csv ->
            sums.plots()
                .forEach(
                    plot -> {
                      Estimate estimate = plot.estimate();
                      csv.row(
                          List.of(
                                  plot.plot(),
                                  plot.quantity(),
                                  plot.unit(),
                                  plot.trees(),
                                  estimate.mean(),
                                  estimate.sd(),
                                  estimate.lower(),
                                  estimate.median(),
                                  estimate.upper(),
                                  plot.stratum())
                              .subList(0, width));
                    }));
  }

  private void show(String file, String heading, List<TotalEstimate> totals) {
    run.writeCsv(file, InventorySections.totals(totals));
    Table shown =
        InventorySections.totals(
            totals.stream()
                .filter(row -> totals.size() <= MOST_TOTALS_SHOWN || row.stratum().equals("all"))
                .toList());
    run.answer(shown);
    sections.add(report -> report.heading(heading).table(shown));
  }

  private void expansionFactors(ExpansionFactors factors) {
    run.writeCsv("bef.csv", ExpansionSections.factors(factors.factors()));
    run.writeCsv("bef-schemes.csv", ExpansionSections.schemes(factors));
    List<Table> tables =
        new ArrayList<>(
            List.of(
                ExpansionSections.factors(
                    factors.factors().stream()
                        .filter(each -> !each.level().equals("plot"))
                        .toList()),
                ExpansionSections.schemes(factors)));
    factors
        .curve()
        .ifPresent(
            curve -> {
              tables.add(
                  Table.of("a", "a_se", "b", "b_se", "r2", "plots")
                      .row(
                          curve.a(),
                          curve.aSe(),
                          curve.b(),
                          curve.bSe(),
                          curve.r2(),
                          curve.plots()));
              run.writeCsv("bef-curve.csv", tables.get(2));
            });
    run.answer("Expansion factors, Mg/m3:");
    tables.forEach(run::answer);
    sections.add(
        report -> {
          tables.forEach(report.heading("Expansion factors, Mg/m³")::table);
          ExpansionSections.addFactors(report, factors);
        });
  }

  void addTo(Report report) {
    sections.forEach(section -> section.accept(report));
  }

  String headline() {
    return headline;
  }
}
