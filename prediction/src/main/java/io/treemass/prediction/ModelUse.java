package io.treemass.prediction;

import io.treemass.model.ModelSystem;

/**
 * What one system of models did in an inventory. Shares are of the main mass, per hectare where
 * every tree has an area.
 *
 * @param species the species or genus that it stands under, or {@link ModelChoice#ANY}
 * @param share its trees' share of the inventory
 * @param outside the share of its own trees' mass that has a predictor outside its range
 */
public record ModelUse(
    String species, ModelSystem system, long trees, double share, double outside) {}
