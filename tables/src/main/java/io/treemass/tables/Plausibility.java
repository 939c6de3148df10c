package io.treemass.tables;

import io.treemass.tables.internal.checks.AreaDoubts;
import io.treemass.tables.internal.checks.SmallStemChecks;
import io.treemass.tables.internal.checks.ValueLimits;
import io.treemass.tables.internal.doubts.MeasurementDoubts;
import io.treemass.tables.internal.doubts.StandColumns;
import java.util.Collection;
import java.util.List;

/**
 * Looks for values that no tree has: codes for missing values, wrong units and swapped columns. The
 * limits are wide, so that they pass every real forest and still catch a factor of ten.
 */
public final class Plausibility {
  private Plausibility() {}

  /**
   * Checks the columns that a calculation uses.
   *
   * @return warnings about unlikely values
   * @throws BadInputException for impossible values, and for a whole column that is implausible in
   *     a unit that was only assumed
   */
  public static List<Notice> notices(TreeTable trees, Collection<String> used) {
    return ValueLimits.notices(trees.table(), used);
  }

  /**
   * Asks about unused columns that behave as the height or the wood density does, for a model that
   * would read one if the table had it.
   *
   * @param lacking names of variables
   * @throws BadInputException with the question
   */
  public static void requireNoneUnread(TreeTable trees, Collection<String> lacking) {
    lacking.forEach(
        name ->
            MeasurementDoubts.about(trees.table(), name)
                .ifPresent(doubt -> doubt.settle(trees.table())));
  }

  /**
   * Asks before small stems are predicted without a diameter at breast height: whether a column
   * that is not recognised holds one, and what the unit of tall heights is.
   */
  public static void requireSmallStems(TreeTable trees) {
    if (!trees.has(Variable.D.key())) {
      trees.table().requireNoUnreadDiameter();
    }
    SmallStemChecks.requireUnitOfHeightsAlone(trees.table());
  }

  /**
   * Offers the columns that could give the plots' areas, in a table that has plots but no areas.
   */
  public static List<Remedy> areaColumns(TreeTable trees) {
    return AreaDoubts.offers(trees.table()).stream().map(trees::own).toList();
  }

  /** Offers the unused columns that name stands or blocks as the plot. */
  public static List<Remedy> plotColumns(TreeTable trees) {
    return offered(trees, Variable.PLOT, StandColumns.of(trees.table()));
  }

  /**
   * Offers such columns as the stratum, if they have at least so many plots to a stand on average.
   */
  public static List<Remedy> stratumColumns(TreeTable trees, int leastPlots) {
    return offered(
        trees,
        Variable.STRATUM,
        trees.canRead(Variable.PLOT.key())
            ? StandColumns.ofPlots(trees.table(), leastPlots)
            : StandColumns.of(trees.table()));
  }

  private static List<Remedy> offered(TreeTable trees, Variable role, List<String> headers) {
    return headers.stream().map(header -> trees.own(Remedy.column(role.key(), header))).toList();
  }

  /** As {@link #notices}, but returns their texts. */
  public static List<String> check(TreeTable trees, Collection<String> used) {
    return Notice.warnings(notices(trees, used));
  }

  /** Returns a middling height in m for a diameter in cm. */
  public static double middlingHeight(double diameter) {
    return ValueLimits.middlingHeight(diameter);
  }
}
