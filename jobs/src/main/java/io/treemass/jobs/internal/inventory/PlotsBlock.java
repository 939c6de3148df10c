package io.treemass.jobs.internal.inventory;

import io.treemass.jobs.internal.inputs.TreesBlock;
import io.treemass.jobs.internal.options.JobConfig;
import io.treemass.jobs.internal.results.Finding;
import io.treemass.jobs.internal.results.Findings;
import io.treemass.jobs.internal.results.Reported;
import io.treemass.model.formula.Formula;
import io.treemass.model.json.Setting;
import io.treemass.prediction.Breakdown;
import io.treemass.prediction.Inventory;
import io.treemass.tables.BadInputException;
import io.treemass.tables.Groups;
import io.treemass.tables.NoticeCode;
import io.treemass.tables.PlotScope;
import io.treemass.tables.ProblemCode;
import io.treemass.tables.Remedy;
import io.treemass.tables.StandingTrees;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Unit;
import io.treemass.tables.Variable;
import io.treemass.tables.Words;
import java.text.Normalizer;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Reads what a table of plots says beside which plots there are: their strata, the strata's areas,
 * and any column to choose or to part the trees by.
 */
final class PlotsBlock {
  private static final String PLOT = Variable.PLOT.key();
  private static final String STRATUM = Variable.STRATUM.key();
  private static final Pattern STRATUM_AREA =
      Pattern.compile("(?i)strat(?:um|a)[\\W_]*(area)?(.*)");

  private PlotsBlock() {}

  /** Gives all rows of a table the columns that only the table of plots has. */
  static Reported<TreeTable> joined(TreeTable own, JobConfig config) {
    Findings findings = new Findings();
    TreeTable trees = findings.take(withDesign(own, config));
    List<String> wanted =
        Stream.of(
                Stream.of(STRATUM),
                MonitoringStep.breakdowns(config).stream().map(Breakdown::column),
                PredictStep.source(config).find("where").stream()
                    .flatMap(where -> where.text(Formula::parse).names().stream()))
            .flatMap(each -> each)
            .distinct()
            .filter(name -> !trees.has(name))
            .toList();
    Optional<TreeTable> list =
        config
            .block("predict")
            .find("plots")
            .filter(unused -> !wanted.isEmpty() && trees.canRead(PLOT))
            .map(block -> findings.take(TreesBlock.read(block, config)))
            .filter(each -> each.has(PLOT));
    return findings.with(
        list.map(
                each ->
                    PlotScope.withColumns(trees, each, wanted.stream().filter(each::has).toList()))
            .orElse(trees));
  }

  /**
   * Adds the table of plots, and the areas of the strata, wherever those are given. A table of
   * nothing but strata and their areas lists no plots.
   *
   * @param others the visits whose plots count as empty where this one lacks them
   */
  static Reported<Inventory> apply(Inventory plain, List<TreeTable> others, JobConfig config) {
    Findings findings = new Findings();
    Setting block = config.block("predict");
    TreeTable trees = plain.trees();
    Optional<TreeTable> list =
        block
            .find("plots")
            .map(
                table ->
                    findings.take(
                        TreesBlock.readPlots(table, PredictStep.source(config), trees, config)));
    List<TreeTable> zeros =
        Stream.concat(list.stream(), others.stream().map(TreeTable::surveyed)).toList();
    Optional<String> column =
        list.stream()
            .flatMap(each -> each.columns().stream())
            .filter(name -> unit(name).isPresent())
            .findFirst();
    Inventory listed =
        block.apply(
            "plots",
            plain,
            (before, unused) ->
                column.isPresent() && !list.orElseThrow().has(PLOT)
                    ? before
                    : before.withPlots(list.orElseThrow()));
    if (block.find("stratum_areas").isPresent() || column.isEmpty()) {
      column.ifPresent(
          name ->
              findings.notice(
                  NoticeCode.UNUSED_KEY.of(
                      "The strata's areas are given one by one, so the column "
                          + Words.quote(name)
                          + " of "
                          + list.orElseThrow().name()
                          + " is not used.")));
      return findings.with(
          block.apply(
              "stratum_areas",
              listed,
              (before, areas) ->
                  before.withStratumAreas(
                      findings.take(
                          ofSurveyed(
                              areas.entries(
                                  area ->
                                      area.json().isTextual()
                                          ? AreaBlock.hectares(area)
                                          : area.number()),
                              trees,
                              zeros,
                              config)))));
    }
    findings.add(
        new Finding.ColumnTaken(
            column.get(), "area of the stratum", unit(column.get()).orElseThrow().toString()));
    findings.understood(
        "The column "
            + Words.quote(column.get())
            + " gives the area, in "
            + unit(column.get()).orElseThrow()
            + ", of the strata "
            + Words.list(areas(list.orElseThrow(), column.get()).keySet(), 10)
            + ".");
    return findings.with(
        block
            .get("plots")
            .within(
                () ->
                    listed.withStratumAreas(
                        findings.take(
                            ofSurveyed(
                                areas(list.orElseThrow(), column.get()), trees, zeros, config)))));
  }

