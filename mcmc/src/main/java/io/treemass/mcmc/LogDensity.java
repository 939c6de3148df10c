package io.treemass.mcmc;

/** The logarithm of a density, up to a constant. */
@FunctionalInterface
public interface LogDensity {
  /** Returns the log density. Anything that is not finite marks an impossible point. */
  double at(double[] values);
}
