/** Studies and benchmarks. They measure; nothing here is a test or part of the product. */
@NullMarked
package io.treemass.bench;

import org.jspecify.annotations.NullMarked;
