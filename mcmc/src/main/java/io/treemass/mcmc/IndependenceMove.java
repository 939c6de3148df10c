package io.treemass.mcmc;

import java.util.stream.IntStream;
import org.apache.commons.numbers.gamma.LogGamma;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;

/**
 * The Hastings move: a draw y from a fixed multivariate t with the density q, wherever the chain
 * stands. It replaces the position x with probability min(1, w(y) / w(x)), where w = target / q.
 */
final class IndependenceMove {
  private final Ellipsoid shape;
  private final double df;
  private final double inflation;
  private final ContinuousSampler chiSquared;
  private final double[] candidate;
  private final double[] whitened;

  /** The t's scale matrix is the shape's covariance times the inflation. */
  IndependenceMove(Ellipsoid shape, double df, double inflation, UniformRandomProvider random) {
    this.shape = shape;
    this.df = df;
    this.inflation = inflation;
    this.chiSquared = AhrensDieterMarsagliaTsangGammaSampler.of(random, df / 2, 2);
    this.candidate = new double[shape.centre().length];
    this.whitened = new double[candidate.length];
  }

  boolean step(Walker walker) {
    double forward = propose(walker);
    return walker.offer(candidate, logKernel(shape.whiten(walker.position(), whitened)) - forward);
  }

  /** Returns log(target / proposal) at a fresh proposal, without moving the walker. */
  double trialLogWeight(Walker walker) {
    double forward = propose(walker);
    return walker.logDensityAt(candidate) - forward - logNormaliser();
  }

  /** Returns log(target / proposal) at each point of a window. */
  double[] logWeights(Window window) {
    double logNormaliser = logNormaliser();
    return IntStream.range(0, window.size())
        .mapToDouble(
            i ->
                window.logDensity(i)
                    - logKernel(shape.whiten(window.point(i), whitened))
                    - logNormaliser)
        .toArray();
  }

  /**
   * Draws the candidate, centre + L·z·√(cν / u), and returns its log kernel. LLᵗ is the shape's
   * covariance, c the inflation, z standard normal, and u a χ² variate on ν degrees of freedom.
   */
  private double propose(Walker walker) {
    double stretch = inflation * df / chiSquared.sample();
    return logKernel(
        stretch * shape.scatter(shape.centre(), Math.sqrt(stretch), walker, candidate));
  }

  /** −(ν + d)/2 · log(1 + D² / (cν)), at a squared Mahalanobis distance D² in d dimensions. */
  private double logKernel(double distance) {
    return -(df + candidate.length) / 2 * Math.log(1 + distance / (inflation * df));
  }

  /**
   * log Γ((ν + d)/2) − log Γ(ν/2) − d/2 · log(cν): the part of the t's constant that differs
   * between proposals of one shape.
   */
  private double logNormaliser() {
    double half = candidate.length / 2.0;
    return LogGamma.value(df / 2 + half) - LogGamma.value(df / 2) - half * Math.log(df * inflation);
  }
}