  /** Returns the unit of a header that names the strata's areas. */
  private static Optional<Unit> unit(String header) {
    Matcher words = STRATUM_AREA.matcher(header);
    return !words.matches()
        ? Optional.empty()
        : words.group(1) != null && words.group(2).isBlank()
            ? Optional.of(Unit.HA)
            : Unit.find(words.group(2)).filter(Unit.HA.alternatives()::contains);
  }

  private static Map<String, Double> areas(TreeTable list, String column) {
    double[] hectares =
        DoubleStream.of(list.numbers(column))
            .map(area -> unit(column).orElseThrow().convert(area, Unit.HA))
            .toArray();
    Map<String, Double> areas = new LinkedHashMap<>();
    Map<String, String> spellings = new HashMap<>();
    for (int i = 0; i < hectares.length; i++) {
      String stratum = list.has(STRATUM) ? list.text(STRATUM).get(i) : "all";
      String other =
          spellings.computeIfAbsent(
              Normalizer.normalize(stratum, Normalizer.Form.NFKD)
                      .toLowerCase(Locale.ROOT)
                      .replaceAll("[^\\p{L}\\p{N}]", "")
                  + " "
                  + hectares[i],
              unused -> stratum);
      if (!other.equals(stratum)
          && !Double.isNaN(hectares[i])
          && stratum.codePoints().anyMatch(Character::isLetter)) {
        throw new BadInputException(
            list.locate(i)
                + ": "
                + Words.quote(other)
                + " and "
                + Words.quote(stratum)
                + " look like one stratum, whose area would count twice. Spell them the same way,"
                + " or give them names that differ in a letter.");
      }
      Double before = Double.isNaN(hectares[i]) ? null : areas.put(stratum, hectares[i]);
      if (before != null && before != hectares[i]) {
        throw new BadInputException(
            list.locate(i)
                + ": the stratum "
                + Words.quote(stratum)
                + " has two different areas. Write its whole area in every row, or in one.");
      }
    }
    return areas;
  }

  /**
   * Leaves out the strata that have rows, but no plot in the sample. That needs a warning unless a
   * condition removed them.
   *
   * @param zeros the tables whose plots count as empty if they have no trees
   */
  private static Reported<Map<String, Double>> ofSurveyed(
      Map<String, Double> areas, TreeTable trees, List<TreeTable> zeros, JobConfig config) {
    Findings findings = new Findings();
    Map<String, Double> left = new LinkedHashMap<>(areas);
    if (!trees.has(STRATUM)) {
      return findings.with(left);
    }
    Set<String> lacking = new TreeSet<>(areas.keySet());
    lacking.retainAll(new HashSet<>(trees.asRead().text(STRATUM)));
    lacking.removeAll(new HashSet<>(trees.surveyed().text(STRATUM)));
    if (lacking.isEmpty()) {
      return findings.with(left);
    }
    zeros.stream()
        .filter(plots -> plots.has(PLOT) && plots.has(STRATUM))
        .flatMap(plots -> measuredStrata(plots, trees))
        .forEach(lacking::remove);
    left.keySet().removeAll(lacking);
    VisitTables.attempt(() -> TreesBlock.chosen(trees.asRead(), PredictStep.source(config), true))
        .ifPresent(chosen -> lacking.retainAll(new HashSet<>(chosen.surveyed().text(STRATUM))));
    if (!lacking.isEmpty()) {
      findings.notice(
          NoticeCode.STRATA_NOT_MEASURED.of(
              "The strata "
                  + Words.list(lacking, 5)
                  + " have no measured plot at this visit, so the result lacks their "
                  + Words.number(
                      lacking.stream().mapToDouble(name -> areas.getOrDefault(name, 0.0)).sum())
                  + " ha."));
    }
    return findings.with(left);
  }

