/** The formula language: parsing, derivatives, and evaluation over whole columns. */
@NullMarked
package io.treemass.model.formula;

import org.jspecify.annotations.NullMarked;
