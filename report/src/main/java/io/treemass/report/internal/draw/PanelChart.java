package io.treemass.report.internal.draw;

import io.treemass.model.Range;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.geom.AffineTransform;
import java.awt.geom.Rectangle2D;
import java.util.List;
import java.util.function.Function;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.XYSeries.XYSeriesRenderStyle;
import org.knowm.xchart.style.AxesChartStyler.TextAlignment;
import org.knowm.xchart.style.XYStyler;
import org.knowm.xchart.style.lines.SeriesLines;
import org.knowm.xchart.style.markers.SeriesMarkers;

/**
 * Converts a panel to an XChart chart with the same values, spans, ticks and colours. It takes what
 * traces and densities have: lines and areas, on linear axes.
 */
public final class PanelChart {
  private static final int WIDTH = 720;
  private static final int HEIGHT = 340;

  /** About what the legend and titles leave for the plot, in a chart of that size. */
  private static final Rectangle2D USUAL_PLOT = new Rectangle2D.Double(0, 0, 480, 250);

  /**
   * The chart's units to a CSS pixel, within a figure. XChart lays out in whole units, and ignores
   * the spacing of ticks that is asked for a plot less than 160 units high.
   */
  private static final int FIGURE_ZOOM = 8;

  private static final Color CLEAR = new Color(0, true);
  private static final int PADDING = 12;
  private static final int TICK_GAP = 5;

  /** Below this span XChart can take any values for evenly spaced. */
  private static final double NARROW_SPAN = 0.01;

  private PanelChart() {}

  /** Returns a chart that stands alone, with its titles and legend. */
  public static XYChart of(Panel panel) {
    XYChart chart = convert(panel, USUAL_PLOT, 1);
    chart.setTitle(panel.title);
    chart.setXAxisTitle(panel.across.title);
    chart.setYAxisTitle(panel.up.title);
    XYStyler style = chart.getStyler();
    style.setChartBackgroundColor(Java2d.colour(Palette.PAPER));
    style.setChartFontColor(Java2d.colour(panel.titleColour));
    style.setChartTitleFont(Lettering.font(Label.SIZE, true));
    style.setAxisTitleFont(Lettering.font(Label.SIZE, false));
    style.setAxisTickLabelsFont(Lettering.font(Label.SMALL, false));
    style.setXAxisTitleColor(Java2d.colour(Palette.INK));
    style.setYAxisTitleColor(Java2d.colour(Palette.INK));
    style.setLegendFont(Lettering.font(Label.SIZE, false));
    style.setLegendBorderColor(Java2d.colour(Palette.PAPER));
    if (style.getXAxisMax() - style.getXAxisMin() < NARROW_SPAN
        || style.getYAxisMax() - style.getYAxisMin() < NARROW_SPAN) {
      keepTicksRound(chart);
    }
    return chart;
  }

  /**
   * Draws a panel's plot into a rectangle of a figure, and its ticks around that.
   *
   * @return where the plot lies, which may differ from that rectangle by a pixel or two
   */
  static Rectangle2D paint(Panel panel, Graphics2D figure, Rectangle2D plot) {
    XYChart chart = convert(panel, plot, FIGURE_ZOOM);
    keepTicksRound(chart);
    XYStyler style = chart.getStyler();
    style.setLegendVisible(false);
    style.setPlotBorderVisible(false);
    // The chart's padding reaches into its neighbours, and must not cover them.
    style.setChartBackgroundColor(CLEAR);
    style.setPlotBackgroundColor(CLEAR);
    style.setAxisTickLabelsFont(Lettering.digits(FIGURE_ZOOM * Label.SMALL));
    // XChart gives the plot what the ink of the tick labels leaves.
    double before = PADDING + roomBeside(PanelPainter.ticksUp(panel, plot.getHeight()));
    double below = PADDING + roomUnder(PanelPainter.ticksAcross(panel, plot.getWidth()));
    AffineTransform place =
        AffineTransform.getTranslateInstance(plot.getX() - before, plot.getY() - PADDING);
    place.scale(1.0 / FIGURE_ZOOM, 1.0 / FIGURE_ZOOM);
    Graphics2D graphics = (Graphics2D) figure.create();
    try {
      graphics.transform(place);
      graphics.setRenderingHint(
          RenderingHints.KEY_FRACTIONALMETRICS, RenderingHints.VALUE_FRACTIONALMETRICS_ON);
      chart.paint(
          graphics,
          (int) Math.round(FIGURE_ZOOM * (before + plot.getWidth() + PADDING)),
          (int) Math.round(FIGURE_ZOOM * (PADDING + plot.getHeight() + below)));
    } finally {
      graphics.dispose();
    }
    return place.createTransformedShape(paintedPlot(chart)).getBounds2D();
  }

  private static double roomBeside(List<Axis.Tick> ticks) {
    return ticks.stream().mapToDouble(tick -> TICK_GAP + ink(tick).getWidth()).max().orElse(0);
  }

  private static double roomUnder(List<Axis.Tick> ticks) {
    return ticks.stream().mapToDouble(tick -> TICK_GAP + ink(tick).getHeight()).max().orElse(0);
  }

