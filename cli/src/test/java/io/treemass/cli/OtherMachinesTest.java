package io.treemass.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.treemass.tables.TreeTable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Shells, locales and pipes that change what reaches the program. */
class OtherMachinesTest {
  @TempDir Path folder;

  @Test
  void caretsThatCmdDroppedComeBack() {
    String[] arrived = {"recover", "--weights", "d-2", "--equation", "2 * d^2", "--n", "2"};
    assertArrayEquals(
        new String[] {"recover", "--weights", "d^-2", "--equation", "2 * d^2", "--n", "2"},
        Arguments.withCarets(
            arrived,
            "cmd.exe /c \"\"C:\\bin\\treemass.cmd\" recover --weights d^-2 --equation \"2 * d^2\""
                + " --n 2\""));
  }

  @Test
  void garbledArgumentIsRefused() {
    Outcome.of("predict", "--where", "art != 'F" + (char) 0xfffd + "hre'").expect(2, "locale");
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void configFromAPipeIsRefusedWithoutWaiting() throws IOException, InterruptedException {
    Outcome.ofProcess(folder, List.of("mkfifo", "fifo")).expect(0);
    Outcome.of("predict", folder.resolve("fifo")).expect(2, "a pipe or a device");
  }

  /** The launcher builds the program, so this runs with the real-data cases. */
  @Test
  @Tag("real-data")
  void launcherSurvivesAMissingLocaleAndAnotherCollector()
      throws IOException, InterruptedException {
    Files.writeString(
        folder.resolve("run.sh"),
"""
printf 'art,d\\nFöhre,20\\nFöhre,30\\nBuche,25\\n' > Bäume.csv
env -u LC_ALL -u LC_CTYPE LANG=xx_YY.UTF-8 TREEMASS_JAVA_OPTS=-XX:+UseG1GC "$1" predict --trees Bäume.csv --where "art != 'Föhre'" --no-report
""");
    assertTrue(
        Outcome.ofProcess(folder, List.of("sh", "run.sh", Outcome.CHECKOUT.resolve("treemass")))
            .expect(0)
            .out()
            .contains("1 of 3 rows"));
  }

  @Test
  void lastBitOfAModelDoesNotReseedItsPrediction() throws IOException {
    Path frozen = Path.of("src/test/resources/frozen/format-1");
    for (String route : List.of("calibrated", "recovered", "mixed", "system")) {
      String model = Files.readString(frozen.resolve(route + ".json"));
      String nudged =
          Pattern.compile("(?<=: )\\d+\\.\\d{12,}")
              .matcher(model)
              .replaceAll(
                  number -> Double.toString(Math.nextUp(Double.parseDouble(number.group()))));
      assertNotEquals(model, nudged);
      List<Double> bounds = new ArrayList<>();
      for (String text : List.of(model, nudged)) {
        Outcome.of(
                "predict",
                "--model",
                Files.writeString(folder.resolve("model.json"), text),
                "--trees",
                frozen.resolve("simulated-trees.csv"),
                "--no-report",
                "--out",
                folder.resolve("out"))
            .expect(0);
        bounds.add(TreeTable.read(folder.resolve("out/totals.csv")).numbers("upper")[0]);
      }
      assertEquals(bounds.get(0), bounds.get(1), 1e-6 * bounds.get(0), route);
    }
  }
}
