package io.treemass.mcmc;

/**
 * The Metropolis move: from x to y = x + s·L·z, where s is the step size, LLᵗ the shape's
 * covariance and z standard normal. It is symmetric, so y is accepted with probability min(1,
 * target(y) / target(x)).
 */
final class RandomWalk {
  private final Ellipsoid shape;
  private final double[] candidate;

  RandomWalk(Ellipsoid shape) {
    this.shape = shape;
    this.candidate = new double[shape.centre().length];
  }

  boolean step(Walker walker, double stepSize) {
    shape.scatter(walker.position(), stepSize, walker, candidate);
    return walker.offer(candidate, 0);
  }
}
