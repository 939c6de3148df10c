package io.treemass.report.internal.draw;

import java.awt.AWTError;
import java.awt.Font;
import java.awt.Shape;
import java.awt.font.FontRenderContext;
import java.awt.font.TextAttribute;
import java.awt.font.TextLayout;
import java.awt.geom.AffineTransform;
import java.awt.geom.Path2D;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The outlines of text in this machine's fonts, narrowed where those are wider than a {@link Label}
 * allows.
 */
public final class Lettering {
  private static final int MOST_CACHED = 4000;
  private static final Map<Label, Shape> OUTLINES = new ConcurrentHashMap<>();

  private Lettering() {}

  /** Whether text can be drawn. Servers often have no fonts, or no font library. */
  public static boolean isPossible() {
    try {
      return outline(Label.of("kg", Label.SIZE, 0)).getBounds().width > 0;
    } catch (RuntimeException | LinkageError | InternalError | AWTError missing) {
      return false;
    }
  }

  /** Returns a label's outline about its anchor. */
  public static Shape outline(Label label) {
    if (OUTLINES.size() > MOST_CACHED) {
      OUTLINES.clear();
    }
    return OUTLINES.computeIfAbsent(label, Lettering::trace);
  }

  /** Returns the code points of a label that no font on this machine has. */
  static List<Integer> missingLetters(Label label) {
    Font font = font(label.size(), label.bold());
    return font.canDisplayUpTo(label.text()) < 0
        ? List.of()
        : label
            .text()
            .codePoints()
            .filter(each -> !font.canDisplay(each) && Character.getType(each) != Character.FORMAT)
            .boxed()
            .toList();
  }

  static Font font(double size, boolean bold) {
    return new Font(Font.SANS_SERIF, bold ? Font.BOLD : Font.PLAIN, 1).deriveFont((float) size);
  }

  /** Returns the font for numbers, narrowed as their outlines are. */
  static Font digits(double size) {
    Label zero = Label.of("0", size, 0);
    double narrowing = Math.min(1, zero.width() / layout(zero).getAdvance());
    return font(size, false).deriveFont(AffineTransform.getScaleInstance(narrowing, 1));
  }

  /**
   * Orders and joins the letters as a browser does for SVG. There a label as a whole runs from left
   * to right, even if its first word is Arabic or Hebrew.
   */
  private static TextLayout layout(Label label) {
    return new TextLayout(
        label.text(),
        Map.of(
            TextAttribute.FONT,
            font(label.size(), label.bold()),
            TextAttribute.RUN_DIRECTION,
            TextAttribute.RUN_DIRECTION_LTR),
        new FontRenderContext(null, true, true));
  }

  private static Shape trace(Label label) {
    if (label.text().isEmpty()) {
      return new Path2D.Double();
    }
    TextLayout layout = layout(label);
    double own = layout.getAdvance();
    AffineTransform place = AffineTransform.getQuadrantRotateInstance(label.turned() ? -1 : 0);
    place.scale(own > label.width() ? label.width() / own : 1, 1);
    place.translate(-label.anchor() * own, 0);
    return layout.getOutline(place);
  }
}
