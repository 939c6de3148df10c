/** Figures and the HTML report. */
@NullMarked
package io.treemass.report;

import org.jspecify.annotations.NullMarked;
