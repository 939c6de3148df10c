package io.treemass.tables.internal.visits;

import io.treemass.tables.Notice;
import io.treemass.tables.NoticeCode;
import io.treemass.tables.Words;
import io.treemass.tables.internal.columns.Table;
import io.treemass.tables.internal.plots.Grouping;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Keeps plots that were given up long ago from passing for a forest's latest state. */
final class CurrentPlots {
  /** In years before the newer plots' last visits. No inventory has so long a cycle. */
  private static final int GIVEN_UP = 20;

  private static final int WIDE_SPAN = 15;

  private CurrentPlots() {}

  /**
   * Returns the rows of the plots that are still measured, and says so if their last visits lie far
   * apart.
   */
  static Table of(Table rows, VisitTimes times) {
    IntFunction<String> plots = Grouping.plotKeys(rows);
    Map<String, NavigableSet<Double>> visits = new LinkedHashMap<>();
    IntStream.range(0, rows.size())
        .filter(i -> !Double.isNaN(times.of(i)))
        .forEach(
            i ->
                visits.computeIfAbsent(plots.apply(i), unused -> new TreeSet<>()).add(times.of(i)));
    Map<String, Double> last = new LinkedHashMap<>();
    visits.forEach((plot, all) -> last.put(plot, all.last()));
    double[] sorted = last.values().stream().mapToDouble(Double::doubleValue).sorted().toArray();
    if (sorted.length == 0) {
      return rows;
    } else if (!times.areYears() || sorted[sorted.length - 1] - sorted[0] < WIDE_SPAN) {
      return behind(visits, times.areDates())
          .map(notice -> rows.with(rows.census().with(notice.at(rows.name()))))
          .orElse(rows);
    }
    double usual = sorted[(sorted.length - 1) * 3 / 4];
    List<String> old =
        last.keySet().stream()
            .filter(plot -> last.getOrDefault(plot, usual) <= usual - GIVEN_UP)
            .toList();
    Set<String> leftOut = Set.copyOf(old);
    String span =
        "the plots were last measured in different years, from "
            + (int) sorted[0]
            + " to "
            + (int) sorted[sorted.length - 1];
    Notice notice =
        NoticeCode.OLD_VISITS
            .of(
                span
                    + (old.isEmpty()
                        ? ", so their mean is not the stock of any one year."
                        : ", and the measurements of the plots "
                            + Words.list(old, 5)
                            + " are so old that they are left out.")
                    + " For the stock of one year, choose that year as the visit.")
            .at(rows.name());
    return rows.keep(
            i -> !leftOut.contains(plots.apply(i)),
            "their plots were last measured " + GIVEN_UP + " years or more before the others")
        .with(rows.census().withUnvisited(old).with(notice));
  }

  /**
   * Names the plots that missed the last round. A cleared plot has no rows, and would keep its
   * trees.
   *
   * @param ofDates whether one round may lie in two years
   */
  private static Optional<Notice> behind(
      Map<String, NavigableSet<Double>> visits, boolean ofDates) {
    double previous =
        visits.values().stream()
            .mapToDouble(
                all ->
                    Objects.requireNonNullElse(
                        all.lower(all.last() - (ofDates ? 1 : 0)), Double.NEGATIVE_INFINITY))
            .sorted()
            .toArray()[visits.size() / 2];
    return Optional.of(
            visits.entrySet().stream()
                .filter(plot -> plot.getValue().last() <= previous)
                .map(Map.Entry::getKey)
                .toList())
        .filter(plots -> !plots.isEmpty())
        .map(
            plots ->
                NoticeCode.OLD_VISITS.of(
                    "the plots "
                        + Words.list(plots, 5)
                        + " have no rows from the last round, so an older visit counts as their"
                        + " latest, even if they have since been cleared. Give a cleared plot a row"
                        + " without a tree for that round."));
  }
}
