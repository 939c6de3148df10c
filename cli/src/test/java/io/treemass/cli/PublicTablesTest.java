package io.treemass.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.treemass.tables.TreeTable;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("real-data")
class PublicTablesTest {
  @ParameterizedTest
  @CsvSource({
    "global-wood-density.csv,density",
    "nouragues-inventory.csv,d",
    "pantropical-felled-trees.csv,agb",
    "pine-1079.csv,agb",
    "spruce-12.csv,v",
    "spruce-223.csv,h"
  })
  void everyLineIsRead(String name, String column) throws IOException {
    Path file = RealData.file("data/" + name);
    assertEquals(
        Files.readAllLines(file, StandardCharsets.ISO_8859_1).size() - 1,
        TreeTable.read(file).numbers(column).length);
  }
}
