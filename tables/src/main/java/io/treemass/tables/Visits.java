package io.treemass.tables;

import io.treemass.tables.internal.columns.Table;
import io.treemass.tables.internal.visits.CurrentPlots;
import io.treemass.tables.internal.visits.PlotIdentity;
import io.treemass.tables.internal.visits.PooledRows;
import io.treemass.tables.internal.visits.VisitChoice;
import io.treemass.tables.internal.visits.VisitColumn;
import io.treemass.tables.internal.visits.VisitOrder;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Finds the censuses in one table, and chooses among them. */
public final class Visits {
  /** Stands for each plot's most recent visit. */
  public static final String LATEST = VisitChoice.LATEST;

  /** Stands for the visit before that. */
  public static final String PREVIOUS = VisitChoice.PREVIOUS;

  private Visits() {}

  /**
   * Returns the rows of one visit: by its value, by the year in that, or each plot's {@link
   * #LATEST} or {@link #PREVIOUS}.
   */
  public static TreeTable choose(TreeTable rows, String visit) {
    return rows.wrap(VisitChoice.choose(rows.table(), visit));
  }

  /**
   * Returns the rows of the visit that another is to be compared with. {@link #PREVIOUS} is each
   * plot's last before its rows at that other visit; a plot that has not been measured again since
   * then is at both. Any other name is as in {@link #choose}.
   */
  public static TreeTable before(TreeTable rows, String visit, String since) {
    return rows.wrap(VisitChoice.before(rows.table(), visit, since));
  }

  /**
   * Returns the rows of every visit, the earliest first. They are parted as one chosen visit is:
   * counting back from each plot's {@link #LATEST}, or by the value or year of the visits' column.
   *
   * @throws BadInputException if the visits have no order, or a year would cut through one
   */
  public static List<TreeTable> all(TreeTable rows, String visit) {
    return VisitChoice.all(rows.table(), visit).stream().map(rows::wrap).toList();
  }

  /**
   * Returns the name of a table's last visit: its own if the plots are mostly measured together,
   * and {@link #LATEST} if they take turns.
   */
  public static String last(TreeTable rows) {
    return VisitChoice.last(rows.table());
  }

  /**
   * Names the visit of some rows by its value, or by its first and last year; nothing if they have
   * none.
   */
  public static String label(TreeTable rows) {
    return VisitChoice.label(rows.table());
  }

  /**
   * Returns the trees of several visits as one table, with the columns that are {@link Variable}s.
   */
  public static TreeTable pooled(List<TreeTable> visits) {
    Table pooled = PooledRows.of(visits.stream().map(TreeTable::table).toList());
    return visits.get(0).wrap(pooled);
  }

  /**
   * Refuses two visits unless the first is the earlier, as far as their tables show.
   *
   * @return the keys of the plots that have the very same rows in both, and so were measured once
   */
  public static Set<String> requireOrder(TreeTable earlier, TreeTable later) {
    return VisitOrder.require(earlier.table(), later.table());
  }

  /**
   * Puts each plot that has changed its stratum into the one that it has in the present visit's
   * rows, so that a condition on strata chooses the same plots at every visit.
   */
  public static TreeTable inStrataOf(TreeTable rows, TreeTable present) {
    return rows.wrap(PlotIdentity.inStrataOf(rows.table(), present.table()));
  }

  /** Warns of the plots among the trees of the {@link #LATEST} visit that missed the last round. */
  public static Optional<Notice> missedLastRound(TreeTable rows, TreeTable latest) {
    return CurrentPlots.behind(rows.table(), latest.table());
  }

  /** Returns the names that a table's visits go by, the latest first; none if it has only one. */
  public static List<String> names(TreeTable rows) {
    return VisitColumn.names(rows.table());
  }

  /** Offers the visits that a present one can be compared with. */
  public static List<Remedy> earlierChoices(TreeTable rows, String visit) {
    return VisitChoice.earlierChoices(rows.table(), visit);
  }

  /** Whether a column is that of the visits, or is headed as one. */
  public static boolean isVisit(TreeTable table, String column) {
    return VisitColumn.isVisit(table.table(), column);
  }
}
