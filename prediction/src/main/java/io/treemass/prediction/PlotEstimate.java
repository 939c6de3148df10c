package io.treemass.prediction;

/**
 * One quantity of one plot.
 *
 * @param quantity such as agb, or agb_per_ha
 * @param trees the trees in the sum
 */
public record PlotEstimate(
    String stratum, String plot, String quantity, String unit, int trees, Estimate estimate) {}
