/** Metropolis-Hastings on any log density, its diagnostics, and calibration built on them. */
@NullMarked
package io.treemass.mcmc;

import org.jspecify.annotations.NullMarked;
