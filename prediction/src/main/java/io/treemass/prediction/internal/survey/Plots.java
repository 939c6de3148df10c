package io.treemass.prediction.internal.survey;

import io.treemass.tables.BadInputException;
import io.treemass.tables.Groups;
import io.treemass.tables.Role;
import io.treemass.tables.StandingTrees;
import io.treemass.tables.TreeHistories;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Variable;
import io.treemass.tables.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A visit's trees sorted into plots, whatever the order of its rows, with their weights. Immutable.
 */
public final class Plots {
  private static final String BLANK = "(blank)";
  private static final String PLOT = Variable.PLOT.key();
  private static final String STRATUM = Variable.STRATUM.key();
  private static final String AREA = Variable.AREA.key();
  private static final String PER_HA = Variable.PER_HA.key();
  private static final int LONERS_AT_ONCE = 2048;

  public final Visit visit;

  /** The plots by their keys, in the order of the table. */
  public final Map<String, Plot> byKey = new LinkedHashMap<>();

  /** The trees in no plot, in lots of one stratum. */
  public final List<Plot> loners = new ArrayList<>();

  /** Each tree's identifier within its plot, or nothing. */
  public final List<String> ids;

  /** Whether there are figures per hectare, in which an empty plot is a zero. */
  public final boolean hasAreas;

  /** The rows that only mark a plot as empty. */
  final BitSet markers = new BitSet();

  /** The plots of which the trees or the list say that they were not measured. */
  final Set<String> unvisited = new LinkedHashSet<>();

  private final TreeTable trees;
  private final double[] perHectare;
  private final double[] areas;
  private final Map<String, Double> listedAreas = new HashMap<>();

  /** Takes the present visit's list of plots, which may lack some of an earlier one's. */
  Plots(Visit visit, Optional<TreeTable> presentList) {
    this.visit = visit;
    trees = visit.trees;
    perHectare = trees.has(PER_HA) ? trees.numbers(PER_HA) : new double[0];
    areas = trees.has(AREA) ? trees.numbers(AREA) : new double[0];
    ids = TreeHistories.identifiers(trees);
    Optional<TreeTable> list = visit.sheet.plots().or(() -> presentList);
    list.ifPresent(this::readAreas);
    unvisited.addAll(new TreeSet<>(StandingTrees.unvisited(trees)));
    list.map(StandingTrees::saidToBeUnvisited).ifPresent(unvisited::addAll);
    Optional<Groups> groups = Groups.plotsOf(trees);
    addLoners(
        groups
            .map(all -> IntStream.of(all.ungrouped()))
            .orElseGet(() -> IntStream.range(0, visit.size)));
    groups.ifPresent(all -> IntStream.range(0, all.count()).forEach(group -> addPlot(all, group)));
    if (groups.isPresent() && !visit.sheet.trees().leftOut().isEmpty()) {
      addEmpty(visit.sheet.trees().surveyed(), Plot.Evidence.EMPTIED);
    }
    visit.sheet.plots().ifPresent(this::requireListed);
    list.ifPresent(each -> addEmpty(each, Plot.Evidence.LISTED));
    visit.sheet.emptyPlotsOf().stream()
        .filter(other -> other.has(PLOT))
        .forEach(other -> addEmpty(other.surveyed(), Plot.Evidence.OTHER_VISIT));
    requireOneStratum();
    hasAreas =
        trees.has(PER_HA)
            || trees.has(AREA)
            || byKey.values().stream().anyMatch(plot -> plot.area > 0);
  }

  private void readAreas(TreeTable list) {
    Groups listed = Groups.by(list, PLOT);
    double[] given = list.has(AREA) ? list.numbers(AREA) : list.numbersIfReadable(AREA);
    IntStream.range(0, listed.count())
        .forEach(group -> listedAreas.put(listed.key(group), given[listed.members(group)[0]]));
    listedAreas.values().removeIf(area -> area.isNaN());
  }

  private void addLoners(IntStream positions) {
    Map<String, IntStream.Builder> byStratum = new LinkedHashMap<>();
    positions
        .filter(i -> i < visit.size)
        .forEach(i -> byStratum.computeIfAbsent(stratum(i), unused -> IntStream.builder()).add(i));
    for (Map.Entry<String, IntStream.Builder> stratum : byStratum.entrySet()) {
      int[] all = stratum.getValue().build().toArray();
      for (int from = 0; from < all.length; from += LONERS_AT_ONCE) {
        int[] lot = Arrays.copyOfRange(all, from, Math.min(all.length, from + LONERS_AT_ONCE));
        loners.add(
            new Plot(stratum.getKey(), "", "", Plot.Evidence.NO_PLOT, Double.NaN, lot, visit.size));
      }
    }
  }

