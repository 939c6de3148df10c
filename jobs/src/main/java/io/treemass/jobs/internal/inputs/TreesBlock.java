package io.treemass.jobs.internal.inputs;

import io.treemass.jobs.internal.options.JobConfig;
import io.treemass.jobs.internal.results.Finding;
import io.treemass.jobs.internal.results.Findings;
import io.treemass.jobs.internal.results.Phase;
import io.treemass.jobs.internal.results.Reported;
import io.treemass.jobs.options.OptionCatalogue;
import io.treemass.model.formula.Formula;
import io.treemass.model.json.Setting;
import io.treemass.priors.PlantNames;
import io.treemass.priors.Taxa;
import io.treemass.priors.Taxon;
import io.treemass.tables.ColumnChoice;
import io.treemass.tables.Notice;
import io.treemass.tables.NoticeCode;
import io.treemass.tables.Plausibility;
import io.treemass.tables.PlotScope;
import io.treemass.tables.Remedy;
import io.treemass.tables.SheetView;
import io.treemass.tables.SpeciesList;
import io.treemass.tables.StandingTrees;
import io.treemass.tables.TableSource;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Unit;
import io.treemass.tables.Variable;
import io.treemass.tables.Visits;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads the table that a config's {@code trees} block describes. */
public final class TreesBlock {
  private TreesBlock() {}

  /** Reads felled trees, or any table whose rows count as they stand. */
  public static Reported<TreeTable> read(Setting block, JobConfig config) {
    Findings findings = new Findings();
    return findings.with(
        findings.take(rowsOf(findings.take(whole(block, config, false, Optional.empty())), block)));
  }

  /** Returns the rows that a block chooses from its whole table. */
  public static Reported<TreeTable> rowsOf(TreeTable whole, Setting block) {
    TreeTable trees = chosen(atVisit(whole, block), block, false).requireTrees();
    Findings findings = new Findings().notices(trees.notices());
    trees.notices().stream()
        .filter(
            each -> each.is(NoticeCode.COLUMN_DERIVED) || each.is(NoticeCode.FRESH_WEIGHTS_DRIED))
        .forEach(each -> findings.understood(each.text()));
    return findings.with(trees);
  }

  /**
   * Returns the living trees that a block chooses from the rows of one visit. One of two visits may
   * be left without any, if it still has plots.
   */
  public static Reported<TreeTable> standing(
      TreeTable visit, Setting block, boolean oneOfTwoVisits) {
    Findings findings = new Findings();
    TreeTable rows = chosen(visit, block, oneOfTwoVisits);
    TreeTable trees =
        StandingTrees.of(
            rows,
            condition(block).map(where -> List.copyOf(where.names())).orElse(List.of()),
            block
                .find("dead")
                .map(choice -> choice.choice(List.of("exclude", "include")).equals("include"))
                .orElse(false));
    for (Notice notice : trees.notices()) {
      if (notice.severity() != Notice.Severity.NOTE) {
        findings.notice(notice);
      } else if (notice.is(NoticeCode.TABLE_RESHAPED) || notice.is(NoticeCode.AREA_WORKED_OUT)) {
        findings.notice(notice).understood(notice.text());
      } else if (!notice.is(NoticeCode.FRESH_WEIGHTS_DRIED)) {
        // No prediction reads the masses of standing trees, so their drying is not worth a note.
        findings.note(notice);
      }
    }
    return findings.with(
        oneOfTwoVisits && trees.has(Variable.PLOT.key()) && trees.surveyed().size() > 0
            ? trees
            : trees.requireTrees());
  }

  private static Optional<Formula> condition(Setting block) {
    return block.find("where").map(where -> where.text(Formula::parse));
  }

