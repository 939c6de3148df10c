/** Learning curves, cross-validation and independent validation. */
@NullMarked
package io.treemass.validation;

import org.jspecify.annotations.NullMarked;
