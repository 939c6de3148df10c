package io.treemass.prediction.internal.estimate;

import io.treemass.prediction.internal.kernel.Summed;
import io.treemass.prediction.internal.survey.Plot;
import io.treemass.prediction.internal.survey.PlotPair;
import io.treemass.prediction.internal.survey.SampledPlot;
import io.treemass.prediction.internal.survey.Survey;
import io.treemass.tables.ProblemCode;
import io.treemass.tables.Remedy;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Variable;
import io.treemass.tables.Words;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoublePredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What each plot counts for in a stock, or in a change. It follows from the survey alone, so a pass
 * can add every plot with its final weight, and a species has the very plots that the whole has.
 *
 * <p>The mean per hectare of a stratum's n plots gives each the weight 1/n. Over strata with the
 * areas Aₕ it is the stratified mean, Σ Aₕ·meanₕ / Σ Aₕ; without areas, that of all plots. A change
 * is the present mean less the earlier one. Quantities are given by their places among the summed
 * ones.
 */
public final class Design {
  public final Survey survey;
  public final List<Summed> quantities;
  final boolean ofChange;
  final Map<String, Double> areas;

  /** The plots of each stratum, and then those of all. */
  final Map<String, List<PlotPair>> groups = new LinkedHashMap<>();

  final Kind kind;
  private final Map<List<Object>, List<PlotPair>> inMean = new ConcurrentHashMap<>();
  private final double wholeArea;
  private final Map<String, List<Count>> counts = new HashMap<>();

  /**
   * How many plots of a group have a figure per hectare at each visit, and the present ones' area.
   */
  private record Count(int now, int before, double area) {}

  /** What is estimated. */
  public enum Kind {
    STOCK,
    CHANGE,
    /** The two stocks whose difference is the change: of the plots and trees that are compared. */
    EARLIER,
    LATER,
    /** The stock of the measured plots themselves, which keep all their own errors. */
    PLOTS
  }

  public Design(Survey survey, Kind kind) {
    this.survey = survey;
    ofChange = kind == Kind.CHANGE;
    this.kind = kind;
    quantities = Summed.reported(survey.request);
    areas = survey.present.sheet.stratumAreas();
    wholeArea = areas.values().stream().mapToDouble(Double::doubleValue).sum();
    List<PlotPair> pairs =
        survey.sample().pairs.stream().filter(pair -> !reads(pair).isEmpty()).toList();
    pairs.forEach(
        pair -> groups.computeIfAbsent(pair.stratum(), unused -> new ArrayList<>()).add(pair));
    List<String> strata = List.copyOf(groups.keySet());
    groups.put(Plot.ALL, pairs);
    groups.forEach(
        (group, members) -> counts.put(group, places().mapToObj(i -> count(members, i)).toList()));
    List<String> sampled =
        strata.stream().filter(name -> places().anyMatch(i -> fewest(name, i) > 0)).toList();
    if (!areas.isEmpty() && sampled.equals(List.of(Plot.ALL)) && !areas.containsKey(Plot.ALL)) {
      TreeTable trees = survey.present.trees;
      throw ProblemCode.BAD_VALUE.error(
          "areas are given for the strata "
              + Words.list(areas.keySet(), 10)
              + ", but no column says which stratum each plot is in.",
          Stream.concat(
                  survey.present.sheet.stratumColumns(1),
                  Stream.of(trees.own(Remedy.anyColumn(Variable.STRATUM.key()))))
              .toArray(Remedy[]::new));
    } else if (!areas.isEmpty() && !Set.copyOf(sampled).equals(areas.keySet())) {
      throw ProblemCode.BAD_VALUE.error(
          "areas are given for the strata "
              + Words.list(areas.keySet(), 10)
              + ", but "
              + (sampled.isEmpty()
                  ? "no plot has an area"
                  : "those with plots of known area"
                      + (ofChange ? " at both visits" : "")
                      + " are "
                      + Words.list(sampled, 10))
              + ". Every stratum needs both."
              + sampled.stream()
                  .filter(name -> !areas.containsKey(name))
                  .findFirst()
                  .map(name -> " Give the hectares of " + Words.quote(name) + ".")
                  .orElse(""),
          Remedy.toFillIn("Give the area of each stratum", "stratum-area", "NAME=HA"));
    }
  }

  private IntStream places() {
    return IntStream.range(0, quantities.size());
  }

  private Count count(List<PlotPair> pairs, int quantity) {
    List<SampledPlot> plots =
        pairs.stream()
            .filter(pair -> isInMean(pair, quantity))
            .flatMap(pair -> reads(pair).stream())
            .toList();
    List<SampledPlot> now = plots.stream().filter(plot -> !subtracts(plot)).toList();
    DoubleStream sizes =
        now.stream().mapToDouble(plot -> plot.plot().area).filter(area -> area > 0);
    return new Count(now.size(), plots.size() - now.size(), now.size() * sizes.average().orElse(0));
  }

