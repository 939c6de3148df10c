package io.treemass.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.treemass.model.formula.Formula;
import io.treemass.tables.TreeTable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The printed equation gives the predictions, on simulated trees that it was not checked on. */
class PublishedFormTest {
  private static final Path DATA = Outcome.CHECKOUT.resolve("configs/data");

  @TempDir Path folder;

  private void assertEquationGivesTheMeans(Object... command) {
    Outcome.of(
            Stream.concat(
                    Stream.of(command),
                    Stream.of(
                        "--predict",
                        DATA.resolve("simulated-standing.csv"),
                        "--no-report",
                        "--out",
                        folder))
                .toArray())
        .expect(0);
    TreeTable equation = TreeTable.read(folder.resolve("equations.csv"));
    assertTrue(equation.numbers("largest_difference_percent")[0] < 1);
    TreeTable trees =
        Formula.parse("d_used > 9.3 and d_used < 51")
            .filter(TreeTable.read(folder.resolve("trees.csv")));
    Formula printed =
        Formula.parse(equation.text("equation").get(0))
            .substitute(Map.of("d", Formula.name("d_used"), "h", Formula.name("h_used")));
    for (double ratio : Formula.compose("_1 / mean", printed).evaluate(trees)) {
      assertEquals(1, ratio, 0.01);
    }
  }

  @Test
  void calibratedModels() {
    assertEquationGivesTheMeans(
        "calibrate", "--trees", DATA.resolve("simulated-felled.csv"), "--density", 600);
    assertEquationGivesTheMeans("calibrate", Outcome.config("quickstart"));
  }

  @Test
  void fitsWithoutAConfig() {
    assertEquationGivesTheMeans("fit", "--trees", DATA.resolve("simulated-studies.csv"));
    assertEquationGivesTheMeans(
        "fit",
        "--trees",
        DATA.resolve("simulated-felled.csv"),
        "--equation",
        "a + b*d^2*h",
        "--scale",
        "original");
  }

  /** Least squares of log mass on log d, with Baskerville's correction. */
  @Test
  void powerLawHoldsItsCorrection() {
    Outcome.of(
            "fit",
            "--trees",
            DATA.resolve("simulated-felled.csv"),
            "--equation",
            "a*d^b",
            "--no-report",
            "--out",
            folder)
        .expect(0);
    TreeTable felled = TreeTable.read(DATA.resolve("simulated-felled.csv"));
    SimpleRegression line = new SimpleRegression();
    IntStream.range(0, felled.size())
        .forEach(
            i ->
                line.addData(Math.log(felled.numbers("d")[i]), Math.log(felled.numbers("agb")[i])));
    double expected = Math.exp(line.predict(Math.log(30)) + line.getMeanSquareError() / 2);
    assertEquals(
        expected,
        Formula.parse(TreeTable.read(folder.resolve("equations.csv")).text("equation").get(0))
            .evaluate(TreeTable.of("tree", 1).with("d", 30))[0],
        5e-4 * expected);
  }

  /** A species of two trees must not get an equation that fits only those. */
  @Test
  void worldPriorsEquationHoldsBesideItsTrees() throws IOException {
    Path two =
        Files.writeString(
            folder.resolve("two.csv"), "species,d,h\nPicea abies,20,19\nPicea abies,60,34\n");
    Outcome.of("predict", "--trees", two, "--no-report", "--out", folder.resolve("two")).expect(0);
    Path other = Files.writeString(folder.resolve("other.csv"), "species,d,h\nPicea abies,55,38\n");
    Outcome.of("predict", "--trees", other, "--no-report", "--out", folder.resolve("other"))
        .expect(0);
    double mean = TreeTable.read(folder.resolve("other/trees.csv")).numbers("mean")[0];
    assertEquals(
        mean,
        Formula.parse(
                TreeTable.read(folder.resolve("two/equations-used.csv")).text("equation").get(0))
            .evaluate(TreeTable.read(other))[0],
        0.01 * mean);
  }

  @Test
  void knownStudiesHaveTheirOwnEquations() {
    Outcome.of(
            "fit",
            "--trees",
            DATA.resolve("simulated-studies.csv"),
            "--predict",
            DATA.resolve("simulated-studies.csv"),
            "--no-report",
            "--out",
            folder)
        .expect(0);
    TreeTable equations = TreeTable.read(folder.resolve("equations-used.csv"));
    TreeTable trees = TreeTable.read(folder.resolve("trees.csv"));
    trees = trees.with("d", trees.numbers("d_used")).with("h", trees.numbers("h_used"));
    for (int i = 0; i < trees.size(); i++) {
      String own =
          equations
              .text("equation")
              .get(equations.text("species").indexOf("study " + trees.text("study").get(i)));
      assertEquals(1, Formula.parse(own).evaluate(trees)[i] / trees.numbers("mean")[i], 0.01);
    }
  }
}
