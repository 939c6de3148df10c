package io.treemass.report.internal.draw;

import java.nio.charset.StandardCharsets;

/** Paints into SVG, whose text stays text. */
final class SvgCanvas implements Canvas {
  /** Coordinates are whole tenths of a pixel, which keeps the file short. */
  private static final int UNIT = 10;

  private final StringBuilder body = new StringBuilder();

  @Override
  public void line(double[] x, double[] y, Colour colour, Pen pen) {
    path(x, y);
    stroke(colour, pen.width());
    body.append(
        pen.dashed()
            ? " stroke-linecap=\"butt\" stroke-dasharray=\""
                + UNIT * Pen.DASH
                + " "
                + UNIT * Pen.GAP
                + "\"/>\n"
            : "/>\n");
  }

  @Override
  public void area(double[] x, double[] y, Colour colour) {
    path(x, y);
    paint("fill", colour);
    body.append("/>\n");
  }

  @Override
  public void dots(double[] x, double[] y, double diameter, Colour colour) {
    body.append("<path d=\"");
    for (int i = 0; i < x.length; i++) {
      if (!Double.isNaN(x[i] + y[i])) {
        body.append('M').append(units(x[i])).append(' ').append(units(y[i])).append("h1");
      }
    }
    body.append('"');
    stroke(colour, diameter);
    body.append("/>\n");
  }

  @Override
  public void text(Label label, double x, double y) {
    String place =
        label.turned()
            ? "transform=\"translate(" + units(x) + " " + units(y) + ") rotate(-90)\""
            : "x=\"" + units(x) + "\" y=\"" + units(y) + "\"";
    body.append("<text ")
        .append(place)
        .append(" font-size=\"")
        .append(units(label.size()))
        .append('"');
    body.append(
            label.anchor() == 0
                ? ""
                : label.anchor() == 1 ? " text-anchor=\"end\"" : " text-anchor=\"middle\"")
        .append(label.bold() ? " font-weight=\"bold\"" : "");
    paint("fill", label.colour());
    body.append('>').append(Markup.escape(label.text())).append("</text>\n");
  }

  private void path(double[] x, double[] y) {
    body.append("<path d=\"");
    boolean lifted = true;
    for (int i = 0; i < x.length; i++) {
      if (Double.isNaN(x[i] + y[i])) {
        lifted = true;
      } else if (lifted) {
        body.append('M').append(units(x[i])).append(' ').append(units(y[i])).append("l0 0");
        lifted = false;
      } else {
        body.append(' ')
            .append(units(x[i]) - units(x[i - 1]))
            .append(' ')
            .append(units(y[i]) - units(y[i - 1]));
      }
    }
    body.append('"');
  }

  private void stroke(Colour colour, double width) {
    paint("stroke", colour);
    body.append(" stroke-width=\"").append(units(width)).append('"');
  }

  private void paint(String kind, Colour colour) {
    body.append(' ')
        .append(kind)
        .append("=\"#")
        .append(Integer.toHexString(0x1000000 | colour.rgb()).substring(1))
        .append('"');
    if (colour.opacity() < 1) {
      body.append(' ').append(kind).append("-opacity=\"").append(colour.opacity()).append('"');
    }
  }

  private static long units(double pixels) {
    return Math.round(UNIT * pixels);
  }

  /** Returns the element, with further attributes that the caller has escaped. */
  String element(double width, double height, String attributes) {
    return "<svg "
        + attributes
        + " width=\""
        + Math.round(width)
        + "\" height=\""
        + Math.round(height)
        + "\" viewBox=\"0 0 "
        + units(width)
        + " "
        + units(height)
        + "\" font-family=\"Helvetica, Arial, 'Liberation Sans', sans-serif\" fill=\"none\""
        + " stroke-linecap=\"round\" stroke-linejoin=\"round\">\n"
        + body
        + "</svg>\n";
  }

  byte[] file(double width, double height) {
    return element(width, height, "xmlns=\"http://www.w3.org/2000/svg\"")
        .getBytes(StandardCharsets.UTF_8);
  }
}
