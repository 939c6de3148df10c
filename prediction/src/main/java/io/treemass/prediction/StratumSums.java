package io.treemass.prediction;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * What one stratum's trees and plots add up to. Sums can be merged, in any division of the work.
 */
final class StratumSums {
  final Sum kilograms;

  /** For each quantity, the sum of the plots' values per hectare, where those are known. */
  final Sum perHectare;

  /** The plots' means per hectare, by their keys; NaN for a quantity that is unknown in a plot. */
  final Map<String, double[]> plotMeans = new LinkedHashMap<>();

  /** The trees in each quantity's sum. */
  final long[] trees;

  int plots;

  /** The areas that plots state, in ha. */
  final DoubleSummaryStatistics plotAreas = new DoubleSummaryStatistics();

  StratumSums(int quantities, int draws) {
    kilograms = new Sum(quantities, draws);
    perHectare = new Sum(quantities, draws);
    trees = new long[quantities];
  }

  void add(StratumSums other) {
    kilograms.add(1, other.kilograms);
    perHectare.add(1, other.perHectare);
    plotMeans.putAll(other.plotMeans);
    plotAreas.combine(other.plotAreas);
    plots += other.plots;
    Arrays.setAll(trees, i -> trees[i] + other.trees[i]);
  }

  /** Returns an output's value per hectare in each plot where it is known. */
  Map<String, Double> values(Outputs.Output output) {
    Map<String, Double> values = new LinkedHashMap<>();
    plotMeans.forEach((plot, means) -> values.put(plot, output.mean(means, output.toLargeUnit())));
    values.values().removeIf(value -> value.isNaN());
    return values;
  }
}
