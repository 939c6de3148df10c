package io.treemass.report.internal.draw;

/** A colour as 0xRRGGBB, with an opacity from 0 to 1. */
public record Colour(int rgb, double opacity) {
  static Colour of(int rgb) {
    return new Colour(rgb, 1);
  }
}
