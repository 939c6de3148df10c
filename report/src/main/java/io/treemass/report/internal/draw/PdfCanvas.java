package io.treemass.report.internal.draw;

import java.awt.geom.PathIterator;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import org.apache.pdfbox.pdfwriter.compress.CompressParameters;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDPage;
import org.apache.pdfbox.pdmodel.PDPageContentStream;
import org.apache.pdfbox.pdmodel.common.PDRectangle;
import org.apache.pdfbox.pdmodel.font.PDFont;
import org.apache.pdfbox.pdmodel.graphics.state.PDExtendedGraphicsState;
import org.apache.pdfbox.pdmodel.graphics.state.RenderingMode;
import org.apache.pdfbox.util.Matrix;

/**
 * Paints into a PDF of one page, with its text in the embedded {@link PdfFont}. A label which that
 * font cannot set becomes outlines, and keeps its text for searching and copying.
 */
final class PdfCanvas implements Canvas, Closeable {
  /** Coordinates are whole tenths of a pixel, and a pixel is three quarters of a point. */
  private static final int UNIT = 10;

  private static final double POINTS_PER_UNIT = 0.075;
  private static final double FLATNESS = 0.03;
  private static final int FLAT = 0;
  private static final int ROUND = 1;

  /**
   * The font has no bold face, so bold letters are traced with a pen of this share of their size.
   */
  private static final double BOLD_STROKE = 0.04;

  private final PDDocument document = new PDDocument();
  private final PDPageContentStream page;
  private final PDFont font;
  private final boolean outlines;
  private final Map<Double, PDExtendedGraphicsState> opacities = new HashMap<>();
  private double opacity = 1;

  /** Writes to the page. */
  private interface Step {
    void run() throws IOException;
  }

  /** Takes the size in CSS pixels, and whether this machine has fonts to take outlines from. */
  PdfCanvas(double width, double height, boolean outlines) throws IOException {
    this.outlines = outlines;
    float top = (float) (units(height) * POINTS_PER_UNIT);
    PDPage sheet = new PDPage(new PDRectangle((float) (units(width) * POINTS_PER_UNIT), top));
    document.addPage(sheet);
    // Otherwise the file's identifier comes from the clock.
    document.setDocumentId(0L);
    font = PdfFont.embedIn(document);
    page = new PDPageContentStream(document, sheet);
    page.transform(new Matrix((float) POINTS_PER_UNIT, 0, 0, (float) -POINTS_PER_UNIT, 0, top));
    page.setLineJoinStyle(ROUND);
  }

  @Override
  public void line(double[] x, double[] y, Colour colour, Pen pen) {
    paint(
        colour,
        () -> {
          choose(colour, pen);
          path(x, y);
          page.stroke();
        });
  }

  @Override
  public void area(double[] x, double[] y, Colour colour) {
    paint(
        colour,
        () -> {
          chooseFill(colour);
          path(x, y);
          page.fill();
        });
  }

  @Override
  public void dots(double[] x, double[] y, double diameter, Colour colour) {
    paint(
        colour,
        () -> {
          choose(colour, new Pen(diameter, false));
          for (int i = 0; i < x.length; i++) {
            if (!Double.isNaN(x[i] + y[i])) {
              page.moveTo(units(x[i]), units(y[i]));
              page.lineTo(units(x[i]) + 1, units(y[i]));
              page.stroke();
            }
          }
        });
  }

  @Override
  public void text(Label label, double x, double y) {
    paint(
        label.colour(),
        () -> {
          chooseFill(label.colour());
          RenderingMode mode = label.bold() ? RenderingMode.FILL_STROKE : RenderingMode.FILL;
          String settable = PdfFont.settable(label.text());
          if (settable.equals(label.text())) {
            set(label, settable, x, y, mode);
            return;
          }
          if (outlines) {
            outline(label, x, y);
          }
          beginSpanThatReads(label.text());
          set(label, settable, x, y, outlines ? RenderingMode.NEITHER : mode);
          page.endMarkedContent();
        });
  }

