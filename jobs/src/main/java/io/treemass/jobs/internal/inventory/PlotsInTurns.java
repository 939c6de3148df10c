package io.treemass.jobs.internal.inventory;

import io.treemass.jobs.internal.options.JobConfig;
import io.treemass.jobs.internal.results.Findings;
import io.treemass.jobs.internal.results.Reported;
import io.treemass.prediction.AbsentPlots;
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
  /** The visits of one survey in two years may share this part of the smaller one's plots. */
  private static final double MOST_SHARED = 0.25;

  private static final int MOST_NAMED = 5;

  /** One visit's plots, and its name as a year; NaN if it is none. */
  private record Round(Set<String> plots, double year) {
    static Round of(TreeTable rows) {
      String label = Visits.label(rows);
      return new Round(
          VisitSeries.plots(rows),
          label.matches("\\d{4}") ? Double.parseDouble(label) : Double.NaN);
    }

    /**
     * Further apart than a year, plots may have been cleared and others planted, so only whole
     * panels count.
     */
    boolean takesTurnsWith(Round other) {
      long shared = plots.stream().filter(other.plots::contains).count();
      int fewer = Math.min(plots.size(), other.plots.size());
      return Math.abs(year - other.year) <= 1
          ? shared <= MOST_SHARED * fewer
          : shared == 0 && fewer > 1;
    }
  }

  private PlotsInTurns() {}

  /**
   * Returns the plots that one visit lacks, and whose last visit before it or first visit after it
   * takes turns with it.
   *
   * @param visits all rows of each visit, the earliest first
   */
  static Set<String> of(List<TreeTable> visits, int place) {
    Round own = Round.of(visits.get(place));
    Set<String> found = new TreeSet<>();
    for (int step : new int[] {-1, 1}) {
      Set<String> seen = new HashSet<>(own.plots);
      for (int other = place + step; other >= 0 && other < visits.size(); other += step) {
        Round round = Round.of(visits.get(other));
        if (own.takesTurnsWith(round)) {
          round.plots.stream().filter(plot -> !seen.contains(plot)).forEach(found::add);
        }
        seen.addAll(round.plots);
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
            .mapToObj(place -> of(visits, place))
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
              Remedy.of("Take each plot's latest visit", "visit", Visits.LATEST),
              Remedy.of(
                  "They have since been cleared", "absent-plots", AbsentPlots.EMPTY.toString())));
    }
    return findings.with(StandingTrees.withUnvisited(present, others));
  }
}
