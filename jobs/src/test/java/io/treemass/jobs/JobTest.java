package io.treemass.jobs;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import io.treemass.jobs.internal.results.Sha256;
import io.treemass.model.Execution;
import io.treemass.model.ModelFile;
import io.treemass.model.Progress;
import io.treemass.model.json.NoticeJson;
import io.treemass.model.json.Setting;
import io.treemass.report.Report;
import io.treemass.tables.BadInputException;
import io.treemass.tables.Notice;
import io.treemass.tables.NoticeCode;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JobTest {
  @TempDir Path folder;

  @Test
  void resultWrittenLaterEqualsRunIntoFolder() throws IOException {
    Job job = Job.predict(Starter.config("inventory").with("predict.draws", 400)).withoutReport();
    Result result = job.run();
    result.write(folder.resolve("later"));
    job.run(Execution.withSeed(1), folder.resolve("direct"));
    Map<String, String> later = ResultsFolderTest.contents(folder.resolve("later"));
    Map<String, String> direct = ResultsFolderTest.contents(folder.resolve("direct"));
    assertEquals(
        Set.of(
            "run.json",
            "trees.csv",
            "plots.csv",
            "totals.csv",
            "change.csv",
            "change-stocks.csv",
            "flows.csv",
            "earlier-trees.csv",
            "budget.csv",
            "species.csv"),
        later.keySet());
    Stream.of(later, direct).forEach(files -> files.remove("run.json"));
    assertEquals(direct, later);
    for (ResultTable table : result.tables().values()) {
      StringWriter text = new StringWriter();
      table.writeCsv(text);
      assertEquals(direct.get(table.file()), text.toString());
    }
    assertEquals(
        result.notices(),
        NoticeJson.read(
            Setting.parse(Files.readString(folder.resolve("later/run.json")), "run.json")
                .get("notices")));
    assertTrue(
        Starter.codes(result.notices())
            .containsAll(List.of("imputed", "height_model", "densities_looked_up")));
    assertEquals(Report.Trust.CAUTION, result.trust());
  }

  @Test
  void jobLeavesItsConfigAsItWasAndRepeatsItself() {
    Config config =
        Config.empty("a test").with("trees.file", Starter.data("felled")).with("density", 560);
    JsonNode before = config.root().json();
    Result first = Job.calibrate(config).run();
    assertEquals(before, config.root().json());
    assertTrue(first.config().has("priors") && !first.config().has("density"));
    assertEquals(
        ModelFile.json(first.model().orElseThrow()),
        ModelFile.json(Job.calibrate(first.config()).run().model().orElseThrow()));
  }

  @Test
  void seedOfTheConfigOutranksThatOfTheExecution() {
    Config config = Starter.config("mexico-inga").with("recovery.compare", false);
    Result seven = Job.recover(config).run(Execution.withSeed(7));
    Result overruled = Job.recover(config.with("seed", 7)).run(Execution.withSeed(8));
    assertEquals(seven.table("methods.csv").rows(), overruled.table("methods.csv").rows());
    assertNotEquals(
        seven.table("methods.csv").rows(), Job.recover(config).run().table("methods.csv").rows());
    assertTrue(Starter.codes(overruled.notices()).contains("seed_from_config"));
  }

  @ParameterizedTest
  @CsvSource({
    "1,Sampling",
    "2,Sampling",
    "2,Summing plots",
    "1,Predicting trees",
    "2,Drawing figures"
  })
  void cancelledJobLeavesEarlierResultsAndItsThreadUsable(int threads, String when)
      throws IOException {
    Job.calibrate(Starter.config("quickstart").with("sampler.draws", 10))
        .withoutReport()
        .run()
        .write(folder);
    Map<String, String> before = ResultsFolderTest.contents(folder);
    Job job = Job.calibrate(Starter.config("quickstart"));
    Progress cancelling =
        (task, done, total) -> {
          if (task.equals(when)) {
            job.cancel();
          }
        };
    assertThrows(
        CancellationException.class, () -> job.run(new Execution(1, threads, cancelling), folder));
    assertFalse(Thread.currentThread().isInterrupted());
    assertEquals(before, ResultsFolderTest.contents(folder));
    assertThrows(CancellationException.class, job::run);
  }

  @Test
  void inputKeepsTheHashOfWhatWasReadEvenIfItIsGone() throws IOException {
    Path trees = Files.copy(Starter.data("standing"), folder.resolve("upload.csv"));
    String hash = Sha256.of(trees);
    Job job =
        Job.predict(
                Config.empty("a test")
                    .with("predict.models", "zell-spruce")
                    .with("predict.trees.file", trees))
            .withoutReport();
    job.run().write(folder.resolve("out"));
    Result result =
        job.run(
            new Execution(
                1,
                1,
                (task, done, total) -> {
                  if (done > 0) {
                    trees.toFile().delete();
                  }
                }));
    result.write(folder.resolve("out"));
    assertTrue(
        !Files.exists(trees) && Files.readString(folder.resolve("out/run.json")).contains(hash));
  }

  @Test
  void priorThatWouldBeOverwrittenIsRefusedBeforeSampling() {
    Job.calibrate(Starter.config("quickstart")).withoutReport().run().write(folder);
    Job again =
        Job.calibrate(
            Config.empty("a test")
                .with("trees.file", Starter.data("felled"))
                .with("prior_model", folder));
    List<String> started = new ArrayList<>();
    assertThrows(
        BadInputException.class,
        () -> again.run(new Execution(1, 1, (task, done, total) -> started.add(task)), folder));
    assertEquals(List.of(), started);
  }

  @Test
  void badInputLeavesNoFolderBehind() throws IOException {
    Job job = Job.predict(Starter.predicting(folder.resolve("absent.json")));
    assertThrows(
        BadInputException.class,
        () -> job.run(Execution.withSeed(1), folder.resolve("results/new")));
    assertFalse(Files.exists(folder.resolve("results")));
  }

  @Test
  void inputIsNotReplacedByItsOwnPrediction() throws IOException {
    Config config =
        Starter.config("inventory").with("predict.draws", 10).with("predict.budget", false);
    Job.predict(config).withoutReport().run().write(folder);
    Files.copy(
        Starter.data("inventory"),
        folder.resolve("trees.csv"),
        StandardCopyOption.REPLACE_EXISTING);
    Job job = Job.predict(config.with("predict.trees.file", folder.resolve("trees.csv")));
    assertThrows(BadInputException.class, () -> job.run(Execution.withSeed(1), folder));
    assertThrows(BadInputException.class, () -> job.run().write(folder));
    assertEquals(-1, Files.mismatch(Starter.data("inventory"), folder.resolve("trees.csv")));
  }

  @Test
  void unstableMeanIsReportedWithAndWithoutTheTreeTable() {
    Config vague =
        Config.parse(
                """
                {"model": {"equation": "10 * d", "scale": "log", "sd": "exp(a)"},
                 "priors": {"a": {"distribution": "normal", "mean": -1.5, "sd": 1}}}
                """)
            .with("predict.trees.file", Starter.data("standing"));
    Function<Boolean, List<Notice>> unstable =
        table ->
            Job.predict(vague.with("predict.tree_table", table)).run().notices().stream()
                .filter(notice -> notice.is(NoticeCode.UNSTABLE_MEAN))
                .toList();
    assertEquals(1, unstable.apply(false).size());
    assertEquals(unstable.apply(true), unstable.apply(false));
  }
}