  /** PDFBox would put the text among the page's resources, where Poppler does not look for it. */
  @SuppressWarnings("deprecation")
  private void beginSpanThatReads(String text) throws IOException {
    String hex = HexFormat.of().formatHex(text.getBytes(StandardCharsets.UTF_16));
    page.appendRawCommands("/Span <</ActualText <" + hex + "> >> BDC\n");
  }

  /** Sets text in a label's place. It is narrowed if need be, and widened only to make it bold. */
  private void set(Label label, String text, double x, double y, RenderingMode mode)
      throws IOException {
    if (mode.isStroke()) {
      choose(label.colour(), new Pen(BOLD_STROKE * label.size(), false));
    }
    double own = PdfFont.width(text) * label.size();
    double width = Math.min(label.width(), own * (label.bold() ? Label.BOLD : 1));
    float stretch = own > 0 ? Math.round(1000 * width / own) / 1000f : 1;
    double before = label.anchor() * width;
    page.beginText();
    page.setFont(font, units(label.size()));
    page.setRenderingMode(mode);
    page.setTextMatrix(
        label.turned()
            ? new Matrix(0, -stretch, -1, 0, units(x), units(y + before))
            : new Matrix(stretch, 0, 0, -1, units(x - before), units(y)));
    page.showText(text);
    page.endText();
  }

  private void outline(Label label, double x, double y) throws IOException {
    double[] at = new double[6];
    for (PathIterator steps = Lettering.outline(label).getPathIterator(null, FLATNESS);
        !steps.isDone();
        steps.next()) {
      int kind = steps.currentSegment(at);
      if (kind != PathIterator.SEG_CLOSE) {
        point(x + at[0], y + at[1], kind == PathIterator.SEG_MOVETO);
      }
    }
    page.fill();
  }

  private void path(double[] x, double[] y) throws IOException {
    for (int i = 0; i < x.length; i++) {
      if (!Double.isNaN(x[i] + y[i])) {
        point(x[i], y[i], i == 0 || Double.isNaN(x[i - 1] + y[i - 1]));
      }
    }
  }

  private void point(double x, double y, boolean first) throws IOException {
    if (first) {
      page.moveTo(units(x), units(y));
    } else {
      page.lineTo(units(x), units(y));
    }
  }

  /** Takes a step with a colour's opacity. */
  private void paint(Colour colour, Step step) {
    try {
      if (colour.opacity() != opacity) {
        opacity = colour.opacity();
        page.setGraphicsStateParameters(opacities.computeIfAbsent(opacity, PdfCanvas::state));
      }
      step.run();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static PDExtendedGraphicsState state(double opacity) {
    PDExtendedGraphicsState state = new PDExtendedGraphicsState();
    state.setStrokingAlphaConstant((float) opacity);
    state.setNonStrokingAlphaConstant((float) opacity);
    return state;
  }

  private void choose(Colour colour, Pen pen) throws IOException {
    page.setStrokingColor(channel(colour, 16), channel(colour, 8), channel(colour, 0));
    page.setLineWidth(units(pen.width()));
    page.setLineCapStyle(pen.dashed() ? FLAT : ROUND);
    page.setLineDashPattern(
        pen.dashed() ? new float[] {UNIT * Pen.DASH, UNIT * Pen.GAP} : new float[0], 0);
  }

  private void chooseFill(Colour colour) throws IOException {
    page.setNonStrokingColor(channel(colour, 16), channel(colour, 8), channel(colour, 0));
  }

  private static float channel(Colour colour, int shift) {
    return ((colour.rgb() >> shift) & 0xff) / 255f;
  }

  private static float units(double pixels) {
    return (float) Math.round(UNIT * pixels);
  }

  byte[] file() throws IOException {
    page.close();
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    // Streams are compressed all the same. This keeps to PDF 1.4, which every publisher takes.
    document.save(file, CompressParameters.NO_COMPRESSION);
    return file.toByteArray();
  }

  @Override
  public void close() throws IOException {
    document.close();
  }
}
