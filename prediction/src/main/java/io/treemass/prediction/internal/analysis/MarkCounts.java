package io.treemass.prediction.internal.analysis;

import io.treemass.prediction.internal.input.Mark;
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
public final class MarkCounts {
  private static final int ROWS = 5;

  private final Map<Mark, Integer> counts = new LinkedHashMap<>();
  private final Map<Mark, TreeSet<Integer>> firstRows = new HashMap<>();

  public void add(Collection<Mark> flags, int row) {
    for (Mark flag : flags) {
      add(flag, 1, List.of(row));
    }
  }

  void add(MarkCounts other) {
    other.counts.forEach(
        (flag, count) -> add(flag, count, Objects.requireNonNull(other.firstRows.get(flag))));
  }

  private void add(Mark flag, int count, Collection<Integer> rows) {
    counts.merge(flag, count, Integer::sum);
    TreeSet<Integer> first = firstRows.computeIfAbsent(flag, unused -> new TreeSet<>());
    first.addAll(rows);
    while (first.size() > ROWS) {
      first.pollLast();
    }
  }

  /** Returns one warning for each kind of flag that occurred. */
  public List<Notice> notices() {
    List<Notice> notices = new ArrayList<>();
    for (Map.Entry<Mark, Integer> each : counts.entrySet()) {
      Mark mark = each.getKey();
      List<Integer> rows = List.copyOf(Objects.requireNonNull(firstRows.get(mark)));
      String where =
          " (" + Words.rows(rows) + (each.getValue() > rows.size() ? ", ..." : "") + "): ";
      String trees = Words.count(each.getValue(), "tree") + " flagged " + mark;
      notices.add(mark.code().of(trees + where + mark.explanation() + "."));
    }
    return notices;
  }

  boolean has(Mark flag) {
    return counts.containsKey(flag);
  }
}
