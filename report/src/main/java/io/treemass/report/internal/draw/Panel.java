package io.treemass.report.internal.draw;

import io.treemass.model.Range;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;

/** One pair of axes with its lines, bands and points. An empty label stays out of the legend. */
public final class Panel {
  private static final int MANY = 100;

  public final Axis across;
  public final Axis up;
  final List<Series> series = new ArrayList<>();
  final List<Note> notes = new ArrayList<>();
  String title = "";
  Colour titleColour = Palette.INK;

  /** Text in the middle, in place of anything else. */
  public String statement = "";

  private boolean oneRange;

  /** How a series is drawn. */
  enum Shape {
    LINE,
    AREA,
    DOTS
  }

  /** How a series looks, in the legend too. */
  record Key(String label, Shape shape, Colour colour, Pen pen) {}

  /** Values with their look. */
  static final class Series {
    final Key key;
    final double[] x;
    final double[] y;

    Series(Key key, double[] x, double[] y) {
      this.key = key;
      this.x = x;
      this.y = y;
    }
  }

  /** Text to the right of a point. */
  record Note(String text, double x, double y) {}

  public Panel(String across, String up) {
    this.across = new Axis(across);
    this.up = new Axis(up);
  }

  /** Starts a panel with a named row for each value, from the top down. */
  public static Panel ofRows(String across, List<String> names) {
    Panel panel = new Panel(across, "");
    panel.up.names = names;
    panel.across.fromZero = true;
    return panel;
  }

  public Panel titled(String text) {
    title = text;
    return this;
  }

  /** Gives it a title that warns. */
  public Panel failing(String text) {
    titleColour = Palette.VERMILION;
    return titled(text);
  }

  public Panel line(String label, double[] x, double[] y, Colour colour, Pen pen) {
    return add(new Key(label, Shape.LINE, colour, pen), x, y);
  }

  public Panel markedLine(String label, double[] x, double[] y, Colour colour) {
    return line(label, x, y, colour, Pen.SOLID).points("", x, y, colour);
  }

  public Panel segment(
      String label, double x0, double y0, double x1, double y1, Colour colour, Pen pen) {
    return line(label, new double[] {x0, x1}, new double[] {y0, y1}, colour, pen);
  }

  /** Draws a horizontal reference line over the span of some x values. */
  public Panel level(double y, double[] x) {
    return level("", y, x);
  }

  /** The same with a name in the legend. */
  public Panel level(String label, double y, double[] x) {
    return segment(label, StatUtils.min(x), y, StatUtils.max(x), y, Palette.INK, Pen.DASHED);
  }

  public Panel points(String label, double[] x, double[] y, Colour colour) {
    boolean many = x.length > MANY;
    return add(
        new Key(
            label,
            Shape.DOTS,
            many ? Palette.faded(colour, 0.5) : colour,
            new Pen(many ? 3.5 : 6, false)),
        x,
        y);
  }

  public Panel band(String label, double[] x, double[] lower, double[] upper, Colour colour) {
    int[] known =
        IntStream.range(0, x.length)
            .filter(i -> across.canShow(x[i]) && up.canShow(lower[i]) && up.canShow(upper[i]))
            .toArray();
    int n = known.length;
    double[] outlineX =
        IntStream.range(0, 2 * n).mapToDouble(i -> x[known[i < n ? i : 2 * n - 1 - i]]).toArray();
    double[] outlineY =
        IntStream.range(0, 2 * n)
            .mapToDouble(i -> i < n ? lower[known[i]] : upper[known[2 * n - 1 - i]])
            .toArray();
    return add(
        new Key(label, Shape.AREA, Palette.faded(colour, 0.25), Pen.THIN), outlineX, outlineY);
  }

  /** Draws a vertical bar from each lower to each upper value. */
  public Panel bars(String label, double[] x, double[] lower, double[] upper, Colour colour) {
    double[] barsX = IntStream.range(0, 3 * x.length).mapToDouble(i -> x[i / 3]).toArray();
    // A missing value breaks the line between one bar and the next.
    double[] barsY =
        IntStream.range(0, 3 * x.length)
            .mapToDouble(i -> i % 3 == 0 ? lower[i / 3] : i % 3 == 1 ? upper[i / 3] : Double.NaN)
            .toArray();
    return line(
        label,
        barsX,
        barsY,
        Palette.faded(colour, x.length > MANY ? 0.3 : 0.7),
        x.length > MANY ? Pen.THIN : Pen.SOLID);
  }

  /** Draws a solid bar in a named row, with its value written beside it. */
  public Panel bar(int row, double value, String written, Colour colour) {
    notes.add(new Note(written, value, row));
    across.include(1.15 * value);
    return add(
        new Key("", Shape.AREA, colour, Pen.THIN),
        new double[] {0, value, value, 0},
        new double[] {row - 0.35, row - 0.35, row + 0.35, row + 0.35});
  }

  /** Draws a histogram of the finite values, and returns its largest count. */
  public double histogram(String label, double[] values, int bins, Colour colour) {
    double[] finite = DoubleStream.of(values).filter(Double::isFinite).toArray();
    Range span = Range.of(finite);
    double width =
        span.max() > span.min()
            ? (span.max() - span.min()) / bins
            : Math.max(1e-9, Math.abs(span.min()) / 1000);
    double[] counts = new double[bins];
    for (double value : finite) {
      counts[Math.min(bins - 1, (int) ((value - span.min()) / width))]++;
    }
    up.wholeNumbers = true;
    fromZero()
        .band(
            label,
            IntStream.range(0, 2 * bins)
                .mapToDouble(i -> span.min() + width * Math.ceil(i / 2.0))
                .toArray(),
            new double[2 * bins],
            IntStream.range(0, 2 * bins).mapToDouble(i -> counts[i / 2]).toArray(),
            colour);
    return StatUtils.max(counts);
  }

  /** For an axis across that counts something. */
  public Panel counting() {
    across.wholeNumbers = true;
    return this;
  }

  /** Makes both axes logarithmic. Call it before adding series; it drops values of zero. */
  public Panel logarithmicInTwoUnits() {
    across.logarithmic = true;
    up.logarithmic = true;
    return this;
  }

  /** As {@link #logarithmicInTwoUnits}, with one range for both axes. */
  public Panel logarithmic() {
    oneRange = true;
    return logarithmicInTwoUnits();
  }

  /** Makes the vertical axis span these values and zero, so that panels can share it. */
  public Panel spanning(double... values) {
    up.include(values);
    return fromZero();
  }

  public Panel fromZero() {
    up.fromZero = true;
    return this;
  }

  private Panel add(Key key, double[] x, double[] y) {
    boolean any = false;
    for (int i = 0; i < x.length; i++) {
      if (across.canShow(x[i]) && up.canShow(y[i])) {
        any = true;
        across.include(x[i]);
        up.include(y[i]);
      }
    }
    if (oneRange) {
      across.include(up);
      up.include(across);
    }
    if (any) {
      series.add(new Series(key, x, y));
    }
    return this;
  }
}
