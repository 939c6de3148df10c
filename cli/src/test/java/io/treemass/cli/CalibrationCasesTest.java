package io.treemass.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.treemass.model.ModelFile;
import io.treemass.model.json.Setting;
import io.treemass.tables.TreeTable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Real trees against Stan. */
@Tag("real-data")
class CalibrationCasesTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"spruce-12", "spruce-223", "spruce-workbook", "pine-1079"})
  void agreesWithStan(String name) throws IOException, InterruptedException {
    Path out =
        RealData.launch(folder, "calibrate", RealData.file("cases/calibrate-" + name + ".json"));
    Setting stan = RealData.expected("calibrate-" + name);
    TreeTable summary = TreeTable.read(out.resolve("summary.csv"));
    stan.get("parameters")
        .entries()
        .forEach(
            (parameter, expected) -> {
              int row = summary.text("parameter").indexOf(parameter);
              double error =
                  Math.hypot(summary.numbers("mcse")[row], expected.get("mcse").number());
              assertEquals(
                  expected.get("mean").number(),
                  summary.numbers("mean")[row],
                  4 * error,
                  parameter);
              assertEquals(
                  1,
                  summary.numbers("sd")[row] / expected.get("sd").number(),
                  parameter.equals("sigma") ? 0.2 : 0.1,
                  parameter);
            });
    for (Setting expected : stan.find("predictions").map(Setting::list).orElse(List.of())) {
      TreeTable trees = TreeTable.read(out.resolve("trees.csv"));
      for (String column : List.of("mean", "lower", "upper")) {
        assertEquals(
            expected.get(column).number(),
            trees.numbers(column)[expected.get("row").count(1) - 1],
            0.3 * expected.get("sd").number(),
            column);
      }
    }
  }

  @Test
  void workbookConfigAlsoTakesTheRowsWithStraySpaces() throws IOException, InterruptedException {
    Path out =
        RealData.launch(
            folder,
            "calibrate",
            Outcome.config("eurasia-spruce"),
            "--trees",
            RealData.file("data/eurasia-felled-trees.xlsx"),
            "--no-report");
    assertEquals(226, ModelFile.read(out.resolve("model.json")).provenance().trees());
  }
}
