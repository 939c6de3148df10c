package io.treemass.tables.internal.columns;

import io.treemass.tables.BadInputException;
import io.treemass.tables.ProblemCode;
import io.treemass.tables.Remedy;
import io.treemass.tables.Role;
import io.treemass.tables.Spelling;
import io.treemass.tables.Unit;
import io.treemass.tables.Variable;
import io.treemass.tables.Words;
import io.treemass.tables.internal.text.Header;
import io.treemass.tables.internal.text.HeaderWords;
import io.treemass.tables.internal.text.Topic;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;

/** Asks for a column that a table lacks, and offers those that could be it. */
final class MissingColumn {
  private static final int MOST_CANDIDATES = 8;

  private MissingColumn() {}

  static BadInputException ask(Table table, String wanted) {
    return Variable.named(wanted)
        .map(
            variable ->
                table.ask(
                    ProblemCode.NO_COLUMN,
                    "no column is recognised as the "
                        + variable.meaning()
                        + " ("
                        + wanted
                        + "). Add one, or say which it is among "
                        + Words.list(
                            table.columns().stream().map(table::header).distinct().toList(), 40)
                        + ".",
                    Stream.concat(candidates(table, variable), Stream.of(Remedy.anyColumn(wanted)))
                        .toList()))
        .orElseGet(
            () ->
                table.ask(
                    ProblemCode.NO_COLUMN,
                    "there is no column "
                        + Words.quote(wanted)
                        + ". "
                        + Spelling.advice(wanted, table.columns()),
                    List.of()));
  }

  /**
   * Offers the unused columns that could hold a measurement, first those whose header speaks of it
   * or states a unit.
   */
  private static Stream<Remedy> candidates(Table table, Variable variable) {
    Set<String> used =
        Stream.concat(
                table.columns().stream()
                    .filter(
                        each -> Variable.named(each).isPresent() || Role.named(each).isPresent()),
                Hints.identifier(table).stream())
            .flatMap(each -> Stream.of(each, table.header(each)))
            .collect(Collectors.toSet());
    List<Unit> units = variable.unit().map(Unit::alternatives).orElse(List.of());
    return table.columns().stream()
        .filter(
            each ->
                !units.isEmpty()
                    && !used.contains(each)
                    && !table.census().uses().containsKey(each)
                    && table.column(each) instanceof FileColumn)
        .map(Header::of)
        .filter(each -> each.unit() == null || units.contains(each.unit()))
        .filter(
            each ->
                speaksOf(each, variable)
                    || DoubleStream.of(Hints.numbers(table, each.text()))
                        .anyMatch(value -> value > 0 && !mayBeYear(value)))
        .sorted(
            Comparator.<Header, Boolean>comparing(each -> !speaksOf(each, variable))
                .thenComparing(each -> each.unit() == null)
                .thenComparing(each -> !HeaderWords.of(each.text()).isSilent())
                .thenComparingDouble(
                    each ->
                        variable == Variable.D
                            ? unlikeDiameters(Hints.numbers(table, each.text()))
                            : 0))
        .limit(MOST_CANDIDATES)
        .map(each -> Remedy.column(variable.key(), each.text()));
  }

  private static boolean speaksOf(Header header, Variable variable) {
    HeaderWords words = HeaderWords.of(header.text());
    return variable == Variable.D
        ? words.has(Topic.DIAMETER, Topic.GIRTH)
        : variable == Variable.H && words.has(Topic.HEIGHT);
  }

  /**
   * Diameters are positive, vary by a few tenths on the log scale, are of a tree's size in cm or
   * mm, and do not count upwards.
   */
  private static double unlikeDiameters(double[] values) {
    double[] logs = DoubleStream.of(values).filter(value -> value > 0).map(Math::log).toArray();
    DescriptiveStatistics sizes = new DescriptiveStatistics(logs);
    double unsorted =
        IntStream.range(1, logs.length).filter(i -> logs[i] < logs[i - 1]).count()
            / (double) logs.length;
    return Math.abs(sizes.getMean() - Math.log(25)) / 2
        + Math.abs(sizes.getStandardDeviation() - 0.5)
        + 2 * (1 - logs.length / (double) values.length)
        + 4 * Math.abs(unsorted - 0.5);
  }

  private static boolean mayBeYear(double value) {
    return value % 1 == 0 && value > 1900 && value < 2100;
  }

  /** Asks for the diameter of a table that has other sizes, if any column could be it. */
  static void requireNoDiameter(Table table) {
    String d = Variable.D.key();
    boolean hasBase = table.has(Variable.BASAL_D.key());
    if (table.has(d) || table.census().chosen().containsKey(d)) {
      return;
    }
    List<Remedy> choices =
        candidates(table, Variable.D)
            .filter(
                each ->
                    !hasBase
                        || speaksOf(
                            Header.of(each.values().get(0).text().substring(d.length() + 1)),
                            Variable.D))
            .toList();
    if (!choices.isEmpty()) {
      throw table.ask(
          ProblemCode.NO_COLUMN,
          "no column is recognised as the diameter (d). Say which it is.",
          Stream.concat(
                  choices.stream(),
                  Stream.of(
                          Remedy.anyColumn(Variable.BASAL_D.key())
                              .labelled("Say which column is the diameter at the root collar"),
                          Remedy.noColumn(d).labelled("No diameter was measured at breast height"))
                      .filter(each -> each.isComplete() || !hasBase))
              .toList());
    }
  }
}
