package io.treemass.jobs.internal.inventory;

import io.treemass.jobs.internal.inputs.NamesBlock;
import io.treemass.jobs.internal.options.JobConfig;
import io.treemass.jobs.internal.results.Findings;
import io.treemass.jobs.internal.results.Reported;
import io.treemass.model.BiomassModel;
import io.treemass.model.formula.Formula;
import io.treemass.model.json.Setting;
import io.treemass.prediction.Inventory;
import io.treemass.prediction.ModelChoice;
import io.treemass.priors.Stem;
import io.treemass.priors.World;
import io.treemass.priors.WorldScope;
import io.treemass.tables.BadInputException;
import io.treemass.tables.Notice;
import io.treemass.tables.NoticeCode;
import io.treemass.tables.Plausibility;
import io.treemass.tables.ProblemCode;
import io.treemass.tables.Remedy;
import io.treemass.tables.Spelling;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Variable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads what a {@code predict} block says of one visit: its areas, plots, strata and errors. */
final class InventoryBlock {

  private static final String D = Variable.D.key();
  private static final String BASAL = Variable.BASAL_D.key();
  private static final String H = Variable.H.key();
  private static final String V = Variable.V.key();
  private static final String DENSITY = Variable.DENSITY.key();
  private static final String AREA = Variable.AREA.key();
  private static final String PER_HA = Variable.PER_HA.key();

  private InventoryBlock() {}

  /** Checks a table's columns as they were read against those that its models need. */
  static List<Notice> check(
      TreeTable table, List<String> needed, JobConfig config, ModelChoice models) {
    Findings findings = new Findings().notices(unchained(models, needed, table));
    boolean ofWorld = ForestBlock.isOfWorld(models);
    Setting block = config.block("predict");
    for (Notice doubt : table.notices()) {
      if (doubt.is(NoticeCode.PLOTS_MAY_RECUR)
          && (block.find(AREA).isPresent() || block.find("plots").isPresent())) {
        throw new BadInputException(
            ProblemCode.PLOTS_RECUR.of(doubt.text() + " Say which is right.", doubt.remedies()));
      }
    }
    if (takesSmallStems(models) && (!needed.contains(D) || table.has(D))) {
      Plausibility.requireSmallStems(table);
    }
    if (ForestBlock.takesDensities(models) || needed.contains(DENSITY)) {
      findings.notices(NamesBlock.check(table));
    }
    if (ofWorld) {
      Plausibility.requireNoneUnread(table, config.has(DENSITY) ? List.of(H) : List.of(H, DENSITY));
    }
    if (ForestBlock.takesDensities(models) || needed.contains(DENSITY)) {
      findings.notices(DensityColumn.check(table));
    }
    if (!ofWorld && !needed.contains(DENSITY) && block.find("models").isPresent()) {
      Stream.of(DENSITY, Variable.SPECIES.key())
          .filter(config::has)
          .forEach(
              key ->
                  findings.notice(
                      NoticeCode.UNUSED_KEY.of(
                          "No model reads a wood density, so the given " + key + " is not used.")));
    }
    return findings.notices();
  }

  /**
   * Takes a visit whose columns are complete, and what gives it its list of plots and its strata.
   */
  static Reported<Inventory> read(
      TreeTable trees,
      Optional<BiomassModel> heights,
      JobConfig config,
      ModelChoice models,
      Function<Inventory, Reported<Inventory>> design,
      boolean oneOfTwo) {
    Findings findings = new Findings();
    Setting block = config.block("predict");
    List<String> needed = models.predictors(trees);
    List<String> predictors = models.columns(trees);
    List<String> measured =
        Stream.concat(
                needed.stream().filter(name -> heights.isEmpty() || !name.equals(H)),
                heights.stream().flatMap(model -> model.predictors().stream()))
            .distinct()
            .toList();
    if (models.systems().size() == 1 && (!oneOfTwo || !isTreeless(trees))) {
      boolean anySize =
          takesSmallStems(models)
              && IntStream.range(0, trees.size())
                  .mapToObj(Stem.in(trees))
                  .anyMatch(Stem::isMeasured);
      if (!anySize
          && measured.contains(D)
          && isTreeless(trees)
          && IntStream.range(0, trees.size()).mapToObj(Stem.in(trees)).anyMatch(Stem::isMeasured)) {
        throw ProblemCode.NO_EQUATION.error(
            trees.name()
                + ": no stem has a diameter at breast height, which this model needs. The world"
                + " prior predicts stems from a basal diameter or a height.",
            Remedy.of("Use the world prior", "model", World.NAME));
      }
      trees
          .complete(measured.stream().filter(name -> !anySize || !name.equals(D)).toList())
          .requireTrees();
    }
    List<String> used = used(trees, measured, models);
    findings.notices(Plausibility.notices(trees, used));
    findings.account(trees, used);
    Inventory inventory = Inventory.of(trees);
    inventory = heights.map(inventory::withHeights).orElse(inventory);
    inventory = findings.take(design.apply(inventory));
    inventory =
        block.apply(
            "years", inventory, (before, years) -> before.withYearsSinceEarlier(years.number()));

    List<String> uncertain =
        Stream.concat(predictors.stream(), measured.stream()).distinct().toList();
    return findings
        .notices(inventory.notices())
        .with(
            findings.take(
                withErrors(findings.take(withHeightErrors(inventory, block)), block, uncertain)));
  }

