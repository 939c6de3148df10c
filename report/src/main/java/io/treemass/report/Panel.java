package io.treemass.report;

import io.treemass.model.Range;
import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.style.XYStyler;
import org.knowm.xchart.style.markers.SeriesMarkers;

/** One pair of axes with its lines, bands and points. An empty label stays out of the legend. */
final class Panel {
  static final Font FONT = new Font(Font.SANS_SERIF, Font.PLAIN, 12);
  static final BasicStroke SOLID =
      new BasicStroke(1.8f, BasicStroke.CAP_ROUND, BasicStroke.JOIN_ROUND);
  static final BasicStroke THIN =
      new BasicStroke(0.8f, BasicStroke.CAP_ROUND, BasicStroke.JOIN_ROUND);
  static final BasicStroke DASHED =
      new BasicStroke(1.2f, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 1, new float[] {4, 3}, 0);

  private final XYChart chart = new XYChart(1, 1);
  private final Map<String, Key> legend = new LinkedHashMap<>();

  private boolean oneRange = true;

  /** How a series looks in the legend. */
  record Key(XYSeries.XYSeriesRenderStyle style, Color colour, BasicStroke stroke) {}

  Panel(String across, String up) {
    chart.setXAxisTitle(printable(across));
    chart.setYAxisTitle(printable(up));
    XYStyler style = chart.getStyler();
    style.setLocale(Locale.ROOT).setAxisTitleFont(FONT).setAxisTickLabelsFont(FONT.deriveFont(11f));
    style
        .setAxisTicksLineVisible(false)
        .setPlotTicksMarksVisible(false)
        .setAxisTitlePadding(6)
        .setPlotMargin(0);
    style
        .setPlotGridLinesColor(new Color(0xececec))
        .setPlotGridLinesStroke(THIN)
        .setXAxisTickMarkSpacingHint(60)
        .setYAxisTickMarkSpacingHint(40);
    // A pattern, since with a label function XChart misplaces ticks on logarithmic axes.
    style.setDecimalPattern("0.#########");
    style
        .setChartBackgroundColor(Color.WHITE)
        .setPlotBorderColor(Palette.GREY)
        .setLegendVisible(false)
        .setChartTitleVisible(false);
    style.setChartTitleFont(FONT.deriveFont(Font.BOLD)).setChartPadding(8).setMarkerSize(6);
  }

  private static String printable(String label) {
    return (label.length() > 80 ? label.substring(0, 80) : label).replaceAll("\\p{Cc}", " ");
  }

  Panel titled(String title) {
    chart.setTitle(printable(title));
    chart.getStyler().setChartTitleVisible(true);
    return this;
  }

  Panel line(String label, double[] x, double[] y, Color colour, BasicStroke stroke) {
    add(label, x, y, new Key(XYSeries.XYSeriesRenderStyle.Line, colour, stroke));
    return this;
  }

  Panel markedLine(String label, double[] x, double[] y, Color colour) {
    return line(label, x, y, colour, SOLID).points("", x, y, colour);
  }

  Panel segment(
      String label, double x0, double y0, double x1, double y1, Color colour, BasicStroke stroke) {
    return line(label, new double[] {x0, x1}, new double[] {y0, y1}, colour, stroke);
  }

  /** Draws a horizontal reference line over the span of some x values. */
  Panel level(double y, double[] x) {
    return segment("", StatUtils.min(x), y, StatUtils.max(x), y, Palette.INK, DASHED);
  }

  Panel points(String label, double[] x, double[] y, Color colour) {
    add(
        label,
        x,
        y,
        new Key(
            XYSeries.XYSeriesRenderStyle.Scatter,
            x.length > 100 ? Palette.faded(colour, 0.5) : colour,
            THIN));
    if (x.length > 100) {
      chart.getStyler().setMarkerSize(4);
    }
    return this;
  }

  Panel band(String label, double[] x, double[] lower, double[] upper, Color colour) {
    int[] known =
        IntStream.range(0, x.length)
            .filter(i -> Double.isFinite(x[i] + lower[i] + upper[i]))
            .toArray();
    int n = known.length;
    double[] outlineX =
        IntStream.range(0, 2 * n).mapToDouble(i -> x[known[i < n ? i : 2 * n - 1 - i]]).toArray();
    double[] outlineY =
        IntStream.range(0, 2 * n)
            .mapToDouble(i -> i < n ? lower[known[i]] : upper[known[2 * n - 1 - i]])
            .toArray();
    add(
        label,
        outlineX,
        outlineY,
        new Key(XYSeries.XYSeriesRenderStyle.PolygonArea, Palette.faded(colour, 0.25), THIN));
    return this;
  }