  private static Rectangle2D ink(Axis.Tick tick) {
    return Lettering.outline(Label.of(tick.label(), Label.SMALL, 0.5)).getBounds2D();
  }

  private static Rectangle2D paintedPlot(XYChart chart) {
    XYStyler style = chart.getStyler();
    // On an axis shorter than this spacing, XChart would place every value in the middle.
    style.setXAxisTickMarkSpacingHint(0);
    Rectangle2D plot = new Rectangle2D.Double();
    plot.setFrameFromDiagonal(
        chart.getScreenXFromChart(style.getXAxisMin()),
        chart.getScreenYFromChart(style.getYAxisMin()),
        chart.getScreenXFromChart(style.getXAxisMax()),
        chart.getScreenYFromChart(style.getYAxisMax()));
    return plot;
  }

  private static XYChart convert(Panel panel, Rectangle2D plot, int zoom) {
    XYChart chart = new XYChart(WIDTH, HEIGHT);
    XYStyler style = chart.getStyler();
    style.setChartPadding(zoom * PADDING);
    style.setPlotMargin(0);
    style.setPlotContentSize(1);
    style.setPlotBorderColor(Java2d.colour(Palette.GREY));
    style.setPlotGridLinesColor(Java2d.colour(Palette.GRID));
    style.setPlotGridLinesStroke(Java2d.stroke(Pen.THIN, zoom));
    style.setPlotGridHorizontalLinesVisible(!panel.up.hidden);
    style.setPlotTicksMarksVisible(false);
    style.setAxisTicksLineVisible(false);
    style.setAxisTicksMarksVisible(false);
    style.setAxisTickMarkLength(0);
    style.setAxisTickPadding(zoom * TICK_GAP);
    style.setAxisTickLabelsColor(Java2d.colour(Palette.INK));
    style.setYAxisLabelAlignment(TextAlignment.Right);
    style.setXAxisLabelAlignmentVertical(TextAlignment.Right);

    Range across = panel.across.span();
    List<Axis.Tick> ticksAcross = PanelPainter.ticksAcross(panel, plot.getWidth());
    style.setXAxisMin(across.min()).setXAxisMax(across.max());
    style.setXAxisTickMarkSpacingHint(spacing(ticksAcross, across, zoom * plot.getWidth()));
    style.setxAxisTickLabelsFormattingFunction(notation(ticksAcross));

    Range up = panel.up.span();
    List<Axis.Tick> ticksUp = PanelPainter.ticksUp(panel, plot.getHeight());
    // XChart leaves out a tick at the very end of an axis, where a density has its zero.
    style.setYAxisMin(up.min() - 1e-6 * (up.max() - up.min())).setYAxisMax(up.max());
    style.setYAxisTicksVisible(!panel.up.hidden);
    style.setYAxisTickMarkSpacingHint(spacing(ticksUp, up, zoom * plot.getHeight()));
    style.setyAxisTickLabelsFormattingFunction(notation(ticksUp));

    panel.series.forEach(series -> add(chart, panel, series, zoom));
    return chart;
  }

  /**
   * If values are evenly spaced to within 0.0001, XChart puts its ticks on them and not on round
   * numbers. A hidden series with a missing value prevents that.
   */
  private static void keepTicksRound(XYChart chart) {
    double[] gap = {Double.NaN};
    chart.addSeries("gap for round ticks", gap, gap).setShowInLegend(false).setEnabled(false);
  }

  /** Returns the distance between ticks on an axis of some length, from which XChart finds them. */
  private static int spacing(List<Axis.Tick> ticks, Range span, double length) {
    double share =
        ticks.size() < 2
            ? 0.5
            : (ticks.get(1).value() - ticks.get(0).value()) / (span.max() - span.min());
    return (int) Math.max(1, 0.95 * share * length);
  }

  private static Function<Double, String> notation(List<Axis.Tick> ticks) {
    return Axis.notation(ticks.stream().map(Axis.Tick::value).toList())::apply;
  }

  /** XChart needs a name of its own for each series, so a repeated label gets a number. */
  private static void add(XYChart chart, Panel panel, Panel.Series series, int zoom) {
    Panel.Key key = series.key;
    boolean area = key.shape() == Panel.Shape.AREA;
    String label = !key.label().isEmpty() ? key.label() : area ? "area" : "line";
    String name = label;
    for (int number = 2; chart.getSeriesMap().containsKey(name); number++) {
      name = label + " (" + number + ")";
    }
    double[] x = series.x.clone();
    double[] y = series.y.clone();
    for (int i = 0; i < x.length; i++) {
      if (!panel.across.canShow(x[i]) || !panel.up.canShow(y[i])) {
        x[i] = Double.NaN;
        y[i] = Double.NaN;
      }
    }
    XYSeries added = chart.addSeries(name, x, y);
    added.setXYSeriesRenderStyle(area ? XYSeriesRenderStyle.PolygonArea : XYSeriesRenderStyle.Line);
    added.setShowInLegend(name.equals(key.label()));
    added.setMarker(SeriesMarkers.NONE);
    added.setLineStyle(area ? SeriesLines.NONE : Java2d.stroke(key.pen(), zoom));
    added.setLineColor(Java2d.colour(key.colour()));
    added.setFillColor(Java2d.colour(key.colour()));
  }
}
