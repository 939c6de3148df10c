package io.treemass.report.internal.draw;

import java.awt.geom.Rectangle2D;
import java.util.List;

/** Paints a panel into a rectangle: its grid, series, ticks and titles. */
final class PanelPainter {
  private static final double PAD = 6;
  private static final double LINE = 16;
  private static final double TICK_SPACING = 34;

  private final Panel panel;
  private final Canvas canvas;
  private final double left;
  private final double right;
  private final double top;
  private final double bottom;

  /**
   * The room around a plot. Panels that lie side by side take the largest of theirs, so that their
   * plots line up.
   */
  record Margins(double left, double top, double bottom) {
    static Margins of(Panel panel, double width, double height) {
      double top = PAD + (panel.title.isEmpty() ? 2 : LINE);
      double bottom =
          PAD + (panel.across.hidden ? 0 : LINE) + (panel.across.title.isEmpty() ? 0 : LINE);
      double ticks =
          ticksUp(panel, height - top - bottom).stream()
              .mapToDouble(tick -> Label.of(tick.label(), Label.SMALL, 1).width() + PAD)
              .max()
              .orElse(0);
      return new Margins(
          PAD + (panel.up.title.isEmpty() ? 0 : LINE) + Math.min(0.45 * width, ticks), top, bottom);
    }
  }

  PanelPainter(Panel panel, Canvas canvas, Drawing.Cell cell, Margins margins) {
    this.panel = panel;
    this.canvas = canvas;
    left = cell.x() + margins.left;
    right = Math.max(left + 1, cell.x() + cell.width() - (cell.tight() ? PAD : 2 * PAD));
    top = cell.y() + margins.top;
    bottom = Math.max(top + 1, cell.y() + cell.height() - margins.bottom);
  }

  /** Returns the vertical axis's ticks for a plot of this height. */
  static List<Axis.Tick> ticksUp(Panel panel, double height) {
    return panel.up.ticks((int) Math.min(7, 1 + height / TICK_SPACING));
  }

  /** Returns the horizontal axis's ticks for a plot of this width. */
  static List<Axis.Tick> ticksAcross(Panel panel, double width) {
    double widest =
        panel.across.ticks(5).stream()
            .mapToDouble(tick -> Label.of(tick.label(), Label.SMALL, 0).width())
            .max()
            .orElse(0);
    return panel.across.ticks((int) Math.min(9, 1 + width / (widest + 2 * LINE)));
  }

  /** Returns the rectangle inside the axes. */
  Rectangle2D plot() {
    return new Rectangle2D.Double(left, top, right - left, bottom - top);
  }

  private double[] across(double... values) {
    return panel.across.place(values, left, right);
  }

  private double[] up(double... values) {
    return panel.up.names.isEmpty()
        ? panel.up.place(values, bottom, top)
        : panel.up.place(values, top, bottom);
  }

  void paint(Drawing.Cell cell) {
    if (!panel.statement.isEmpty()) {
      canvas.text(
          Label.of(panel.statement, Label.SIZE, 0.5).strong(panel.titleColour).within(right - left),
          (left + right) / 2,
          (top + bottom) / 2 + 4);
    }
    paintTicks(cell);
    for (Panel.Series each : panel.series) {
      Panel.Key key = each.key;
      switch (key.shape()) {
        case LINE -> canvas.line(across(each.x), up(each.y), key.colour(), key.pen());
        case AREA -> canvas.area(across(each.x), up(each.y), key.colour());
        case DOTS -> canvas.dots(across(each.x), up(each.y), key.pen().width(), key.colour());
      }
    }
    panel.notes.stream()
        .filter(note -> panel.across.canShow(note.x()))
        .forEach(
            note ->
                canvas.text(
                    Label.of(note.text(), Label.SMALL, 0),
                    across(note.x())[0] + 4,
                    up(note.y())[0] + 4));
    paintFrame(plot());
    paintTitles(cell);
  }

  void paintFrame(Rectangle2D plot) {
    double x0 = plot.getMinX();
    double x1 = plot.getMaxX();
    double y0 = plot.getMinY();
    double y1 = plot.getMaxY();
    canvas.line(
        new double[] {x0, x0, x1, x1, x0},
        new double[] {y0, y1, y1, y0, y0},
        Palette.GREY,
        Pen.THIN);
  }

  /** Paints the titles of the panel and of its axes. */
  void paintTitles(Drawing.Cell cell) {
    if (!panel.title.isEmpty()) {
      canvas.text(
          Label.of(panel.title, Label.SIZE, 0).strong(panel.titleColour).within(right - left + PAD),
          left,
          top - PAD);
    }
    if (!panel.across.title.isEmpty()) {
      canvas.text(
          Label.of(panel.across.title, Label.SIZE, 0.5).within(right - left + 2 * PAD),
          (left + right) / 2,
          cell.y() + cell.height() - PAD - 1);
    }
    if (!panel.up.title.isEmpty()) {
      canvas.text(
          Label.of(panel.up.title, Label.SIZE, 0.5).upwards().within(bottom - top + 2 * PAD),
          cell.x() + PAD + 9,
          (top + bottom) / 2);
    }
  }

  private void paintTicks(Drawing.Cell cell) {
    for (Axis.Tick tick : ticksUp(panel, bottom - top)) {
      double y = up(tick.value())[0];
      canvas.segment(left, y, right, y, Palette.GRID, Pen.THIN);
      canvas.text(
          Label.of(tick.label(), Label.SMALL, 1).within(left - cell.x() - PAD), left - 4, y + 4);
    }
    double free = Double.NEGATIVE_INFINITY;
    for (Axis.Tick tick : ticksAcross(panel, right - left)) {
      double x = across(tick.value())[0];
      Label label = Label.of(tick.label(), Label.SMALL, 0.5);
      canvas.segment(x, top, x, bottom, Palette.GRID, Pen.THIN);
      if (x - label.width() / 2 > free
          && x + label.width() / 2 < cell.x() + cell.width() + (cell.tight() ? PAD : 0)) {
        canvas.text(label, x, bottom + LINE - 2);
        free = x + label.width() / 2 + 3;
      }
    }
  }
}
