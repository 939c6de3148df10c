/** The biomass model, its likelihood and its file. */
@NullMarked
package io.treemass.model;

import org.jspecify.annotations.NullMarked;
