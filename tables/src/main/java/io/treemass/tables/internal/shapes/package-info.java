/** Turns the shapes in which inventories are kept into one row for each stem and visit. */
@NullMarked
package io.treemass.tables.internal.shapes;

import org.jspecify.annotations.NullMarked;
