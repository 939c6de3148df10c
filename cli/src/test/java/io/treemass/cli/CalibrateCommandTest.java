package io.treemass.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.treemass.model.json.Setting;
import io.treemass.report.Report;
import io.treemass.tables.TreeTable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CalibrateCommandTest {
  private static final Path QUICKSTART = Outcome.config("quickstart");
  private static final Path STANDING = QUICKSTART.resolveSibling("data/simulated-standing.csv");

  @TempDir Path folder;

  private Path out() {
    return folder.resolve("out");
  }

  /** Runs the quickstart with one piece of its text replaced. */
  private Outcome edited(String piece, String replacement, Object... flags) throws IOException {
    String data = QUICKSTART.resolveSibling("data").toString().replace('\\', '/');
    String text =
        Files.readString(QUICKSTART)
            .replace(piece, replacement)
            .replace("\"data/", "\"" + data + "/");
    Path config = Files.writeString(folder.resolve("edited.json"), text);
    return Outcome.of(
        Stream.concat(Stream.of("calibrate", config, "--quiet", "--out", out()), Stream.of(flags))
            .toArray());
  }

  private String header(String file) throws IOException {
    return Files.readAllLines(out().resolve(file)).get(0);
  }

  @Test
  void quickstartWritesTheContractsFiles() throws IOException {
    Outcome outcome = Outcome.of("calibrate", QUICKSTART, "--out", out()).expect(0);
    assertTrue(
        outcome.out().contains("12 of 12 rows used") && outcome.out().contains("Converged"),
        outcome.out());
    assertEquals(
        "parameter,mean,sd,q2.5,q50,q97.5,mcse,ess_bulk,ess_tail,rhat", header("summary.csv"));
    assertEquals(".chain,.iteration,.draw,rho,t0,td,th,sigma,delta", header("draws.csv"));
    assertEquals(
        "row,plot,tree,quantity,mean,sd,lower,median,upper,flag,d_used,h_used,density_used,model,per_ha_used,sheet_row",
        header("trees.csv"));
    assertTrue(
        StatUtils.min(TreeTable.read(out().resolve("summary.csv")).numbers("ess_tail")) >= 2000);
    Setting run = Outcome.json(out().resolve("run.json"));
    assertTrue(run.get("seconds").get("sampling").number() > 0);
    assertEquals(3, run.get("inputs").list().size());
    String page = Files.readString(out().resolve("report.html"));
    assertFalse(page.contains("http"), "the page must work offline");
    if (!outcome.err().contains(Report.NO_FONTS)) {
      for (String figure :
          List.of(
              "traces",
              "densities",
              "ranks",
              "autocorrelation",
              "pairs",
              "residuals",
              "observed-predicted",
              "band")) {
        assertTrue(
            ImageIO.read(out().resolve("figures/" + figure + ".png").toFile()).getWidth() > 600,
            figure);
        assertTrue(
            Files.readString(out().resolve("figures/" + figure + ".svg")).contains("<svg"), figure);
      }
    }
  }

  @Test
  void threadsAndTheRouteToPredictionChangeNoByte() throws IOException {
    for (int threads : new int[] {1, 2}) {
      Outcome.of(
              "calibrate",
              QUICKSTART,
              "--no-report",
              "--threads",
              threads,
              "--out",
              folder.resolve("t" + threads))
          .expect(0);
    }
    for (String file : List.of("model.json", "summary.csv", "draws.csv", "trees.csv")) {
      assertEquals(
          -1, Files.mismatch(folder.resolve("t1/" + file), folder.resolve("t2/" + file)), file);
    }
    Outcome.of(
            "predict",
            "--model",
            folder.resolve("t1/model.json"),
            "--trees",
            STANDING,
            "--out",
            out())
        .expect(0);
    assertEquals(-1, Files.mismatch(folder.resolve("t1/trees.csv"), out().resolve("trees.csv")));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 10})
  void shortChainsWriteResultsButExitWithThree(int draws) throws IOException {
    edited("\"predict\"", "\"sampler\": {\"draws\": " + draws + "}, \"predict\"")
        .expect(3, "Not converged", "rho (R-hat", "Try removing \"draws\"");
    assertTrue(Files.readString(out().resolve("report.html")).contains("verdict bad"));
    Outcome.of(
            "predict",
            "--model",
            out().resolve("model.json"),
            "--trees",
            STANDING,
            "--no-report",
            "--out",
            folder.resolve("later"))
        .expect(3, "Do not use the results below", "did not converge");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "\"priors\"|\"priosr\"|key priosr: unknown key. Did you mean 'priors'?",
        "rho * volume|rho * * volume|line 13, key model.equation: syntax error at position 7",
        "log(h/20)|log(hieght_m/20)|Did you mean the column 'height_m'?",
        "\"td\": {|\"tdd\": {|Is the prior for 'tdd' meant for it?",
        "\"th\": {|\"t0\": {|duplicate key 't0'",
        "simulated-standing|absent|absent.csv: no such file"
      })
  void badInputGivesOneMessageAndKeepsEarlierResults(
      String piece, String replacement, String message) throws IOException {
    edited("\"predict\"", "\"sampler\": {\"draws\": 10}, \"predict\"", "--no-report").expect(3);
    Map<String, String> before = Outcome.contents(out());
    Outcome outcome = edited(piece, replacement).expect(2, message);
    assertEquals("", outcome.out());
    assertEquals(
        1, outcome.err().lines().filter(line -> !line.startsWith(" ")).count(), outcome.err());
    assertEquals(before, Outcome.contents(out()));
  }

  @Test
  void withoutFontsTheNumbersAreStillWritten() throws IOException, InterruptedException {
    Path java = Path.of(System.getProperty("java.home"), "bin", "java");
    // A font configuration that names no font leaves Java as it is on a bare server.
    Path fonts = Files.writeString(folder.resolve("fontconfig.properties"), "");
    Outcome.ofProcess(
            folder,
            List.of(
                java,
                "-Dsun.awt.fontconfig=" + fonts,
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName(),
                "calibrate",
                QUICKSTART,
                "--out",
                out()))
        .expect(0, Report.NO_FONTS);
    assertTrue(
        Files.exists(out().resolve("trees.csv")) && Files.exists(out().resolve("report.html")));
  }
}
