package io.treemass.report.internal.draw;

import java.util.List;

/** The colours of Okabe and Ito, which readers with any common colour blindness can tell apart. */
public final class Palette {
  public static final Colour BLUE = Colour.of(0x0072b2);
  public static final Colour ORANGE = Colour.of(0xe69f00);
  static final Colour GREEN = Colour.of(0x009e73);
  public static final Colour VERMILION = Colour.of(0xd55e00);
  static final Colour PURPLE = Colour.of(0xcc79a7);
  public static final Colour SKY = Colour.of(0x56b4e9);
  public static final Colour INK = Colour.of(0x222222);
  static final Colour PAPER = Colour.of(0xffffff);
  static final Colour GRID = Colour.of(0xe8e8e8);
  public static final Colour GREY = Colour.of(0x888888);

  private static final List<Colour> SERIES =
      List.of(BLUE, ORANGE, GREEN, PURPLE, VERMILION, SKY, INK, Colour.of(0xf0e442), GREY);

  private Palette() {}

  public static Colour series(int index) {
    return SERIES.get(index % SERIES.size());
  }

  public static Colour faded(Colour colour, double opacity) {
    return new Colour(colour.rgb(), opacity);
  }
}
