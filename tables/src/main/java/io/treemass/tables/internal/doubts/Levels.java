package io.treemass.tables.internal.doubts;

import io.treemass.tables.internal.columns.Hints;
import io.treemass.tables.internal.columns.Table;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** A column of few different values, such as codes. An empty cell is one of them. */
public final class Levels {
  private final List<String> values = new ArrayList<>();
  private final int[] ofRow;
  private final int[] counts;

  private Levels(int rows, int most) {
    ofRow = new int[rows];
    counts = new int[most];
  }

  /** Reads a column, unless it has more values than some number. */
  public static Optional<Levels> of(Table trees, String column, int most) {
    List<String> cells = Hints.text(trees, column);
    Levels levels = new Levels(cells.size(), most);
    Map<String, Integer> known = new HashMap<>();
    for (int i = 0; i < cells.size(); i++) {
      String cell = cells.get(i);
      int level = known.computeIfAbsent(cell, unused -> levels.values.size());
      if (level == most) {
        return Optional.empty();
      } else if (level == levels.values.size()) {
        levels.values.add(cell);
      }
      levels.ofRow[i] = level;
      levels.counts[level]++;
    }
    return Optional.of(levels);
  }

  /** Returns the values, the commonest first. */
  public List<String> values() {
    return IntStream.range(0, values.size())
        .boxed()
        .sorted(Comparator.comparingInt(level -> -counts[level]))
        .map(values::get)
        .toList();
  }

  public int count() {
    return values.size();
  }

  public int level(int position) {
    return ofRow[position];
  }

  public String value(int position) {
    return values.get(ofRow[position]);
  }

  /** Returns the share of the rows that have the commonest value. */
  public double topShare() {
    return IntStream.of(counts).max().orElse(0) / (double) ofRow.length;
  }

  /**
   * Returns how many more groups there would be, if each were parted by those of the values that
   * are not empty. A negative group is none.
   */
  public long further(IntUnaryOperator groups) {
    int blank = values.indexOf("");
    long[] pairs =
        IntStream.range(0, ofRow.length)
            .filter(
                i ->
                    ofRow[i] != blank
                        && groups.applyAsInt(i) >= 0
                        && (i == 0
                            || ofRow[i] != ofRow[i - 1]
                            || groups.applyAsInt(i) != groups.applyAsInt(i - 1)))
            .mapToLong(i -> (long) groups.applyAsInt(i) * values.size() + ofRow[i])
            .distinct()
            .toArray();
    return pairs.length - LongStream.of(pairs).map(pair -> pair / values.size()).distinct().count();
  }

  /** Whether all rows of a group have one value. */
  public boolean goesBy(IntUnaryOperator groups) {
    Map<Integer, Integer> first = new HashMap<>();
    return IntStream.range(0, ofRow.length)
        .allMatch(i -> first.computeIfAbsent(groups.applyAsInt(i), unused -> ofRow[i]) == ofRow[i]);
  }

  /**
   * Whether the diameter alone tells the value, for all but a few trees, as it tells the circle of
   * a nested plot.
   */
  public boolean goesBySize(double[] diameters) {
    List<double[]> sizes =
        IntStream.range(0, values.size())
            .filter(level -> !values.get(level).isEmpty())
            .mapToObj(
                level ->
                    IntStream.range(0, ofRow.length)
                        .filter(i -> ofRow[i] == level && diameters[i] > 0)
                        .mapToDouble(i -> diameters[i])
                        .sorted()
                        .toArray())
            .filter(each -> each.length > 0)
            .sorted(Comparator.comparingDouble(each -> each[each.length / 2]))
            .toList();
    return sizes.stream().filter(each -> each.length >= 3).count() > 1
        && IntStream.range(1, sizes.size())
            .allMatch(
                k ->
                    sizes.get(k - 1)[(int) Math.ceil(0.9 * (sizes.get(k - 1).length - 1))]
                        <= sizes.get(k)[(int) (0.1 * (sizes.get(k).length - 1))]);
  }

  /** Returns into how many runs of one group some rows fall. */
  public static long runs(int rows, IntUnaryOperator groups) {
    return IntStream.range(0, rows)
        .filter(i -> i == 0 || groups.applyAsInt(i) != groups.applyAsInt(i - 1))
        .count();
  }
}
