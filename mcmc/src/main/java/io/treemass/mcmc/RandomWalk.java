package io.treemass.mcmc;

/** The Metropolis move: a normal step from where the chain stands. */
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
