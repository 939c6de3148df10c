package io.treemass.tables.internal.visits;

import io.treemass.tables.internal.columns.Hints;
import io.treemass.tables.internal.columns.Table;
import io.treemass.tables.internal.plots.PlotSpelling;
import io.treemass.tables.internal.text.Header;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/** When each row of a table was measured, going by a column of years, dates or census numbers. */
final class VisitTimes {
  private static final Pattern YEAR =
      Pattern.compile(
          "(?<![\\d.,])((?:19|20)\\d\\d)(?:[01]\\d[0-3]\\d)?(?!\\d)|\\d\\d?\\.\\d\\d?\\.((?:19|20)\\d\\d)");

  private final String header;
  private final List<String> cells;
  private final Map<String, Double> times = new HashMap<>();
  private final Optional<FieldDays> days;

  /** The order of visits that have names, where the dates show it. */
  private final Map<String, Double> places;

  VisitTimes(Table trees, String column) {
    header = trees.header(column);
    cells = Hints.text(trees, column);
    boolean ofYears = Header.squeeze(header).matches(".*(year|yr|jahr|annee|ano|anio)");
    cells.forEach(cell -> times.computeIfAbsent(cell, unused -> time(cell, ofYears)));
    times.remove("");
    places = areOrdered() ? Map.of() : NamedVisits.order(trees.asRead(), column);
    times.replaceAll(places::getOrDefault);
    days = FieldDays.of(cells, position -> 0);
  }

  /** Reads the column that is headed as that of the visits, if there is one. */
  static Optional<VisitTimes> of(Table trees) {
    return VisitColumn.headed(trees).stream()
        .findFirst()
        .map(column -> new VisitTimes(trees, column));
  }

  /** Returns the year in a cell, or nothing. */
  static String year(String cell) {
    Matcher year = YEAR.matcher(cell);
    if (year.find()) {
      return Objects.requireNonNullElse(year.group(1), year.group(2));
    }
    return cell.matches("\\d\\d?([./])\\d\\d?\\1\\d\\d")
        ? String.valueOf(FieldDays.fullYear(Integer.parseInt(cell.substring(cell.length() - 2))))
        : "";
  }

  private static double time(String cell, boolean ofYears) {
    String number = year(cell).isEmpty() ? cell.replaceFirst("^\\D+", "") : year(cell);
    return !number.matches("\\d+(\\.\\d+)?")
        ? Double.NaN
        : ofYears && number.matches("\\d\\d?")
            ? FieldDays.fullYear(Integer.parseInt(number))
            : Double.parseDouble(number);
  }

  /** Returns a row's year or census number; NaN if it has none. */
  double of(int position) {
    return times.getOrDefault(cells.get(position), Double.NaN);
  }

  /** As {@link #of(int)}, but to the day where the column holds dates. */
  double exactly(int position) {
    return days.isPresent() ? days.get().day(position) : of(position);
  }

  /** Whether every filled cell has a time. */
  boolean areOrdered() {
    return !times.containsValue(Double.NaN);
  }

  boolean areYears() {
    return times.values().stream().allMatch(time -> time > 1900);
  }

  /** Whether the times of another table can be compared with these. */
  boolean areOnScaleOf(VisitTimes other) {
    return (areYears() && other.areYears())
        || (header.equals(other.header) && places.equals(other.places));
  }

  /** Names the cells: as they are written if all are one, and else by their first and last time. */
  String span() {
    DoubleSummaryStatistics all =
        times.values().stream().mapToDouble(Double::doubleValue).summaryStatistics();
    if (times.size() < 2 || !areOrdered() || !places.isEmpty()) {
      return times.keySet().stream()
          .sorted()
          .map(PlotSpelling::withoutPoint)
          .collect(Collectors.joining(", "));
    }
    return DoubleStream.of(all.getMin(), all.getMax())
        .distinct()
        .mapToObj(time -> PlotSpelling.withoutPoint(String.valueOf(time)))
        .collect(Collectors.joining("-"));
  }

  boolean areDates() {
    return days.isPresent();
  }
}
