package io.treemass.cli;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.treemass.jobs.Config;
import io.treemass.jobs.Job;
import io.treemass.model.Execution;
import io.treemass.model.Progress;
import io.treemass.tables.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Runs treemass as a process, so that it can be killed, limited and given another locale. */
@DisabledOnOs(OS.WINDOWS)
class InterruptionTest {
  @TempDir Path folder;

  private List<String> quickstart(int seed, String... javaOptions) {
    return Stream.of(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:-UsePerfData",
                "-XX:TieredStopAtLevel=1"),
            List.of(javaOptions),
            List.of(
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName(),
                "calibrate",
                Outcome.config("quickstart").toString(),
                "--seed",
                "" + seed,
                "--out",
                folder.resolve("out").toString()))
        .flatMap(List::stream)
        .toList();
  }

  private Map<String, String> results() throws IOException {
    Map<String, String> files = Outcome.contents(folder.resolve("out"));
    files.keySet().removeIf(name -> name.startsWith("."));
    return files;
  }

  private Map<String, String> earlierResults() throws IOException {
    Outcome.of(
            "calibrate",
            Outcome.config("quickstart"),
            "--no-report",
            "--out",
            folder.resolve("out"))
        .expect(0);
    return results();
  }

  @Test
  void killWhileWritingLeavesEarlierResultsAndTheFolderUsable()
      throws IOException, InterruptedException {
    Map<String, String> before = earlierResults();
    Process run =
        new ProcessBuilder(quickstart(2))
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .start();
    while (run.isAlive()
        && Outcome.contents(folder.resolve("out")).keySet().stream()
            .noneMatch(name -> name.endsWith("/draws.csv"))) {
      Thread.sleep(10);
    }
    assertEquals(137, run.destroyForcibly().waitFor());
    assertEquals(before, results());
    assertEquals(before.get("model.json"), earlierResults().get("model.json"));
  }

  @Test
  void jobThatIsTurnedAwayDoesNotUnlockTheFolderForOtherProcesses() {
    Job job = Job.calibrate(Config.read(Outcome.config("quickstart"))).withoutReport();
    Path out = folder.resolve("out");
    List<Integer> statuses = new ArrayList<>();
    Progress meanwhile =
        (task, done, total) -> {
          if (statuses.isEmpty()) {
            assertThrows(BadInputException.class, () -> job.run(Execution.withSeed(1), out));
            statuses.add(
                assertDoesNotThrow(() -> Outcome.ofProcess(folder, quickstart(2))).status());
          }
        };
    job.run(new Execution(1, 1, meanwhile), out);
    assertEquals(List.of(2), statuses);
  }

  @Test
  void writeThatFailsLeavesEarlierResults() throws IOException, InterruptedException {
    Map<String, String> before = earlierResults();
    Outcome.ofProcess(
            folder,
            Stream.concat(
                    Stream.of("sh", "-c", "ulimit -f 64; exec \"$@\"", "sh"),
                    quickstart(2).stream())
                .toList())
        .expect(2, "Earlier results are unchanged");
    assertEquals(before, results());
  }

  @Test
  void localeAndTimeZoneChangeNoResult() throws IOException, InterruptedException {
    Map<String, String> before = earlierResults();
    Outcome.ofProcess(
            folder,
            quickstart(
                1,
                "-Duser.language=tr",
                "-Duser.country=TR",
                "-Duser.timezone=Asia/Kathmandu",
                "-Dfile.encoding=ISO-8859-9"))
        .expect(0);
    before.remove("run.json");
    assertTrue(results().entrySet().containsAll(before.entrySet()));
  }

  @Test
  void pathPastedFromWindowsIsFound() throws IOException {
    Files.writeString(
        Files.createDirectory(folder.resolve("data")).resolve("trees.csv"), "d,h\n20,18\n");
    Path config =
        Files.writeString(
            folder.resolve("c.json"),
            "\ufeff{\"predict\": {\"trees\": {\"file\": \"data\\trees.csv\"}, \"models\": {\"agb\":"
                + " \"zell-spruce\"},}}");
    Outcome.of("predict", config, "--no-report", "--out", folder.resolve("out")).expect(0);
  }
}
