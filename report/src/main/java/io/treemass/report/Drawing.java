package io.treemass.report;

import de.erichseifert.vectorgraphics2d.VectorGraphics2D;
import de.erichseifert.vectorgraphics2d.svg.SVGProcessor;
import de.erichseifert.vectorgraphics2d.util.PageSize;
import java.awt.AWTError;
import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.font.FontRenderContext;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import javax.imageio.ImageIO;
import javax.imageio.stream.MemoryCacheImageOutputStream;

/** Lays a figure's panels out in a grid under one legend, and renders that as PNG and SVG. */
final class Drawing {
  private static final double PIXELS_PER_POINT = 1.5;
  private static final int LEGEND_ROW = 22;
  private static final int SWATCH = 22;

  private final List<Panel> panels;
  private final int columns;
  private final int panelWidth;
  private final int panelHeight;
  private final Map<String, Panel.Key> legend = new LinkedHashMap<>();
  private final Map<String, int[]> legendPlaces = new HashMap<>();
  private int legendHeight;

  Drawing(Figure figure) {
    panels = figure.panels().get();
    columns = Math.max(1, Math.min(figure.columns(), panels.size()));
    panelWidth = figure.columns() == 1 ? 720 : Math.min(480, 960 / columns);
    panelHeight =
        figure.columns() == 1
            ? 420
            : panels.size() <= columns ? 320 : columns == 2 ? 280 : Math.min(220, panelWidth);
    panels.forEach(panel -> panel.legend().forEach(legend::putIfAbsent));
    int x = 12;
    for (String label : legend.keySet()) {
      int length =
          SWATCH
              + 24
              + (int)
                  Panel.FONT
                      .getStringBounds(label, new FontRenderContext(null, true, true))
                      .getWidth();
      if (legendHeight == 0 || x + length > width()) {
        legendHeight += LEGEND_ROW;
        x = 12;
      }
      legendPlaces.put(label, new int[] {x, legendHeight - 8});
      x += length;
    }
  }

  /** Whether text can be drawn. Servers often have no fonts, or no font library. */
  static boolean hasFonts() {
    try {
      return new Font(Font.SANS_SERIF, Font.PLAIN, 12)
              .createGlyphVector(new FontRenderContext(null, true, true), "kg")
              .getOutline()
              .getBounds()
              .width
          > 0;
    } catch (RuntimeException | LinkageError | InternalError | AWTError missing) {
      return false;
    }
  }

  int width() {
    return columns * panelWidth;
  }

  int height() {
    return legendHeight + Math.max(1, (panels.size() + columns - 1) / columns) * panelHeight;
  }

  byte[] png() throws IOException {
    BufferedImage image =
        new BufferedImage(
            (int) (width() * PIXELS_PER_POINT),
            (int) (height() * PIXELS_PER_POINT),
            BufferedImage.TYPE_INT_RGB);
    Graphics2D graphics = image.createGraphics();
    graphics.scale(PIXELS_PER_POINT, PIXELS_PER_POINT);
    paint(graphics);
    graphics.dispose();
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (MemoryCacheImageOutputStream out = new MemoryCacheImageOutputStream(bytes)) {
      ImageIO.write(image, "png", out);
    }
    return bytes.toByteArray();
  }

  byte[] svg() throws IOException {
    VectorGraphics2D graphics = new VectorGraphics2D();
    paint(graphics);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    new SVGProcessor()
        .getDocument(graphics.getCommands(), new PageSize(0, 0, width(), height()))
        .writeTo(bytes);
    return bytes.toByteArray();
  }

  private void paint(Graphics2D graphics) {
    graphics.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
    graphics.setColor(Color.WHITE);
    graphics.fillRect(0, 0, width(), height());
    legend.forEach((label, key) -> paintKey(graphics, label, key));
    for (int i = 0; i < panels.size(); i++) {
      Graphics2D cell = (Graphics2D) graphics.create();
      cell.translate(i % columns * panelWidth, legendHeight + i / columns * panelHeight);
      panels.get(i).paint(cell, panelWidth, panelHeight);
      cell.dispose();
    }
  }

  private void paintKey(Graphics2D graphics, String label, Panel.Key key) {
    int[] place = Objects.requireNonNull(legendPlaces.get(label));
    int x = place[0];
    int y = place[1];
    graphics.setColor(key.colour());
    graphics.setStroke(key.stroke().equals(Panel.THIN) ? Panel.SOLID : key.stroke());
    switch (key.style()) {
      case Scatter -> graphics.fillOval(x + SWATCH / 2 - 3, y - 3, 7, 7);
      case PolygonArea -> graphics.fillRect(x, y - 6, SWATCH, 12);
      default -> graphics.drawLine(x, y, x + SWATCH, y);
    }
    graphics.setColor(Palette.INK);
    // Outlines, as XChart draws its labels: no text of the user's becomes SVG markup.
    graphics.fill(
        Panel.FONT
            .createGlyphVector(new FontRenderContext(null, true, true), label)
            .getOutline(x + SWATCH + 6f, y + 4f));
  }
}
