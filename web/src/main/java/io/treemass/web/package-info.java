/** The local page: a server on the loopback address, whose every calculation is a job. */
@NullMarked
package io.treemass.web;

import org.jspecify.annotations.NullMarked;
