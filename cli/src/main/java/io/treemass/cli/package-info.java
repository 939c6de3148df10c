/** The commands: flags to a config, run the job, print. */
@NullMarked
package io.treemass.cli;

import org.jspecify.annotations.NullMarked;
