package io.treemass.jobs.internal.inventory;

import io.treemass.jobs.internal.options.JobConfig;
import io.treemass.jobs.internal.results.Findings;
import io.treemass.jobs.internal.results.Reported;
import io.treemass.tables.NoticeCode;
import io.treemass.tables.Remedy;
import io.treemass.tables.StandingTrees;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Visits;
import io.treemass.tables.Words;
import java.util.Collections;
import java.util.List;
import java.util.Set;

/**
 * Finds the plots that take turns with those of the present visit, as when one survey ran over two
 * years. On a list of plots they would otherwise count as cleared.
 */
final class PlotsInTurns {
  private static final int MOST_NAMED = 5;

  private PlotsInTurns() {}

  /**
   * Returns the present trees, with those plots marked as not measured. A visit takes turns with
   * the present one if it has several plots, and none of the present ones.
   *
   * @param rows all rows of the present visit
   * @param visits all rows of each visit
   */
  static Reported<TreeTable> marked(
      TreeTable present, TreeTable rows, List<TreeTable> visits, JobConfig config) {
    Findings findings = new Findings();
    if (!VisitSeries.listMakesZeros(config)) {
      return findings.with(present);
    }
    Set<String> now = VisitSeries.plots(rows);
    List<String> others =
        visits.stream()
            .map(VisitSeries::plots)
            .filter(plots -> plots.size() > 1 && Collections.disjoint(plots, now))
            .flatMap(Set::stream)
            .distinct()
            .sorted()
            .toList();
    if (!others.isEmpty()) {
      findings.notice(
          NoticeCode.PLOTS_IN_TURNS.of(
              "The plots "
                  + Words.list(others, MOST_NAMED)
                  + " have no rows at the chosen visit, but were measured in other years than its"
                  + " plots. So they are left out, and not counted as cleared. If one survey took"
                  + " several years, choose the whole survey, or each plot's latest visit.",
              Remedy.of("Take each plot's latest visit", "visit", Visits.LATEST)));
    }
    return findings.with(StandingTrees.withUnvisited(present, others));
  }
}
