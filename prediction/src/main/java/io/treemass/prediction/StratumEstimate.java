package io.treemass.prediction;

import io.treemass.model.Statistics;
import io.treemass.model.formula.Columns;
import java.util.Arrays;

/** An estimate for a stratum with the parts of its error, which add as strata are combined. */
final class StratumEstimate {
  double mean;
  final double[] draws;
  private final ErrorShares shares = new ErrorShares();

  /** The sampling variance; NaN if there is but a single plot. */
  private double sampling;

  /** Σ vₕ² / νₕ, over the strata's weighted sampling variances and their degrees of freedom. */
  private double samplingNoise;

  /** Σ vₕ / √νₕ over the strata that borrow their variance, which is one estimate for them all. */
  private double borrowedNoise;

  /** The third moment of the sampling error. */
  private double thirdMoment;

  StratumEstimate(int count) {
    draws = new double[count];
  }

  /** Takes a quantity of a sum, multiplied by a scale. */
  static StratumEstimate of(Outputs.Output output, Sum sum, double scale) {
    StratumEstimate estimate = new StratumEstimate(sum.draws[output.source].length);
    estimate.mean = output.mean(sum.means, scale);
    Columns.addMultiple(1, output.draws(sum, scale), estimate.draws);
    estimate.shares.add(1, output.shares(sum, scale));
    return estimate;
  }

  /** Adds w times an estimate from other plots. Means and draws add with w, variances with w². */
  StratumEstimate add(double weight, StratumEstimate other) {
    mean += weight * other.mean;
    shares.add(weight, other.shares);
    Columns.addMultiple(weight, other.draws, draws);
    sampling += weight * weight * other.sampling;
    samplingNoise += Math.pow(weight, 4) * other.samplingNoise;
    borrowedNoise += weight * weight * other.borrowedNoise;
    thirdMoment += Math.pow(weight, 3) * other.thirdMoment;
    return this;
  }

  /**
   * Replaces the draws of the sampled plots' mean by those of their forest's. What the plots' own
   * errors add to the variance remains only by the share f of the forest that they cover: each draw
   * is forest + √f·(plots − forest).
   */
  void extendTo(StratumEstimate forest, double sampledShare) {
    double kept = Math.sqrt(sampledShare);
    Arrays.setAll(
        draws, k -> kept * draws[k] + (1 - kept) * (forest.draws[k] + mean - forest.mean));
  }

  void setSampling(Sampling scatter, boolean borrowed) {
    sampling = scatter.variance();
    thirdMoment = scatter.thirdMoment();
    samplingNoise = borrowed ? 0 : sampling * sampling / scatter.df();
    borrowedNoise = borrowed ? sampling / Math.sqrt(scatter.df()) : 0;
  }

  /**
   * Returns the lower and upper bound. Without a sampling variance S, {@link Bounds} gives them
   * from the draws.
   *
   * <p>With one, they are mean ± t·√(M + S), where M is the variance of the draws and t has
   * Satterthwaite's (M + S)² / (Σ vₕ² / νₕ + M² / ν) degrees of freedom, with the models' ν. A
   * further error can raise those until the interval narrows, so it is never less than that of M or
   * S alone.
   *
   * <p>A site or a new group is a skewed error. With one, each bound's distance from the mean is
   * √(m² + t²·S), where m is the draws' own distance on that side and t has the degrees of freedom
   * of S.
   *
   * <p>Where a few plots stand far out, as cleared ones do, the half-width t·√S grows on their side
   * by |K|·(2t² + 1) / (6S), for the third moment K of the sampling error (Johnson 1978, Journal of
   * the American Statistical Association 73:536).
   */
  private double[] ends(Bounds bounds, double model) {
    double[] own = bounds.of(draws, Math.sqrt(model), shares);
    if (!(sampling > 0)) {
      return new double[] {own[0], own[2]};
    }
    double noise = samplingNoise + borrowedNoise * borrowedNoise;
    double student = bounds.student(noise > 0 ? sampling * sampling / noise : 1);
    double sampled = student * Math.sqrt(sampling);
    double shift = thirdMoment / sampling * (2 * student * student + 1) / 6;
    double below = sampled + Math.max(0, -shift);
    double above = sampled + Math.max(0, shift);
    if (shares.isSkewed()) {
      return new double[] {
        mean - Math.hypot(below, mean - own[0]), mean + Math.hypot(above, own[2] - mean)
      };
    }
    double variance = model + sampling;
    double df = variance * variance / (noise + model * model / shares.modelDf());
    double alone = Math.max(sampled, bounds.student(shares.modelDf()) * Math.sqrt(model));
    double reach = df > 0 ? Math.max(alone, bounds.student(df) * Math.sqrt(variance)) : alone;
    double ofModel = Math.sqrt(reach * reach - sampled * sampled);
    return new double[] {mean - Math.hypot(below, ofModel), mean + Math.hypot(above, ofModel)};
  }

  /** Returns the estimate with its interval, which is cut at a floor. */
  TotalEstimate row(
      String stratum,
      String quantity,
      String unit,
      int plots,
      long trees,
      Bounds bounds,
      double floor) {
    double model = Statistics.variance(draws);
    double[] ends = ends(bounds, model);
    return new TotalEstimate(
        stratum,
        quantity,
        unit,
        plots,
        trees,
        mean,
        Math.sqrt(model),
        Math.sqrt(sampling),
        Math.sqrt(model + (sampling > 0 ? sampling : 0)),
        Math.max(floor, ends[0]),
        Math.max(floor, ends[1]));
  }
}
