package io.treemass.report;

import io.treemass.tables.Words;
import java.awt.geom.PathIterator;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.zip.DeflaterOutputStream;

/**
 * Paints into a PDF of one page. Text is in Helvetica, which every viewer has; a label with letters
 * that it lacks becomes outlines.
 */
final class PdfCanvas implements Canvas {
  private static final Charset WIN_ANSI = Charset.forName("windows-1252");

  /** Coordinates are whole tenths of a pixel, and a pixel is three quarters of a point. */
  private static final int UNIT = 10;

  private static final double POINTS_PER_UNIT = 0.075;
  private static final double FLATNESS = 0.03;

  private final StringBuilder page = new StringBuilder();
  private final Set<Long> opacities = new TreeSet<>();

  @Override
  public void line(double[] x, double[] y, Colour colour, Pen pen) {
    choose(colour, "RG");
    page.append(units(pen.width()))
        .append(
            pen.dashed()
                ? " w 0 J [" + UNIT * Pen.DASH + " " + UNIT * Pen.GAP + "] 0 d\n"
                : " w 1 J [] 0 d\n");
    path(x, y).append("S\n");
  }

  @Override
  public void area(double[] x, double[] y, Colour colour) {
    choose(colour, "rg");
    path(x, y).append("f\n");
  }

  @Override
  public void dots(double[] x, double[] y, double diameter, Colour colour) {
    choose(colour, "RG");
    page.append(units(diameter)).append(" w 1 J [] 0 d\n");
    for (int i = 0; i < x.length; i++) {
      if (!Double.isNaN(x[i] + y[i])) {
        point(x[i], y[i], " m ");
        point(x[i] + 1.0 / UNIT, y[i], " l S\n");
      }
    }
  }

  @Override
  public void text(Label label, double x, double y) {
    choose(label.colour(), "rg");
    if (!WIN_ANSI.newEncoder().canEncode(label.text()) && Lettering.isPossible()) {
      outline(label, x, y);
      return;
    }
    double before = label.anchor() * label.width();
    page.append(label.bold() ? "BT /B " : "BT /R ")
        .append(units(label.size()))
        .append(label.turned() ? " Tf 0 -1 -1 0 " : " Tf 1 0 0 -1 ");
    point(label.turned() ? x : x - before, label.turned() ? y + before : y, " Tm <");
    page.append(HexFormat.of().formatHex(label.text().getBytes(WIN_ANSI))).append("> Tj ET\n");
  }

  private void outline(Label label, double x, double y) {
    double[] at = new double[6];
    for (PathIterator steps = Lettering.outline(label).getPathIterator(null, FLATNESS);
        !steps.isDone();
        steps.next()) {
      int kind = steps.currentSegment(at);
      if (kind != PathIterator.SEG_CLOSE) {
        point(x + at[0], y + at[1], kind == PathIterator.SEG_MOVETO ? " m " : " l\n");
      }
    }
    page.append("f\n");
  }

  private StringBuilder path(double[] x, double[] y) {
    for (int i = 0; i < x.length; i++) {
      if (!Double.isNaN(x[i] + y[i])) {
        point(x[i], y[i], i == 0 || Double.isNaN(x[i - 1] + y[i - 1]) ? " m " : " l\n");
      }
    }
    return page;
  }

  private void point(double x, double y, String operator) {
    page.append(units(x)).append(' ').append(units(y)).append(operator);
  }

  private void choose(Colour colour, String operator) {
    long percent = Math.round(100 * colour.opacity());
    opacities.add(percent);
    page.append("/O").append(percent).append(" gs ");
    for (int shift = 16; shift >= 0; shift -= 8) {
      page.append(Math.round(((colour.rgb() >> shift) & 0xff) / 0.255) / 1000.0).append(' ');
    }
    page.append(operator).append('\n');
  }

  private static long units(double pixels) {
    return Math.round(UNIT * pixels);
  }

  byte[] file(double width, double height) throws IOException {
    String top = Words.number(units(height) * POINTS_PER_UNIT, 7);
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (DeflaterOutputStream out = new DeflaterOutputStream(packed)) {
      out.write(
          (POINTS_PER_UNIT + " 0 0 -" + POINTS_PER_UNIT + " 0 " + top + " cm 1 j\n" + page)
              .getBytes(StandardCharsets.US_ASCII));
    }
    String states =
        opacities.stream()
            .map(
                percent ->
                    "/O" + percent + "<</CA " + percent / 100.0 + "/ca " + percent / 100.0 + ">>")
            .collect(Collectors.joining());
    List<String> objects =
        List.of(
            "<</Type/Catalog/Pages 2 0 R>>",
            "<</Type/Pages/Kids[3 0 R]/Count 1>>",
            "<</Type/Page/Parent 2 0 R/MediaBox[0 0 "
                + Words.number(units(width) * POINTS_PER_UNIT, 7)
                + " "
                + top
                + "]/Contents 4 0 R/Resources<</Font<</R 5 0 R/B 6 0 R>>/ExtGState<<"
                + states
                + ">>>>>>",
            "<</Length "
                + packed.size()
                + "/Filter/FlateDecode>>\nstream\n"
                + packed.toString(StandardCharsets.ISO_8859_1)
                + "\nendstream",
            "<</Type/Font/Subtype/Type1/BaseFont/Helvetica/Encoding/WinAnsiEncoding>>",
            "<</Type/Font/Subtype/Type1/BaseFont/Helvetica-Bold/Encoding/WinAnsiEncoding>>");
    StringBuilder file = new StringBuilder("%PDF-1.4\n%âãÏÓ\n");
    StringBuilder index =
        new StringBuilder("xref\n0 " + (objects.size() + 1) + "\n0000000000 65535 f \n");
    for (int i = 0; i < objects.size(); i++) {
      index.append(String.format(Locale.ROOT, "%010d 00000 n \n", file.length()));
      file.append(i + 1).append(" 0 obj\n").append(objects.get(i)).append("\nendobj\n");
    }
    String trailer =
        "trailer\n<</Size "
            + (objects.size() + 1)
            + "/Root 1 0 R>>\nstartxref\n"
            + file.length()
            + "\n%%EOF\n";
    return file.append(index).append(trailer).toString().getBytes(StandardCharsets.ISO_8859_1);
  }
}
