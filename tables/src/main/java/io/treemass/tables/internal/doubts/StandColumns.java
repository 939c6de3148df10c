package io.treemass.tables.internal.doubts;

import io.treemass.tables.Variable;
import io.treemass.tables.internal.columns.Hints;
import io.treemass.tables.internal.columns.Table;
import io.treemass.tables.internal.plots.Grouping;
import io.treemass.tables.internal.text.HeaderWords;
import java.util.List;
import java.util.stream.Stream;

/** Finds unused columns whose header names a stand, a block or the like. */
public final class StandColumns {
  private static final int MOST_STANDS = 2000;

  private StandColumns() {}

  /** Returns the headers of those that have several values. */
  public static List<String> of(Table trees) {
    return Hints.free(trees).stream()
        .filter(column -> HeaderWords.of(trees.header(column)).namesStand())
        .filter(
            column ->
                Levels.of(trees, column, MOST_STANDS)
                    .filter(levels -> levels.count() > 1)
                    .isPresent())
        .toList();
  }

  /**
   * Returns the headers of those that could be strata, since each value has whole plots, and two on
   * average. One that the plots are numbered within counts too.
   */
  public static List<String> ofPlots(Table trees) {
    Grouping plots = Grouping.by(trees, Variable.PLOT.key());
    return Stream.concat(Hints.free(trees).stream(), trees.census().plotScope().stream())
        .filter(
            column -> trees.canRead(column) && HeaderWords.of(trees.header(column)).namesStand())
        .filter(
            column ->
                Levels.of(trees, column, plots.count() / 2)
                    .filter(levels -> levels.count() > 1 && levels.goesBy(plots::of))
                    .isPresent())
        .map(trees::header)
        .distinct()
        .toList();
  }
}
