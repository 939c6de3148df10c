package io.treemass.report.internal.draw;

/**
 * What a figure is painted on, in CSS pixels from the top left. A NaN among coordinates breaks a
 * line.
 */
interface Canvas {
  void line(double[] x, double[] y, Colour colour, Pen pen);

  void area(double[] x, double[] y, Colour colour);

  void dots(double[] x, double[] y, double diameter, Colour colour);

  /** Writes a label with its anchor on this point of its baseline. */
  void text(Label label, double x, double y);

  default void segment(double x0, double y0, double x1, double y1, Colour colour, Pen pen) {
    line(new double[] {x0, x1}, new double[] {y0, y1}, colour, pen);
  }

  default void rectangle(double left, double top, double right, double bottom, Colour colour) {
    area(new double[] {left, left, right, right}, new double[] {top, bottom, bottom, top}, colour);
  }
}