  /** Returns the columns whose values count: some that must be there, and others if they are. */
  static List<String> used(TreeTable trees, List<String> measured, ModelChoice models) {
    return Stream.concat(
            measured.stream(),
            Stream.of(BASAL, H, V, AREA, PER_HA, DENSITY)
                .filter(trees::has)
                .filter(
                    name ->
                        !List.of(BASAL, H, V).contains(name)
                            || models.columns(trees).contains(name))
                .filter(name -> !name.equals(DENSITY) || ForestBlock.takesDensities(models)))
        .distinct()
        .toList();
  }

  /** Says why there is no figure per hectare, if there is none. */
  static Optional<Notice> lackOfArea(TreeTable trees) {
    boolean hasPlots = trees.has(Variable.PLOT.key());
    if (hasPlots && (trees.has(AREA) || trees.has(PER_HA))) {
      return Optional.empty();
    }
    return Optional.of(
        hasPlots
            ? NoticeCode.NO_AREA
                .of("Nothing gives the area of the plots, so there is no figure per hectare.")
                .with(
                    Stream.concat(
                            Stream.of(Remedy.toFillIn("Give the area of each plot", "area", "HA")),
                            Plausibility.areaColumns(trees).stream().limit(4))
                        .toList())
            : NoticeCode.NO_AREA
                .of("No column names the plots, so there is no figure per hectare.")
                .with(
                    Stream.concat(
                            Plausibility.plotColumns(trees).stream(),
                            Stream.of(trees.own(Remedy.anyColumn(Variable.PLOT.key()))))
                        .toList()));
  }

  /** Says that a model reads a column, not another model's prediction of the same quantity. */
  private static List<Notice> unchained(ModelChoice models, List<String> needed, TreeTable table) {
    List<Notice> notices = new ArrayList<>();
    for (String name : needed.stream().filter(models.quantities()::contains).toList()) {
      String cause =
          "model reads "
              + name
              + ", which another model predicts. The prediction of one model is never used as the"
              + " input of another";
      if (!table.has(name)) {
        throw new BadInputException(
            table.name()
                + ": a "
                + cause
                + ", so the table needs a column "
                + name
                + ". Add the measured values, or choose a model that does not read them.");
      }
      notices.add(
          NoticeCode.COLUMN_BESIDE_MODEL.of(
              "A "
                  + cause
                  + ": the first model uses the table's column, and so do any expansion factors."));
    }
    return notices;
  }

  private static Reported<Inventory> withHeightErrors(Inventory inventory, Setting block) {
    Findings findings = new Findings();
    if (!inventory.trees().has("h_sd")
        || block.find("measurement_sd").flatMap(errors -> errors.find(H)).isPresent()) {
      return findings.with(inventory);
    }
    return findings
        .note(
            NoticeCode.HEIGHT_ERRORS.of(
                "The column h_sd gives the sd of each height, and these errors are taken as"
                    + " independent. If the heights come from a curve, the error that they share is"
                    + " missing: leave the heights blank, or name the curve under \"heights\"."))
        .with(inventory.withPredictionError(H, Formula.name("h_sd")));
  }

  private static boolean isTreeless(TreeTable trees) {
    return trees.has(Variable.D.key()) && trees.complete(List.of(Variable.D.key())).size() == 0;
  }

  private static Reported<Inventory> withErrors(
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
        Formula sd =
            error
                .getValue()
                .text(
                    text ->
                        Formula.parse(
                            text.replaceFirst(
                                "^\\s*(\\d*\\.?\\d+)\\s*%\\s*$",
                                Matcher.quoteReplacement("`" + name + "`") + " * $1 / 100")));
        inventory =
            key.equals("plot_sd")
                ? inventory.withPlotError(name, sd)
                : inventory.withMeasurementError(name, sd);
      }
    }
    return findings.with(inventory);
  }

  private static boolean takesSmallStems(ModelChoice models) {
    return models.systems().stream()
        .flatMap(system -> system.components().stream())
        .anyMatch(WorldScope::takesSmallStems);
  }
}
