package io.treemass.mcmc;

/** A density that is cheaper at many points than at one after another. */
interface BatchDensity extends LogDensity {
  /** The number of points in a batch. */
  int SIZE = 256;

  /** Writes the log density at each point of a batch, given as one array for each parameter. */
  void atEach(double[][] columns, double[] out);
}
