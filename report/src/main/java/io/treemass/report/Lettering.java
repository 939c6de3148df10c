package io.treemass.report;

import java.awt.AWTError;
import java.awt.Font;
import java.awt.Shape;
import java.awt.font.FontRenderContext;
import java.awt.font.GlyphVector;
import java.awt.geom.AffineTransform;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The outlines of text in this machine's fonts, narrowed where those are wider than a {@link Label}
 * allows.
 */
final class Lettering {
  private static final int MOST_CACHED = 4000;
  private static final Map<Label, Shape> OUTLINES = new ConcurrentHashMap<>();

  private Lettering() {}

  /** Whether text can be drawn. Servers often have no fonts, or no font library. */
  static boolean isPossible() {
    try {
      return outline(Label.of("kg", Label.SIZE, 0)).getBounds().width > 0;
    } catch (RuntimeException | LinkageError | InternalError | AWTError missing) {
      return false;
    }
  }

  /** Returns a label's outline about its anchor. */
  static Shape outline(Label label) {
    if (OUTLINES.size() > MOST_CACHED) {
      OUTLINES.clear();
    }
    return OUTLINES.computeIfAbsent(label, Lettering::trace);
  }

  private static Shape trace(Label label) {
    GlyphVector glyphs =
        new Font(Font.SANS_SERIF, label.bold() ? Font.BOLD : Font.PLAIN, 1)
            .deriveFont((float) label.size())
            .createGlyphVector(new FontRenderContext(null, true, true), label.text());
    double own = glyphs.getGlyphPosition(glyphs.getNumGlyphs()).getX();
    AffineTransform place = AffineTransform.getQuadrantRotateInstance(label.turned() ? -1 : 0);
    place.scale(own > label.width() ? label.width() / own : 1, 1);
    place.translate(-label.anchor() * own, 0);
    return place.createTransformedShape(glyphs.getOutline());
  }
}
