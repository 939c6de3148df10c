package io.treemass.prediction;

import io.treemass.tables.Notice;
import io.treemass.tables.Words;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;

/** Counts flags, and remembers the first rows that had each. Counts can be merged. */
final class FlagCounts {
  private static final int ROWS = 5;

  private final Map<Flag, Integer> counts = new LinkedHashMap<>();
  private final Map<Flag, TreeSet<Integer>> firstRows = new HashMap<>();

  void add(Collection<Flag> flags, int row) {
    for (Flag flag : flags) {
      add(flag, 1, List.of(row));
    }
  }

  void add(FlagCounts other) {
    other.counts.forEach(
        (flag, count) -> add(flag, count, Objects.requireNonNull(other.firstRows.get(flag))));
  }

  private void add(Flag flag, int count, Collection<Integer> rows) {
    counts.merge(flag, count, Integer::sum);
    TreeSet<Integer> first = firstRows.computeIfAbsent(flag, unused -> new TreeSet<>());
    first.addAll(rows);
    while (first.size() > ROWS) {
      first.pollLast();
    }
  }

  /** Returns one warning for each kind of flag that occurred. */
  List<Notice> notices() {
    List<Notice> notices = new ArrayList<>();
    counts.forEach(
        (flag, count) -> {
          List<Integer> rows = List.copyOf(Objects.requireNonNull(firstRows.get(flag)));
          notices.add(
              flag.code()
                  .of(
                      Words.count(count, "tree")
                          + " flagged "
                          + flag
                          + " ("
                          + Words.rows(rows)
                          + (count > rows.size() ? ", ..." : "")
                          + "): "
                          + flag.explanation()
                          + "."));
        });
    return notices;
  }
}
