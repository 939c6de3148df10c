package io.treemass.tables;

import io.treemass.tables.internal.rows.LatinNames;
import io.treemass.tables.internal.rows.SpeciesCodes;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Predicate;

/** Turns a table's species codes into the Latin names of a list. */
public final class SpeciesList {
  private SpeciesList() {}

  /**
   * Returns the trees with their names. The list's codes are in whichever of its columns has the
   * most of the table's.
   */
  public static TreeTable apply(TreeTable trees, Path file) {
    return apply(trees, TableSource.of(file));
  }

  /** As {@link #apply(TreeTable, Path)}, for a list that has settings of its own. */
  public static TreeTable apply(TreeTable trees, TableSource list) {
    return trees.wrap(SpeciesCodes.apply(trees.table(), list.settings()));
  }

  /**
   * Returns the trees with any column of Latin names as their species, whatever its header.
   *
   * @param isGenus tells whether a word is a known genus
   * @param replacing whether such a column takes the place of one that is headed as the species,
   *     but holds codes or common names
   */
  public static TreeTable withLatinNames(
      TreeTable trees, Predicate<String> isGenus, boolean replacing) {
    return trees.wrap(LatinNames.of(trees.table(), isGenus, replacing));
  }

  /** Returns the trees with some names corrected: from each as it is written, to the right one. */
  public static TreeTable correct(TreeTable trees, Map<String, String> names) {
    return trees.wrap(SpeciesCodes.correct(trees.table(), names));
  }
}
