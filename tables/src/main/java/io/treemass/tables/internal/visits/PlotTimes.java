package io.treemass.tables.internal.visits;

import io.treemass.tables.internal.columns.Hints;
import io.treemass.tables.internal.columns.Table;
import io.treemass.tables.internal.plots.Grouping;
import io.treemass.tables.internal.plots.PlotSpelling;
import java.time.LocalDate;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * When each plot of one visit was measured, by one reading of one column: the median of its rows,
 * in years with their fractions.
 */
public record PlotTimes(String header, Reading reading, Map<String, Double> years) {
  private static final double DAYS_PER_YEAR = 365.2425;
  private static final int EPOCH = 1970;
  private static final Pattern MEASURED = Pattern.compile("meas(urement)?(year|yr)");
  private static final Pattern MONTH =
      Pattern.compile("(meas(urement)?)?(mon|month|monat|mois|mes)");
  private static final Pattern DAY = Pattern.compile("(meas(urement)?)?(day|jour)");
  private static final Pattern DECIMAL = Pattern.compile("(19|20)\\d\\d[.,]\\d+");
  private static final Pattern COMPACT = Pattern.compile("((?:19|20)\\d\\d)([01]\\d)([0-3]\\d)");
  private static final Pattern YEAR_AND_MONTH = Pattern.compile("((?:19|20)\\d\\d)[-/]([01]?\\d)");

  /**
   * The ways to read a column, from the likeliest and most exact. A date that begins with its year
   * is the same in the first two.
   */
  public enum Reading {
    DAY_FIRST,
    MONTH_FIRST,
    YEARS
  }

  /** Returns every reading of each column that may date some rows, the most exact first. */
  public static List<PlotTimes> of(Table rows) {
    return of(rows, Grouping.plotKeys(rows));
  }

  /** The same for other groups of rows than plots, given by each row's key. */
  static List<PlotTimes> of(Table rows, IntFunction<String> plots) {
    Stream<String> named =
        Stream.of(
                Hints.headed(rows, MEASURED),
                VisitColumn.headed(rows),
                Hints.headed(rows, VisitColumn.ANY))
            .flatMap(List::stream)
            .distinct();
    return named
        .flatMap(column -> read(rows, column, plots))
        .filter(each -> !each.years.isEmpty())
        .sorted(Comparator.comparing(PlotTimes::reading))
        .toList();
  }

  private static Stream<PlotTimes> read(Table rows, String column, IntFunction<String> plots) {
    List<String> cells = Hints.text(rows, column);
    List<String> dates = asDates(rows, cells);
    return Stream.of(Reading.values())
        .map(
            reading ->
                new PlotTimes(
                    rows.header(column),
                    reading,
                    reading == Reading.YEARS
                        ? byPlot(plots, cells, PlotTimes::year)
                        : byPlot(
                            plots,
                            dates,
                            cell ->
                                EPOCH
                                    + FieldDays.day(cell, reading == Reading.DAY_FIRST)
                                        / DAYS_PER_YEAR)));
  }

  /**
   * Writes 20150302, 2015-03, and a year beside a column of months as dates. A month stands for its
   * middle, and 2011-12 alone for a season.
   */
  private static List<String> asDates(Table rows, List<String> cells) {
    Function<Pattern, Optional<List<String>>> beside =
        form -> Hints.headed(rows, form).stream().findFirst().map(name -> Hints.text(rows, name));
    Optional<List<String>> months = beside.apply(MONTH);
    Optional<List<String>> days = beside.apply(DAY);
    boolean seasons =
        cells.stream()
            .distinct()
            .map(YEAR_AND_MONTH::matcher)
            .filter(Matcher::matches)
            .allMatch(
                cell ->
                    (Integer.parseInt(cell.group(1)) + 1) % 100 == Integer.parseInt(cell.group(2)));
    Map<String, String> known = new HashMap<>();
    return IntStream.range(0, cells.size())
        .mapToObj(
            i ->
                months.isPresent()
                        && cells.get(i).matches("\\d{4}")
                        && !months.get().get(i).isEmpty()
                    ? cells.get(i)
                        + "-"
                        + months.get().get(i)
                        + "-"
                        + days.map(each -> each.get(i)).filter(day -> !day.isEmpty()).orElse("15")
                    : known.computeIfAbsent(
                        cells.get(i),
                        cell ->
                            COMPACT.matcher(cell).matches()
                                ? COMPACT.matcher(cell).replaceFirst("$1-$2-$3")
                                : !seasons && YEAR_AND_MONTH.matcher(cell).matches()
                                    ? cell.replace('/', '-') + "-15"
                                    : cell))
        .toList();
  }

  private static double year(String cell) {
    String year = DECIMAL.matcher(cell).matches() ? cell.replace(',', '.') : VisitTimes.year(cell);
    return year.isEmpty() ? Double.NaN : Double.parseDouble(year);
  }

  /** Returns nothing unless every filled cell has a time. */
  private static Map<String, Double> byPlot(
      IntFunction<String> plots, List<String> cells, ToDoubleFunction<String> time) {
    Map<String, Double> known =
        cells.stream()
            .distinct()
            .filter(cell -> !cell.isEmpty())
            .collect(Collectors.toMap(cell -> cell, time::applyAsDouble));
    if (known.containsValue(Double.NaN)) {
      return Map.of();
    }
    Map<String, DoubleStream.Builder> all = new HashMap<>();
    IntStream.range(0, cells.size())
        .filter(i -> !cells.get(i).isEmpty())
        .forEach(
            i ->
                all.computeIfAbsent(plots.apply(i), unused -> DoubleStream.builder())
                    .add(known.getOrDefault(cells.get(i), Double.NaN)));
    Map<String, Double> medians = new HashMap<>();
    all.forEach(
        (plot, times) -> {
          double[] sorted = times.build().sorted().toArray();
          medians.put(plot, (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2);
        });
    return medians;
  }

  /** Writes one of its times as a date or as a year. */
  public String write(double time) {
    return reading == Reading.YEARS
        ? PlotSpelling.withoutPoint(String.valueOf(Math.rint(100 * time) / 100))
        : LocalDate.ofEpochDay(Math.round((time - EPOCH) * DAYS_PER_YEAR)).toString();
  }

  /**
   * Whether these times come before another visit's in over three quarters of the plots where they
   * differ. A date may be mistyped, so not all need to.
   */
  boolean precedes(PlotTimes other) {
    double[] gaps =
        years.entrySet().stream()
            .mapToDouble(
                plot -> other.years.getOrDefault(plot.getKey(), Double.NaN) - plot.getValue())
            .toArray();
    return DoubleStream.of(gaps).filter(gap -> gap > 0).count()
        > 3 * DoubleStream.of(gaps).filter(gap -> gap < 0).count();
  }

  /** Whether all come before all of another visit's, whose plots may be others. */
  boolean endsBefore(PlotTimes other) {
    return Collections.max(years.values()) < Collections.min(other.years.values());
  }

  /** Returns the times of the keys that begin with some text, under the rest of their keys. */
  PlotTimes under(String start) {
    return new PlotTimes(
        header,
        reading,
        years.entrySet().stream()
            .filter(each -> each.getKey().startsWith(start))
            .collect(
                Collectors.toMap(
                    each -> each.getKey().substring(start.length()), Map.Entry::getValue)));
  }
}
