package io.treemass.report;

/** How a line is drawn. Its width is in CSS pixels. */
record Pen(double width, boolean dashed) {
  static final Pen SOLID = new Pen(1.8, false);
  static final Pen THIN = new Pen(0.8, false);
  static final Pen DASHED = new Pen(1.2, true);
  static final int DASH = 4;
  static final int GAP = 3;
}
