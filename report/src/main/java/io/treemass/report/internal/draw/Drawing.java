package io.treemass.report.internal.draw;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Lays a figure's panels out in a grid under one legend, for its files and for the page. */
public final class Drawing {
  public static final double PIXELS_PER_INCH = 96;

  private static final double SINGLE_WIDTH = 600;
  private static final double FULL_WIDTH = 880;

  /**
   * A single panel on the page is narrower, so that its text can be read when a phone shrinks it.
   */
  private static final double PAGE_WIDTH = 500;

  private static final double LEAST_PANEL_WIDTH = 210;
  private static final double LEGEND_ROW = 20;
  private static final double SWATCH = 22;
  private static final double NAMED_ROW = 20;

  /** What the outer panels of a matrix need for their ticks and titles. */
  private static final double MATRIX_EDGE = 64;

  private static final double MATRIX_FOOT = 40;

  /** A PNG with more pixels than this gets a lower resolution, so that it fits in memory. */
  private static final double MOST_PIXELS = 6e7;

  private final Figure figure;
  private final List<Panel> panels;
  private final List<Panel.Key> legend;
  private final int columns;
  private final double width;
  private final double height;

  /**
   * A panel's place.
   *
   * @param tight whether it touches its neighbours
   */
  record Cell(double x, double y, double width, double height, boolean tight) {}

  /** Takes the width and the height in inches, of which either may be 0 for the figure's own. */
  public Drawing(Figure figure, List<Panel> panels, double wide, double high) {
    this.figure = figure;
    this.panels = panels;
    Map<String, Panel.Key> keys = new LinkedHashMap<>();
    panels.forEach(
        panel -> panel.series.forEach(each -> keys.putIfAbsent(each.key.label(), each.key)));
    keys.remove("");
    legend = List.copyOf(keys.values());
    int asked = Math.max(1, Math.min(figure.columns(), panels.size()));
    width =
        wide > 0
            ? wide * PIXELS_PER_INCH
            : isMatrix()
                ? Math.min(FULL_WIDTH, MATRIX_EDGE + 170 * asked)
                : asked == 1 ? SINGLE_WIDTH : FULL_WIDTH;
    columns = isMatrix() ? asked : Math.max(1, Math.min(asked, (int) (width / LEAST_PANEL_WIDTH)));
    height =
        high > 0
            ? high * PIXELS_PER_INCH
            : paintLegend(new SvgCanvas()) + (isMatrix() ? width - 12 : rows() * panelHeight());
  }

  private boolean isMatrix() {
    return figure.layout() == Figure.Layout.MATRIX;
  }

  private int rows() {
    return Math.max(1, (panels.size() + columns - 1) / columns);
  }

  private double panelHeight() {
    int named = panels.stream().mapToInt(panel -> panel.up.names.size()).max().orElse(0);
    if (named > 0) {
      return 70 + NAMED_ROW * named;
    }
    return figure.layout() == Figure.Layout.ROWS
        ? 150
        : Math.max(200, Math.min(columns == 1 ? 340 : 300, 0.75 * width / columns));
  }

  /**
   * A figure's files.
   *
   * @param content by extension
   * @param missingLetters the code points that the PNG shows as empty boxes
   */
  public record Files(Map<String, byte[]> content, Set<Integer> missingLetters) {}

