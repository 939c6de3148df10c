package io.treemass.tables;

import io.treemass.tables.internal.columns.Hints;
import io.treemass.tables.internal.columns.Table;
import io.treemass.tables.internal.visits.TreeIds;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Finds the visits at which most of a plot's trees have no row. Either those trees are gone, or the
 * crew measured only some. Immutable.
 */
public final class PartialVisits {
  /** Fewer trees than this may well vanish from a small plot. */
  private static final int LEAST_ABSENT = 4;

  /** A visit with this share of the earlier number of rows has measured about as much. */
  private static final double MOST_ROWS = 0.75;

  private final List<Gap> gaps = new ArrayList<>();

  /**
   * One plot at one visit.
   *
   * @param absent how many trees have no row
   * @param trees how many were living at the last visit that had rows for most
   * @param looksPartial whether some of them are found by their identifiers, and few others have
   *     come. Otherwise the plot may have been thinned or numbered anew.
   * @param rows the numbers of the plot's rows in its file
   */
  public record Gap(String plot, int absent, int trees, boolean looksPartial, List<Integer> rows) {}

  private PartialVisits(List<TreeTable> visits) {
    Map<String, List<String>> living = new HashMap<>();
    for (TreeTable visit : visits) {

      TreeTable rows = visit.surveyed();
      List<String> ids = TreeHistories.identifiers(rows);
      Map<String, List<String>> now = new HashMap<>();
      List<String> own = TreeHistories.identifiers(visit.uncut());
      byPlot(visit.uncut())
          .forEach(
              (plot, members) -> now.put(plot, IntStream.of(members).mapToObj(own::get).toList()));
      byPlot(rows)
          .forEach(
              (plot, members) -> {
                List<String> before = living.getOrDefault(plot, List.of());
                Set<String> found =
                    IntStream.of(members)
                        .mapToObj(ids::get)
                        .filter(id -> !id.isEmpty())
                        .collect(Collectors.toSet());
                int kept =
                    (int) before.stream().filter(id -> found.contains(TreeIds.ofRow(id))).count();
                int absent =
                    before.size()
                        - (kept > 0
                            ? kept
                                + Math.min(
                                    Collections.frequency(before, ""),
                                    members.length - found.size())
                            : Math.max(members.length, now.getOrDefault(plot, List.of()).size()));
                boolean partial =
                    absent >= LEAST_ABSENT
                        && 2 * absent > before.size()
                        && (kept > 0 || hasDiameter(rows.select(members)));
                boolean looksPartial =
                    partial && kept > 0 && members.length < MOST_ROWS * before.size();
                if (partial) {
                  gaps.add(
                      new Gap(
                          plot,
                          absent,
                          before.size(),
                          looksPartial,
                          IntStream.of(members).mapToObj(rows::row).toList()));
                }
                if (!looksPartial) {
                  living.put(plot, now.getOrDefault(plot, List.of()));
                }
              });
    }
  }

  /** Takes the {@link StandingTrees} of each visit, the earliest first. */
  public static PartialVisits of(List<TreeTable> visits) {
    return new PartialVisits(visits.size() < 2 ? List.of() : visits);
  }

  /** A row without any diameter marks its plot as cleared. */
  private static boolean hasDiameter(TreeTable rows) {
    return DoubleStream.of(Hints.sizes(rows.table())).anyMatch(d -> d > 0);
  }

  private static Map<String, int[]> byPlot(TreeTable rows) {
    Map<String, int[]> plots = new LinkedHashMap<>();
    Groups.plotsOf(rows)
        .ifPresent(
            groups ->
                IntStream.range(0, groups.count())
                    .forEach(group -> plots.put(groups.key(group), groups.members(group))));
    return plots;
  }

  /** Whether there are any. */
  public boolean exist() {
    return !gaps.isEmpty();
  }

  /** Returns those among the plots of some standing trees, which are of the last visit's file. */
  public List<Gap> among(TreeTable trees) {
    TreeTable rows = trees.surveyed();
    BitSet own =
        IntStream.range(0, gaps.isEmpty() ? 0 : rows.size())
            .map(rows::row)
            .collect(BitSet::new, BitSet::set, BitSet::or);
    return gaps.stream().filter(gap -> gap.rows.stream().anyMatch(own::get)).toList();
  }

  /** Returns the last visit's file without the partial visits. */
  public TreeTable leftOutOf(TreeTable whole) {

    Set<Integer> rows = gaps.stream().flatMap(gap -> gap.rows.stream()).collect(Collectors.toSet());
    Table kept =
        whole
            .table()
            .keep(
                i -> !rows.contains(whole.row(i)),
                "only some of their plot's trees were measured at that visit");
    return whole.wrap(
        kept.with(kept.census().withUnvisited(gaps.stream().map(Gap::plot).toList())));
  }
}