  /** Draws a vertical bar from each lower to each upper value. */
  Panel bars(String label, double[] x, double[] lower, double[] upper, Color colour) {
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
        Palette.faded(colour, x.length > 100 ? 0.3 : 0.7),
        x.length > 100 ? THIN : SOLID);
  }

  /** Draws a solid column from zero. */
  Panel column(String label, double from, double to, double height, Color colour) {
    add(
        label,
        new double[] {from, from, to, to},
        new double[] {0, height, height, 0},
        new Key(XYSeries.XYSeriesRenderStyle.PolygonArea, colour, THIN));
    return this;
  }

  /** Draws a histogram of the finite values, and returns its largest count. */
  double histogram(String label, double[] values, int bins, Color colour) {
    double[] finite = DoubleStream.of(values).filter(Double::isFinite).toArray();
    Range span = Range.of(finite);
    double width = span.max() > span.min() ? (span.max() - span.min()) / bins : 1;
    double[] counts = new double[bins];
    DoubleStream.of(finite)
        .forEach(value -> counts[Math.min(bins - 1, (int) ((value - span.min()) / width))]++);
    band(
        label,
        IntStream.range(0, 2 * bins)
            .mapToDouble(i -> span.min() + width * Math.ceil(i / 2.0))
            .toArray(),
        new double[2 * bins],
        IntStream.range(0, 2 * bins).mapToDouble(i -> counts[i / 2]).toArray(),
        colour);
    return StatUtils.max(counts);
  }

  /** For columns that the legend names. */
  Panel withoutHorizontalTicks() {
    chart.getStyler().setXAxisTicksVisible(false).setPlotGridVerticalLinesVisible(false);
    return this;
  }

  /** Makes both axes logarithmic. Call it before adding series; it drops values of zero. */
  Panel logarithmicInTwoUnits() {
    oneRange = false;
    return logarithmic();
  }

  /** As {@link #logarithmicInTwoUnits}, with one range for both axes. */
  Panel logarithmic() {
    chart
        .getStyler()
        .setXAxisLogarithmic(true)
        .setYAxisLogarithmic(true)
        .setXAxisLogarithmicDecadeOnly(true)
        .setYAxisLogarithmicDecadeOnly(true);
    return this;
  }

  /** Makes the vertical axis span these values and zero, so that panels can share it. */
  Panel spanning(double... values) {
    Range span =
        Range.of(DoubleStream.concat(DoubleStream.of(values), DoubleStream.of(0)).toArray());
    chart.getStyler().setYAxisMin(span.min()).setYAxisMax(span.max());
    return this;
  }

  Panel fromZero() {
    chart.getStyler().setYAxisMin(0.0);
    return this;
  }

  private void add(String label, double[] x, double[] y, Key key) {
    double floor = chart.getStyler().isYAxisLogarithmic() ? 0 : Double.NEGATIVE_INFINITY;
    int[] kept =
        IntStream.range(0, x.length).filter(i -> Double.isFinite(x[i]) && x[i] > floor).toArray();
    double[] heights =
        IntStream.of(kept)
            .mapToDouble(i -> Double.isFinite(y[i]) && y[i] > floor ? y[i] : Double.NaN)
            .toArray();
    if (DoubleStream.of(heights).allMatch(Double::isNaN)) {
      return;
    }
    double[] positions = IntStream.of(kept).mapToDouble(i -> x[i]).toArray();
    if (positions.length > 4) {
      // XChart labels evenly spaced data at the data, where labels collide. This nudge is unseen.
      positions[1] += 1e-6 * (StatUtils.max(positions) - StatUtils.min(positions));
    }
    XYSeries series = chart.addSeries("series " + chart.getSeriesMap().size(), positions, heights);
    series
        .setXYSeriesRenderStyle(key.style)
        .setMarker(
            key.style == XYSeries.XYSeriesRenderStyle.Scatter
                ? SeriesMarkers.CIRCLE
                : SeriesMarkers.NONE);
    series
        .setMarkerColor(key.colour)
        .setLineColor(key.colour)
        .setLineStyle(key.stroke)
        .setFillColor(key.colour);
    if (!label.isEmpty()) {
      legend.putIfAbsent(printable(label), key);
    }
  }

  Map<String, Key> legend() {
    return legend;
  }

  boolean isEmpty() {
    return chart.getSeriesMap().isEmpty();
  }

  void paint(Graphics2D graphics, int width, int height) {
    if (isEmpty()) {
      return;
    }
    if (chart.getStyler().isYAxisLogarithmic()) {
      // Only powers of ten are labelled, so both axes are taken out to the nearest ones.
      Collection<XYSeries> all = chart.getSeriesMap().values();
      double[] across =
          all.stream()
              .flatMapToDouble(each -> DoubleStream.of(each.getXMin(), each.getXMax()))
              .toArray();
      double[] up =
          all.stream()
              .flatMapToDouble(each -> DoubleStream.of(each.getYMin(), each.getYMax()))
              .toArray();
      double[] both = MathArrays.concatenate(across, up);
      Range x = decades(oneRange ? both : across);
      Range y = decades(oneRange ? both : up);
      chart
          .getStyler()
          .setXAxisMin(x.min())
          .setXAxisMax(x.max())
          .setYAxisMin(y.min())
          .setYAxisMax(y.max());
    }
    chart.paint(graphics, width, height);
  }

  private static Range decades(double[] values) {
    Range span = Range.of(values);
    return Range.of(
        Math.pow(10, Math.floor(Math.log10(span.min()))),
        Math.pow(10, Math.floor(Math.log10(span.max())) + 1));
  }
}
