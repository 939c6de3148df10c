package io.treemass.tables;

import io.treemass.tables.internal.plots.Grouping;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The trees of a table sorted into groups, such as plots, in order of first appearance. */
public final class Groups {
  /** The group of a tree whose label is blank. */
  public static final int NONE = Grouping.NONE;

  private final Grouping groups;

  private Groups(Grouping groups) {
    this.groups = groups;
  }

  /**
   * Groups trees by a column. A plot is identified by its {@link PlotScope site}, its label and its
   * stratum together. One that changes its stratum between visits goes by the latest.
   */
  public static Groups by(TreeTable trees, String column) {
    return new Groups(Grouping.by(trees.table(), column));
  }

  /** Groups trees by plot, if they have that column. */
  public static Optional<Groups> plotsOf(TreeTable trees) {
    return Optional.of(Variable.PLOT.key()).filter(trees::has).map(column -> by(trees, column));
  }

  /** Returns the number of groups. */
  public int count() {
    return groups.count();
  }

  /** Returns a group's label as written. */
  public String label(int group) {
    return groups.label(group);
  }

  /** Returns a group's label with its stratum, if any: the same group has it in any table. */
  public String key(int group) {
    return groups.key(group);
  }

  /** Returns the {@link #key keys} of all groups, in their order. */
  public Stream<String> keys() {
    return IntStream.range(0, count()).mapToObj(this::key);
  }

  /** Returns the group of the tree at a position, or {@link #NONE}. */
  public int of(int position) {
    return groups.of(position);
  }

  /** Returns the positions of a group's trees. */
  public int[] members(int group) {
    return groups.members(group);
  }

  /** Returns the positions of the trees that are in no group. */
  public int[] ungrouped() {
    return groups.ungrouped();
  }
}
