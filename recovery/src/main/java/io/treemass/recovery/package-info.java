/** Missing covariance matrices of published equations. */
@NullMarked
package io.treemass.recovery;

import org.jspecify.annotations.NullMarked;
