package io.treemass.prediction.internal.survey;

import io.treemass.tables.Groups;
import io.treemass.tables.StandingTrees;
import io.treemass.tables.TreeHistories;
import io.treemass.tables.TreeState;
import io.treemass.tables.TreeTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What became of each tree between two visits. Trees are given by their positions. Immutable.
 *
 * <p>A tree that counts at both visits is a survivor, unless it had no diameter before. Any other
 * is looked for, by its plot and identifier, among the other visit's rows of trees that are dead,
 * felled or left out.
 */
public final class Fates {
  /** With so many trees at both visits and none in common, a plot may have been numbered anew. */
  private static final int LEAST_RENUMBERED = 3;

  /** The trees that were not sampled at the other visit. */
  final BitSet unsampledBefore = new BitSet();

  final BitSet unsampledNow = new BitSet();

  private final Plots present;
  private final Plots past;
  private final TreeHistories links;
  private final Fate[] now;
  private final Fate[] before;
  private final double[] earlierWeights;
  private final BitSet withoutRow = new BitSet();

  /** In a table that marks its dead trees, one without a row is not known to be dead. */
  private final boolean marksDeaths;

  /** By the number of a row, how its tree ended at any later visit. */
  private final Map<Integer, TreeState> ends;

  private boolean followed;

  /** The part of a change that a tree belongs to. */
  public enum Fate {
    GROWTH,
    INGROWTH,
    MORTALITY,
    REMOVAL,
    OTHER
  }

  /** Takes the rows of all the forest's visits. */
  Fates(Plots present, Plots past, TreeHistories links, List<TreeTable> visits) {
    this.present = present;
    this.past = past;
    this.links = links;
    marksDeaths =
        Stream.concat(Stream.of(present.visit.sheet.trees().surveyed()), visits.stream().skip(1))
            .anyMatch(
                rows ->
                    IntStream.range(0, rows.size())
                        .anyMatch(i -> StandingTrees.state(rows, i) == TreeState.DEAD));
    ends = visits.size() > 2 ? ends(visits) : Map.of();
    now = new Fate[present.visit.trees.size()];
    before = new Fate[past.visit.trees.size()];
    Arrays.fill(now, Fate.OTHER);
    Arrays.fill(before, Fate.OTHER);
    earlierWeights = new double[now.length];
    Arrays.fill(earlierWeights, Double.NaN);
    Map<String, Map<String, List<TreeState>>> laterRows =
        otherRows(
            present,
            IntStream.range(0, now.length).filter(i -> links.earlier(1, i) != TreeHistories.NONE));
    Map<String, Map<String, List<TreeState>>> earlierRows =
        otherRows(
            past,
            IntStream.range(0, now.length)
                .map(i -> links.earlier(1, i))
                .filter(i -> i != TreeHistories.NONE));

    Stream.of(present, past)
        .flatMap(layout -> layout.all().stream())
        .map(plot -> plot.key)
        .distinct()
        .forEach(
            key ->
                settle(
                    key,
                    laterRows.getOrDefault(key, Map.of()),
                    earlierRows.getOrDefault(key, Map.of())));
  }

  /** A tree that died before a visit in between has its last row there. */
  private static Map<Integer, TreeState> ends(List<TreeTable> visits) {
    Map<Integer, TreeState> ends = new HashMap<>();
    Map<List<String>, TreeState> next = new HashMap<>();
    for (int visit = visits.size() - 1; visit >= 0; visit--) {
      TreeTable rows = visits.get(visit);
      List<String> ids = TreeHistories.identifiers(rows);
      IntFunction<String> plots = plotKeys(rows);
      Map<List<String>, TreeState> own = new HashMap<>();
      for (int i = 0; i < rows.size(); i++) {
        List<String> tree = List.of(plots.apply(i), ids.get(i));
        TreeState state = StandingTrees.state(rows, i);
        if (state == TreeState.DEAD || state == TreeState.REMOVED) {
          own.put(tree, state);
        } else if (next.containsKey(tree)) {
          ends.put(rows.row(i), next.get(tree));
        }
      }
      next.putAll(own);
    }
    return ends;
  }

  private static IntFunction<String> plotKeys(TreeTable rows) {
    Optional<Groups> plots = Groups.plotsOf(rows);
    return i ->
        plots
            .filter(each -> each.of(i) != Groups.NONE)
            .map(each -> each.key(each.of(i)))
            .orElse("");
  }

  /**
   * Returns what is said of each identifier of each plot in the rows that are not those of some
   * trees.
   */
  private static Map<String, Map<String, List<TreeState>>> otherRows(
      Plots layout, IntStream linked) {
    BitSet taken =
        linked.map(layout.visit.trees::row).collect(BitSet::new, BitSet::set, BitSet::or);
    TreeTable rows = layout.visit.sheet.trees().surveyed();
    List<String> ids = TreeHistories.identifiers(rows);
    IntFunction<String> plots = plotKeys(rows);
    Map<String, Map<String, List<TreeState>>> states = new HashMap<>();
    for (int i = 0; i < rows.size(); i++) {
      if (!taken.get(rows.row(i)) && !ids.get(i).isEmpty()) {
        states
            .computeIfAbsent(plots.apply(i), unused -> new HashMap<>())
            .computeIfAbsent(ids.get(i), unused -> new ArrayList<>())
            .add(StandingTrees.state(rows, i));
      }
    }
    return states;
  }