  private void addPlot(Groups groups, int group) {
    int[] rows = groups.members(group);
    double[] given =
        IntStream.of(rows)
            .filter(i -> areas.length > 0 && !Double.isNaN(areas[i]))
            .mapToDouble(i -> areas[i])
            .distinct()
            .limit(2)
            .toArray();
    String key = groups.key(group);
    Plot.Evidence evidence = rows[0] < visit.size ? Plot.Evidence.ROWS : Plot.Evidence.EMPTIED;
    double area = listedAreas.getOrDefault(key, given.length == 1 ? given[0] : Double.NaN);
    // A numbered tree that is said to live is one, even if nothing of it was measured.
    String status = Role.STATUS.key();
    boolean numbered =
        !ids.get(rows[0]).isEmpty()
            && trees.canRead(status)
            && !trees.text(status).get(rows[0]).isEmpty();
    markers.set(rows[0], rows.length == 1 && !numbered && !visit.describesTree(rows[0]));
    int[] all = markers.get(rows[0]) ? new int[0] : rows;
    byKey.put(
        key, new Plot(stratum(rows[0]), groups.label(group), key, evidence, area, all, visit.size));
  }

  /** A plot whose rows say that it was not measured is not empty, whoever lists it. */
  private void addEmpty(TreeTable table, Plot.Evidence evidence) {
    Set<String> unknown = evidence == Plot.Evidence.EMPTIED ? Set.of() : unvisited;
    Groups groups = Groups.by(table, PLOT);
    for (int group = 0; group < groups.count(); group++) {
      String key = groups.key(group);
      if (!byKey.containsKey(key) && !unknown.contains(key)) {
        String stratum = stratum(table, groups.members(group)[0]);
        double area = listedAreas.getOrDefault(key, Double.NaN);
        byKey.put(key, new Plot(stratum, groups.label(group), key, evidence, area, new int[0], 0));
      }
    }
  }

  /** A stratum that is written on a plot's first row alone would make two plots of it. */
  private void requireOneStratum() {
    Set<String> named =
        byKey.values().stream()
            .filter(plot -> !plot.stratum.equals(BLANK))
            .map(plot -> plot.label)
            .collect(Collectors.toSet());
    List<String> split =
        byKey.values().stream()
            .filter(plot -> plot.stratum.equals(BLANK) && named.contains(plot.label))
            .map(plot -> plot.label)
            .toList();
    if (!split.isEmpty()) {
      throw new BadInputException(
          trees.name()
              + ": the plots "
              + Words.list(split, 5)
              + " have a stratum in some rows and none in others. Fill it in on every row.");
    }
  }

  /** Otherwise a plot spelt two ways would count once with its trees and once as empty. */
  private void requireListed(TreeTable list) {
    Set<String> unlisted = new LinkedHashSet<>(byKey.keySet());
    Groups.by(list, PLOT).keys().forEach(unlisted::remove);
    if (!unlisted.isEmpty()) {
      throw new BadInputException(
          list.name()
              + ": the list lacks the plots "
              + Words.list(unlisted, 5)
              + ", which have trees. Add them, spelt as in "
              + trees.name()
              + ".");
    }
  }

  /** Returns the plots, and then the lots of trees in no plot. */
  public List<Plot> all() {
    return Stream.concat(byKey.values().stream(), loners.stream()).toList();
  }

  public String stratum(int position) {
    return stratum(trees, position);
  }

  private static String stratum(TreeTable table, int position) {
    String label = table.has(STRATUM) ? table.text(STRATUM).get(position) : Plot.ALL;
    if (table.has(STRATUM) && label.equals(Plot.ALL)) {
      throw new BadInputException(
          table.locate(position)
              + ": a stratum cannot be called 'all', which names the whole inventory. Rename it.");
    }
    return label.isEmpty() ? BLANK : label;
  }

  /** Returns how many trees per hectare a tree stands for; NaN if that is unknown. */
  public double weight(Plot plot, int position) {
    if (!plot.isPlot()) {
      return Double.NaN;
    } else if (perHectare.length > 0 && !Double.isNaN(perHectare[position])) {
      return perHectare[position];
    }
    double area = areas.length > 0 && !Double.isNaN(areas[position]) ? areas[position] : plot.area;
    if (area == 0) {
      throw new BadInputException(
          trees.locate(position) + ": the plot's area is 0. Correct it, or leave it blank.");
    }
    return 1 / area;
  }
}
