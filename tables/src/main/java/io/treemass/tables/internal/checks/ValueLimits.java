package io.treemass.tables.internal.checks;

import io.treemass.tables.BadInputException;
import io.treemass.tables.Notice;
import io.treemass.tables.NoticeCode;
import io.treemass.tables.ProblemCode;
import io.treemass.tables.Remedy;
import io.treemass.tables.Unit;
import io.treemass.tables.Variable;
import io.treemass.tables.Words;
import io.treemass.tables.internal.columns.Column;
import io.treemass.tables.internal.columns.FileColumn;
import io.treemass.tables.internal.columns.Table;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.KthSelector;

/**
 * Looks for values that no tree has: codes for missing values, wrong units and swapped columns. The
 * limits are wide, so that they pass every real forest and still catch a factor of ten.
 */
public final class ValueLimits {
  /** Somewhat above the largest trees known, in standard units. */
  private static final Map<String, Double> LARGEST =
      Map.of("d", 1500.0, "d7", 1500.0, "h", 130.0, "age", 6000.0, "v", 2000.0, "density", 1600.0);

  /** Below this diameter in cm, breast height is too near the tip for shape to mean much. */
  static final double SAPLING = 5;

  private final Table trees;
  private final Collection<String> used;
  private final List<Notice> notices = new ArrayList<>();

  /** The range of a quantity for the typical tree of a table, and for any single tree. */
  private record Limits(double lowMedian, double highMedian, double low, double high) {}

  private ValueLimits(Table trees, Collection<String> used) {
    this.trees = trees;
    this.used = used;
  }

  /**
   * Checks the columns that a calculation uses.
   *
   * @return warnings about unlikely values
   * @throws BadInputException for impossible values, and for a whole column that is implausible in
   *     a unit that was only assumed
   */
  public static List<Notice> notices(Table trees, Collection<String> needed) {
    List<Column> sources =
        needed.stream()
            .filter(trees::canRead)
            .flatMap(name -> trees.column(name).upstream())
            .toList();
    // A variable that a formula reads is used as much as the formula's result.
    List<String> used =
        Stream.concat(
                needed.stream(),
                trees.columns().stream().filter(name -> sources.contains(trees.column(name))))
            .distinct()
            .toList();
    ValueLimits check = new ValueLimits(trees, used);
    sources.stream().filter(FileColumn.class::isInstance).forEach(check::lookForCodes);
    check.notices.addAll(SmallStemChecks.of(trees, used));
    used.stream()
        .filter(name -> Variable.unitOf(name).isPresent() || name.equals("per_ha"))
        .forEach(check::requirePossible);
    check.notices.addAll(UnitQuestions.ask(trees, used));
    check.compareSizes();
    return check.notices;
  }

  /** A code such as -999 would not be seen in what is worked out from it. */
  private void lookForCodes(Column source) {
    for (int i = 0; i < trees.size(); i++) {
      String cell = source.text(trees.row(i) - 1);
      if (cell.startsWith("-9") && cell.matches("-9{2,}([.,][09]*)?")) {
        throw trees.ask(
            ProblemCode.IMPOSSIBLE_VALUE,
            trees.locate(i),
            source.origin()
                + " cannot be "
                + cell
                + ". Correct it, unless it stands for a missing value.",
            List.of(Remedy.missing(cell)));
      } else if (cell.startsWith("999") && cell.matches("9{3,}([.,][09]*)?")) {
        notices.add(
            NoticeCode.ALL_NINES.of(
                trees.locate(i)
                    + ": "
                    + source.origin()
                    + " is all nines, which may stand for a missing value. It is used as a"
                    + " measurement unless you say otherwise.",
                trees.own(Remedy.missing(cell))));
      }
    }
  }

