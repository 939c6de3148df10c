package io.treemass.tables.internal.visits;

import io.treemass.tables.BadInputException;
import io.treemass.tables.ProblemCode;
import io.treemass.tables.Variable;
import io.treemass.tables.Words;
import io.treemass.tables.internal.columns.Table;
import io.treemass.tables.internal.plots.Grouping;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Checks that one table is of an earlier visit than another, plot by plot. */
public final class VisitOrder {
  private VisitOrder() {}

  /** Refuses the wrong order, and returns the keys of the plots that have the same rows in both. */
  public static Set<String> require(Table earlierTrees, Table laterTrees) {
    Table earlier = earlierTrees.surveyed();
    Table later = laterTrees.surveyed();
    Optional<VisitTimes> then = VisitColumn.times(earlier);
    Optional<VisitTimes> now = VisitColumn.times(later);
    boolean alike = then.isPresent() && now.isPresent() && then.get().areOnScaleOf(now.get());
    if (!(alike && then.orElseThrow().areOrdered() && now.orElseThrow().areOrdered())
        && areDatedLater(earlier, later)) {
      throw swapped(earlier, "");
    } else if (!alike) {
      return Set.of();
    }
    boolean exactly = then.get().areDates() && now.get().areDates();
    Map<String, DoubleSummaryStatistics> before = spans(earlier, then.get(), exactly);
    Map<String, DoubleSummaryStatistics> after = spans(later, now.get(), exactly);
    List<String> both = after.keySet().stream().filter(before::containsKey).toList();
    List<String> reversed =
        both.stream().filter(plot -> follows(List.of(plot), before, after)).toList();
    if (!reversed.isEmpty() || (both.isEmpty() && follows(null, before, after))) {
      throw swapped(
          earlier, reversed.size() < both.size() ? " in the plots " + Words.list(reversed, 5) : "");
    }
    Set<String> once = areReadAlike(earlier, later) ? shared(earlier, later) : Set.of();
    if (!once.isEmpty() && once.containsAll(both)) {
      // Two choices of trees at one visit are a stand before and after a thinning.
      Map<String, Map<Integer, Double>> chosen = diameters(earlierTrees);
      Map<String, Map<Integer, Double>> chosenNow = diameters(laterTrees);
      if (both.stream().anyMatch(plot -> !Objects.equals(chosen.get(plot), chosenNow.get(plot)))) {
        return Set.of();
      }
      throw earlier.ask(
          ProblemCode.NO_EARLIER_VISIT,
          "the earlier visit is the same as the present one, so every plot would be compared with"
              + " itself. Choose an earlier one.",
          List.of());
    }
    return once;
  }

  private static BadInputException swapped(Table earlier, String where) {
    return earlier.ask(
        ProblemCode.NO_EARLIER_VISIT,
        "the visit that is given as the earlier one was made after the present one"
            + where
            + ". Swap the two visits, or choose an earlier one.",
        List.of());
  }

  /**
   * Whether the plots' dates put the first table later, and no way to read them puts it earlier.
   */
  private static boolean areDatedLater(Table first, Table second) {
    List<PlotTimes> own = PlotTimes.of(first);
    List<PlotTimes> others = PlotTimes.of(second);
    return precedes(others, own) && !precedes(own, others);
  }

  private static boolean precedes(List<PlotTimes> own, List<PlotTimes> others) {
    return own.stream()
        .anyMatch(
            times ->
                others.stream()
                    .anyMatch(
                        other ->
                            other.reading() == times.reading()
                                && (times.precedes(other) || times.endsBefore(other))));
  }

  /** One row can hold two visits, in different columns. */
  private static boolean areReadAlike(Table earlier, Table later) {
    return earlier.name().equals(later.name())
        && Stream.of(Variable.values())
            .map(Variable::key)
            .filter(key -> earlier.has(key) && later.has(key))
            .allMatch(key -> earlier.header(key).equals(later.header(key)));
  }

  /** Whether all times of some plots, or of all if none are named, come after all other times. */
  private static boolean follows(
      @Nullable List<String> plots,
      Map<String, DoubleSummaryStatistics> times,
      Map<String, DoubleSummaryStatistics> others) {
    DoubleSummaryStatistics own = together(plots, times);
    DoubleSummaryStatistics other = together(plots, others);
    return own.getCount() > 0 && other.getCount() > 0 && own.getMin() > other.getMax();
  }

  private static DoubleSummaryStatistics together(
      @Nullable List<String> plots, Map<String, DoubleSummaryStatistics> spans) {
    DoubleSummaryStatistics all = new DoubleSummaryStatistics();
    (plots == null ? spans.values().stream() : plots.stream().map(spans::get))
        .forEach(all::combine);
    return all;
  }

  private static Map<String, DoubleSummaryStatistics> spans(
      Table rows, VisitTimes times, boolean exactly) {
    IntFunction<String> plots = Grouping.plotKeys(rows);
    Map<String, DoubleSummaryStatistics> spans = new LinkedHashMap<>();
    for (int i = 0; i < rows.size(); i++) {
      DoubleStream.of(exactly ? times.exactly(i) : times.of(i))
          .filter(Double::isFinite)
          .forEach(spans.computeIfAbsent(plots.apply(i), unused -> new DoubleSummaryStatistics()));
    }
    return spans;
  }

  /** Returns the plots whose rows, with their diameters, are the very same in both tables. */
  private static Set<String> shared(Table earlier, Table later) {
    Map<String, Map<Integer, Double>> before = diameters(earlier);
    Map<String, Map<Integer, Double>> after = diameters(later);
    after.entrySet().retainAll(before.entrySet());
    return after.keySet();
  }

  private static Map<String, Map<Integer, Double>> diameters(Table rows) {
    IntFunction<String> plots = Grouping.plotKeys(rows);
    double[] diameters = rows.numbersIfReadable(Variable.D.key());
    Map<String, Map<Integer, Double>> byPlot = new LinkedHashMap<>();
    for (int i = 0; i < rows.size(); i++) {
      byPlot
          .computeIfAbsent(plots.apply(i), unused -> new HashMap<>())
          .put(rows.row(i), diameters[i]);
    }
    return byPlot;
  }
}
