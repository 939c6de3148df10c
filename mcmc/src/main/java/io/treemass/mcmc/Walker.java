package io.treemass.mcmc;

import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/** One chain's position in the space where it moves, and the Metropolis-Hastings decision. */
final class Walker {
  private final Parameter[] bounds;
  private final Parameter[] space;
  private final LogDensity density;
  private final UniformRandomProvider random;
  private final ContinuousSampler normal;
  private final ContinuousSampler exponential;
  private final double[] position;
  private final double[] values;
  private final double[] trialValues;
  private double logDensity = Double.NEGATIVE_INFINITY;
  private long moves;

  /** Moves on the unbounded scale or, for a proposal that the user gave, on the parameters' own. */
  Walker(Target target, boolean unbounded, UniformRandomProvider random) {
    bounds = target.parameters().toArray(Parameter[]::new);
    space =
        unbounded
            ? bounds
            : target.names().stream().map(Parameter::unbounded).toArray(Parameter[]::new);
    density = target.densities().get();
    this.random = random;
    normal = ZigguratSampler.NormalizedGaussian.of(random);
    exponential = ZigguratSampler.Exponential.of(random);
    position = new double[bounds.length];
    values = new double[bounds.length];
    trialValues = new double[bounds.length];
  }

  /**
   * Returns log target(x) + Σ log |dxᵢ/dyᵢ| at a point y of the walker's space, where x are the
   * parameters' own values. It is minus infinity outside their bounds, or where it is not finite.
   */
  double logDensityAt(double[] point) {
    double logJacobian = bound(point, trialValues);
    return Double.isFinite(logJacobian)
        ? possible(density.at(trialValues) + logJacobian)
        : Double.NEGATIVE_INFINITY;
  }

  /** Returns room for as many points as the density likes to take at once. */
  Candidates candidates() {
    return new Candidates(density instanceof BatchDensity batch ? batch.size() : 1, dimension());
  }

  /** Fills in the values and {@link #logDensityAt} of each point. */
  void evaluate(Candidates all) {
    if (all.points.length > 1 && density instanceof BatchDensity batch) {
      for (int i = 0; i < all.points.length; i++) {
        all.logJacobians[i] = bound(all.points[i], all.values[i]);
      }
      batch.atEach(all.values, all.logDensities);
      for (int i = 0; i < all.points.length; i++) {
        all.logDensities[i] = possible(all.logDensities[i] + all.logJacobians[i]);
      }
    } else {
      all.logDensities[0] = logDensityAt(all.points[0]);
      System.arraycopy(trialValues, 0, all.values[0], 0, trialValues.length);
    }
  }

  /**
   * Writes the parameters' own values, and returns the log Jacobian; minus infinity outside their
   * bounds.
   */
  private double bound(double[] point, double[] out) {
    double logJacobian = 0;
    for (int i = 0; i < space.length; i++) {
      out[i] = space[i].bound(point[i]);
      if (!(out[i] > bounds[i].lower() && out[i] < bounds[i].upper())) {
        return Double.NEGATIVE_INFINITY;
      }
      logJacobian += space[i].logJacobian(point[i]);
    }
    return logJacobian;
  }

  private static double possible(double logDensity) {
    return Double.isFinite(logDensity) ? logDensity : Double.NEGATIVE_INFINITY;
  }

  /**
   * Moves from x to a candidate y with probability min(1, p(y)·q(x | y) / (p(x)·q(y | x))), where p
   * is the density in the walker's space and q that of the proposal. Returns whether it moved.
   *
   * @param logProposalRatio log q(x | y) − log q(y | x); zero for a symmetric proposal
   */
  boolean offer(double[] candidate, double logProposalRatio) {
    return offer(candidate, trialValues, logDensityAt(candidate), logProposalRatio);
  }

  /** The same, for a candidate that has been evaluated. */
  boolean offer(
      double[] candidate, double[] itsValues, double itsDensity, double logProposalRatio) {
    // Minus an exponential variate is the log of a uniform one.
    boolean accepted = itsDensity - logDensity + logProposalRatio > -exponential.sample();
    if (accepted) {
      settle(candidate, itsValues, itsDensity);
    }
    return accepted;
  }

  void moveTo(double[] point) {
    settle(point, trialValues, logDensityAt(point));
  }

  private void settle(double[] point, double[] itsValues, double itsDensity) {
    System.arraycopy(point, 0, position, 0, position.length);
    System.arraycopy(itsValues, 0, values, 0, values.length);
    logDensity = itsDensity;
    moves++;
  }

  /** Counts the changes of position. */
  long moves() {
    return moves;
  }

  double[] toSpace(double[] parameterValues) {
    return IntStream.range(0, space.length)
        .mapToDouble(i -> space[i].unbound(parameterValues[i]))
        .toArray();
  }

  int dimension() {
    return position.length;
  }

  /** Returns the live position; callers must not change it. */
  double[] position() {
    return position;
  }

  double value(int parameter) {
    return values[parameter];
  }

  double logDensity() {
    return logDensity;
  }

  UniformRandomProvider random() {
    return random;
  }

  double normal() {
    return normal.sample();
  }
}
