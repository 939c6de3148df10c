package io.treemass.report;

import java.util.List;
import java.util.function.Supplier;

/**
 * A figure that has been described but not drawn, so that no graphics code loads until it is.
 *
 * @param name the file name, without folder or extension
 * @param columns the panels in each row
 */
record Figure(
    String name, String title, String caption, int columns, Supplier<List<Panel>> panels) {}