  private void requirePossible(String name) {
    double[] values = trees.numbers(name);
    double largest = LARGEST.getOrDefault(name, Double.POSITIVE_INFINITY);
    double[] odd = DoubleStream.of(values).filter(value -> value < 0 || value > largest).toArray();
    if (odd.length > 0) {
      int first =
          IntStream.range(0, values.length)
              .filter(i -> values[i] == odd[0])
              .findFirst()
              .orElseThrow();
      String others =
          odd.length == 1
              ? ""
              : " (in all: " + rows(i -> values[i] < 0 || values[i] > largest) + ")";
      boolean isCode = (odd[0] < 0 || isCode(odd[0])) && trees.column(name).sources().isEmpty();
      List<Remedy> choices =
          isCode
              ? List.of(Remedy.missing(trees.text(name).get(first)))
              : odd[0] > 0
                      && List.of("d", "h").contains(name)
                      && UnitChoices.isAssumed(trees, name)
                      && (odd.length > 2 || 10 * odd.length > values.length)
                  ? possibleReadings()
                  : Stream.of(name)
                      .filter(each -> odd[0] > 0 && UnitChoices.isAssumed(trees, each))
                      .flatMap(
                          each ->
                              smallerUnit(each, DoubleStream.of(odd).max().orElseThrow() / largest)
                                  .stream())
                      .toList();
      throw trees.ask(
          ProblemCode.IMPOSSIBLE_VALUE,
          trees.locate(first),
          Variable.label(name)
              + " cannot be "
              + Words.number(odd[0])
              + others
              + (isCode
                  ? ". Correct it, unless it stands for a missing value."
                  : ". Correct the value, or the unit of the column."),
          choices);
    }
    if (DoubleStream.of(values).anyMatch(ValueLimits::isCode)) {
      notices.add(
          NoticeCode.ALL_NINES.of(
              trees.name()
                  + ", "
                  + rows(i -> isCode(values[i]))
                  + ": "
                  + name
                  + " is all nines, which may stand for a missing value. It is used as a"
                  + " measurement unless you say otherwise.",
              trees.own(
                  Remedy.missing(
                      trees
                          .text(name)
                          .get(
                              IntStream.range(0, values.length)
                                  .filter(i -> isCode(values[i]))
                                  .findFirst()
                                  .orElseThrow())))));
    }
  }

  /** The units that were assumed are no choice where they give an impossible value. */
  private List<Remedy> possibleReadings() {
    List<Remedy> all = UnitReadings.of(trees, used);
    return all.subList(0, Math.max(0, all.size() - 1));
  }

  /** Offers a unit in which values that are so many times too large would be possible. */
  private Optional<Remedy> smallerUnit(String name, double excess) {
    Unit own = trees.measure(name).orElseThrow().unit();
    return Stream.of(Unit.MM, Unit.FOOT, Unit.DM, Unit.CM, Unit.DM3, Unit.KG_PER_M3)
        .filter(
            unit ->
                own.alternatives().contains(unit)
                    && own.convert(1, unit) >= excess
                    && (unit != Unit.MM || own == Unit.CM))
        .findFirst()
        .map(unit -> UnitChoices.in(trees, name, unit));
  }

  private static boolean isCode(double value) {
    return value == 999 || value == 9999 || value == 99999 || value == 999999 || value == 999.9;
  }

  private void compareSizes() {
    if (used.contains("density")) {
      check(
          trees.numbers("density"),
          new Limits(80, 1400, 50, 1500),
          "the wood density",
          "kg/m3",
          "density");
    }
    // A column that the calculation does not use still helps, unless it cannot be read.
    double[] d = trees.numbersIfReadable("d");
    double[] h = trees.numbersIfReadable("h");
    if (used.contains("d")) {
      // Giants pass if their heights go with them. A stem below breast height has a diameter of 0.
      double[] tall =
          perTree(
              i ->
                  d[i] == 0 || (h[i] > middlingHeight(d[i]) / 2 && d[i] > 150) ? Double.NaN : d[i]);
      check(tall, new Limits(0.9, 150, 0, 700), "the diameter", "cm", "d");
    }

    double[] slenderness = perTree(i -> d[i] >= SAPLING && h[i] != 0 ? h[i] / d[i] : Double.NaN);
    if (used.contains("d") || used.contains("h")) {
      check(
          slenderness,
          new Limits(0.17, 2.6, 0.05, 4),
          "height over diameter",
          "m per cm",
          "d",
          "h");
    }
    // Without a height, a middling one for the diameter is near enough to find a factor of 1000.
    double[] cylinder =
        perTree(
            i ->
                d[i] >= SAPLING
                    ? Math.PI * Math.pow(d[i] / 200, 2) * (h[i] > 0 ? h[i] : middlingHeight(d[i]))
                    : Double.NaN);
    if (used.contains("v")) {
      double[] v = trees.numbers("v");
      boolean withHeights = IntStream.range(0, v.length).allMatch(i -> !(v[i] > 0) || h[i] > 0);
      check(
          perTree(i -> v[i] / cylinder[i]),
          new Limits(0.1, 2.5, 0.03, withHeights ? 1.5 : 4),
          "stem volume divided by the volume of a cylinder of the tree's size",
          "",
          "v",
          "d",
          "h");
    }
    compareLoosely(d, h);
    for (String name : List.of("agb", "stem")) {
      if (used.contains(name)) {
        double[] mass = trees.numbers(name);
        double[] v = trees.numbersIfReadable("v");
        check(
            perTree(i -> mass[i] / cylinder[i]),
            new Limits(40, 2000, 25, 4000),
            name + " divided by the volume of a cylinder of the tree's size",
            "kg/m3",
            name,
            "d",
            "h");
        check(
            perTree(i -> used.contains("v") && !(d[i] < SAPLING) ? mass[i] / v[i] : Double.NaN),
            new Limits(120, 4000, 100, 6000),
            name + " over stem volume",
            "kg/m3",
            name,
            "v");
      }
    }
  }

