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
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;

/**
 * Finds the plots that take turns with those of a visit, as when one survey ran over two years. On
 * a list of plots they would otherwise count as cleared.
 */
final class PlotsInTurns {
  /** Two visits take turns if they share no more than this part of the smaller one's plots. */
  private static final double MOST_SHARED = 0.25;

  private static final int MOST_NAMED = 5;

  private PlotsInTurns() {}

  /**
   * Returns the plots that one visit lacks, and whose last visit before it or first visit after it
   * takes turns with it.
   *
   * @param visits the plots of each visit, the earliest first
   */
  static Set<String> of(List<Set<String>> visits, int place) {
    Set<String> own = visits.get(place);
    Set<String> found = new TreeSet<>();
    for (int step : new int[] {-1, 1}) {
      Set<String> seen = new HashSet<>(own);
      for (int other = place + step; other >= 0 && other < visits.size(); other += step) {
        Set<String> plots = visits.get(other);
        if (plots.stream().filter(own::contains).count()
            <= MOST_SHARED * Math.min(own.size(), plots.size())) {
          plots.stream().filter(plot -> !seen.contains(plot)).forEach(found::add);
        }
        seen.addAll(plots);
      }
    }
    return found;
  }

  /**
   * Returns the present trees, with those plots marked as not measured.
   *
   * @param rows all rows of the present visit
   * @param visits all rows of each visit, the earliest first
   */
  static Reported<TreeTable> marked(
      TreeTable present, TreeTable rows, List<TreeTable> visits, JobConfig config) {
    Findings findings = new Findings();
    if (!VisitSeries.listMakesZeros(config) || rows.size() == 0) {
      return findings.with(present);
    }
    Set<String> others =
        IntStream.range(0, visits.size())
            .filter(
                place ->
                    IntStream.range(0, visits.get(place).size())
                        .anyMatch(i -> visits.get(place).row(i) == rows.row(0)))
            .mapToObj(place -> of(visits.stream().map(VisitSeries::plots).toList(), place))
            .findFirst()
            .orElse(Set.of());
    if (!others.isEmpty()) {
      findings.notice(
          NoticeCode.PLOTS_IN_TURNS.of(
              "The plots "
                  + Words.list(others, MOST_NAMED)
                  + " have no rows at the chosen visit, but were measured in other years than its"
                  + " plots. So they are left out, and not counted as cleared. A listed plot that"
                  + " never has a row still counts as empty. If one survey took several years,"
                  + " choose the whole survey, or each plot's latest visit.",
              Remedy.of("Take each plot's latest visit", "visit", Visits.LATEST)));
    }
    return findings.with(StandingTrees.withUnvisited(present, others));
  }
}
