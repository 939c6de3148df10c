package io.treemass.cli;

import io.treemass.model.BiomassModel;
import io.treemass.model.ModelSpec;
import io.treemass.model.formula.Formula;
import io.treemass.model.json.Setting;
import io.treemass.prediction.Inventory;
import io.treemass.prediction.ModelChoice;
import io.treemass.priors.WoodDensities;
import io.treemass.priors.WoodDensity;
import io.treemass.regression.HeightModel;
import io.treemass.tables.Plausibility;
import io.treemass.tables.Spelling;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Variable;
import io.treemass.tables.Words;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** Makes an inventory of a table and a {@code predict} block: areas, densities, heights, errors. */
final class InventoryBlock {
  /** The keys that this reads. */
  static final List<String> KEYS =
      List.of("area", "plots", "stratum_areas", "measurement_sd", "plot_sd", "heights");

  private InventoryBlock() {}

  static Inventory read(TreeTable table, Setting block, ModelChoice models, Run run) {
    List<String> predictors = models.predictors(table);
    TreeTable trees = block.apply("area", table, (before, area) -> withArea(before, area));
    if (predictors.contains("density")
        && (!trees.has("density") || trees.text("density").contains(""))
        && (trees.has("species") || trees.has("genus"))) {
      trees = withDensities(trees, run);
    }
    Optional<BiomassModel> heights =
        predictors.contains("h") ? heights(trees, block, run) : Optional.empty();
    List<String> measured =
        Stream.concat(
                predictors.stream().filter(name -> heights.isEmpty() || !name.equals("h")),
                heights.stream().flatMap(model -> model.predictors().stream()))
            .distinct()
            .toList();
    if (models.systems().size() == 1) {
      trees.complete(measured).requireTrees();
    }
    List<String> used =
        Stream.of(
                measured,
                Stream.of("h", "area", "per_ha")
                    .filter(trees::has)
                    .filter(name -> !name.equals("h") || predictors.contains(name))
                    .toList())
            .flatMap(List::stream)
            .distinct()
            .toList();
    run.warn(Plausibility.check(trees, used));
    run.account(trees, used);
    Inventory inventory = Inventory.of(trees);
    inventory = heights.map(inventory::withHeights).orElse(inventory);
    inventory =
        block.apply(
            "plots", inventory, (before, list) -> before.withPlots(TreesBlock.read(list, run)));
    inventory =
        block.apply(
            "stratum_areas",
            inventory,
            (before, areas) -> before.withStratumAreas(areas.entries(Setting::number)));
    if (trees.has("h_sd")
        && block.find("measurement_sd").flatMap(errors -> errors.find("h")).isEmpty()) {
      inventory = inventory.withMeasurementError("h", Formula.name("h_sd"));
      run.answer("The column h_sd gives the sd of each height.");
    }
    return withErrors(
        inventory,
        block,
        Stream.concat(predictors.stream(), measured.stream()).distinct().toList(),
        run);
  }

  private static TreeTable withArea(TreeTable trees, Setting area) {
    if (!(area.number() > 0) || trees.has("area") || trees.has("per_ha")) {
      throw area.problem(
          "must be the positive area of every plot in ha, for a table without an area or per_ha"
              + " column.");
    }
    return trees.with("area", DoubleStream.generate(area::number).limit(trees.size()).toArray());
  }

  private static TreeTable withDensities(TreeTable trees, Run run) {
    TreeTable filled = RecipeBlock.densities(run).attach(trees);
    Map<String, Long> counts =
        filled.text(WoodDensities.LEVEL).stream()
            .collect(Collectors.groupingBy(level -> level, TreeMap::new, Collectors.counting()));
    run.answer(
        "Wood densities by level of match: "
            + counts.entrySet().stream()
                .map(each -> each.getKey() + " " + each.getValue())
                .collect(Collectors.joining(", "))
            + ".");
    String unknown = WoodDensity.Level.TABLE.toString();
    // A row without a diameter gets no prediction, or marks an empty plot.
    TreeTable sized = filled.has("d") ? filled.complete(List.of("d")) : filled;
    List<String> levels = sized.text(WoodDensities.LEVEL);
    TreeTable unmatched = sized.keep(i -> levels.get(i).equals(unknown), "matched");
    if (unmatched.size() > 0 && trees.has("species")) {
      run.warn(
          List.of(
              "No wood density is known for "
                  + Words.count(unmatched.size(), "tree")
                  + " ("
                  + Words.list(
                      unmatched.text("species").stream().distinct().map(Words::quote).toList(), 5)
                  + "). They get the mean of the others, with a wide error."));
    }
    return filled;
  }

  private static Optional<BiomassModel> heights(TreeTable trees, Setting block, Run run) {
    Optional<Setting> choice = block.find("heights");
    if (choice.filter(value -> !value.isFlag()).isPresent()) {
      return choice.map(file -> ModelsBlock.open(file, run).components().get(0));
    } else if (!choice.map(Setting::flag).orElse(true) || !trees.has("h") || !trees.has("d")) {
      return Optional.empty();
    }
    TreeTable withDiameter = trees.complete(List.of("d"));
    int measured = withDiameter.complete(List.of("h")).size();
    if (measured == withDiameter.size() || measured < HeightModel.LEAST_HEIGHTS) {
      return Optional.empty();
    }
    HeightModel fit = run.timed("heights", () -> HeightModel.fit(trees));
    run.warn(fit.warnings());
    run.answer(
        "Missing heights come from a model fitted to "
            + Words.count(fit.model().provenance().trees(), "measured height")
            + ", with a residual sd of "
            + Words.percent(fit.model().mean(ModelSpec.SIGMA))
            + (fit.model().randomEffects().isPresent()
                ? " and each plot's own effects."
                : ", the same for all plots."));
    return Optional.of(fit.model());
  }

  private static Inventory withErrors(
      Inventory plain, Setting block, List<String> predictors, Run run) {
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
        run.warn(
            predictors.contains(name)
                ? List.of()
                : List.of("The model does not use " + name + ", so its error has no effect."));
        Formula sd = error.getValue().text(Formula::parse);
        inventory =
            key.equals("plot_sd")
                ? inventory.withPlotError(name, sd)
                : inventory.withMeasurementError(name, sd);
      }
    }
    return inventory;
  }
}
