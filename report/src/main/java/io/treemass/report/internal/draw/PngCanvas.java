package io.treemass.report.internal.draw;

import java.awt.Graphics2D;
import java.awt.Rectangle;
import java.awt.RenderingHints;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.awt.image.DataBufferByte;
import java.awt.image.Raster;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.HashSet;
import java.util.Set;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageTypeSpecifier;
import javax.imageio.ImageWriteParam;
import javax.imageio.ImageWriter;
import javax.imageio.metadata.IIOMetadata;
import javax.imageio.metadata.IIOMetadataNode;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;

/** Paints into a PNG that states its resolution. */
final class PngCanvas implements Canvas {
  private static final String METADATA_FORMAT = "javax_imageio_png_1.0";
  private static final double METRES_PER_INCH = 0.0254;

  /**
   * ImageIO turns this into level 1 of 9: the fastest, for files a twentieth larger than level 3.
   */
  private static final float COMPRESSION_QUALITY = 0.85f;

  private final BufferedImage image;
  private final Graphics2D graphics;
  private final int dotsPerInch;
  private final double scale;
  private final Ink ink;
  private final Set<Integer> missingLetters = new HashSet<>();

  /**
   * An image that lends its rows to the encoder. A copy of each row, or pixels packed into
   * integers, would make encoding take half as long again.
   */
  private static final class Picture extends BufferedImage {
    Picture(int width, int height) {
      super(width, height, TYPE_3BYTE_BGR);
    }

    @Override
    public Raster getData(Rectangle part) {
      return getRaster().createChild(part.x, part.y, part.width, part.height, part.x, part.y, null);
    }
  }

  PngCanvas(double width, double height, int dotsPerInch) {
    this.dotsPerInch = dotsPerInch;
    scale = dotsPerInch / Drawing.PIXELS_PER_INCH;
    image = new Picture((int) Math.round(width * scale), (int) Math.round(height * scale));
    byte[] pixels = ((DataBufferByte) image.getRaster().getDataBuffer()).getData();
    ink = new Ink(pixels, image.getWidth());
    graphics = image.createGraphics();
    graphics.setColor(Java2d.colour(Palette.PAPER));
    graphics.fillRect(0, 0, image.getWidth(), image.getHeight());
    graphics.scale(scale, scale);
    graphics.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
    graphics.setRenderingHint(RenderingHints.KEY_STROKE_CONTROL, RenderingHints.VALUE_STROKE_PURE);
  }

  @Override
  public void line(double[] x, double[] y, Colour colour, Pen pen) {
    if (pen.dashed()) {
      graphics.setColor(Java2d.colour(colour));
      graphics.setStroke(Java2d.stroke(pen, 1));
      graphics.draw(path(x, y));
      return;
    }
    for (int i = 1; i < x.length; i++) {
      if (Double.isFinite(x[i - 1] + y[i - 1] + x[i] + y[i])) {
        ink.add(
            scale * x[i - 1],
            scale * y[i - 1],
            scale * x[i],
            scale * y[i],
            scale * pen.width() / 2);
      }
    }
    ink.paint(colour);
  }

  @Override
  public void area(double[] x, double[] y, Colour colour) {
    graphics.setColor(Java2d.colour(colour));
    graphics.fill(path(x, y));
  }

  @Override
  public void dots(double[] x, double[] y, double diameter, Colour colour) {
    for (int i = 0; i < x.length; i++) {
      if (Double.isFinite(x[i] + y[i])) {
        ink.add(scale * x[i], scale * y[i], scale * x[i], scale * y[i], scale * diameter / 2);
        ink.paint(colour);
      }
    }
  }

  @Override
  public void text(Label label, double x, double y) {
    missingLetters.addAll(Lettering.missingLetters(label));
    graphics.setColor(Java2d.colour(label.colour()));
    graphics.translate(x, y);
    graphics.fill(Lettering.outline(label));
    graphics.translate(-x, -y);
  }

  /**
   * Has XChart draw a panel's plot into a rectangle, and its ticks around that.
   *
   * @return where the plot lies, which may differ from that rectangle by a pixel or two
   */
  Rectangle2D chart(Panel panel, Rectangle2D plot) {
    return PanelChart.paint(panel, graphics, plot);
  }

  /** Returns the code points that were drawn as empty boxes, since no font has them. */
  Set<Integer> missingLetters() {
    return Set.copyOf(missingLetters);
  }

  private static Path2D path(double[] x, double[] y) {
    Path2D path = new Path2D.Double();
    for (int i = 0; i < x.length; i++) {
      if (Double.isNaN(x[i] + y[i])) {
        continue;
      }
      if (i == 0 || Double.isNaN(x[i - 1] + y[i - 1])) {
        path.moveTo(x[i], y[i]);
      } else {
        path.lineTo(x[i], y[i]);
      }
    }
    return path;
  }

  byte[] file() throws IOException {
    graphics.dispose();
    ImageWriter writer = ImageIO.getImageWritersByFormatName("png").next();
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    // ImageIO's own choice of stream would go through a temporary file.
    try (ImageOutputStream out = new MemoryCacheImageOutputStream(file)) {
      ImageWriteParam settings = writer.getDefaultWriteParam();
      settings.setCompressionMode(ImageWriteParam.MODE_EXPLICIT);
      settings.setCompressionQuality(COMPRESSION_QUALITY);
      IIOMetadata metadata =
          writer.getDefaultImageMetadata(new ImageTypeSpecifier(image), settings);
      metadata.mergeTree(METADATA_FORMAT, resolution());
      writer.setOutput(out);
      writer.write(null, new IIOImage(image, null, metadata), settings);
    } finally {
      writer.dispose();
    }
    return file.toByteArray();
  }

  private IIOMetadataNode resolution() {
    String perMetre = Long.toString(Math.round(dotsPerInch / METRES_PER_INCH));
    IIOMetadataNode chunk = new IIOMetadataNode("pHYs");
    chunk.setAttribute("pixelsPerUnitXAxis", perMetre);
    chunk.setAttribute("pixelsPerUnitYAxis", perMetre);
    chunk.setAttribute("unitSpecifier", "meter");
    IIOMetadataNode root = new IIOMetadataNode(METADATA_FORMAT);
    root.appendChild(chunk);
    return root;
  }
}
