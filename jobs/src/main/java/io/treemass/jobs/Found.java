package io.treemass.jobs;

/** A value, with what the step that made it has to report. {@link Findings#take} unwraps it. */
record Found<T>(T value, Findings findings) {}
