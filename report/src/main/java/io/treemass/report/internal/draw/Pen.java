package io.treemass.report.internal.draw;

/** How a line is drawn. Its width is in CSS pixels. */
public record Pen(double width, boolean dashed) {
  public static final Pen SOLID = new Pen(1.8, false);
  public static final Pen THIN = new Pen(0.8, false);
  public static final Pen DASHED = new Pen(1.2, true);
  static final int DASH = 4;
  static final int GAP = 3;
}
