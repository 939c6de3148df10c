package io.treemass.prediction;

import io.treemass.tables.BadInputException;
import io.treemass.tables.Groups;
import io.treemass.tables.Notice;
import io.treemass.tables.NoticeCode;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Variable;
import io.treemass.tables.Words;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An inventory's trees sorted into plots, whatever the order of its rows, with their weights. */
final class PlotLayout {
  static final String ALL = "all";

  private static final String PLOT = Variable.PLOT.key();
  private static final String STRATUM = Variable.STRATUM.key();
  private static final String AREA = Variable.AREA.key();
  private static final String PER_HA = Variable.PER_HA.key();

  final List<Plot> plots = new ArrayList<>();

  /** The trees in no plot. */
  final int[] loners;

  final List<Notice> notices = new ArrayList<>();
  private final TreeTable trees;
  private final double @Nullable [] perHectare;
  private final double @Nullable [] areas;
  private final @Nullable List<String> ids;

  /** One plot. An empty one has no members. */
  static final class Plot {
    final String stratum;
    final String label;
    final String key;
    final int[] members;

    /** Its area in ha, for trees that give none of their own; NaN if that is unknown. */
    double area = Double.NaN;

    Plot(String stratum, String label, String key, int[] members) {
      this.stratum = stratum;
      this.label = label;
      this.key = key;
      this.members = members;
    }
  }

  PlotLayout(TreeInputs inputs) {
    trees = inputs.trees;
    perHectare = trees.has(PER_HA) ? trees.numbers(PER_HA) : null;
    areas = trees.has(AREA) ? trees.numbers(AREA) : null;
    ids = Inventory.idColumns(trees).stream().findFirst().map(trees::text).orElse(null);
    Optional<Groups> groups =
        Optional.of(PLOT).filter(trees::has).map(column -> Groups.by(trees, column));
    loners =
        groups.map(Groups::ungrouped).orElseGet(() -> IntStream.range(0, trees.size()).toArray());
    groups.ifPresent(
        all -> IntStream.range(0, all.count()).forEach(group -> addPlot(all, group, inputs)));
    inputs.inventory.plots().ifPresent(this::addListed);
    if (loners.length > 0) {
      notices.add(
          NoticeCode.NO_PLOT.of(
              Words.count(loners.length, "tree")
                  + " have no plot. They count in the sums in kg with independent errors, which is"
                  + " too optimistic if they grow together, but enter no plot and no figure per"
                  + " hectare."));
    }
    checkStems();
  }

  private void addPlot(Groups groups, int group, TreeInputs inputs) {
    int[] members = groups.members(group);
    int first = members[0];
    Predicate<String> blank =
        column -> !trees.canRead(column) || trees.text(column).get(first).isEmpty();
    // A plot's only row marks it as empty if it describes no tree.
    boolean empty =
        members.length == 1
            && blank.test(Variable.SPECIES.key())
            && Stream.of(Variable.D, Variable.H, Variable.V)
                .map(Variable::key)
                .map(inputs.columns::get)
                .filter(Objects::nonNull)
                .noneMatch(values -> values[first] > 0);
    Plot plot =
        new Plot(
            stratum(trees, first),
            groups.label(group),
            groups.key(group),
            empty ? new int[0] : members);
    double[] known = areas;
    double[] given =
        known == null
            ? new double[0]
            : IntStream.of(members)
                .mapToDouble(i -> known[i])
                .filter(area -> !Double.isNaN(area))
                .distinct()
                .limit(2)
                .toArray();
    plot.area = given.length == 1 ? given[0] : Double.NaN;
    plots.add(plot);
  }

  private void addListed(TreeTable list) {
    Groups listed = Groups.by(list, PLOT);
    double[] listedAreas = list.has(AREA) ? list.numbers(AREA) : null;
    Map<String, Plot> unlisted = new LinkedHashMap<>();
    plots.forEach(plot -> unlisted.put(plot.key, plot));
    for (int group = 0; group < listed.count(); group++) {
      int row = listed.members(group)[0];
      Plot plot = unlisted.remove(listed.key(group));
      if (plot == null) {
        plot = new Plot(stratum(list, row), listed.label(group), listed.key(group), new int[0]);
        plots.add(plot);
      }
      plot.area =
          listedAreas == null || Double.isNaN(listedAreas[row]) ? plot.area : listedAreas[row];
    }
    if (!unlisted.isEmpty()) {
      // Otherwise a plot spelt two ways would count once with its trees and once as empty.
      throw new BadInputException(
          list.name()
              + ": the list lacks the plots "
              + Words.list(unlisted.keySet(), 5)
              + ", which have trees. Add them, spelt as in "
              + trees.name()
              + ".");
    }
  }

  private void checkStems() {
    long extraStems =
        ids == null
            ? 0
            : plots.stream()
                .mapToLong(
                    plot -> {
                      List<String> named =
                          IntStream.of(plot.members)
                              .mapToObj(this::id)
                              .filter(id -> !id.isEmpty())
                              .toList();
                      return (long) named.size() - Set.copyOf(named).size();
                    })
                .sum();
    if (extraStems > 0) {
      notices.add(
          NoticeCode.REPEATED_IDENTIFIER.of(
              Words.count(extraStems, "row")
                  + " repeat a tree's identifier within its plot. Each is predicted and counted as"
                  + " a stem, and the stems of a tree share one residual."));
    }
    trees.columns().stream()
        .filter(name -> name.matches("(?i)(dbh|bhd|dap)[ _.]?2"))
        .findFirst()
        .ifPresent(
            name ->
                notices.add(
                    NoticeCode.UNREAD_STEM_COLUMN.of(
                        "The column "
                            + Words.quote(name)
                            + " is not read. If it holds further stems, give each stem a row of its"
                            + " own.")));
  }

  String stratum(int position) {
    return stratum(trees, position);
  }

  private static String stratum(TreeTable table, int position) {
    String label = table.has(STRATUM) ? table.text(STRATUM).get(position) : ALL;
    if (table.has(STRATUM) && label.equals(ALL)) {
      throw new BadInputException(
          table.locate(position)
              + ": a stratum cannot be called 'all', which names the whole inventory. Rename it.");
    }
    return label.isEmpty() ? "(blank)" : label;
  }

  /** Returns a tree's identifier, or nothing. */
  String id(int position) {
    return ids == null ? "" : ids.get(position);
  }

  /** Returns how many trees per hectare a tree stands for; NaN if that is unknown. */
  double weight(Plot plot, int position) {
    if (perHectare != null && !Double.isNaN(perHectare[position])) {
      return perHectare[position];
    }
    double area = areas != null && !Double.isNaN(areas[position]) ? areas[position] : plot.area;
    if (area == 0) {
      throw new BadInputException(
          trees.locate(position) + ": the plot's area is 0. Correct it, or leave it blank.");
    }
    return 1 / area;
  }

  /** Whether anything gives areas, so that an empty plot is a zero per hectare. */
  boolean hasAreas() {
    return perHectare != null || areas != null || plots.stream().anyMatch(plot -> plot.area > 0);
  }
}
