package io.treemass.regression;

import io.treemass.model.formula.Formula;
import io.treemass.priors.PlantNames;
import io.treemass.priors.Stem;
import io.treemass.priors.Zone;
import io.treemass.tables.BadInputException;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Variable;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * Joins compilations of felled trees into one table, in which each tree stands once.
 *
 * <p>The table has study, plot, species, family, {@link #ZONE}, d, h, density and the {@link
 * #QUANTITIES}. It remembers what was set aside, and why.
 */
public final class FelledRecords {
  /** The column of each tree's {@link Zone}. */
  public static final String ZONE = "zone";

  /** What was weighed or measured. */
  public static final List<Variable> QUANTITIES =
      List.of(
          Variable.AGB,
          Variable.STEM,
          Variable.BRANCHES,
          Variable.FOLIAGE,
          Variable.ROOTS,
          Variable.V);

  private static final double BREAST_HEIGHT = 1.3;
  private static final String CYLINDER = "(pi * (d / 200)^2 * h)";

  /** What no tree is like. A condition that lacks a value does not hold. */
  private static final List<Map.Entry<String, String>> IMPOSSIBLE =
      List.of(
          Map.entry(
              "(d > 0 and h <= 1.3) or (d >= 5 and (h / d < 0.1 or h / d > 4))",
              "the height is not above breast height, or not 0.1 to 4 m for each cm"),
          Map.entry(
              "d >= 5 and (agb < 60 * CYLINDER or agb > 2000 * CYLINDER)",
              "the mass is not 60 to 2000 kg for each m3 of a cylinder of the tree's size"),
          Map.entry(
              "d >= 5 and (v < 0.15 * CYLINDER or v > 1.5 * CYLINDER)",
              "the stem volume is not 0.15 to 1.5 times that cylinder"),
          Map.entry(
              "d >= 5 and (stem < 150 * v or stem > 1500 * v)",
              "the stem's density is not 150 to 1500 kg/m3"),
          Map.entry(
              "d >= 5 and (stem + branches + foliage > 1.2 * agb or stem > 1.05 * agb)",
              "the parts weigh more than the whole"));

  private FelledRecords() {}

  /**
   * Joins tables. Each needs d, species and a study, which may be headed Reference or Locality.
   *
   * @param withoutLatitude the zone of any table that has no latitudes
   */
  public static TreeTable of(List<TreeTable> tables, Optional<Zone> withoutLatitude) {
    return checked(
        joined(tables, withoutLatitude).complete(List.of(Variable.STUDY.key(), Variable.D.key())));
  }

  /**
   * The same with {@code basal_d}, and with the plants that have only that or a height. A plant of
   * 1.3 m or less has no d.
   */
  public static TreeTable withSmallStems(List<TreeTable> tables, Optional<Zone> withoutLatitude) {
    TreeTable all = joined(tables, withoutLatitude).complete(List.of(Variable.STUDY.key()));
    double[] diameters = all.numbers(Variable.D.key());
    double[] heights = all.numbers(Variable.H.key());
    Arrays.setAll(diameters, i -> heights[i] <= BREAST_HEIGHT ? Double.NaN : diameters[i]);
    TreeTable plants = withBasesOnce(all.with(Variable.D.key(), diameters));
    IntFunction<Stem> stems = Stem.in(plants);
    return checked(plants.keep(i -> stems.apply(i).isMeasured(), "they have no size"));
  }

  /**
   * A table of basal diameters may list a study's trees again. Each then gives its base to the
   * first record of its sizes.
   */
  private static TreeTable withBasesOnce(TreeTable all) {
    IntFunction<Stem> stems = Stem.in(all);
    List<String> studies = all.text(Variable.STUDY.key());
    double[] bases = all.numbers(Variable.BASAL_D.key());
    Map<List<Object>, Deque<Integer>> waiting = new HashMap<>();
    BitSet repeated = new BitSet();
    for (int i = 0; i < bases.length; i++) {
      Stem stem = stems.apply(i);
      Deque<Integer> alike =
          waiting.computeIfAbsent(
              List.of(studies.get(i), Math.round(10 * stem.d()), Math.round(10 * stem.h())),
              unused -> new ArrayDeque<>());
      if (!(stem.basal() > 0)) {
        alike.add(i);
      } else if (!alike.isEmpty()) {
        bases[alike.remove()] = bases[i];
        repeated.set(i);
      }
    }
    return all.with(Variable.BASAL_D.key(), bases)
        .keep(
            i -> !repeated.get(i),
            "they repeat a tree of an earlier table, and add its basal diameter");
  }

  private static TreeTable joined(List<TreeTable> tables, Optional<Zone> withoutLatitude) {
    TreeTable all =
        TreeTable.of(
            "the tables joined end to end", tables.stream().mapToInt(TreeTable::size).sum());
    Function<Function<TreeTable, Stream<String>>, List<String>> joined =
        column -> tables.stream().flatMap(column).toList();
    all =
        all.with(Variable.STUDY.key(), joined.apply(table -> studies(table).stream()))
            .with(
                Variable.PLOT.key(), joined.apply(table -> labels(table, "(?i)plot|site").stream()))
            .with(
                Variable.SPECIES.key(),
                joined.apply(
                    table ->
                        table.text(Variable.SPECIES.key()).stream()
                            .map(name -> PlantNames.accepted(name).toString())))
            .with(Variable.FAMILY.key(), joined.apply(table -> labels(table, "family").stream()))
            .with(ZONE, joined.apply(table -> zones(table, withoutLatitude).map(String::valueOf)));
    for (Variable variable : measures()) {
      // A zero stands for a part that was not weighed.
      all =
          all.with(
              variable.key(),
              tables.stream()
                  .flatMapToDouble(table -> DoubleStream.of(values(table, variable)))
                  .map(value -> value > 0 ? value : Double.NaN)
                  .toArray());
    }
    return all;
  }

  private static TreeTable checked(TreeTable joined) {
    TreeTable all = joined;
    for (Map.Entry<String, String> rule : IMPOSSIBLE) {
      double[] holds = Formula.parse(rule.getKey().replace("CYLINDER", CYLINDER)).evaluate(all);
      all = all.keep(i -> holds[i] != 1, rule.getValue());
    }
    return RepeatedRecords.merge(all).requireTrees();
  }

  static List<Variable> measures() {
    return Stream.concat(
            Stream.of(Variable.D, Variable.H, Variable.BASAL_D, Variable.DENSITY),
            QUANTITIES.stream())
        .toList();
  }

  private static Optional<String> column(TreeTable table, String pattern) {
    return table.columns().stream()
        .filter(name -> name.matches(pattern) && table.canRead(name))
        .findFirst();
  }

  private static List<String> labels(TreeTable table, String pattern) {
    return column(table, pattern).map(table::text).orElse(Collections.nCopies(table.size(), ""));
  }

  private static List<String> studies(TreeTable table) {
    return table.text(
        column(table, "(?i)study|reference|locality")
            .orElseThrow(() -> table.absent(Variable.STUDY.key())));
  }

  private static Stream<Zone> zones(TreeTable table, Optional<Zone> withoutLatitude) {
    Zone usual =
        Zone.ofLatitudes(table)
            .or(() -> withoutLatitude)
            .orElseThrow(
                () ->
                    new BadInputException(
                        table.name()
                            + ": there are no latitudes to tell the zone by. Add a latitude column,"
                            + " or give \"zone\" in the config."));
    return DoubleStream.of(table.numbersIfReadable(Variable.LATITUDE.key()))
        .mapToObj(latitude -> Double.isNaN(latitude) ? usual : Zone.at(latitude));
  }

  private static double[] values(TreeTable table, Variable variable) {
    Optional<String> withBranches = column(table, "(?i)stem_and_branches(_kg)?");
    if (variable == Variable.STEM && !table.has(variable.key()) && withBranches.isPresent()) {
      return Formula.compose("_1 - branches", Formula.name(withBranches.get())).evaluate(table);
    }
    return table.has(variable.key())
            || (variable == Variable.D && !table.has(Variable.BASAL_D.key()))
        ? table.numbers(variable.key())
        : table.numbersIfReadable(variable.key());
  }
}
