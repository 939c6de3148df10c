package io.treemass.mcmc;

/** Points in a walker's space, with the parameters' own values and the log density at each. */
final class Candidates {
  final double[][] points;
  final double[][] values;
  final double[] logJacobians;
  final double[] logDensities;

  Candidates(int count, int dimension) {
    points = new double[count][dimension];
    values = new double[count][dimension];
    logJacobians = new double[count];
    logDensities = new double[count];
  }
}