  /** Returns the visits of a plot that decide whether it counts. */
  private List<SampledPlot> deciding(PlotPair pair) {
    return kind == Kind.STOCK || kind == Kind.PLOTS
        ? pair.stock().map(List::of).orElse(List.of())
        : pair.compared();
  }

  List<SampledPlot> reads(PlotPair pair) {
    return kind == Kind.EARLIER || kind == Kind.LATER
        ? pair.compared().stream()
            .filter(plot -> plot.isEarlier() == (kind == Kind.EARLIER))
            .toList()
        : deciding(pair);
  }

  boolean subtracts(SampledPlot plot) {
    return ofChange && plot.isEarlier();
  }

  /** Returns those of a group's plots that count in the mean of a quantity. Every species asks. */
  List<PlotPair> inMean(String group, int quantity) {
    return inMean.computeIfAbsent(
        List.of(group, quantity),
        unused -> members(group).stream().filter(pair -> isInMean(pair, quantity)).toList());
  }

  /** Returns a group's plots. */
  List<PlotPair> members(String group) {
    return Objects.requireNonNull(groups.get(group));
  }

  /** Returns the strata, without all of them together. */
  List<String> strataNames() {
    return groups.keySet().stream().filter(group -> !group.equals(Plot.ALL)).toList();
  }

  /** A plot that is compared with itself needs a quantity at both visits. */
  boolean isInSum(PlotPair pair, int quantity) {
    return deciding(pair).size() < 2
        || deciding(pair).stream()
            .allMatch(plot -> plot.known().containsAll(quantities.get(quantity).terms()));
  }

  boolean isInMean(PlotPair pair, int quantity) {
    for (SampledPlot plot : deciding(pair)) {
      if (!plot.isInMean(quantities.get(quantity).terms())) {
        return false;
      }
    }
    return true;
  }

  private Count count(String group, int quantity) {
    return Optional.ofNullable(counts.get(group))
        .map(each -> each.get(quantity))
        .orElse(new Count(0, 0, 0));
  }

  /** Returns the number of present plots in a group's mean. */
  int plots(String group, int quantity) {
    return count(group, quantity).now;
  }

  private int fewest(String group, int quantity) {
    Count count = count(group, quantity);
    return ofChange ? Math.min(count.now, count.before) : count.now;
  }

  /** Whether a group has a figure per hectare. */
  public boolean hasMean(String group, int quantity) {
    return isStratified(group)
        ? areas.keySet().stream().allMatch(stratum -> fewest(stratum, quantity) > 0)
        : fewest(group, quantity) > 0;
  }

  boolean isStratified(String group) {
    return group.equals(Plot.ALL) && !areas.isEmpty();
  }

  /** Returns the hectares of a group. */
  double area(String group) {
    return areas.getOrDefault(group, wholeArea);
  }

  /** Returns what a plot of some stratum counts for in a group's mean. */
  double weight(String group, String stratum, boolean earlier, int quantity) {
    boolean stratified = isStratified(group);
    Count count = count(stratified ? stratum : group, quantity);
    return (stratified ? area(stratum) / wholeArea : 1) / (earlier ? -count.before : count.now);
  }

  /**
   * Returns the share k of a stratum's draws that is of its plots themselves. Plots that are a
   * sample stand for a forest, in which the errors of single trees and plots average out. What
   * those add to the variance remains only by the share f of the forest that the plots cover, so
   * each draw is k·plots + (1 − k)·forest with k = √f. A single plot stands for itself.
   */
  double ownShare(String stratum, int quantity) {
    return kind == Kind.PLOTS || fewest(Plot.ALL, quantity) < 2
        ? 1
        : areas.isEmpty()
            ? 0
            : Math.sqrt(Math.min(1, count(stratum, quantity).area / area(stratum)));
  }

  /** Whether the {@link #ownShare} of any figure per hectare passes a test. */
  boolean anyOwnShare(DoublePredicate test) {
    return groups.keySet().stream()
        .anyMatch(
            group -> places().anyMatch(i -> fewest(group, i) > 0 && test.test(ownShare(group, i))));
  }

  /** Returns the strata, and perhaps all together, whose figure per hectare rests on one plot. */
  public List<String> singlePlotStrata(int quantity) {
    return groups.keySet().stream().filter(group -> fewest(group, quantity) == 1).toList();
  }

  /**
   * Returns what a present plot of a stratum counts for in the mean of the main mass, up to a
   * factor.
   */
  public double relativeWeight(String stratum) {
    return areas.containsKey(stratum) ? area(stratum) / Math.max(1, plots(stratum, mainMass())) : 1;
  }

  /** Returns the place of the main mass. */
  public int mainMass() {
    return survey.request.models().quantities().indexOf(survey.request.models().main());
  }

  public int strata() {
    return Math.max(1, groups.size() - 1);
  }
}
