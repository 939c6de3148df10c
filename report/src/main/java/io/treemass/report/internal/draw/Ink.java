package io.treemass.report.internal.draw;

import java.util.Arrays;

/**
 * Paints lines and dots with round ends and smooth edges onto opaque pixels. Java's own painter
 * sorts the edges of a line's outline, which for many points takes several times as long.
 */
final class Ink {
  private static final int FULL = 255;

  private final byte[] pixels;
  private final int width;
  private final int height;

  /** How much of each pixel the current stroke covers, and which pixels it has reached. */
  private final byte[] cover;

  private int[] reached = new int[1024];
  private int count;

  /** Takes the pixels row by row, as a byte each of blue, green and red. */
  Ink(byte[] pixels, int width) {
    this.pixels = pixels;
    this.width = width;
    height = pixels.length / 3 / width;
    cover = new byte[width * height];
  }

  /** Adds to the current stroke all that lies within a radius of a segment. */
  void add(double x0, double y0, double x1, double y1, double radius) {
    double reach = radius + 0.5;
    double dx = x1 - x0;
    double dy = y1 - y0;
    double squared = dx * dx + dy * dy;
    double inverse = squared > 0 ? 1 / squared : 0;
    double most = Math.min(1, 2 * radius);
    double left = Math.max(0, Math.min(x0, x1) - reach);
    double right = Math.min(width, Math.max(x0, x1) + reach);
    boolean level = Math.abs(dy) < 1;
    double slope = level ? 0 : dx / dy;
    double half = level ? Double.POSITIVE_INFINITY : reach * Math.sqrt(1 + slope * slope);
    int last = (int) Math.min(height - 1, Math.max(y0, y1) + reach);
    for (int row = (int) Math.max(0, Math.min(y0, y1) - reach); row <= last; row++) {
      double y = row + 0.5 - y0;
      double from = x0 + slope * y - half;
      double to = x0 + slope * y + half;
      int end = (int) ((to < right ? to : right) + 0.5);
      for (int column = (int) ((from > left ? from : left) + 0.5); column < end; column++) {
        double x = column + 0.5 - x0;
        double along = (x * dx + y * dy) * inverse;
        double nearest = along < 0 ? 0 : along > 1 ? 1 : along;
        double across = x - nearest * dx;
        double down = y - nearest * dy;
        double share = reach - Math.sqrt(across * across + down * down);
        reach(row * width + column, (int) (FULL * (share < most ? share : most) + 0.5));
      }
    }
  }

  private void reach(int pixel, int share) {
    int before = cover[pixel] & FULL;
    if (share > before) {
      cover[pixel] = (byte) share;
      if (before == 0) {
        if (count == reached.length) {
          reached = Arrays.copyOf(reached, 2 * count);
        }
        reached[count++] = pixel;
      }
    }
  }

  /** Paints the current stroke, once where it crosses itself, and starts another. */
  void paint(Colour colour) {
    int opacity = (int) Math.round(colour.opacity() * 0x10000 * 0x100 / FULL);
    int rgb = colour.rgb();
    for (int i = 0; i < count; i++) {
      int at = reached[i];
      int own = ((cover[at] & FULL) * opacity + 0x8000) >> 16;
      for (int channel = 0; channel < 3; channel++) {
        int over = (rgb >> (8 * channel)) & FULL;
        int under = pixels[3 * at + channel] & FULL;
        pixels[3 * at + channel] = (byte) ((over * own + under * (0x100 - own) + 0x80) >> 8);
      }
      cover[at] = 0;
    }
    count = 0;
  }
}
