package io.treemass.report;

import java.awt.Color;
import java.util.List;

/** The colours of Okabe and Ito, which readers with any common colour blindness can tell apart. */
final class Palette {
  static final Color BLUE = new Color(0x0072b2);
  static final Color ORANGE = new Color(0xe69f00);
  static final Color GREEN = new Color(0x009e73);
  static final Color VERMILION = new Color(0xd55e00);
  static final Color PURPLE = new Color(0xcc79a7);
  static final Color SKY = new Color(0x56b4e9);
  static final Color INK = new Color(0x222222);
  static final Color GREY = new Color(0x888888);

  private static final List<Color> SERIES =
      List.of(BLUE, ORANGE, GREEN, PURPLE, VERMILION, SKY, INK, new Color(0xf0e442), GREY);

  private Palette() {}

  static Color series(int index) {
    return SERIES.get(index % SERIES.size());
  }

  static Color faded(Color colour, double opacity) {
    return new Color(colour.getRed(), colour.getGreen(), colour.getBlue(), (int) (255 * opacity));
  }
}
