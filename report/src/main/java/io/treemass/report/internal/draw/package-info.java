/** Figures as panels of points, lines and bands, and their drawing as SVG, PDF and PNG. */
@NullMarked
package io.treemass.report.internal.draw;

import org.jspecify.annotations.NullMarked;
