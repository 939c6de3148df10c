package io.treemass.tables.internal.shapes;

import io.treemass.tables.Variable;
import io.treemass.tables.internal.files.Grid;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Works out which visits each tree of a sheet with a column for each visit needs a row at. Visits
 * are given by their places in the series.
 */
final class Attendance {
  private final int visits;
  private final List<BitSet> found = new ArrayList<>();
  private final List<String> plots;
  private final Map<String, BitSet> measured = new HashMap<>();

  /** What the sheet says once of each tree, and what it says of most that were there at the end. */
  private final List<String> states;

  private final String usual;

  /** The plots in which some tree has that usual state. The others have been cleared. */
  private final Set<String> standing = new HashSet<>();

  /** Takes whether a row has a diameter or a state of its own at a visit. */
  Attendance(Grid grid, int visits, BiPredicate<Integer, Integer> isFound, List<String> states) {
    this.visits = visits;
    this.states = states;
    plots = Shapes.labels(grid, Variable.PLOT.key());
    for (int row = 0; row < grid.size(); row++) {
      int tree = row;
      found.add(
          IntStream.range(0, visits)
              .filter(visit -> isFound.test(tree, visit))
              .collect(BitSet::new, BitSet::set, BitSet::or));
      measured.computeIfAbsent(plots.get(row), unused -> new BitSet()).or(found.get(row));
    }
    usual =
        IntStream.range(0, grid.size())
            .filter(row -> found.get(row).get(visits - 1))
            .mapToObj(states::get)
            .collect(Collectors.groupingBy(state -> state, TreeMap::new, Collectors.counting()))
            .entrySet()
            .stream()
            .max(Map.Entry.comparingByValue())
            .map(Map.Entry::getKey)
            .orElse("");
    IntStream.range(0, grid.size())
        .filter(row -> !hasEnded(row))
        .forEach(row -> standing.add(plots.get(row)));
  }

  private boolean hasEnded(int row) {
    return !states.get(row).isEmpty() && !states.get(row).equals(usual);
  }

  private BitSet ofPlot(int row) {
    return Objects.requireNonNull(measured.get(plots.get(row)));
  }

  /**
   * Returns the visit of what a tree has only once, such as its status. That is its plot's last,
   * but a tree that has ended did so by the visit after its last diameter.
   */
  int last(int row) {
    int own = found.get(row).length();
    int next = ofPlot(row).nextSetBit(own);
    if (own == 0 || (next < 0 && !standing.contains(plots.get(row)))) {
      return visits - 1;
    }
    return hasEnded(row) && next >= 0 ? next : ofPlot(row).length() - 1;
  }

  /**
   * Returns a tree's visits. It was there between two that found it, and a row without any diameter
   * may mark an empty plot.
   */
  IntStream of(int row) {
    BitSet own = found.get(row);
    if (own.isEmpty()) {
      return IntStream.range(0, visits)
          .filter(visit -> ofPlot(row).isEmpty() || ofPlot(row).get(visit));
    }
    int last = states.get(row).isEmpty() ? own.length() - 1 : last(row);
    return IntStream.rangeClosed(own.nextSetBit(0), last)
        .filter(visit -> visit == last || ofPlot(row).get(visit));
  }
}
