/** A config in, a result out: everything that a command does, with no console. */
@NullMarked
package io.treemass.jobs;

import org.jspecify.annotations.NullMarked;
