package io.treemass.report.internal.draw;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.awt.geom.Line2D;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class InkTest {
  private static final int WIDTH = 60;
  private static final int AREA = WIDTH * 40;

  private final byte[] pixels = new byte[3 * AREA];
  private final Ink ink = new Ink(pixels, WIDTH);

  @BeforeEach
  void whiten() {
    Arrays.fill(pixels, (byte) 0xff);
  }

  private int rgb(int pixel) {
    return (pixels[3 * pixel + 2] & 0xff) << 16
        | (pixels[3 * pixel + 1] & 0xff) << 8
        | (pixels[3 * pixel] & 0xff);
  }

  /** Some segments are level, upright or points, and many leave the picture. */
  @Test
  void darkensEachPixelByItsDistanceFromTheSegment() {
    SplittableRandom random = new SplittableRandom(1);
    for (int trial = 0; trial < 300; trial++) {
      double[] at = random.doubles(4, -20, 80).toArray();
      at[2] = trial % 3 == 0 ? at[0] : at[2];
      at[3] = trial % 4 == 0 ? at[1] + trial % 8 * 0.2 : at[3];
      double radius = random.nextDouble(0.5, 6);
      whiten();
      ink.add(at[0], at[1], at[2], at[3], radius);
      ink.paint(Colour.of(0));
      for (int i = 0; i < AREA; i++) {
        double distance =
            Line2D.ptSegDist(at[0], at[1], at[2], at[3], i % WIDTH + 0.5, i / WIDTH + 0.5);
        double light = Math.max(0, Math.min(1, distance - radius + 0.5));
        assertEquals(255 * light, rgb(i) & 0xff, 1.5, "trial " + trial + ", pixel " + i);
      }
    }
  }

  @Test
  void lineThinnerThanOnePixelHasItsOwnArea() {
    ink.add(-5, 10.3, 100, 10.3, 0.2);
    ink.paint(Colour.of(0));
    assertEquals(
        0.4 * WIDTH, IntStream.range(0, AREA).map(i -> 255 - (rgb(i) & 0xff)).sum() / 255.0, 0.5);
  }

  @Test
  void strokeThatCrossesItselfIsPaintedOnce() {
    ink.add(0, 20, 60, 20, 3);
    ink.add(30, 0, 30, 40, 3);
    ink.paint(new Colour(0x204080, 0.25));
    assertEquals(0xc7cfdf, rgb(20 * WIDTH + 30));
    assertEquals(0xc7cfdf, rgb(20 * WIDTH + 5));
    ink.add(30, 20, 30, 20, 3);
    ink.paint(new Colour(0x204080, 0.25));
    assertTrue(rgb(20 * WIDTH + 30) < 0xc7cfdf);
  }

  @Test
  void strokeFarOutsideLeavesThePictureAlone() {
    byte[] before = pixels.clone();
    ink.add(-1e12, -1e15, 1e13, -5, 2);
    ink.add(1e12, 1e15, 70, 50, 2);
    ink.paint(Colour.of(0));
    assertArrayEquals(before, pixels);
  }
}
