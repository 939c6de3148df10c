package io.treemass.prediction;

import io.treemass.model.Statistics;

/** An estimate for a stratum with the parts of its error, which add as strata are combined. */
final class Uncertain {
  double mean;
  final double[] draws;

  /** The sampling variance; NaN if a stratum has a single plot. */
  double sampling;

  /** Σ vₕ² / νₕ, over the strata's weighted sampling variances and their degrees of freedom. */
  double samplingNoise;

  /** The variance from errors of measurement, which both the draws and the sampling hold. */
  double countedTwice;

  /** The sd that the site error alone gives it, with the sign of the estimate. */
  double siteSd;

  /** Takes a quantity of a sum, multiplied by a scale. */
  static Uncertain of(Outputs.Output output, Sum sum, double scale) {
    Uncertain estimate = new Uncertain(output.mean(sum.means, scale), output.draws(sum, scale));
    estimate.siteSd = output.mean(sum.siteSds, scale);
    return estimate;
  }

  Uncertain(double mean, double[] draws) {
    this.mean = mean;
    this.draws = draws;
  }

  /** Adds w times an estimate from other plots. Means and draws add with w, variances with w². */
  Uncertain add(double weight, Uncertain other) {
    mean += weight * other.mean;
    siteSd += weight * other.siteSd;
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

  /**
   * Combines the errors as V = M + S. S is the sampling variance, and the model variance M is that
   * of the draws, less what is counted twice. The bounds are mean ± t·√V, with Student's t on
   * Satterthwaite's V² / (Σ vₕ² / νₕ + M² / ν) degrees of freedom, where ν are the models'.
   *
   * <p>A site error is skewed, and would raise those degrees of freedom until it narrowed the
   * interval of a few plots. Where there is one, each bound's distance from the mean is √(m² +
   * t²·S), where m is the draws' own distance on that side and t has the degrees of freedom of S.
   *
   * <p>If S is zero or unknown, V is the variance of the draws, and {@link Bounds} gives the
   * bounds.
   */
  TotalEstimate estimate(
      String stratum,
      String quantity,
      String unit,
      StratumSums sums,
      int plots,
      Bounds bounds,
      double tail,
      double floor) {
    double drawn = Statistics.variance(draws);
    double model = Math.max(0, drawn - (sampling > 0 ? countedTwice : 0));
    double variance = model + (sampling > 0 ? sampling : 0);
    double[] ends = bounds.of(draws, siteSd / Math.sqrt(drawn));
    if (sampling > 0 && siteSd != 0 && drawn > 0) {
      double reach = student(tail, sampling * sampling / samplingNoise) * Math.sqrt(sampling);
      double kept = Math.sqrt(model / drawn);
      ends[0] = mean - Math.hypot(reach, kept * (mean - ends[0]));
      ends[2] = mean + Math.hypot(reach, kept * (ends[2] - mean));
    } else if (sampling > 0) {
      double df = variance * variance / (samplingNoise + model * model / bounds.degreesOfFreedom());
      double reach = student(tail, df) * Math.sqrt(variance);
      ends = new double[] {mean - reach, mean, mean + reach};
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

  private static double student(double tail, double df) {
    return -Statistics.studentQuantile(tail, df);
  }
}