  /** Returns the figure as SVG, PDF and, if text can be drawn, PNG. */
  public Files files(int dotsPerInch, boolean fonts) {
    Map<String, byte[]> files = new LinkedHashMap<>();
    Set<Integer> missingLetters = Set.of();
    try (PdfCanvas pdf = new PdfCanvas(width, height, fonts)) {
      if (fonts) {
        int most = (int) (PIXELS_PER_INCH * Math.sqrt(MOST_PIXELS / (width * height)));
        PngCanvas png = new PngCanvas(width, height, Math.min(dotsPerInch, most));
        files.put("png", (figure.charted() ? paintCharts(png) : paint(png)).file());
        missingLetters = png.missingLetters();
      }
      files.put("svg", svg());
      files.put("pdf", paint(pdf).file());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return new Files(files, missingLetters);
  }

  public byte[] svg() {
    SvgCanvas svg = new SvgCanvas();
    svg.rectangle(0, 0, width, height, Palette.PAPER);
    return paint(svg).file(width, height);
  }

  private <C extends Canvas> C paint(C canvas) {
    double top = paintLegend(canvas);
    for (int i = 0; i < panels.size(); i++) {
      Cell cell = cell(i, top);
      painter(canvas, i, cell).paint(cell);
    }
    return canvas;
  }

  /**
   * Has XChart draw each plot with its grid and ticks. The legend, frames and titles are set as in
   * the other formats, since XChart neither shares a legend between charts nor shortens a title
   * that is too long.
   */
  private PngCanvas paintCharts(PngCanvas canvas) {
    double top = paintLegend(canvas);
    for (int i = 0; i < panels.size(); i++) {
      Cell cell = cell(i, top);
      PanelPainter painter = painter(canvas, i, cell);
      painter.paintFrame(canvas.chart(panels.get(i), painter.plot()));
      painter.paintTitles(cell);
    }
    return canvas;
  }

  private Cell cell(int index, double top) {
    int column = index % columns;
    int row = index / columns;
    double edge = isMatrix() ? MATRIX_EDGE : 0;
    double below = isMatrix() ? MATRIX_FOOT : 0;
    double across = (width - edge) / columns;
    double down = (height - top - below) / rows();
    return new Cell(
        column == 0 ? 0 : edge + column * across,
        top + row * down,
        across + (column == 0 ? edge : 0),
        down + (row == rows() - 1 ? below : 0),
        isMatrix());
  }

  private PanelPainter painter(Canvas canvas, int index, Cell cell) {
    PanelPainter.Margins margins;
    if (isMatrix()) {
      margins =
          new PanelPainter.Margins(
              index % columns == 0 ? MATRIX_EDGE : 0,
              6,
              index / columns == rows() - 1 ? MATRIX_FOOT : 0);
    } else {
      double left = 0;
      for (int other = index % columns; other < panels.size(); other += columns) {
        left =
            Math.max(
                left, PanelPainter.Margins.of(panels.get(other), cell.width, cell.height).left());
      }
      double top = panels.stream().anyMatch(panel -> !panel.title.isEmpty()) ? 22 : 8;
      margins =
          new PanelPainter.Margins(
              left,
              top,
              PanelPainter.Margins.of(panels.get(index), cell.width, cell.height).bottom());
    }
    return new PanelPainter(panels.get(index), canvas, cell, margins);
  }

  /** Paints the legend in as many rows as it needs, and returns its height. */
  private double paintLegend(Canvas canvas) {
    double x = 0;
    double bottom = 0;
    for (Panel.Key key : legend) {
      Label label = Label.of(key.label(), Label.SIZE, 0).within(width - SWATCH - 20);
      double length = SWATCH + 6 + label.width();
      if (bottom == 0 || x + length > width) {
        bottom += LEGEND_ROW;
        x = 8;
      }
      paintKey(canvas, key, x, bottom - 8);
      canvas.text(label, x + SWATCH + 6, bottom - 4);
      x += length + 16;
    }
    return bottom;
  }

  private static void paintKey(Canvas canvas, Panel.Key key, double x, double y) {
    switch (key.shape()) {
      case DOTS -> canvas.dots(new double[] {x + SWATCH / 2}, new double[] {y}, 6, key.colour());
      case AREA -> canvas.rectangle(x, y - 6, x + SWATCH, y + 6, key.colour());
      case LINE ->
          canvas.segment(
              x, y, x + SWATCH, y, key.colour(), key.pen().dashed() ? key.pen() : Pen.SOLID);
    }
  }

  /**
   * Returns the figure for the page. Each panel is a picture of its own, so that a phone can stack
   * them.
   */
  public String html() {
    StringBuilder html =
        new StringBuilder(
            (height > FULL_WIDTH && !isMatrix() ? "<figure class=\"tall\">" : "<figure>")
                + "\n<div role=\"img\" aria-label=\""
                + Markup.escape(figure.title())
                + "\">\n");
    if (isMatrix()) {
      html.append("<div class=\"scroll\">")
          .append(paint(new SvgCanvas()).element(width, height, "class=\"matrix\""))
          .append("</div>\n");
    } else {
      html.append("<div class=\"legend\">");
      for (Panel.Key key : legend) {
        SvgCanvas swatch = new SvgCanvas();
        paintKey(swatch, key, 1, 7);
        html.append("<span>")
            .append(swatch.element(SWATCH + 2, 14, ""))
            .append(Markup.escape(key.label()))
            .append("</span>");
      }
      html.append("</div>\n<div class=\"panels of").append(columns).append("\">\n");
      Cell cell = new Cell(0, 0, columns == 1 ? PAGE_WIDTH : width / columns, panelHeight(), false);
      for (int i = 0; i < panels.size(); i++) {
        SvgCanvas svg = new SvgCanvas();
        painter(svg, i, cell).paint(cell);
        html.append(svg.element(cell.width, cell.height, ""));
      }
      html.append("</div>\n");
    }
    return html
        + "</div>\n<figcaption><b>"
        + Markup.escape(figure.title())
        + ".</b> "
        + Markup.escape(figure.caption())
        + "</figcaption></figure>\n";
  }
}
