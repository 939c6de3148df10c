package io.treemass.mcmc;

/**
 * How one chain moved.
 *
 * @param warmupSteps the steps taken before the first kept draw
 * @param independenceShare the share of independence moves that warm-up chose
 * @param walkAcceptance the share of random-walk proposals accepted; NaN if none was made
 * @param independenceAcceptance the share of independence proposals accepted; NaN if none was made
 */
public record ChainStatistics(
    long warmupSteps,
    double independenceShare,
    double walkAcceptance,
    double independenceAcceptance) {}
