package io.treemass.report.internal.draw;

import java.util.stream.Stream;

/**
 * A piece of text in a figure. It is measured as Helvetica and Arial set it, so that a layout needs
 * no font and is the same on every machine.
 *
 * @param size in CSS pixels
 * @param anchor the share of its width that lies before its position: 0, 0.5 or 1
 * @param turned whether it reads upwards
 */
public record Label(
    String text, double size, double anchor, boolean bold, boolean turned, Colour colour) {
  static final double SIZE = 12;
  static final double SMALL = 11;

  /** The advances of the characters from the space to the tilde, in thousandths of the size. */
  private static final int[] ADVANCES =
      Stream.of(
              "278 278 355 556 556 889 667 191 333 333 389 584 278 333 278 278 556 556 556 556 556 556 556 556 556 556 278 278 584 584 584 556 1015 667 667 722 722 667 611 778 722 278 500 667 556 833 722 778 667 778 722 667 611 722 667 944 667 667 611 278 278 278 469 556 333 556 556 500 556 556 278 556 556 222 222 500 222 833 556 556 556 556 333 500 278 556 500 722 500 500 500 334 260 334 584"
                  .split(" ", -1))
          .mapToInt(Integer::parseInt)
          .toArray();

  private static final int USUAL_ADVANCE = 600;
  private static final int FIRST_WIDE = 0x2e80;

  /** How much wider bold text is. */
  static final double BOLD = 1.07;

  public static Label of(String text, double size, double anchor) {
    char[] printable = text.toCharArray();
    for (int i = 0; i < printable.length; i++) {
      printable[i] =
          Character.isISOControl(printable[i]) || printable[i] >= 0xfffe ? ' ' : printable[i];
    }
    return new Label(new String(printable), size, anchor, false, false, Palette.INK);
  }

  Label strong(Colour other) {
    return new Label(text, size, anchor, true, turned, other);
  }

  Label upwards() {
    return new Label(text, size, anchor, bold, true, colour);
  }

  double width() {
    double sum = 0;
    for (int i = 0; i < text.length(); i++) {
      char each = text.charAt(i);
      sum += each <= '~' ? ADVANCES[each - ' '] : each < FIRST_WIDE ? USUAL_ADVANCE : 1000;
    }
    return sum * size / 1000 * (bold ? BOLD : 1);
  }

  /** Returns the label in a little smaller type, and then cut short, as far as a width needs it. */
  Label within(double most) {
    Label fitted =
        new Label(
            text, size * Math.max(0.8, Math.min(1, most / width())), anchor, bold, turned, colour);
    for (int kept = Math.min(text.length() - 1, (int) most);
        kept > 0 && fitted.width() > most + 0.01;
        kept--) {
      fitted =
          new Label(
              text.substring(0, kept - (Character.isHighSurrogate(text.charAt(kept - 1)) ? 1 : 0))
                  + "…",
              fitted.size,
              anchor,
              bold,
              turned,
              colour);
    }
    return fitted;
  }
}