  /** Returns a middling height in m for a diameter in cm. */
  public static double middlingHeight(double diameter) {
    return 2.2 * Math.pow(diameter, 0.65);
  }

  /**
   * The masses of saplings and of parts vary widely, but not by the thousand between g and kg.
   * Adding 2 cm makes up for a sapling's taper.
   */
  private void compareLoosely(double[] d, double[] h) {
    for (String name :
        Stream.of("agb", "stem", "branches", "foliage", "roots").filter(used::contains).toList()) {
      double[] mass = trees.numbers(name);
      boolean whole = name.equals("agb") || name.equals("stem");
      check(
          perTree(
              i ->
                  d[i] > 0 && mass[i] > 0 && !(whole && d[i] >= SAPLING)
                      ? mass[i]
                          / (Math.PI
                              * Math.pow((d[i] + 2) / 200, 2)
                              * (h[i] > 0 ? h[i] : middlingHeight(d[i] + 1)))
                      : Double.NaN),
          new Limits(whole ? 3 : 0.2, whole ? 5000 : 1500, 0, 20_000),
          name + " divided by the volume of a cylinder of the tree's size",
          "kg/m3",
          name);
    }
  }

  private void check(double[] values, Limits limits, String what, String unit, String... columns) {
    double[] known = DoubleStream.of(values).filter(Double::isFinite).toArray();
    if (known.length == 0) {
      return;
    }
    double median = middle(known);
    String suffix = unit.isEmpty() ? "" : " " + unit;
    if (median < limits.lowMedian || median > limits.highMedian) {
      List<String> suspects = Stream.of(columns).filter(trees::canRead).toList();
      List<String> assumed =
          suspects.stream().filter(name -> UnitChoices.isAssumed(trees, name)).toList();
      String finding =
          what
              + " is typically "
              + Words.number(median, 3)
              + suffix
              + ", while the usual range for trees is "
              + Words.number(limits.lowMedian)
              + " to "
              + Words.number(limits.highMedian)
              + ". The likely cause is a wrong unit or swapped columns among "
              + String.join(", ", suspects)
              + ".";
      // A few odd trees are no evidence about a unit, unless they are out by a wide margin.
      boolean sure = known.length >= 3 || median < limits.low || median > limits.high;
      List<Remedy> choices =
          !sure || assumed.stream().noneMatch(used::contains)
              ? List.of()
              : columns[0].equals("d")
                  ? UnitReadings.of(trees, used)
                  : choices(
                      assumed,
                      columns[0],
                      median / Math.sqrt(limits.lowMedian * limits.highMedian));
      if (!choices.isEmpty()) {
        throw trees.ask(ProblemCode.IMPLAUSIBLE_COLUMN, finding + " Say which is right.", choices);
      }
      boolean impossible =
          known.length >= 3
              && (median < limits.low || median > limits.high)
              && used.containsAll(suspects);
      notices.add(
          (impossible ? NoticeCode.IMPOSSIBLE_COLUMN : NoticeCode.IMPLAUSIBLE_COLUMN)
              .of(trees.name() + ": " + finding));
    } else if (StatUtils.min(known) < limits.low || StatUtils.max(known) > limits.high) {
      notices.add(
          NoticeCode.IMPLAUSIBLE_ROWS.of(
              trees.name()
                  + ", "
                  + rows(
                      i ->
                          Double.isFinite(values[i])
                              && (values[i] < limits.low || values[i] > limits.high))
                  + ": "
                  + what
                  + " is outside "
                  + Words.number(limits.low)
                  + " to "
                  + Words.number(limits.high)
                  + suffix
                  + ". Look for a typing error or a wrong unit in "
                  + String.join(", ", columns)
                  + ". The values are used as they stand."));
    }
  }

  /** Offers another unit for each column in turn, and last those that were assumed. */
  private List<Remedy> choices(List<String> assumed, String first, double excess) {
    List<Remedy> choices = new ArrayList<>();
    for (String name : assumed) {
      UnitChoices.nearest(trees, name, name.equals(first) ? excess : name.equals("d") ? 10 : 3)
          .map(
              other ->
                  UnitChoices.all(
                          assumed,
                          each -> each.equals(name) ? other : UnitChoices.asAssumed(trees, each))
                      .labelled(other.label()))
          .ifPresent(choices::add);
    }
    choices.add(UnitChoices.all(assumed, name -> UnitChoices.asAssumed(trees, name)));
    return choices;
  }

  private double[] perTree(IntToDoubleFunction value) {
    return IntStream.range(0, trees.size()).mapToDouble(value).toArray();
  }

  private String rows(IntPredicate test) {
    return Words.rows(IntStream.range(0, trees.size()).filter(test).mapToObj(trees::line).toList());
  }

  /** Returns the upper median of some values, which it reorders. */
  static double middle(double[] values) {
    return new KthSelector().select(values, null, values.length / 2);
  }
}
