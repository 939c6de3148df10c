package io.treemass.report.internal.draw;

import java.awt.BasicStroke;
import java.awt.Color;

/** Colours and pens as Java 2D and XChart take them. */
public final class Java2d {
  private Java2d() {}

  public static Color colour(Colour colour) {
    return new Color((int) Math.round(255 * colour.opacity()) << 24 | colour.rgb(), true);
  }

  /**
   * Returns a stroke with flat ends. XChart draws a line one segment at a time, and round ends
   * would overlap in darker beads.
   *
   * @param zoom the units to a CSS pixel
   */
  static BasicStroke stroke(Pen pen, int zoom) {
    return new BasicStroke(
        (float) (zoom * pen.width()),
        BasicStroke.CAP_BUTT,
        BasicStroke.JOIN_BEVEL,
        1,
        pen.dashed() ? new float[] {zoom * Pen.DASH, zoom * Pen.GAP} : null,
        0);
  }
}
