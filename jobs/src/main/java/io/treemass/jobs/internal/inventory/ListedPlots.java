package io.treemass.jobs.internal.inventory;

import io.treemass.jobs.internal.options.JobConfig;
import io.treemass.jobs.internal.results.Findings;
import io.treemass.jobs.internal.results.Reported;
import io.treemass.prediction.AbsentPlots;
import io.treemass.tables.Groups;
import io.treemass.tables.NoticeCode;
import io.treemass.tables.Remedy;
import io.treemass.tables.StandingTrees;
import io.treemass.tables.TreeHistories;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Variable;
import io.treemass.tables.Visits;
import io.treemass.tables.Words;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Decides which plots of a list were not measured at a visit, going by the other visits. Any other
 * listed plot without rows counts as empty.
 */
final class ListedPlots {
  /** The visits of one survey in two years may share this part of the smaller one's plots. */
  private static final double MOST_SHARED = 0.25;

  private static final int MOST_NAMED = 5;

  /** One visit's rows and plots, and its name as a year; NaN if it is none. */
  private record Round(TreeTable rows, Set<String> plots, double year) {
    static Round of(TreeTable rows) {
      String label = Visits.label(rows);
      return new Round(
          rows,
          Groups.plotsOf(rows).stream().flatMap(Groups::keys).collect(Collectors.toSet()),
          label.matches("\\d{4}") ? Double.parseDouble(label) : Double.NaN);
    }

    /** Returns the diameters of some plots' living trees, by plot and identifier. */
    Map<String, Map<String, Double>> living(Set<String> some) {
      Map<String, Map<String, Double>> found = new HashMap<>();
      Optional<TreeTable> trees =
          Collections.disjoint(some, plots)
              ? Optional.empty()
              : VisitTables.attempt(() -> StandingTrees.of(rows, List.of(), false));
      if (trees.isPresent()) {
        Groups groups = Groups.by(trees.get(), Variable.PLOT.key());
        List<String> ids = TreeHistories.identifiers(trees.get());
        double[] d = trees.get().numbersIfReadable(Variable.D.key());
        for (int plot = 0; plot < groups.count(); plot++) {
          if (some.contains(groups.key(plot))) {
            found.put(
                groups.key(plot),
                IntStream.of(groups.members(plot))
                    .filter(i -> !ids.get(i).isEmpty())
                    .boxed()
                    .collect(Collectors.toMap(ids::get, i -> d[i], Math::max)));
          }
        }
      }
      return found;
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

  private final List<Round> rounds;

  /** Takes all rows of each visit, the earliest first. */
  private ListedPlots(List<TreeTable> visits) {
    rounds = visits.stream().map(Round::of).toList();
  }

  /** Whether a plot without rows would count as empty only because it is on a list. */
  private static boolean wouldBeZeros(JobConfig config) {
    return config.block("predict").find("plots").isPresent()
        && !config.at("predict.absent_plots").asText().equals(AbsentPlots.EMPTY.toString());
  }

  /**
   * Returns the plots that one visit lacks, and whose last visit before it or first visit after it
   * takes turns with it, as when one survey ran over two years.
   */
  private Set<String> inTurns(int place) {
    Round own = rounds.get(place);
    Set<String> found = new TreeSet<>();
    for (int step : new int[] {-1, 1}) {
      Set<String> seen = new HashSet<>(own.plots);
      for (int other = place + step; other >= 0 && other < rounds.size(); other += step) {
        Round round = rounds.get(other);
        if (own.takesTurnsWith(round)) {
          round.plots.stream().filter(plot -> !seen.contains(plot)).forEach(found::add);
        }
        seen.addAll(round.plots);
      }
    }
    return found;
  }

  /** Returns the plots that one visit lacks, and that have rows at a later one. */
  private Stream<String> foundLater(int place) {
    return rounds.stream()
        .skip(place + 1L)
        .flatMap(round -> round.plots.stream())
        .filter(plot -> !rounds.get(place).plots.contains(plot));
  }

  /** Returns those of them in which most trees from before it live on after it. */
  private List<String> skipped(int place) {
    Set<String> lacking = foundLater(place).collect(Collectors.toSet());
    Map<String, Map<String, Double>> before = new TreeMap<>();
    Map<String, Map<String, Double>> after = new HashMap<>();
    rounds.subList(0, place).forEach(round -> before.putAll(round.living(lacking)));
    rounds
        .subList(place + 1, rounds.size())
        .forEach(round -> round.living(lacking).forEach(after::putIfAbsent));
    return before.entrySet().stream()
        .filter(plot -> mostLiveOn(plot.getValue(), after.getOrDefault(plot.getKey(), Map.of())))
        .map(Map.Entry::getKey)
        .toList();
  }

  /** A tree that is thinner later may be a new one under the old number. */
  private static boolean mostLiveOn(Map<String, Double> before, Map<String, Double> after) {
    long same =
        before.entrySet().stream()
            .filter(tree -> after.getOrDefault(tree.getKey(), Double.NaN) >= tree.getValue())
            .count();
    return 2 * same > before.size();
  }

  /**
   * Returns the present trees, with the plots of another turn and those that were skipped marked as
   * not measured.
   *
   * @param rows all rows of the present visit
   * @param visits all rows of each visit, the earliest first
   */
  static Reported<TreeTable> atPresent(
      TreeTable present, TreeTable rows, List<TreeTable> visits, JobConfig config) {
    Findings findings = new Findings();
    OptionalInt own =
        IntStream.range(0, wouldBeZeros(config) && rows.size() > 0 ? visits.size() : 0)
            .filter(
                place ->
                    IntStream.range(0, visits.get(place).size())
                        .anyMatch(i -> visits.get(place).row(i) == rows.row(0)))
            .findFirst();
    if (own.isEmpty()) {
      return findings.with(present);
    }
    ListedPlots plots = new ListedPlots(visits);
    Set<String> others = plots.inTurns(own.getAsInt());
    List<String> skipped =
        plots.skipped(own.getAsInt()).stream().filter(plot -> !others.contains(plot)).toList();
    if (!skipped.isEmpty()) {
      findings.notice(
          NoticeCode.PLOTS_NOT_MEASURED.of(
              "The plots "
                  + Words.list(skipped, MOST_NAMED)
                  + " have no rows at the chosen visit, and are left out as not measured, since"
                  + " most of their trees live before and after it.",
              Remedy.of("They had no trees", "absent-plots", AbsentPlots.EMPTY.toString())));
    }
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
    return findings.with(
        StandingTrees.withUnvisited(
            present, Stream.concat(others.stream(), skipped.stream()).toList()));
  }

  /**
   * Returns a series with the same marks. As in a change, a plot that has no row yet, or has rows
   * again later, was not measured either. The present visit keeps its own marks.
   */
  static Map<String, TreeTable> inSeries(
      Map<String, TreeTable> series, TreeTable present, JobConfig config) {
    if (!wouldBeZeros(config)) {
      return series;
    }
    ListedPlots plots = new ListedPlots(series.values().stream().map(TreeTable::surveyed).toList());
    Map<String, TreeTable> marked = new LinkedHashMap<>();
    series.forEach(
        (label, trees) -> {
          int place = marked.size();
          List<String> gaps =
              Stream.concat(plots.foundLater(place), plots.inTurns(place).stream())
                  .distinct()
                  .toList();
          marked.put(
              label, trees.equals(present) ? trees : StandingTrees.withUnvisited(trees, gaps));
        });
    return marked;
  }
}