  /** The trees in no plot have the empty key. */
  private static int[] treesOf(Plots layout, String key) {
    return (key.isEmpty() ? layout.loners.stream() : Stream.ofNullable(layout.byKey.get(key)))
        .flatMapToInt(plot -> IntStream.of(plot.all))
        .toArray();
  }

  private void settle(
      String key,
      Map<String, List<TreeState>> laterRows,
      Map<String, List<TreeState>> earlierRows) {
    int[] later = treesOf(present, key);
    int[] earlier = treesOf(past, key);
    Set<Integer> found = new HashSet<>();
    for (int is : later) {
      int was = links.earlier(1, is);
      if (was != TreeHistories.NONE) {
        found.add(was);
        follow(key, is, was);
      }
    }
    boolean renumbered =
        found.isEmpty()
            && Math.min(later.length, earlier.length) >= LEAST_RENUMBERED
            && IntStream.of(earlier)
                .noneMatch(
                    was ->
                        laterRows.containsKey(past.ids.get(was))
                            || ends.containsKey(past.visit.trees.row(was)));
    for (int was : earlier) {
      if (!found.contains(was) && !past.ids.get(was).isEmpty() && !renumbered) {
        Optional<TreeState> state =
            next(laterRows, past.ids.get(was))
                .or(() -> Optional.ofNullable(ends.get(past.visit.trees.row(was))));
        before[was] =
            switch (state.orElse(marksDeaths ? TreeState.LOST : TreeState.DEAD)) {
              case DEAD -> Fate.MORTALITY;
              case REMOVED -> Fate.REMOVAL;
              default -> Fate.OTHER;
            };
        withoutRow.set(was, state.isEmpty() && !marksDeaths);
        unsampledBefore.set(was, state.equals(Optional.of(TreeState.NOT_SAMPLED)));
        followed |= state.filter(each -> each != TreeState.LIVING).isPresent();
      }
    }
    for (int is : later) {
      if (links.earlier(1, is) == TreeHistories.NONE
          && !present.ids.get(is).isEmpty()
          && !renumbered) {
        TreeState state = next(earlierRows, present.ids.get(is)).orElse(TreeState.DEAD);
        now[is] =
            state == TreeState.DEAD || state == TreeState.REMOVED ? Fate.INGROWTH : Fate.OTHER;
        unsampledNow.set(is, state == TreeState.NOT_SAMPLED);
      }
    }
  }

  /**
   * The stems of one identifier take its rows in turn, and the trees of a tally all take its one.
   */
  private static Optional<TreeState> next(Map<String, List<TreeState>> rows, String id) {
    return Optional.ofNullable(rows.get(TreeHistories.ofRow(id)))
        .map(states -> states.size() > 1 ? states.remove(0) : states.get(0));
  }

  /** A rank in size shows no more than a number of trees, so it gives no flow. */
  private void follow(String key, int is, int was) {
    if (present.ids.get(is).isEmpty()) {
      return;
    }
    followed = true;
    boolean entered =
        was >= past.visit.size || past.visit.isSeedling(was) || past.visit.isZero(was);
    now[is] = entered ? Fate.INGROWTH : Fate.GROWTH;
    before[was] = is < present.visit.size ? now[is] : Fate.OTHER;
    Plot plot = past.byKey.get(key);
    earlierWeights[is] = entered || plot == null ? Double.NaN : past.weight(plot, was);
  }

  /**
   * Whether identifiers tell the flows apart: some tree is found again by its own, or one visit has
   * no trees.
   */
  boolean areKnown() {
    Predicate<Plots> numbered =
        layout ->
            IntStream.range(0, layout.visit.trees.size())
                .anyMatch(i -> !layout.ids.get(i).isEmpty());
    Predicate<Plots> bare =
        layout ->
            layout.loners.isEmpty()
                && layout.byKey.values().stream().allMatch(plot -> plot.all.length == 0);
    return followed
        || (bare.test(past) && numbered.test(present))
        || (bare.test(present) && numbered.test(past));
  }

  public Fate of(Visit visit, int position) {
    return (visit.isEarlier ? before : now)[position];
  }

  /**
   * Returns the trees per hectare that a present survivor stood for at the earlier visit; NaN for
   * any other.
   */
  public double earlierWeight(int position) {
    return earlierWeights[position];
  }

  /** Whether an earlier tree is taken as dead only because it has no row any more. */
  public boolean hasNoRow(int position) {
    return withoutRow.get(position);
  }
}
