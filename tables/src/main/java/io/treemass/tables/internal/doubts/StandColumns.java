package io.treemass.tables.internal.doubts;

import io.treemass.tables.Variable;
import io.treemass.tables.internal.columns.Hints;
import io.treemass.tables.internal.columns.Table;
import io.treemass.tables.internal.plots.Grouping;
import io.treemass.tables.internal.text.HeaderWords;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds unused columns whose header names a stand, a block or the like. */
public final class StandColumns {
  private static final int MOST_STANDS = 2000;

  private StandColumns() {}

  /** Returns the headers of those that have several values. */
  public static List<String> of(Table trees) {
    return headed(trees, Hints.free(trees).stream()).stream()
        .filter(column -> several(trees, column, MOST_STANDS).isPresent())
        .toList();
  }

  /**
   * Returns the headers of those that could be strata, since each value has whole plots, and so
   * many on average. One that the plots are numbered within counts too.
   */
  public static List<String> ofPlots(Table trees, int leastPlots) {
    List<String> columns =
        headed(
            trees, Stream.concat(Hints.free(trees).stream(), trees.census().plotScope().stream()));
    if (columns.isEmpty()) {
      return columns;
    }
    Grouping plots = Grouping.by(trees, Variable.PLOT.key());
    return columns.stream()
        .filter(
            column ->
                several(trees, column, plots.count() / leastPlots)
                    .filter(levels -> levels.goesBy(plots::of))
                    .isPresent())
        .map(trees::header)
        .distinct()
        .toList();
  }

  private static List<String> headed(Table trees, Stream<String> columns) {
    return columns
        .filter(
            column -> trees.canRead(column) && HeaderWords.of(trees.header(column)).namesStand())
        .toList();
  }

  private static Optional<Levels> several(Table trees, String column, int most) {
    return Levels.of(trees, column, most).filter(levels -> levels.count() > 1);
  }
}
