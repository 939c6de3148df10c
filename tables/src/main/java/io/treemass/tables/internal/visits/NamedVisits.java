package io.treemass.tables.internal.visits;

import io.treemass.tables.internal.columns.Hints;
import io.treemass.tables.internal.columns.Table;
import io.treemass.tables.internal.plots.Grouping;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the order of visits that have names, such as "baseline", from the dates of each plot. */
final class NamedVisits {
  private NamedVisits() {}

  /**
   * Returns each name's place, from 1. It is empty unless the plots' dates settle the whole order,
   * and no way to read the dates contradicts it.
   */
  static Map<String, Double> order(Table rows, String column) {
    List<String> cells = rows.canRead(column) ? Hints.text(rows, column) : List.of();
    List<String> names =
        cells.stream()
            .filter(name -> !name.isEmpty())
            .distinct()
            .limit(VisitColumn.MOST_VISITS + 1L)
            .toList();
    if (names.isEmpty() || names.size() > VisitColumn.MOST_VISITS) {
      return Map.of();
    }
    IntUnaryOperator plots = Grouping.plotNumbers(rows);

    List<BitSet> earlier = Stream.generate(BitSet::new).limit(names.size()).toList();
    for (PlotTimes times :
        PlotTimes.of(rows, i -> names.indexOf(cells.get(i)) + " " + plots.applyAsInt(i))) {
      List<PlotTimes> visits =
          IntStream.range(0, names.size()).mapToObj(name -> times.under(name + " ")).toList();
      for (int name = 0; name < names.size(); name++) {
        PlotTimes own = visits.get(name);
        IntStream.range(0, names.size())
            .filter(other -> visits.get(other).precedes(own))
            .forEach(earlier.get(name)::set);
      }
    }
    // What precedes an earlier visit precedes this one too.
    for (int between = 0; between < names.size(); between++) {
      for (BitSet before : earlier) {
        if (before.get(between)) {
          before.or(earlier.get(between));
        }
      }
    }
    Map<String, Double> places = new HashMap<>();
    IntStream.range(0, names.size())
        .filter(name -> !earlier.get(name).get(name))
        .forEach(name -> places.put(names.get(name), earlier.get(name).cardinality() + 1.0));
    return Set.copyOf(places.values()).size() == names.size() ? places : Map.of();
  }
}
