/** Weighs other readings of a table by what they would do to its total. */
@NullMarked
package io.treemass.tables.internal.doubts;

import org.jspecify.annotations.NullMarked;
