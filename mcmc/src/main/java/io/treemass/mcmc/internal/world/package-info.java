/** The sampler that fits a world prior to the felled trees of many studies. */
@NullMarked
package io.treemass.mcmc.internal.world;

import org.jspecify.annotations.NullMarked;
