package io.treemass.jobs.internal.inventory;

import io.treemass.jobs.internal.inputs.DensitiesBlock;
import io.treemass.jobs.internal.inputs.ModelsBlock;
import io.treemass.jobs.internal.inputs.SavedLayout;
import io.treemass.jobs.internal.inputs.SheetBlock;
import io.treemass.jobs.internal.inputs.SheetRules;
import io.treemass.jobs.internal.inputs.SiteBlock;
import io.treemass.jobs.internal.options.JobConfig;
import io.treemass.jobs.internal.results.Findings;
import io.treemass.jobs.internal.results.Phase;
import io.treemass.jobs.internal.results.Reported;
import io.treemass.jobs.options.OptionCatalogue;
import io.treemass.model.BiomassModel;
import io.treemass.model.Execution;
import io.treemass.model.ModelSystem;
import io.treemass.model.json.Setting;
import io.treemass.prediction.AbsentPlots;
import io.treemass.prediction.Inventory;
import io.treemass.prediction.ModelChoice;
import io.treemass.prediction.PredictionSettings;
import io.treemass.prediction.Predictor;
import io.treemass.prediction.Standard;
import io.treemass.priors.RootRatio;
import io.treemass.tables.Notice;
import io.treemass.tables.NoticeCode;
import io.treemass.tables.ProblemCode;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Variable;
import io.treemass.tables.Visits;
import io.treemass.tables.Words;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * A config's {@code predict} block, for {@code predict} itself and after a model has been made.
 *
 * @param tables the standing trees, if the config names any
 */
