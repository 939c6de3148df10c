package io.treemass.prediction;

/**
 * One quantity of one species, over the whole inventory.
 *
 * @param model the name of the model that predicted it
 * @param match how closely that model knows the species: species, genus, family, group, unknown or
 *     mix; for a model that does not tell taxa apart, any or other_species
 */
public record SpeciesEstimate(String species, TotalEstimate estimate, String model, String match) {}
