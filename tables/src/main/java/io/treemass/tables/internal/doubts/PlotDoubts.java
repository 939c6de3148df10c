package io.treemass.tables.internal.doubts;

import io.treemass.tables.Notice;
import io.treemass.tables.NoticeCode;
import io.treemass.tables.ProblemCode;
import io.treemass.tables.Remedy;
import io.treemass.tables.Role;
import io.treemass.tables.Variable;
import io.treemass.tables.Words;
import io.treemass.tables.internal.columns.Hints;
import io.treemass.tables.internal.columns.Table;
import io.treemass.tables.internal.plots.Grouping;
import io.treemass.tables.internal.plots.PlotAreas;
import io.treemass.tables.internal.plots.Sites;
import io.treemass.tables.internal.text.HeaderWords;
import io.treemass.tables.internal.text.Numeral;
import io.treemass.tables.internal.text.Topic;
import io.treemass.tables.internal.text.Vitality;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Looks for an unused column that tells apart plots with one label, or the parts of a plot that
 * each have its area.
 */
public final class PlotDoubts {
  private static final String PLOT = Variable.PLOT.key();
  private static final int MOST_SITES = 2000;

  /** In m² per ha. A forest with more may have had its subplots added up. */
  private static final double DENSE = 60;

  /** Few labels recur if the plots would be at least this share of what they could be. */
  private static final double FEW = 0.75;

  private final Table trees;
  private final Grouping plots;
  private final List<String> free;

  private PlotDoubts(Table trees, List<String> free) {
    this.trees = trees;
    this.free = free;
    plots = Grouping.by(trees, PLOT);
  }

  /** Takes the columns that have no role. */
  public static Stream<Doubt> of(Table trees, List<String> free) {
    if (!trees.canRead(PLOT) || trees.census().layout().isPresent() || free.isEmpty()) {
      return Stream.empty();
    }
    PlotDoubts doubts = new PlotDoubts(trees, free);
    return Stream.concat(doubts.sites().stream(), doubts.subplots().stream());
  }

  /**
   * Without areas, a few plots that may be two change no total. That is a warning, which becomes a
   * question if areas are given.
   */
  public static Optional<Notice> untilAreasAreGiven(Doubt doubt, Table trees) {
    boolean few =
        doubt.code() == ProblemCode.PLOTS_RECUR
            && doubt.matters()
            && doubt.readings().get(0).factor() > FEW;
    return !few || trees.has(Variable.AREA.key()) || trees.has(Variable.PER_HA.key())
        ? Optional.empty()
        : Optional.of(
            NoticeCode.PLOTS_MAY_RECUR
                .of(
                    trees.name()
                        + ": "
                        + doubt.finding()
                        + " Rows with the same label may be from different plots, which matters for"
                        + " any figure per hectare.")
                .with(doubt.readings().stream().map(each -> trees.own(each.shown())).toList()));
  }

  /**
   * Returns the doubt about a list of plots that has a row for each subplot. A plot of the list
   * cannot be parted there alone.
   */
  public static Optional<Doubt> ofList(Table list) {
    return !list.canRead(PLOT)
        ? Optional.empty()
        : new PlotDoubts(list, Hints.free(list))
            .subplots()
            .map(
                doubt ->
                    new Doubt(
                        doubt.code(),
                        doubt.finding(),
                        doubt.question(),
                        List.of(doubt.readings().get(0), doubt.readings().get(2))));
  }

  private Optional<Doubt> sites() {
    if (Hints.isChosen(trees, Role.SITE)) {
      return Optional.empty();
    }
    boolean apart = Levels.runs(trees.size(), plots::of) > plots.count();
    Map<String, Long> found = new LinkedHashMap<>();
    for (String column : free) {
      HeaderWords words = HeaderWords.of(trees.header(column));
      if (isPlace(column)
          || (apart && words.isSilent(Topic.PLACE, Topic.SITE) && !words.has(Topic.TREE))) {
        Levels.of(trees, column, MOST_SITES)
            .filter(levels -> levels.count() > 1 && (isPlace(column) || beginAnew(levels)))
            .map(levels -> plots.count() + levels.further(plots::of))
            .filter(pairs -> pairs > plots.count())
            .ifPresent(pairs -> found.put(column, pairs));
      }
    }
    return found.keySet().stream()
        .min(Comparator.comparing(column -> !isPlace(column)))
        .map(
            first -> {
              List<Doubt.Reading> readings = new ArrayList<>();
              found.forEach(
                  (column, pairs) ->
                      readings.add(
                          new Doubt.Reading(
                              Sites.numberedWithin(trees, List.of(column))
                                  .labelled(
                                      "Plots are numbered within "
                                          + Words.quote(trees.header(column))
                                          + ", so there are "
                                          + pairs),
                              plots.count() / (double) pairs)));
              if (found.size() > 1) {
                List<List<String>> cells =
                    found.keySet().stream().map(column -> Hints.text(trees, column)).toList();
                long all =
                    IntStream.range(0, trees.size())
                        .mapToObj(
                            i ->
                                plots.of(i)
                                    + cells.stream().map(each -> each.get(i)).toList().toString())
                        .distinct()
                        .count();
                if (!found.containsValue(all)) {
                  readings.add(
                      new Doubt.Reading(
                          Sites.numberedWithin(trees, List.copyOf(found.keySet()))
                              .labelled(
                                  "Plots are numbered within all of these columns together, so"
                                      + " there are "
                                      + all),
                          plots.count() / (double) all));
                }
              }
              if (!isPlace(first) && !Hints.isChosen(trees, Role.VISIT)) {
                readings.add(new Doubt.Reading(Remedy.column(Role.VISIT.key(), first), 1));
              }
              readings.add(
                  new Doubt.Reading(
                      Sites.numberedWithin(trees, List.of())
                          .labelled(
                              trees.census().plotScope().isEmpty()
                                  ? Sites.samePlots().label()
                                  : "This column does not tell plots apart"),
                      1));
              return ofRecurringLabels(first, readings);
            });
  }

