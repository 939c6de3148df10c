package io.treemass.report.internal.draw;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.text.Bidi;
import java.util.Objects;
import org.apache.fontbox.ttf.CmapLookup;
import org.apache.fontbox.ttf.TTFParser;
import org.apache.fontbox.ttf.TrueTypeFont;
import org.apache.pdfbox.io.RandomAccessReadBuffer;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.font.PDFont;
import org.apache.pdfbox.pdmodel.font.PDType0Font;

/**
 * Liberation Sans, which has Helvetica's widths and the Latin, Greek and Cyrillic letters. It comes
 * with PDFBox, so a PDF needs none of this machine's fonts.
 */
public final class PdfFont {
  private static final String RESOURCE =
      "/org/apache/pdfbox/resources/ttf/LiberationSans-Regular.ttf";

  /** All documents share it. It lies in memory, so it stays usable when PDFBox closes it. */
  private static final TrueTypeFont FONT = read();

  private PdfFont() {}

  /** Reads the font, unless that has been done. */
  public static void prepare() {
    Objects.requireNonNull(FONT);
  }

  private static TrueTypeFont read() {
    try (InputStream in = Objects.requireNonNull(PDFont.class.getResourceAsStream(RESOURCE))) {
      TrueTypeFont font = new TTFParser().parse(new RandomAccessReadBuffer(in));
      font.setEnableGsub(false);
      return font;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns the font for a document, which will embed only the letters that it uses. */
  static PDFont embedIn(PDDocument document) throws IOException {
    return PDType0Font.load(document, FONT, true);
  }

  /**
   * Returns the text with a question mark for each letter that the font lacks, or that runs from
   * right to left.
   */
  static String settable(String text) throws IOException {
    CmapLookup glyphs = FONT.getUnicodeCmapLookup();
    StringBuilder settable = new StringBuilder();
    for (int letter : text.codePoints().toArray()) {
      char[] chars = Character.toChars(letter);
      boolean plain = glyphs.getGlyphId(letter) != 0 && !Bidi.requiresBidi(chars, 0, chars.length);
      settable.appendCodePoint(plain ? letter : '?');
    }
    return settable.toString();
  }

  /** Returns the width of settable text, in units of its size. */
  static double width(String text) throws IOException {
    CmapLookup glyphs = FONT.getUnicodeCmapLookup();
    double width = 0;
    for (int letter : text.codePoints().toArray()) {
      width += FONT.getAdvanceWidth(glyphs.getGlyphId(letter));
    }
    return width / FONT.getUnitsPerEm();
  }
}
