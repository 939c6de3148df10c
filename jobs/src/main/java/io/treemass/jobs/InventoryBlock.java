package io.treemass.jobs;

import io.treemass.model.BiomassModel;
import io.treemass.model.formula.Formula;
import io.treemass.model.json.Setting;
import io.treemass.prediction.Inventory;
import io.treemass.prediction.ModelChoice;
import io.treemass.tables.NoticeCode;
import io.treemass.tables.Plausibility;
import io.treemass.tables.Spelling;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Variable;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** Makes an inventory of a table and a {@code predict} block: areas, densities, heights, errors. */
final class InventoryBlock {
  /** The keys that this reads. */
  static final List<String> KEYS =
      List.of("area", "plots", "stratum_areas", "measurement_sd", "plot_sd", "heights");

  private static final String H = Variable.H.key();
  private static final String AREA = Variable.AREA.key();
  private static final String PER_HA = Variable.PER_HA.key();

  private InventoryBlock() {}

  /** Reads a visit. An earlier one is given the later, whose list of plots it shares. */
  static Found<Inventory> read(
      TreeTable table, Config config, ModelChoice models, Optional<Inventory> later) {
    Findings findings = new Findings();
    Setting block = config.block("predict");
    List<String> predictors = models.predictors(table);
    TreeTable trees =
        findings.take(
            DensitiesBlock.fill(
                block.apply("area", table, InventoryBlock::withArea), predictors, config));
    Optional<BiomassModel> heights =
        predictors.contains(H)
            ? findings.take(HeightsBlock.read(trees, config, later.flatMap(Inventory::heights)))
            : Optional.empty();
    List<String> measured =
        Stream.concat(
                predictors.stream().filter(name -> heights.isEmpty() || !name.equals(H)),
                heights.stream().flatMap(model -> model.predictors().stream()))
            .distinct()
            .toList();
    if (models.systems().size() == 1) {
      trees.complete(measured).requireTrees();
    }
    List<String> used =
        Stream.of(
                measured,
                Stream.of(H, AREA, PER_HA)
                    .filter(trees::has)
                    .filter(name -> !name.equals(H) || predictors.contains(name))
                    .toList())
            .flatMap(List::stream)
            .distinct()
            .toList();
    findings.notices(Plausibility.notices(trees, used));
    findings.account(trees, used);
    Inventory inventory = Inventory.of(trees);
    inventory = heights.map(inventory::withHeights).orElse(inventory);
    if (later.isEmpty()) {
      inventory =
          block.apply(
              "plots",
              inventory,
              (before, list) ->
                  before.withPlots(
                      findings.take(
                          TreesBlock.readPlots(list, PredictStep.source(config), trees, config))));
    }
    inventory =
        block.apply(
            "stratum_areas",
            inventory,
            (before, areas) -> before.withStratumAreas(areas.entries(Setting::number)));
    if (trees.has("h_sd")
        && block.find("measurement_sd").flatMap(errors -> errors.find(H)).isEmpty()) {
      inventory = inventory.withPredictionError(H, Formula.name("h_sd"));
      findings.note(
          NoticeCode.HEIGHT_ERRORS.of(
              "The column h_sd gives the sd of each height, independently of the others. If the"
                  + " heights come from a curve, its own error is missing: leave them blank, or"
                  + " name the curve under \"heights\"."));
    }
    List<String> uncertain =
        Stream.concat(predictors.stream(), measured.stream()).distinct().toList();
    return findings
        .notices(inventory.notices())
        .with(findings.take(withErrors(inventory, block, uncertain)));
  }

  private static TreeTable withArea(TreeTable trees, Setting area) {
    if (!(area.number() > 0) || trees.has(AREA) || trees.has(PER_HA)) {
      throw area.problem(
          "must be the positive area of every plot in ha, for a table without an area or per_ha"
              + " column.");
    }
    return trees.with(AREA, DoubleStream.generate(area::number).limit(trees.size()).toArray());
  }

  private static Found<Inventory> withErrors(
      Inventory plain, Setting block, List<String> predictors) {
    Findings findings = new Findings();
    Inventory inventory = plain;
    for (String key : List.of("measurement_sd", "plot_sd")) {
      for (Map.Entry<String, Setting> error :
          block.find(key).map(Setting::entries).orElse(Map.of()).entrySet()) {
        String name = error.getKey();
        if (!predictors.contains(name) && Variable.named(name).isEmpty()) {
          throw error
              .getValue()
              .problem("not a predictor of the model. " + Spelling.advice(name, predictors));
        }
        boolean movesAgeClasses =
            name.equals(Variable.AGE.key()) && block.find("bef").map(Setting::flag).orElse(false);
        if (!predictors.contains(name) && !movesAgeClasses) {
          findings.notice(
              NoticeCode.UNUSED_ERROR.of(
                  "The model does not use " + name + ", so its error has no effect."));
        }
        Formula sd = error.getValue().text(Formula::parse);
        inventory =
            key.equals("plot_sd")
                ? inventory.withPlotError(name, sd)
                : inventory.withMeasurementError(name, sd);
      }
    }
    return findings.with(inventory);
  }
}