public record PredictStep(
    JobConfig config,
    Execution execution,
    PredictionSettings settings,
    Optional<VisitTables> tables) {

  /** Reads the optional block before a model is made, so that its mistakes cost no time. */
  public static Reported<PredictStep> after(JobConfig config, Execution execution) {
    config
        .block("predict")
        .find("models")
        .ifPresent(
            models -> {
              throw models.problem(
                  "this command predicts with the model that it makes. Remove \"models\", or run"
                      + " treemass predict.");
            });
    Setting block = config.block("predict");
    // Without trees, these keys still set the band that the report draws.
    boolean forBandAlone =
        List.of("site", "site_sd", "draws", "level").containsAll(block.entries().keySet());
    if (!forBandAlone || (config.has("predict") && config.has("trees"))) {
      return read(config, execution);
    }
    Findings findings = new Findings();

    return findings.with(
        new PredictStep(config, execution, findings.take(settings(config)), Optional.empty()));
  }

  private static Reported<PredictionSettings> settings(JobConfig config) {
    String[] keys = OptionCatalogue.keysIn("predict").toArray(String[]::new);
    StatementBlock.read(config);
    MonitoringStep.breakdowns(config);
    return SiteBlock.settings(
        RootsBlock.withRatio(PredictionSettings.read(config.block("predict"), keys), config),
        config);
  }

  public static Reported<PredictStep> read(JobConfig config, Execution execution) {
    Findings findings = new Findings();
    PredictionSettings settings = findings.take(settings(config));
    if (config.block("predict").find("save_layout").map(Setting::flag).orElse(false)) {
      findings.add(SavedLayout.save(source(config), config));
    }
    findings.resolve(
        before ->
            before.with("predict.draws", settings.draws()).with("predict.level", settings.level()));
    return findings.with(
        new PredictStep(
            config,
            execution,
            settings,
            Optional.of(
                findings.take(VisitTables.read(source(config), config, Optional.empty())))));
  }

  /** Returns the carbon standards that the config names. */
  public List<Standard> standards() {
    return StatementBlock.read(config);
  }

  /** Returns the present trees, if the config names any. */
  public Optional<TreeTable> trees() {
    return tables.map(VisitTables::present);
  }

  /** Returns the block that describes the standing trees. */
  public static Setting source(JobConfig config) {
    Setting block = config.block("predict");
    return block
        .find("trees")
        .or(() -> config.root().find("trees"))
        .orElseGet(() -> block.get("trees"));
  }

  /**
   * Opens the models that the config names, or recovers those of its sheet, and returns their
   * predictor.
   */
  public Reported<Predictor> predictor() {
    Findings findings = new Findings();
    VisitTables own = tables.orElseThrow();
    Optional<Setting> named = config.block("predict").find("models");
    if (config.has(SheetBlock.KEY) && named.isPresent()) {
      throw named.get().problem("there is a sheet of equations too. Keep one of the two.");
    }
    ModelChoice all =
        config.has(SheetBlock.KEY)
            ? findings
                .take(SheetRules.read(config, Visits.pooled(own.visits()), execution))
                .choice()
            : findings.take(ModelsBlock.forPrediction(config, trees(), execution));
    ModelChoice settled = all.among(own.visits(), filled(), SheetRules.usualName(config));
    Predictor predictor = predictor(settled);
    if (all.compete() && predictor.models().keys().equals(List.of(ModelChoice.ANY))) {
      requireAnyEquation(settled);
    } else if (named.filter(Setting::isObject).isPresent()) {
      ModelChoice used =
          VisitTables.attempt(() -> settled.usedBy(own.visits())).orElseGet(predictor::models);
      List<String> idle =
          all.keys().stream()
              .filter(
                  key ->
                      !key.equals(ModelChoice.ANY)
                          && !used.keys().contains(key)
                          && !predictor.models().keys().contains(key))
              .map(Words::quote)
              .toList();
      if (!idle.isEmpty()) {
        findings.notice(
            NoticeCode.UNUSED_KEY.of(
                "No tree gets the model of "
                    + Words.list(idle, 8)
                    + " under \"models\". A key is a species, a genus, a family, conifers,"
                    + " broadleaves, or a condition such as d < 5. Check its spelling, and that the"
                    + " trees have Latin names."));
      }
    }
    // Of many rules, only those that some tree has are worth their warnings.
    return findings
        .notices(
            all.compete() || (all.keys().size() > 1 && named.filter(Setting::isObject).isEmpty())
                ? (all.compete()
                    ? SheetRules.folded(predictor.models().notices())
                    : predictor.models().notices())
                : List.of())
        .with(predictor);
  }

  /** A choice of trees may leave only those of the world prior, but a whole forest must not. */
  private void requireAnyEquation(ModelChoice settled) {
    if (settled.usedBy(tables.orElseThrow().visits()).keys().equals(List.of(ModelChoice.ANY))) {
      throw ProblemCode.NO_EQUATION.error(
          config.shown(config.path(config.root().get(SheetBlock.KEY)))
              + ": no equation suits any tree. The equations for these kinds of tree are for other"
              + " sizes, or need something that was not measured, such as heights, or have a"
              + " condition that no tree meets. Check the units of the trees and the ranges in the"
              + " sheet.");
    }
  }

  /** Returns the predictors whose gaps will be filled in. */
  private Set<String> filled() {
    VisitTables own = tables.orElseThrow();
    Set<String> filled = new HashSet<>();
    if (HeightCurves.canFill(own, config)) {
      filled.add(Variable.H.key());
    }
    if (DensitiesBlock.canFill(own.present(), config)) {
      filled.add(Variable.DENSITY.key());
    }
    return filled;
  }

  public Predictor predictor(BiomassModel model) {
    return predictor(ModelChoice.of(ModelSystem.of(model)));
  }

  /** Returns a predictor with the models that the trees use, in the zone of their whole forest. */
  public Predictor predictor(ModelChoice given) {
    if (tables.isEmpty()) {
      return Predictor.of(given, settings, execution);
    }
    TreeTable forest = Visits.pooled(tables.get().visits());
    ModelChoice withForms = given.withLifeForms(forest, SheetRules.usualName(config));
    ModelChoice all =
        withForms.equals(given)
            ? given
            : withForms.among(tables.get().visits(), filled(), SheetRules.usualName(config));
    List<TreeTable> asked = tables.get().asked();
    ModelChoice used = all.usedBy(asked);
    boolean weighsPlots = settings.roots().filter(RootRatio::dependsOnMass).isPresent();
    // The trees that a condition cut out keep their models too, unless those would limit the
    // result. A root ratio that goes by the plot's mass needs them all the same.
    ModelChoice models =
        VisitTables.attempt(
                () -> all.usedBy(asked.stream().map(TreeTable::withTreesCutOut).toList()))
            .filter(
                more ->
                    weighsPlots
                        ? more.quantities().contains(Variable.AGB.key())
                        : more.quantities().equals(used.quantities())
                            && more.notices().size() == used.notices().size())
            .orElse(used);
    TreeTable named =
        config.has(Variable.SPECIES.key())
            ? ForestBlock.named(forest, config, models).value()
            : forest;
    return Predictor.of(
        models,
        settings.withZoneChoice(
            settings.zone(
                named,
                models.systems().stream()
                    .flatMap(system -> system.components().stream())
                    .toList())),
        execution);
  }

  /** Prepares the standing trees, with those of any earlier visit if the change is wanted. */
  public Reported<Inventory> inventory(Predictor predictor, boolean withEarlier) {
    return inventory(forest(predictor), predictor, withEarlier);
  }

  ForestBlock forest(Predictor predictor) {
    return new ForestBlock(tables.orElseThrow(), config, predictor.models());
  }

  Reported<Inventory> inventory(ForestBlock forest, Predictor predictor, boolean withEarlier) {
    Findings findings = new Findings();
    VisitTables own = tables.orElseThrow();
    Inventory inventory =
        findings.take(
            Phase.PREPARING.timed(
                () -> forest.inventory(withEarlier, settings.absentPlots() == AbsentPlots.EMPTY)));
    own.asked()
        .forEach(
            trees -> findings.notices(ofThisUse(predictor.notices(trees), predictor, inventory)));
    return findings.with(inventory);
  }

  /** Predicts the trees, plots and totals, if the config names any trees. */
  public Findings predict(Predictor predictor) {
    Findings findings = new Findings();
    if (tables.isEmpty()) {
      return findings;
    }
    ModelChoice models = findings.take(RootsBlock.withModel(predictor.models(), config));
    return findings.add(
        new InventoryStep(this, models.equals(predictor.models()) ? predictor : predictor(models))
            .run());
  }

  /**
   * Leaves out the models' own notices, which were reported where the models were made or opened,
   * and the bare statement of the site, which comes with a comparison instead.
   */
  static List<Notice> ofThisUse(List<Notice> notices, Predictor predictor, Inventory inventory) {
    List<Notice> others = new ArrayList<>(notices);
    others.removeAll(predictor.models().notices());
    others.removeAll(inventory.notices());
    others.removeIf(notice -> notice.is(NoticeCode.SITE_ASSUMED));
    return others;
  }
}