  /** A listed plot without rows is in the sample as a zero, unless it was not measured. */
  private static Stream<String> measuredStrata(TreeTable list, TreeTable trees) {
    Set<String> unvisited = new HashSet<>(StandingTrees.unvisited(trees));
    unvisited.addAll(StandingTrees.saidToBeUnvisited(list));
    Groups plots = Groups.by(list, PLOT);
    List<String> strata = list.text(STRATUM);
    return IntStream.range(0, plots.count())
        .filter(plot -> !unvisited.contains(plots.key(plot)))
        .mapToObj(plot -> strata.get(plots.members(plot)[0]));
  }

  /**
   * Where what a tree stands for depends on its size, each needs its plot's basal area factor or
   * area.
   */
  private static Reported<TreeTable> withDesign(TreeTable trees, JobConfig config) {
    Findings findings = new Findings();
    Setting predict = config.block("predict");
    if (!trees.canRead(PLOT)
        || trees.has(Variable.PER_HA.key())
        || predict.find("plots").isEmpty()) {
      return findings.with(trees);
    }
    TreeTable list = findings.take(TreesBlock.read(predict.get("plots"), config));
    boolean overruled =
        list.has(PLOT)
            && !trees.has(Variable.AREA.key())
            && predict
                .find("area")
                .filter(area -> overrules(list, area, predict.get("plots")))
                .isPresent();
    boolean nested =
        overruled
            || (predict.find("area_under").isPresent()
                && predict.find("area").isEmpty()
                && !trees.has(Variable.AREA.key()));
    Optional<String> column =
        Stream.of(Variable.BAF.key(), Variable.AREA.key())
            .filter(
                name ->
                    list.has(PLOT) && list.has(name) && (nested || name.equals(Variable.BAF.key())))
            .findFirst();
    if (column.isPresent()
        && PlotScope.withWholeAreas(list).columns().size() > list.columns().size()) {
      throw new BadInputException(
          list.name()
              + ": subplots with angle counts or with a rule by size cannot be read from a list."
              + " Give the trees' own table the subplot, and its area or factor.");
    }
    return findings.with(column.map(name -> PlotScope.withDesign(trees, list, name)).orElse(trees));
  }

  /**
   * Whether the list's own areas take the place of one that was given for all plots. If they differ
   * from it, the user must have chosen them.
   */
  private static boolean overrules(TreeTable list, Setting area, Setting block) {
    List<String> own =
        Stream.of(Variable.BAF, Variable.RADIUS, Variable.AREA)
            .map(Variable::key)
            .filter(list::canRead)
            .toList();
    boolean differs =
        own.contains(Variable.BAF.key())
            || DoubleStream.of(list.numbersIfReadable(Variable.AREA.key()))
                .anyMatch(each -> Math.abs(each / AreaBlock.hectares(area) - 1) > 0.01);
    if (differs && own.stream().noneMatch(name -> AreaBlock.hasColumn(block, name))) {
      throw area.problem(
          ProblemCode.TWO_AREAS,
          list.name()
              + " gives the plots areas that differ from the one you gave. Say which to use.",
          list.own(
              Remedy.column(own.get(0), list.header(own.get(0)))
                  .labelled("Take the list's column, and not the area that was given")),
          list.own(
              own.stream()
                  .map(Remedy::noColumn)
                  .reduce(Remedy::and)
                  .orElseThrow()
                  .labelled("Ignore the list's column")));
    }
    return differs;
  }
}