  private Doubt ofRecurringLabels(String column, List<Doubt.Reading> readings) {
    String header = Words.quote(trees.header(column));
    return isPlace(column)
        ? new Doubt(
            ProblemCode.PLOTS_RECUR,
            "plot labels recur under different values of " + header + ".",
            "Does the numbering of plots start again within each value, or does that column name"
                + " parts of a plot?",
            readings)
        : new Doubt(
            ProblemCode.PLOTS_BEGIN_ANEW,
            "the plot labels start again under each value of " + header + ".",
            "Does that column name sites, visits, or parts of a plot?",
            readings);
  }

  private boolean isPlace(String column) {
    HeaderWords words = HeaderWords.of(trees.header(column));
    return words.namesStand()
        || (words.says(Topic.PLOT, Topic.LABEL) && !words.has(Topic.FILLER))
        || (words.says(Topic.AREA, Topic.LABEL)
            && DoubleStream.of(trees.numbersIfReadable(column)).allMatch(Double::isNaN));
  }

  /**
   * Whether a column changes less often than the plot does, and cuts the table into blocks of whole
   * plots. A table that is sorted by species or by size has such blocks too.
   */
  private boolean beginAnew(Levels levels) {
    long ofPlots = Levels.runs(trees.size(), i -> plots.of(i) * levels.count() + levels.level(i));
    boolean bySpecies =
        trees.canRead(Variable.SPECIES.key())
            && Levels.of(trees, Variable.SPECIES.key(), MOST_SITES)
                .filter(
                    names ->
                        names.count() > 1
                            && Levels.runs(trees.size(), names::level) == names.count())
                .isPresent();
    return 3 * Levels.runs(trees.size(), levels::level) <= 2 * ofPlots
        && 2 * ofPlots <= trees.size()
        && !bySpecies
        && levels.values().stream().noneMatch(value -> Vitality.ofWord(value).isPresent())
        && !(levels.values().stream().allMatch(Numeral::isNumber)
            && levels.goesBySize(trees.numbersIfReadable(Variable.D.key())));
  }

  /**
   * A plot with several circles has a radius for each. An area that is headed as the plot's is that
   * of the whole, unless the forest would be too dense.
   */
  private Optional<Doubt> subplots() {
    String area = Variable.AREA.key();
    boolean angles = trees.canRead(Variable.BAF.key());
    if (Hints.isChosen(trees, Role.SUBPLOT)
        || (!angles && (!trees.canRead(area) || trees.has(Variable.PER_HA.key())))) {
      return Optional.empty();
    }
    if (free.stream().noneMatch(column -> HeaderWords.of(column).names(Role.SUBPLOT))) {
      return Optional.empty();
    }
    double[] diameters = trees.numbersIfReadable(Variable.D.key());
    return free.stream()
        .filter(
            column ->
                HeaderWords.of(column).names(Role.SUBPLOT)
                    && Levels.of(trees, column, MOST_SITES)
                        .filter(levels -> levels.count() > 4 || !levels.goesBySize(diameters))
                        .isPresent())
        .findFirst()
        .filter(
            column ->
                angles
                    || !trees.has(Variable.D.key())
                    || !trees.column(area).sources().isEmpty()
                    || HeaderWords.of(trees.header(area)).has(Topic.PART)
                    || !HeaderWords.of(trees.header(area)).has(Topic.PLOT)
                    || basalArea(diameters) > DENSE)
        .flatMap(
            column -> {
              int[] parts = PlotAreas.parts(trees, column);
              return Optional.of(
                      new Doubt(
                          ProblemCode.SUBPLOTS,
                          "a plot has up to "
                              + IntStream.of(parts).max().orElse(1)
                              + " different values of "
                              + Words.quote(column)
                              + ".",
                          "If these are subplots, does the table's area, radius or basal area"
                              + " factor apply to each subplot, or to the whole plot?",
                          List.of(
                              new Doubt.Reading(
                                  Remedy.column(Role.SUBPLOT.key(), column)
                                      .labelled(
                                          "It applies to each subplot, and a plot is the mean of"
                                              + " its subplots"),
                                  new Yardstick(trees).counting(i -> 1.0 / parts[i])),
                              new Doubt.Reading(
                                  Remedy.column(PLOT, trees.header(PLOT) + "+" + column)
                                      .labelled(
                                          "It applies to each subplot, which counts as a plot of"
                                              + " its own"),
                                  plots.count()
                                      / IntStream.range(0, plots.count())
                                          .mapToDouble(plot -> parts[plots.members(plot)[0]])
                                          .sum()),
                              new Doubt.Reading(
                                  Remedy.noColumn(Role.SUBPLOT.key())
                                      .labelled("It applies to the whole plot"),
                                  1))))
                  .filter(unused -> IntStream.of(parts).anyMatch(count -> count > 1));
            });
  }

  private double basalArea(double[] diameters) {
    double[] areas = trees.numbersIfReadable(Variable.AREA.key());
    return IntStream.range(0, areas.length)
            .mapToDouble(i -> Math.PI * Math.pow(diameters[i] / 200, 2) / areas[i])
            .filter(Double::isFinite)
            .sum()
        / plots.count();
  }
}
