/** Intervals for trees from any biomass model. */
@NullMarked
package io.treemass.prediction;

import org.jspecify.annotations.NullMarked;
