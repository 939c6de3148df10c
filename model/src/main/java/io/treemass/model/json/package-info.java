/** Strict reading and stable writing of JSON, for configs and model files. */
@NullMarked
package io.treemass.model.json;

import org.jspecify.annotations.NullMarked;
