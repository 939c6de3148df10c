package io.treemass.jobs;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import io.treemass.model.Execution;
import io.treemass.model.formula.Formula;
import io.treemass.model.json.Setting;
import io.treemass.report.Report;
import io.treemass.tables.BadInputException;
import io.treemass.tables.Notice;
import io.treemass.tables.TreeTable;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.io.TempDir;

/** Runs jobs into folders of their own, and says which of the three ways each must end in. */
abstract class JobRuns {
  static final Path INVENTED = Starter.CHECKOUT.resolve("jobs/src/test/resources/invented");

  @TempDir Path folder;

  private int runs;

  /** A finished job, and the folder of its files. */
  record Run(Result result, Path folder) {
    Path model() {
      return folder.resolve("model.json");
    }

    /** Returns the warnings, with their remedies as flags. */
    String warnings() {
      return result.notices().stream()
          .filter(notice -> notice.severity() != Notice.Severity.NOTE)
          .map(notice -> notice.text() + " " + notice.remedies())
          .toList()
          .toString();
    }

    String text(String file) throws IOException {
      return Files.readString(folder.resolve(file));
    }

    TreeTable table(String file) {
      return TreeTable.read(folder.resolve(file));
    }

    TreeTable table(String file, String condition) {
      return Formula.parse(condition).filter(table(file));
    }

    /** Evaluates a formula on the first row that meets a condition. */
    double value(String file, String condition, String formula) {
      return Formula.parse(formula).evaluate(table(file, condition))[0];
    }

    /** Evaluates a formula on a quantity's first row in totals.csv. */
    double total(String quantity, String formula) {
      return value("totals.csv", "quantity == '" + quantity + "'", formula);
    }

    /** Returns the summed mass above ground. */
    double sum() {
      return total("agb", "mean");
    }

    Run assertInSummary(String part) {
      assertContains(String.join("\n", result.summary()), part);
      return this;
    }

    /** Looks in both the summary and the warnings. */
    Run assertSaid(String part) {
      assertContains(String.join("\n", result.summary()) + "\n" + result.warnings(), part);
      return this;
    }
  }

  static Config config() {
    return Config.empty("a test");
  }

  static Config standing(Path trees) {
    return config().with("predict.trees.file", trees);
  }

  static Config felled(Path trees) {
    return config().with("trees.file", trees);
  }

  /** Reads the keys of a JSON object, written without its braces and with ` for ". */
  static JsonNode keys(String text) {
    return Setting.parse("{" + Objects.toString(text, "").replace('`', '"') + "}", "a test").json();
  }

  /**
   * Takes the world prior of format 2, by which a figure was worked out. Unlike the library's, it
   * is never fitted again.
   */
  static Config byFrozenPrior(Config config) {
    return config.with("world", FrozenPrior.FILE);
  }

  private static final class FrozenPrior {
    static final Path FILE = unpack();

    private static Path unpack() {
      Path packed =
          Starter.CHECKOUT.resolve("cli/src/test/resources/frozen/format-2/world-prior.json.gz");
      try (InputStream in = new GZIPInputStream(Files.newInputStream(packed))) {
        Path file = Files.createTempFile("world", ".json");
        file.toFile().deleteOnExit();
        return Files.write(file, in.readAllBytes());
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  /** Writes a table into a new file. */
  Path sheet(String content) throws IOException {
    return Files.writeString(Files.createTempFile(folder, "trees", ".csv"), content);
  }

  /** Runs a job without its report. The results must be fit to use. */
  Run run(Job job, String... inWarnings) {
    return runWithReport(job.withoutReport(), inWarnings);
  }

  Run runWithReport(Job job, String... inWarnings) {
    return runInto(newFolder(), job, inWarnings);
  }

  Run runInto(Path out, Job job, String... inWarnings) {
    Run run = attempt(job, out);
    assertNotEquals(Report.Trust.BAD, run.result.trust(), run.result.warnings().toString());
    assertContains(run.warnings(), inWarnings);
    return run;
  }

  /** Runs a job without its report. The results must be marked as not to be used. */
  Run untrusted(Job job, String... inWarnings) {
    Run run = attempt(job.withoutReport(), newFolder());
    assertEquals(Report.Trust.BAD, run.result.trust(), run.result.warnings().toString());
    assertContains(run.warnings(), inWarnings);
    return run;
  }

  Run whateverTrust(Job job) {
    return attempt(job.withoutReport(), newFolder());
  }

  /** Runs a job whose input must be refused. */
  void refused(Job job, String... inMessage) {
    assertContains(
        assertThrows(BadInputException.class, () -> attempt(job.withoutReport(), newFolder()))
            .getMessage(),
        inMessage);
  }

  private Path newFolder() {
    return folder.resolve("run-" + ++runs);
  }

  private static Run attempt(Job job, Path out) {
    return new Run(job.run(Execution.withSeed(Execution.DEFAULT_SEED), out), out);
  }

  private static void assertContains(String text, String... parts) {
    for (String part : parts) {
      assertTrue(text.contains(part), "no '" + part + "' in: " + text);
    }
  }
}
