/** Maximum likelihood, mixed models and systems of equations. */
@NullMarked
package io.treemass.regression;

import org.jspecify.annotations.NullMarked;
