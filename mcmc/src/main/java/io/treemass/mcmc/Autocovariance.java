package io.treemass.mcmc;

import io.treemass.model.Statistics;
import java.util.Arrays;
import org.apache.commons.math3.transform.DftNormalization;
import org.apache.commons.math3.transform.FastFourierTransformer;
import org.apache.commons.math3.transform.TransformType;
import org.jspecify.annotations.Nullable;

/** The autocovariance of one chain, with divisor n, computed only as far as it is asked for. */
public final class Autocovariance {
  /** A chain that mixes well needs few lags, and direct sums are then faster than a transform. */
  private static final int DIRECT_LAGS = 100;

  private final double[] centred;
  private double @Nullable [] allLags;

  private Autocovariance(double[] chain) {
    double mean = Statistics.mean(chain);
    centred = new double[chain.length];
    Arrays.setAll(centred, i -> chain[i] - mean);
  }

  /** Takes one chain's draws. */
  public static Autocovariance of(double[] chain) {
    return new Autocovariance(chain);
  }

  /**
   * Returns Σᵢ (xᵢ − m)(xᵢ₋ₜ − m) / n at a lag t shorter than the chain, whose n draws x have the
   * mean m.
   */
  public double at(int lag) {
    if (lag > DIRECT_LAGS) {
      if (allLags == null) {
        allLags = byFourierTransform();
      }
      return allLags[lag] / centred.length;
    }
    double sum = 0;
    for (int i = lag; i < centred.length; i++) {
      sum += centred[i] * centred[i - lag];
    }
    return sum / centred.length;
  }

  /**
   * The sums for all lags: the inverse transform of the power spectrum, padded so that none wraps.
   */
  private double[] byFourierTransform() {
    int padded = Integer.highestOneBit(2 * centred.length - 1) * 2;
    double[] real = Arrays.copyOf(centred, padded);
    double[] imaginary = new double[padded];
    double[][] data = {real, imaginary};
    FastFourierTransformer.transformInPlace(data, DftNormalization.STANDARD, TransformType.FORWARD);
    Arrays.setAll(real, i -> real[i] * real[i] + imaginary[i] * imaginary[i]);
    Arrays.fill(imaginary, 0);
    FastFourierTransformer.transformInPlace(data, DftNormalization.STANDARD, TransformType.INVERSE);
    return Arrays.copyOf(real, centred.length);
  }
}
