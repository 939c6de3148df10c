/** The index of Latin names and the list of common names, both as plain text. */
@NullMarked
package io.treemass.priors.internal.names;

import org.jspecify.annotations.NullMarked;
