package io.treemass.report.internal.draw;

import java.util.List;
import java.util.function.Supplier;

/**
 * A figure that has been described but not drawn.
 *
 * @param name the file name, without folder or extension
 * @param columns the panels in each row
 * @param layout whether those may be rearranged for a narrow page
 * @param charted whether XChart draws the plots of its PNG
 */
public record Figure(
    String name,
    String title,
    String caption,
    int columns,
    Layout layout,
    Supplier<List<Panel>> panels,
    boolean charted) {
  /** How panels belong together. */
  public enum Layout {
    /** Each stands alone. */
    FREE,
    /** Each row is low, and about one thing. */
    ROWS,
    /** They are square, and share the axes at the edges. */
    MATRIX
  }

  public Figure(
      String name, String title, String caption, int columns, Supplier<List<Panel>> panels) {
    this(name, title, caption, columns, Layout.FREE, panels);
  }

  public Figure(
      String name,
      String title,
      String caption,
      int columns,
      Layout layout,
      Supplier<List<Panel>> panels) {
    this(name, title, caption, columns, layout, panels, false);
  }

  /** Has XChart draw the PNG. The panels must be of a kind that {@link PanelChart} converts. */
  public Figure drawnByXChart() {
    return new Figure(name, title, caption, columns, layout, panels, true);
  }
}
