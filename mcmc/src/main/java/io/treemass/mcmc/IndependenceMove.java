package io.treemass.mcmc;

import io.treemass.model.formula.Columns;
import org.apache.commons.numbers.gamma.LogGamma;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;

/**
 * The Hastings move: a draw y from a fixed multivariate t with the density q, wherever the chain
 * stands. It replaces the position x with probability min(1, w(y) / w(x)), where w = target / q.
 * Since y does not depend on x, proposals are drawn ahead, a batch at a time.
 */
final class IndependenceMove {
  private final Ellipsoid shape;
  private final double df;
  private final double inflation;
  private final ContinuousSampler chiSquared;
  private final Walker walker;
  private final Candidates stock;
  private final double[] logKernels;
  private final double[] radii;
  private final double[] steps;
  private final double[] whitened;
  private int used;

  /** The log kernel where the walker stood after so many moves. */
  private double backward;

  private long backwardAt = -1;

  /** The t's scale matrix is the shape's covariance times the inflation. */
  IndependenceMove(Ellipsoid shape, double df, double inflation, Walker walker) {
    this.shape = shape;
    this.df = df;
    this.inflation = inflation;
    this.walker = walker;
    chiSquared = AhrensDieterMarsagliaTsangGammaSampler.of(walker.random(), df / 2, 2);
    stock = new Candidates(walker.dimension());
    logKernels = new double[BatchDensity.SIZE];
    radii = new double[BatchDensity.SIZE];
    steps = new double[BatchDensity.SIZE];
    used = logKernels.length;
    whitened = new double[walker.dimension()];
  }

  boolean step() {
    int i = next();
    if (backwardAt != walker.moves()) {
      backward = logKernel(shape.whiten(walker.position(), whitened));
    }
    boolean accepted = walker.offer(stock, i, backward - logKernels[i]);
    backward = accepted ? logKernels[i] : backward;
    backwardAt = walker.moves();
    return accepted;
  }

  /** Returns log(target / proposal) at a fresh proposal, without moving the walker. */
  double trialLogWeight() {
    int i = next();
    return stock.logDensities[i] - logKernels[i] - logNormaliser();
  }

  private int next() {
    if (used == logKernels.length) {
      propose();
      used = 0;
    }
    walker.evaluate(stock, used);
    return used++;
  }

  /**
   * Returns log(target / proposal) at each point of a window, given their {@link Window#distances}
   * in its shape.
   */
  double[] logWeights(Window window, double[] distances) {
    double logNormaliser = logNormaliser();
    double[] logWeights = new double[distances.length];
    for (int i = 0; i < logWeights.length; i++) {
      logWeights[i] = window.logDensity(i) - logKernel(distances[i]) - logNormaliser;
    }
    return logWeights;
  }

  /**
   * Draws each candidate, centre + L·z·√(cν / u), with its {@link #logKernel}. LLᵗ is the shape's
   * covariance, c the inflation, z standard normal, and u a χ² variate on ν degrees of freedom.
   */
  private void propose() {
    drawRadii();
    shape.scatter(radii, walker, steps, stock.points, logKernels);
    Columns.line(logKernels, 1 / (inflation * df), 1, logKernels);
    stock.math.log(logKernels, logKernels);
    Columns.line(logKernels, -(df + whitened.length) / 2, 0, logKernels);
  }

  private void drawRadii() {
    for (int i = 0; i < radii.length; i++) {
      radii[i] = Math.sqrt(inflation * df / chiSquared.sample());
    }
  }

  /** −(ν + d)/2 · log(1 + D² / (cν)), at a squared Mahalanobis distance D² in d dimensions. */
  private double logKernel(double distance) {
    return -(df + whitened.length) / 2 * Math.log(1 + distance / (inflation * df));
  }

  /**
   * log Γ((ν + d)/2) − log Γ(ν/2) − d/2 · log(cν): the part of the t's constant that differs
   * between proposals of one shape.
   */
  private double logNormaliser() {
    double half = whitened.length / 2.0;
    return LogGamma.value(df / 2 + half) - LogGamma.value(df / 2) - half * Math.log(df * inflation);
  }
}
