/** Prior distributions. */
@NullMarked
package io.treemass.priors;

import org.jspecify.annotations.NullMarked;
