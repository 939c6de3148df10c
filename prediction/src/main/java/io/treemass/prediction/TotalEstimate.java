package io.treemass.prediction;

/**
 * One quantity of one stratum, or of "all".
 *
 * @param quantity such as agb for the sum of the measured trees, agb_per_ha for the mean of the
 *     plots, or agb_total for the stratum's whole area
 * @param seSampling the error of the plots as a sample; 0 for a sum, and NaN for a single plot
 */
public record TotalEstimate(
    String stratum,
    String quantity,
    String unit,
    int plots,
    long trees,
    double mean,
    double seModel,
    double seSampling,
    double se,
    double lower,
    double upper) {}
