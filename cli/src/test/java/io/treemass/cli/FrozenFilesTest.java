package io.treemass.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.treemass.model.ModelFile;
import io.treemass.tables.TreeTable;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Files of format 1, made from simulated trees. They must open in every release: never remake them.
 */
class FrozenFilesTest {
  private static final Path FROZEN = Path.of("src/test/resources/frozen/format-1");
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"calibrated", "recovered", "mixed", "system"})
  void modelOpensWholeAndPredictsTheSameMeans(String route) throws IOException {
    Path file = FROZEN.resolve(route + ".json");
    ModelFile.write(ModelFile.readSystem(file), folder.resolve("again.json"));
    assertEquals(Outcome.json(file).json(), Outcome.json(folder.resolve("again.json")).json());
    Outcome.of(
            "predict",
            "--model",
            file,
            "--trees",
            FROZEN.resolve("simulated-trees.csv"),
            "--no-report",
            "--out",
            folder.resolve("out"))
        .expect(0);
    assertArrayEquals(
        TreeTable.read(FROZEN.resolve(route + "-means.csv")).numbers("mean"),
        TreeTable.read(folder.resolve("out/trees.csv")).numbers("mean"),
        1e-6);
  }

  @Test
  void configRuns() {
    Outcome.of("calibrate", FROZEN.resolve("config.json"), "--no-report", "--out", folder)
        .expect(0);
    assertEquals(12, TreeTable.read(folder.resolve("trees.csv")).size());
  }
}
