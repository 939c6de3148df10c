package io.treemass.jobs.internal.inventory;

import io.treemass.jobs.internal.options.JobConfig;
import io.treemass.jobs.internal.results.Findings;
import io.treemass.jobs.internal.results.Reported;
import io.treemass.model.json.Setting;
import io.treemass.tables.NoticeCode;
import io.treemass.tables.ProblemCode;
import io.treemass.tables.Remedy;
import io.treemass.tables.Stocking;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Unit;
import io.treemass.tables.Variable;
import io.treemass.tables.Words;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * Reads the area that a config gives every plot, and the smaller ones on which thin trees were
 * counted.
 */
final class AreaBlock {
  private static final String AREA = Variable.AREA.key();
  private static final String PER_HA = Variable.PER_HA.key();
  private static final List<String> DESIGN =
      List.of(Variable.RADIUS.key(), Variable.BAF.key(), AREA, PER_HA);
  private static final Pattern WITH_UNIT = Pattern.compile("\\s*(\\d*\\.?\\d+)\\s*(\\p{L}.*)");

  private AreaBlock() {}

  static Reported<TreeTable> apply(TreeTable trees, JobConfig config) {
    Findings findings = new Findings();
    Setting block = config.block("predict");
    TreeTable sized =
        block.apply(AREA, trees, (before, area) -> findings.take(withArea(before, area, config)));
    return findings.with(
        block.apply("area_under", sized, (before, rules) -> findings.take(nested(before, rules))));
  }

  /** Takes a number of hectares, or a text such as "400 m2". */
  static double hectares(Setting area) {
    Matcher withUnit = WITH_UNIT.matcher(area.json().isTextual() ? area.text() : "");
    double hectares =
        withUnit.matches()
            ? area.within(
                () ->
                    Optional.of(Unit.of(withUnit.group(2)))
                        .filter(Unit.HA.alternatives()::contains)
                        .map(unit -> unit.convert(Double.parseDouble(withUnit.group(1)), Unit.HA))
                        .orElse(Double.NaN))
            : area.number();
    if (!(hectares > 0)) {
      throw area.problem("must be an area above zero: in ha, or with a unit as in 400m2.");
    }
    return hectares;
  }

  private static Reported<TreeTable> withArea(TreeTable trees, Setting area, JobConfig config) {
    Findings findings = new Findings();
    double hectares = hectares(area);
    if (trees.has(AREA) || trees.has(PER_HA)) {
      requireSettled(trees, area, config);
      return findings
          .notice(
              NoticeCode.UNUSED_KEY.of(
                  "The table says on what area each tree was counted, so the area that you gave is"
                      + " not used."))
          .with(trees);
    }
    TreeTable sized = trees.withConstant(AREA, hectares);
    Stocking.of(sized)
        .filter(
            stocking ->
                !WITH_UNIT.matcher(area.json().asText()).matches() && stocking.isTooSparse())
        .ifPresent(
            stocking -> {
              String given = Words.number(hectares, 8);
              throw area.problem(
                  ProblemCode.AREA_UNIT,
                  stocking + ". Say which unit is meant.",
                  Remedy.of("Each plot has " + given + " m²", AREA, given + "m2"),
                  Remedy.of("Each plot has " + given + " ha", AREA, given + "ha"));
            });
    return findings.with(sized);
  }

  /**
   * The table's own areas stand if the user chose their column, or if the given area is that of its
   * largest circle.
   */
  private static void requireSettled(TreeTable trees, Setting area, JobConfig config) {
    List<String> own = DESIGN.stream().filter(trees::has).toList();
    boolean chosen =
        Stream.of(
                Optional.of(PredictStep.source(config)),
                config.block("predict").find("earlier"),
                config.block("predict").find("plots"))
            .flatMap(Optional::stream)
            .anyMatch(block -> DESIGN.stream().anyMatch(name -> hasColumn(block, name)));
    boolean ofCircles =
        trees.canRead(AREA)
            && trees.sourcesOf(AREA).contains(Variable.RADIUS.key())
            && Math.abs(
                    DoubleStream.of(trees.numbers(AREA)).filter(Double::isFinite).max().orElse(0)
                            / hectares(area)
                        - 1)
                < 0.01;
    if (!chosen && !ofCircles) {
      throw area.problem(
          ProblemCode.TWO_AREAS,
          "the table has its own column of areas or of trees per hectare. Leave the area out, or"
              + " ignore that column.",
          trees.own(
              own.stream()
                  .map(Remedy::noColumn)
                  .reduce(Remedy::and)
                  .orElseThrow()
                  .labelled("Ignore the table's column")),
          trees.own(
              Remedy.column(own.get(0), trees.header(own.get(0)))
                  .labelled("Take the table's column, and not the area that was given")));
    }
  }

  /** Gives each tree the area of the first limit that its diameter is under. */
  private static Reported<TreeTable> nested(TreeTable trees, Setting rules) {
    NavigableMap<Double, Double> areas = new TreeMap<>();
    rules
        .entries()
        .forEach(
            (limit, area) -> {
              if (!limit.strip().matches("\\d+(\\.\\d+)?")) {
                throw area.problem(
                    "must begin with a diameter in cm, as in 20=0.01 for trees under 20 cm on 0.01"
                        + " ha.");
              }
              areas.put(Double.valueOf(limit), hectares(area));
            });
    if (!trees.has(AREA) || trees.has(PER_HA)) {
      throw rules.problem(
          ProblemCode.BAD_VALUE,
          "smaller areas for thin trees can be used only if the area of the whole plot is given,"
              + " and the table has no column of trees per hectare.",
          Remedy.toFillIn("Give the area of each plot", AREA, "HA"));
    }
    double whole =
        DoubleStream.of(trees.numbers(AREA)).filter(Double::isFinite).max().orElse(Double.NaN);
    if (areas.values().stream().anyMatch(area -> area > whole)) {
      throw rules.problem(
          "a subplot cannot be larger than the plot's "
              + Words.number(whole)
              + " ha. Give its unit, as in 20=100m2.");
    }
    String words =
        areas.entrySet().stream()
            .map(
                each ->
                    "under "
                        + Words.number(each.getKey())
                        + " cm on "
                        + Words.number(each.getValue())
                        + " ha")
            .collect(Collectors.joining(", and "));
    return new Findings()
        .note(NoticeCode.AREA_WORKED_OUT.of("Trees were counted " + words + "."))
        .with(trees.withAreasUnder(areas));
  }

  /** Whether a table's block names a column for a variable. */
  static boolean hasColumn(Setting block, String name) {
    return block
        .find("columns")
        .flatMap(columns -> columns.find(name))
        .filter(
            choice ->
                !(choice.isObject() ? choice.json().path("column") : choice.json())
                    .asText()
                    .equals("none"))
        .isPresent();
  }
}
