/** Tree tables as people save them: columns, units, missing values, and CSV output. */
@NullMarked
package io.treemass.tables;

import org.jspecify.annotations.NullMarked;
