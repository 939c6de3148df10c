package io.treemass.regression;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.treemass.tables.TreeTable;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Properties;
import java.util.stream.Stream;

/** The simulated example tables, and what R makes of them: see src/test/r/reference.R. */
final class Reference {
  static final TreeTable STUDIES = TreeTable.read(Path.of("../configs/data/simulated-studies.csv"));
  static final TreeTable EUCALYPTS =
      TreeTable.read(Path.of("../configs/data/simulated-eucalypts.csv"));

  private Reference() {}

  static double[] values(String name) {
    try (InputStream in = Reference.class.getResourceAsStream("/reference.properties")) {
      Properties all = new Properties();
      all.load(in);
      return Stream.of(all.getProperty(name).split(" ")).mapToDouble(Double::parseDouble).toArray();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Compares with R's values in order, within a relative tolerance. */
  static void assertAgrees(String name, double tolerance, double... found) {
    double[] expected = values(name);
    for (int i = 0; i < found.length; i++) {
      assertEquals(expected[i], found[i], tolerance * Math.abs(expected[i]), name + " " + i);
    }
  }
}
