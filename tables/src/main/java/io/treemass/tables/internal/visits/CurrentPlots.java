package io.treemass.tables.internal.visits;

import io.treemass.tables.Notice;
import io.treemass.tables.NoticeCode;
import io.treemass.tables.Words;
import io.treemass.tables.internal.columns.Table;
import io.treemass.tables.internal.plots.Grouping;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Keeps plots that were given up, or missed a round, from passing for a forest's latest state. */
public final class CurrentPlots {
  /** In years before the newer plots' last visits. No inventory has so long a cycle. */
  private static final int GIVEN_UP = 20;

  private static final int WIDE_SPAN = 15;

  /** Dates of one plot that lie closer together than so many days are of one round. */
  private static final int ROUND = 180;

  private CurrentPlots() {}

  /**
   * Returns the rows of the plots that are still measured, and says so if their last visits lie far
   * apart.
   */
  static Table of(Table rows) {
    VisitTimes times = timesOf(rows);
    IntFunction<String> plots = Grouping.plotKeys(rows);
    Map<String, Double> last = new LinkedHashMap<>();
    IntStream.range(0, rows.size())
        .filter(i -> times.areYears() && times.of(i) > 0)
        .forEach(i -> last.merge(plots.apply(i), times.of(i), Math::max));
    double[] sorted = last.values().stream().mapToDouble(Double::doubleValue).sorted().toArray();
    if (sorted.length == 0 || sorted[sorted.length - 1] - sorted[0] < WIDE_SPAN) {
      return rows;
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
   * Names the plots whose last round is the previous one, or older, for over a tenth of the
   * remeasured plots. A cleared plot has no rows, and would keep its trees.
   *
   * @param all the rows of every visit
   * @param standing the trees of each plot's latest visit
   */
  public static Optional<Notice> behind(Table all, Table standing) {
    Table rows = PlotIdentity.overVisits(all);
    VisitTimes times = timesOf(rows);
    IntFunction<String> plots = Grouping.plotKeys(rows);
    // For each plot, the year or the census of each of its exact times.
    Map<String, NavigableMap<Double, Double>> visits = new HashMap<>();
    IntStream.range(0, rows.size())
        .filter(i -> Double.isFinite(times.exactly(i)) && Double.isFinite(times.of(i)))
        .forEach(
            i ->
                visits
                    .computeIfAbsent(plots.apply(i), unused -> new TreeMap<>())
                    .put(times.exactly(i), times.of(i)));
    double[] previous =
        visits.values().stream()
            .flatMapToDouble(own -> previous(own, times.areDates() ? ROUND : 0).stream())
            .sorted()
            .toArray();
    double passed = previous.length == 0 ? Double.NaN : previous[(previous.length - 1) * 9 / 10];
    List<String> late =
        IntStream.range(0, standing.size())
            .mapToObj(Grouping.plotKeys(standing))
            .distinct()
            .filter(
                plot ->
                    Optional.ofNullable(visits.get(plot))
                        .filter(own -> own.lastEntry().getValue() <= passed)
                        .isPresent())
            .toList();
    return late.isEmpty()
        ? Optional.empty()
        : Optional.of(
            NoticeCode.OLD_VISITS
                .of(
                    "the plots "
                        + Words.list(late, 5)
                        + " have no rows from the last round, so an older visit counts as their"
                        + " latest, even if they have since been cleared. Give a cleared plot a row"
                        + " without a tree for that round.")
                .at(rows.name()));
  }

  /** Returns the year or the census of a plot's last round but one. */
  private static OptionalDouble previous(NavigableMap<Double, Double> own, int apart) {
    return own.headMap(own.lastKey() - apart).values().stream()
        .mapToDouble(Double::doubleValue)
        .filter(round -> round < own.lastEntry().getValue())
        .max();
  }

  private static VisitTimes timesOf(Table rows) {
    return new VisitTimes(rows, new VisitColumn(rows, Grouping.plotNumbers(rows)).columns().get(0));
  }
}
