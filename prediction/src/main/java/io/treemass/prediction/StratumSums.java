package io.treemass.prediction;

import java.util.LinkedHashMap;
import java.util.Map;

/**
 * What one stratum's trees and plots add up to. Sums can be merged, in any division of the work.
 */
final class StratumSums {
  final Sum kilograms;

  /** The sum, over the plots whose area is known, of their values per hectare. */
  final Sum perHectare;

  /** Those plots' means per hectare, by their keys. */
  final Map<String, double[]> plotMeans = new LinkedHashMap<>();

  /** The sum of those plots' own variances. */
  final double[] plotVariances;

  int plots;
  long trees;

  StratumSums(int quantities, int draws) {
    kilograms = new Sum(quantities, draws);
    perHectare = new Sum(quantities, draws);
    plotVariances = new double[quantities];
  }

  void add(StratumSums other) {
    kilograms.add(1, other.kilograms);
    perHectare.add(1, other.perHectare);
    plotMeans.putAll(other.plotMeans);
    NormalDraws.add(1, other.plotVariances, plotVariances);
    plots += other.plots;
    trees += other.trees;
  }
}
