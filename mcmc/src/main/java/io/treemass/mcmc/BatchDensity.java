package io.treemass.mcmc;

/** A density that is cheaper at many points than at one after another. */
interface BatchDensity extends LogDensity {
  /** Returns the number of points in a batch. */
  int size();

  /** Writes the log density at each point of a batch. */
  void atEach(double[][] points, double[] out);
}
