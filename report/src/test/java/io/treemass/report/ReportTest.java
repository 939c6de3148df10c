package io.treemass.report;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.treemass.model.Execution;
import io.treemass.model.Range;
import io.treemass.report.internal.draw.Figure;
import io.treemass.report.internal.draw.Palette;
import io.treemass.report.internal.draw.Panel;
import io.treemass.report.internal.draw.Pen;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ReportTest {
  private static Map<String, byte[]> write(Report report) {
    Map<String, byte[]> files = new HashMap<>();
    report.write(files::put, Execution.withSeed(1));
    return files;
  }

  @Test
  void textCannotBecomeMarkup() {
    String hostile = "<script>&\"";
    Figure figure =
        new Figure(
            "../" + hostile,
            hostile,
            hostile,
            1,
            () ->
                List.of(
                    new Panel(hostile, hostile)
                        .segment(hostile, 0, 0, 1, 1, Palette.BLUE, Pen.SOLID)));
    Map<String, byte[]> files =
        write(
            Report.of(hostile, Report.Trust.GOOD, hostile)
                .list(hostile, List.of(hostile))
                .table(Table.of(hostile).row(hostile))
                .figure(figure));
    assertEquals(
        List.of("html", "pdf", "png", "svg"),
        files.keySet().stream().map(name -> name.replaceAll(".*\\.", "")).sorted().toList(),
        "The page and its figure must be written. The figure needs fonts.");
    assertTrue(
        new String(files.get("report.html"), StandardCharsets.UTF_8)
            .contains("&lt;script&gt;&amp;&quot;"));
    files.forEach(
        (name, content) -> {
          assertTrue(name.matches("report.html|figures/\\w+\\.(png|svg|pdf)"), name);
          assertFalse(new String(content, StandardCharsets.UTF_8).contains("<script"), name);
        });
  }

  @Test
  void tablesAlignNumbersToTheRight() {
    assertEquals(
        "name       x\na      1.235\nb     123457",
        Table.of("name", "x").row("a", 1.23456).row("b", 123456.7).toString());
  }

  @Test
  void densityKeepsItsMassInsideTheBounds() {
    double[] uniform = new Range(0, 1).grid(2001);
    assertArrayEquals(
        new double[] {1, 1, 1},
        Arrays.copyOf(Density.estimate(uniform, new Range(0, 1).grid(50), 0, 1), 3),
        0.01);
  }
}
