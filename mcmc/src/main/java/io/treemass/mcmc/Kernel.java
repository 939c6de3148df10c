package io.treemass.mcmc;

import org.jspecify.annotations.Nullable;

/**
 * A fixed mixture of the two moves. Nothing in it adapts, so it leaves the target invariant.
 *
 * @param share the probability of an independence move
 */
record Kernel(
    RandomWalk walk,
    double stepSize,
    @Nullable IndependenceMove independence,
    double share,
    int moves) {}
