/** Config files and commands: read, call the library, write. */
@NullMarked
package io.treemass.cli;

import org.jspecify.annotations.NullMarked;
