package io.treemass.report;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.treemass.model.Execution;
import io.treemass.report.internal.draw.Figure;
import io.treemass.report.internal.draw.Label;
import io.treemass.report.internal.draw.Lettering;
import io.treemass.report.internal.draw.Palette;
import io.treemass.report.internal.draw.Panel;
import io.treemass.tables.Notice;
import io.treemass.tables.NoticeCode;
import java.awt.geom.Area;
import java.awt.geom.PathIterator;
import java.awt.geom.Rectangle2D;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.pdfbox.Loader;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.text.PDFTextStripper;
import org.junit.jupiter.api.Test;

/** These need a font with Hebrew and Arabic letters, such as DejaVu Sans. */
class LetteringTest {
  private final Map<String, byte[]> files = new HashMap<>();

  private static Area ink(String text) {
    return new Area(Lettering.outline(Label.of(text, 100, 0)));
  }

  /** Returns the bounds of the ink in the leftmost tenth of a text. */
  private static Rectangle2D leftEnd(String text) {
    Area ink = ink(text);
    Rectangle2D all = ink.getBounds2D();
    ink.intersect(new Area(new Rectangle2D.Double(all.getX(), -200, all.getWidth() / 10, 400)));
    return ink.getBounds2D();
  }

  private static int contours(String text) {
    int count = 0;
    for (PathIterator steps = ink(text).getPathIterator(null); !steps.isDone(); steps.next()) {
      count += steps.currentSegment(new double[6]) == PathIterator.SEG_MOVETO ? 1 : 0;
    }
    return count;
  }

  private List<Notice> draw(String... rows) {
    return Report.of("title", Report.Trust.GOOD, "answer")
        .figure(
            new Figure(
                "plots",
                "Plots",
                "",
                1,
                () -> List.of(Panel.ofRows("mass", List.of(rows)).bar(0, 1, "", Palette.BLUE))))
        .draw(files::put, Execution.withSeed(1));
  }

  /** Yod hangs above the baseline, and final nun reaches below it. */
  @Test
  void hebrewEndsOnTheLeft() {
    assertTrue(leftEnd("ין").getMaxY() > 5);
    assertTrue(leftEnd("ןי").getMaxY() < -5);
  }

  /** A hyphen lies above the baseline too. A label that ran leftwards would end with it. */
  @Test
  void labelAsWholeRunsFromTheLeftAsInSvg() {
    assertTrue(leftEnd("ן -").getMaxY() > 5);
  }

  /** Seen is one stroke without dots. */
  @Test
  void arabicLettersJoin() {
    assertEquals(3, contours("س س س"));
    assertEquals(1, contours("سسس"));
  }

  @Test
  void pdfKeepsTheTextOfLabelsThatBecomeOutlines() throws IOException {
    assertEquals(List.of(), draw("יער", "غابة", "North"));
    try (PDDocument pdf = Loader.loadPDF(files.get("figures/plots.pdf"))) {
      String text = new PDFTextStripper().getText(pdf);
      assertTrue(
          text.contains("North") && "יערغابة".chars().allMatch(each -> text.indexOf(each) >= 0),
          text);
    }
  }

  /** Unicode has not assigned U+0378, so no font has it. */
  @Test
  void lettersThatNoFontHasAreNamed() {
    List<Notice> notices = draw("plot \u0378", "\u0378");
    assertEquals(
        List.of(NoticeCode.NO_FONTS.toString()), notices.stream().map(Notice::code).toList());
    assertTrue(notices.get(0).text().contains("has \u0378 (U+0378)."), notices.get(0).text());
    assertTrue(files.containsKey("figures/plots.png"));
  }
}
