package io.treemass.jobs.internal.inventory;

import io.treemass.jobs.internal.inputs.DensitiesBlock;
import io.treemass.jobs.internal.options.JobConfig;
import io.treemass.jobs.internal.results.Findings;
import io.treemass.jobs.internal.results.Reported;
import io.treemass.prediction.Inventory;
import io.treemass.prediction.ModelChoice;
import io.treemass.tables.Plausibility;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Variable;
import io.treemass.tables.Visits;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Settles what a config says of a forest's names, densities and heights on all its visits, and cuts
 * the present and the earlier inventory from that.
 */
final class ForestBlock {
  private static final String H = Variable.H.key();

  private final VisitTables tables;
  private final JobConfig config;
  private final ModelChoice models;
  private final HeightCurves curves;

  ForestBlock(VisitTables tables, JobConfig config, ModelChoice models) {
    this.tables = tables;
    this.config = config;
    this.models = models;
    curves =
        new HeightCurves(
            tables,
            config,
            tables.asked().stream().anyMatch(trees -> ofAll(trees, models::columns).contains(H)),
            models.systems().stream().noneMatch(system -> system.predictors().contains(H)));
  }

  /** Asks the models about the trees that a condition cut out too, if they have any for those. */
  private static List<String> ofAll(TreeTable trees, Function<TreeTable, List<String>> question) {
    return VisitTables.attempt(() -> question.apply(trees.withTreesCutOut()))
        .orElseGet(() -> question.apply(trees));
  }

  static boolean isOfWorld(ModelChoice models) {
    return models.systems().stream()
        .flatMap(system -> system.components().stream())
        .anyMatch(model -> model.hierarchy().isPresent());
  }

  /** Whether any model takes a tree's own wood density into account, if it has one. */
  static boolean takesDensities(ModelChoice models) {
    return isOfWorld(models)
        || models.systems().stream()
            .flatMap(system -> system.components().stream())
            .anyMatch(model -> model.fallback().isPresent());
  }

  /** Gives trees the config's species, as a world prior reads them. */
  static Reported<TreeTable> named(TreeTable trees, JobConfig config, ModelChoice models) {
    return isOfWorld(models) ? DensitiesBlock.forWorld(trees, config) : new Findings().with(trees);
  }

  /** Returns the present inventory, with any earlier one if that is wanted. */
  Reported<Inventory> inventory(boolean withEarlier, boolean absentPlotsEmpty) {
    Findings findings = new Findings();
    Inventory present =
        findings
            .take(
                stock(
                    tables.present(),
                    tables.earlier().filter(unused -> absentPlotsEmpty).stream().toList(),
                    curves.findings))
            .among(IntStream.range(0, tables.visits().size()).mapToObj(this::whole).toList());
    Inventory both =
        withEarlier && tables.earlier().isPresent()
            ? present.withEarlier(
                findings.take(
                    visit(
                        tables.earlier().orElseThrow(),
                        plain -> new Findings().with(plain),
                        curves.findings)))
            : present;
    return findings.add(curves.findings).with(both);
  }

  /** Makes the checks that {@link #inventory} makes of the tables, but fits no heights. */
  Findings check(boolean withEarlier) {
    Findings findings = new Findings();
    for (TreeTable table : withEarlier ? tables.asked() : List.of(tables.present())) {
      List<String> needed = models.predictors(table);
      findings.notices(InventoryBlock.check(table, needed, config, models));
      TreeTable trees = findings.take(completed(table, needed));
      List<String> measured =
          needed.stream().filter(name -> !name.equals(H) || !trees.has(H)).toList();
      if (models.systems().size() == 1) {
        measured.forEach(trees::text);
      }
      findings.notices(
          Plausibility.notices(
              trees,
              InventoryBlock.used(trees, measured.stream().filter(trees::has).toList(), models)));
      if (config.at("predict.plots").isMissingNode()) {
        InventoryBlock.lackOfArea(trees).ifPresent(findings::notice);
      }
    }
    return findings;
  }

  private Inventory whole(int visit) {
    TreeTable trees = tables.visits().get(visit);
    TreeTable named = VisitTables.attempt(() -> named(trees, config, models).value()).orElse(trees);
    Inventory whole = Inventory.of(curves.wanted ? named : named.withConstant(H, Double.NaN));
    return curves.of(visit).map(whole::withHeights).orElse(whole);
  }

  /** Returns another visit of the series as it would be if it were the present one. */
  Reported<Inventory> other(TreeTable table, Inventory present, boolean absentPlotsEmpty) {
    Findings findings = new Findings();
    List<TreeTable> others = absentPlotsEmpty ? List.copyOf(tables.series().values()) : List.of();
    return findings.with(findings.take(stock(table, others, findings)).alongside(present));
  }

  /**
   * Returns a visit with the list of plots. Those of some other visits count as empty where it
   * lacks them.
   */
  private Reported<Inventory> stock(TreeTable table, List<TreeTable> others, Findings ofCurve) {
    Findings findings = new Findings();
    Inventory inventory =
        findings.take(visit(table, plain -> PlotsBlock.apply(plain, others, config), ofCurve));
    for (TreeTable other : others) {
      inventory = inventory.withEmptyPlotsOf(other);
    }
    return findings.with(inventory);
  }

  /** Takes what gives it its list of plots, and where to say which curve it has. */
  private Reported<Inventory> visit(
      TreeTable table, Function<Inventory, Reported<Inventory>> design, Findings ofCurve) {
    Findings findings = new Findings();
    List<String> needed = models.predictors(table);
    findings.notices(InventoryBlock.check(table, needed, config, models));
    TreeTable own = findings.take(completed(table, needed));
    TreeTable all = table.withTreesCutOut();
    TreeTable trees =
        all.equals(table)
            ? own
            : VisitTables.attempt(
                    () ->
                        table.withColumnsOf(
                            completed(all, ofAll(table, models::predictors)).value()))
                .orElse(own);
    return findings.with(
        findings.take(
            InventoryBlock.read(
                trees,
                curves.ofAsked(table, ofCurve),
                config,
                models,
                design,
                tables.asked().size() > 1)));
  }

  private Reported<TreeTable> completed(TreeTable trees, List<String> needed) {
    Findings findings = new Findings();
    TreeTable sized =
        findings.take(AreaBlock.apply(findings.take(named(trees, config, models)), config));
    Function<TreeTable, Reported<TreeTable>> fill =
        some -> DensitiesBlock.fill(some, needed, config, Visits.pooled(tables.visits()));
    Reported<TreeTable> all = fill.apply(sized);
    if (!needed.contains(Variable.DENSITY.key()) || models.keys().size() == 1) {
      return findings.with(findings.take(all));
    }
    // What is said of the densities is said of the trees whose model reads one.
    List<String> keys = VisitTables.attempt(() -> models.keysOf(sized)).orElse(List.of());
    Set<String> reading =
        IntStream.range(0, models.keys().size())
            .filter(i -> models.systems().get(i).predictors().contains(Variable.DENSITY.key()))
            .mapToObj(models.keys()::get)
            .collect(Collectors.toSet());
    findings.take(
        fill.apply(
            sized.keep(
                i -> keys.isEmpty() || reading.contains(keys.get(i)),
                "their model reads no density")));
    return findings.with(all.value());
  }
}
