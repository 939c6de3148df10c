package io.treemass.prediction;

import io.treemass.model.Statistics;

/** An estimate for a stratum with the parts of its error, which add as strata are combined. */
final class Uncertain {
  double mean;
  final double[] draws;

  /** The sampling variance; NaN if a stratum has a single plot. */
  double sampling;

  /** The sum of squared sampling variances over their degrees of freedom, for Satterthwaite. */
  double samplingNoise;

  /** The variance from errors of measurement, which both the draws and the sampling hold. */
  double countedTwice;

  Uncertain(double mean, double[] draws) {
    this.mean = mean;
    this.draws = draws;
  }

  /** Adds a multiple of an estimate from other plots. */
  Uncertain add(double weight, Uncertain other) {
    mean += weight * other.mean;
    NormalDraws.add(weight, other.draws, draws);
    sampling += weight * weight * other.sampling;
    samplingNoise += Math.pow(weight, 4) * other.samplingNoise;
    countedTwice += weight * weight * other.countedTwice;
    return this;
  }

  void setSampling(double variance, int df) {
    sampling = variance;
    samplingNoise = variance * variance / df;
  }

  /** With a sampling error the bounds are Student's; without, they are quantiles of the draws. */
  TotalEstimate estimate(
      String stratum,
      String quantity,
      String unit,
      StratumSums sums,
      int plots,
      Bounds bounds,
      double tail,
      double floor) {
    double model = Math.max(0, Statistics.variance(draws) - (sampling > 0 ? countedTwice : 0));
    double variance = model + (sampling > 0 ? sampling : 0);
    double[] ends = bounds.of(draws);
    if (sampling > 0) {
      double margin =
          -Statistics.studentQuantile(
                  tail,
                  variance * variance / (samplingNoise + model * model / bounds.degreesOfFreedom()))
              * Math.sqrt(variance);
      ends = new double[] {mean - margin, mean, mean + margin};
    }
    return new TotalEstimate(
        stratum,
        quantity,
        unit,
        plots,
        sums.trees,
        mean,
        Math.sqrt(model),
        Math.sqrt(sampling),
        Math.sqrt(variance),
        Math.max(floor, ends[0]),
        Math.max(floor, ends[2]));
  }
}