  /** Reads all rows of a table, with the names of any list of species, and its derived columns. */
  public static Reported<TreeTable> whole(
      Setting block, JobConfig config, boolean inventory, Optional<Consumer<SheetView>> viewer) {
    Findings findings = new Findings();
    block.allow(
        Stream.of("predict.trees", "trees")
            .flatMap(key -> OptionCatalogue.keysIn(key).stream())
            .distinct()
            .toList());
    // A mistake in it should cost no time.
    condition(block);
    TableSource source =
        block.apply(
            "layout",
            source(block, config.table(findings.input(config.path(block.get("file"))))),
            (before, layout) ->
                layout.text().equals("none")
                    ? before.withoutLayout()
                    : before.withLayout(findings.input(config.path(layout))));
    UnaryOperator<TreeTable> naming =
        read ->
            NamesBlock.writtenOut(
                findings.take(named(withLatinNames(read, block, config), block, config)), config);

    boolean listed =
        !config.at("predict.plots").isMissingNode()
            || block.find("species_list").or(() -> block.find("species_sheet")).isPresent();
    TableSource whole =
        DeriveBlock.apply(
            !inventory
                ? source
                : listed ? source.asInventory().withListsNamed() : source.asInventory(),
            block);
    TreeTable trees = Phase.READING.timed(() -> whole.read(naming, viewer));
    findings.add(new Finding.Columns(trees));
    DeriveBlock.requireSameAtEarlierVisit(trees, block, config);
    return findings.with(trees);
  }

  /** A column of codes stays the species wherever the config may speak of those codes. */
  private static TreeTable withLatinNames(TreeTable read, Setting block, JobConfig config) {
    boolean byCode =
        Stream.of("species_list", "species_sheet", "rename", "taxon")
                .anyMatch(key -> block.find(key).isPresent())
            || condition(block)
                .filter(where -> where.names().contains(Variable.SPECIES.key()))
                .isPresent()
            || config.at("predict.models").isObject();
    return SpeciesList.withLatinNames(read, Taxa::isGenus, !byCode);
  }

  /** Gives trees the names of a block's list of species, and then its corrections. */
  public static Reported<TreeTable> named(TreeTable read, Setting block, JobConfig config) {
    Findings findings = new Findings();
    TreeTable listed =
        block
            .find("species_list")
            .or(() -> block.find("species_sheet").map(unused -> block.get("file")))
            .map(file -> inFormOf(config.table(findings.input(config.path(file))), block))
            .map(
                list ->
                    SpeciesList.apply(
                        read,
                        block.apply(
                            "species_sheet",
                            list,
                            (before, sheet) -> before.withSheet(sheet.text()))))
            .orElse(read);
    return findings.with(
        block
            .find("rename")
            .map(names -> SpeciesList.correct(listed, names.entries(Setting::text)))
            .orElse(listed));
  }

  /** Returns the rows of the visit that a block names, or else all. */
  public static TreeTable atVisit(TreeTable whole, Setting block) {
    return block.find("visit").map(visit -> Visits.choose(whole, visit.text())).orElse(whole);
  }

  /** Returns the rows that meet a block's condition and are of its taxon. */
  public static TreeTable chosen(TreeTable rows, Setting block, boolean mayBeNone) {
    TreeTable chosen =
        condition(block)
            .map(
                where ->
                    block
                        .get("where")
                        .within(() -> mayBeNone ? where.filterOrNone(rows) : where.filter(rows)))
            .orElse(rows);
    return block.apply(
        "taxon",
        chosen,
        (trees, name) -> ofTaxon(trees, PlantNames.latin(name.text())).within(trees.surveyed()));
  }

  /**
   * Reads trees that were weighed or cored. Those of one stand are alike, so it matters if a column
   * that names their stands is not used.
   */
  public static Reported<TreeTable> sample(Setting block, JobConfig config) {
    Findings findings = new Findings();
    TreeTable trees = findings.take(read(block, config));
    List<Remedy> stands =
        trees.has(Variable.PLOT.key()) || trees.has(Variable.STUDY.key())
            ? List.of()
            : Plausibility.plotColumns(trees);
    if (!stands.isEmpty()) {
      findings.notice(
          NoticeCode.STANDS_NOT_USED
              .of(
                  trees.name()
                      + " has a column that seems to name stands, which is not used. If it says"
                      + " which trees grew together, take it as the plot, since that can change the"
                      + " intervals.")
              .with(stands));
    }
    return findings.with(trees);
  }

