package io.treemass.priors.internal.nested;

/**
 * A value that is normal around a {@link Linear} expectation.
 *
 * @param variance the known part of its variance
 * @param sigmaFactor how many times the unknown σ adds to its sd
 */
public record Observation(Linear expected, double value, double variance, double sigmaFactor) {
  /** Takes whether σ² adds to its variance. */
  public Observation(Linear expected, double value, double variance, boolean scattered) {
    this(expected, value, variance, scattered ? 1 : 0);
  }

  boolean scattered() {
    return sigmaFactor > 0;
  }

  /** Returns the whole variance at some σ. */
  public double noise(double sigma) {
    return variance + sigmaFactor * sigmaFactor * sigma * sigma;
  }
}
