package io.treemass.report;

/** A colour as 0xRRGGBB, with an opacity from 0 to 1. */
record Colour(int rgb, double opacity) {
  static Colour of(int rgb) {
    return new Colour(rgb, 1);
  }
}