  /**
   * Reads the felled trees of a fit, with their densities filled in if any of the config's formulas
   * reads one.
   */
  public static Reported<TreeTable> forFit(JobConfig config) {
    Findings findings = new Findings();
    TreeTable trees = findings.take(sample(config.root().get("trees"), config));
    boolean readsDensity =
        Stream.of("model", "candidates", "components")
            .flatMap(key -> config.root().find(key).stream())
            .anyMatch(
                block -> Pattern.compile("\\bdensity\\b").matcher(block.json().toString()).find());
    boolean asked =
        config.has("density") || config.has("species") || !trees.has(Variable.DENSITY.key());
    return findings.with(
        findings.take(
            DensitiesBlock.fill(
                trees,
                readsDensity && asked ? List.of(Variable.DENSITY.key()) : List.of(),
                config)));
  }

  /**
   * Reads a list of plots. Unless it has a condition of its own, that of its trees applies to it.
   */
  public static Reported<TreeTable> readPlots(
      Setting block, Setting treesBlock, TreeTable trees, JobConfig config) {
    Findings findings = new Findings();
    TreeTable list =
        PlotScope.withWholeAreas(PlotScope.alike(findings.take(read(block, config)), trees));
    List<String> used = Stream.of(Variable.AREA.key()).filter(list::has).toList();
    findings.notices(Plausibility.notices(list, used)).account(list, used);
    return findings.with(
        block.find("where").isPresent()
            ? list
            : treesBlock.apply(
                "where", list, (all, where) -> where.text(Formula::parse).filterPlots(all, trees)));
  }

  /** Reads the top-level {@code trees}, which may be a list of tables. */
  public static Reported<List<TreeTable>> readAll(JobConfig config) {
    Findings findings = new Findings();
    Setting sources = config.root().get("trees");
    return findings.with(
        (sources.isList() ? sources.list() : List.of(sources))
            .stream().map(source -> findings.take(read(source, config))).toList());
  }

  /** Keeps one species or genus, however its name is written. */
  static TreeTable ofTaxon(TreeTable trees, Taxon taxon) {
    List<String> names = trees.text(Variable.SPECIES.key());
    Map<String, Boolean> matches = new HashMap<>();
    return trees.keep(
        i -> matches.computeIfAbsent(names.get(i), name -> taxon.includes(PlantNames.latin(name))),
        "they are not " + taxon);
  }

  private static TableSource source(Setting block, TableSource file) {
    TableSource source =
        block.apply(
            "sheet",
            inFormOf(file, block).withKey(block.key()),
            (before, value) -> before.withSheet(value.text()));
    source = block.apply("decimal", source, (before, value) -> before.withDecimal(value.text()));
    source = block.apply("encoding", source, (before, value) -> before.withEncoding(value.text()));
    source =
        block.apply(
            "several",
            source,
            (before, value) ->
                switch (value.choice(List.of("stems", "mean", "visits"))) {
                  case "stems" -> before.withSeveralAsStems();
                  case "mean" -> before.withSeveralAsReadings();
                  default -> before.withSeveralAsVisits();
                });
    for (Map.Entry<String, Setting> state :
        block.find("codes").map(Setting::entries).orElse(Map.of()).entrySet()) {
      TableSource before = source;
      source =
          state
              .getValue()
              .text(text -> before.withCodes(state.getKey(), List.of(text.split(",", -1))));
    }
    source =
        block
            .find("missing")
            .map(codes -> codes.isList() ? codes.texts() : List.of(codes.text()))
            .map(source::withMissing)
            .orElse(source);
    for (Map.Entry<String, Setting> column :
        block.find("columns").map(Setting::entries).orElse(Map.of()).entrySet()) {
      source = source.withColumn(column.getKey(), choice(column.getValue()));
    }
    return source;
  }

  /** A data frame's list of species is read as one too, so that their codes agree. */
  private static TableSource inFormOf(TableSource file, Setting block) {
    return block.find("data_frame").map(Setting::flag).orElse(false) ? file.asDataFrame() : file;
  }

  private static ColumnChoice choice(Setting column) {
    if (!column.isObject()) {
      return new ColumnChoice(column.text(), null);
    }
    column.allow("column", "unit");
    return new ColumnChoice(
        column.find("column").map(Setting::text).orElse(null),
        column.find("unit").map(unit -> unit.text(Unit::of)).orElse(null));
  }
}
