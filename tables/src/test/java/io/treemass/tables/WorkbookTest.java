package io.treemass.tables;

import static io.treemass.tables.Samples.assertRefused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WorkbookTest {
  @TempDir Path folder;

  private TableSource book(Map<String, Object[][]> sheets) throws IOException {
    Path file = folder.resolve("trees.xlsx");
    try (OutputStream out = Files.newOutputStream(file);
        var book = new org.dhatim.fastexcel.Workbook(out, "test", "1.0")) {
      new TreeMap<>(sheets)
          .forEach(
              (name, rows) -> {
                Worksheet sheet = book.newWorksheet(name);
                for (int row = 0; row < rows.length; row++) {
                  for (int column = 0; column < rows[row].length; column++) {
                    if (rows[row][column] instanceof Number number) {
                      sheet.value(row, column, number);
                    } else {
                      sheet.value(row, column, (String) rows[row][column]);
                    }
                  }
                }
              });
    }
    return TableSource.of(file);
  }

  @Test
  void findsTheSheetAndReadsNumbersStoredAsText() throws IOException {
    Object[][] notes = {{"Year", 2019}};
    Object[][] trees = {
      {"Felled trees"}, {}, {"plot", "DBH", "v"}, {7, 16.8, 1.234}, {"007", "20,5", null}
    };
    TreeTable table = book(Map.of("About", notes, "Trees", trees)).read();
    assertArrayEquals(new double[] {16.8, 20.5}, table.numbers("d"));
    assertArrayEquals(new double[] {1.234, Double.NaN}, table.numbers("v"));
    assertEquals(List.of("7", "007"), table.text("plot"));
    assertTrue(table.locate(1).endsWith("sheet 'Trees', row 2 (sheet row 5)"));
  }

  @Test
  void mergedHeadersPassTheirUnitDown() throws IOException {
    Object[][] trees = {
      {"DBH", "Dry mass (g)", null}, {null, "stem", "branches"}, {20, 150000, 30000}
    };
    TreeTable table = book(Map.of("Trees", trees)).read();
    assertEquals(20, table.numbers("d")[0]);
    assertEquals(30, table.numbers("branches")[0]);
  }

  @Test
  void doesNotGuessBetweenSheets() throws IOException {
    TableSource source =
        book(Map.of("Beech", new Object[][] {{"d"}, {1}}, "Spruce", new Object[][] {{"d"}, {2}}));
    assertRefused(source::read, "Beech, Spruce", "\"sheet\"");
    assertRefused(() -> source.withSheet("Sprcue").read(), "Did you mean 'Spruce'");
    assertEquals(2, source.withSheet("Spruce").read().numbers("d")[0]);
  }

  @Test
  void oldAndDamagedWorkbooksAreExplained() throws IOException {
    Path file = Files.write(folder.resolve("old.xls"), HexFormat.of().parseHex("d0cf11e0a1b11ae1"));
    assertRefused(() -> TreeTable.read(file), "old .xls", "Save As");
    Files.write(file, HexFormat.of().parseHex("504b03040000"));
    assertRefused(() -> TreeTable.read(file), "damaged");
  }
}
