package io.treemass.tables;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Writes random tables with random habits, several at once, and expects the clean numbers back. */
class RandomDialectTest {
  @TempDir Path folder;

  private static <T> T pick(UniformRandomProvider random, List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  @Test
  void everyDialectGivesTheCleanTable() {
    UniformRandomProvider random = RandomSource.SPLIT_MIX_64.create(1L);
    for (int trial = 0; trial < 1000; trial++) {
      String separator = pick(random, List.of(",", ";", "\t"));
      String decimal = pick(random, List.of(".", ","));
      String quote = random.nextBoolean() || decimal.equals(separator) ? "\"" : "";
      String missing = pick(random, List.of("", "NA", "n/a", "-", ".", "#N/A"));
      boolean millimetres = random.nextBoolean();
      boolean unitsRow = random.nextBoolean();
      String unit = millimetres ? "mm" : "cm";
      List<List<String>> rows = new ArrayList<>();
      if (random.nextBoolean()) {
        rows.addAll(List.of(List.of("Aufnahme im Frühjahr"), List.of()));
      }
      rows.add(
          List.of(
              pick(random, List.of("plot", "PLOT", "parcela")),
              pick(random, List.of("DBH", "BHD", "dap"))
                  + (unitsRow
                      ? ""
                      : pick(random, List.of(" (%s)", " [%s]", "_%s")).formatted(unit)),
              pick(random, List.of("h", "Höhe", "hauteur", "altura"))));
      if (unitsRow) {
        rows.add(List.of("", unit, "m"));
      }
      int[] tenths = random.ints(3 + random.nextInt(20), 50, 900).toArray();
      double[] heights =
          IntStream.range(0, tenths.length)
              .mapToDouble(
                  i ->
                      i > 0 && random.nextInt(5) == 0
                          ? Double.NaN
                          : (500 + random.nextInt(3000)) / 100.0)
              .toArray();
      for (int i = 0; i < tenths.length; i++) {
        rows.add(
            List.of(
                "007",
                (millimetres ? String.valueOf(tenths[i]) : String.valueOf(tenths[i] / 10.0))
                    .replace(".", decimal),
                Double.isNaN(heights[i])
                    ? missing
                    : String.valueOf(heights[i]).replace(".", decimal)));
        if (random.nextInt(10) == 0) {
          rows.add(List.of());
        }
      }
      Charset encoding =
          Charset.forName(
              pick(random, List.of("UTF-8", "UTF-16", "x-UTF-16LE-BOM", "windows-1252")));
      String ending = pick(random, List.of("\n", "\r\n", "\r"));
      String text =
          (encoding.equals(StandardCharsets.UTF_8) && random.nextBoolean() ? "\ufeff" : "")
              + (random.nextInt(4) == 0 ? "sep=" + separator + ending : "")
              + rows.stream()
                  .map(
                      row ->
                          row.stream()
                              .map(cell -> quote + cell + quote)
                              .collect(Collectors.joining(separator)))
                  .collect(Collectors.joining(ending));
      TreeTable table =
          Assertions.assertDoesNotThrow(() -> Samples.source(folder, text, encoding).read(), text);
      assertArrayEquals(
          IntStream.of(tenths).mapToDouble(each -> each / 10.0).toArray(),
          table.numbers("d"),
          text);
      assertArrayEquals(heights, table.numbers("h"), text);
      assertEquals(Collections.nCopies(tenths.length, "007"), table.text("plot"), text);
    }
  }

  @Test
  void rowNamesOfASubsetAreNoDiameters() {
    assertArrayEquals(
        new double[] {20.5, 31},
        Samples.source(folder, "\"d\" \"h\"\n\"4\" 20.5 18\n\"17\" 31 22\n").read().numbers("d"));
  }

  @Test
  void workbookThatExpandsWithoutEndIsRefused() throws IOException {
    Path file = folder.resolve("huge.xlsx");
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file))) {
      zip.putNextEntry(new ZipEntry("xl/sharedStrings.xml"));
      zip.write(new byte[40 << 20]);
    }
    Samples.assertRefused(() -> TreeTable.read(file), "expands past the limit");
  }
}
