package io.treemass.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.treemass.model.ModelFile;
import io.treemass.model.Scale;
import io.treemass.model.formula.Formula;
import io.treemass.prediction.Predictor;
import io.treemass.tables.TreeTable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RecoverCommandTest {
  @TempDir Path out;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "mexico-guazuma",
        "mexico-inga",
        "mexico-ochroma",
        "mexico-trichospermum",
        "mexico-quercus-castanea",
        "mexico-quercus",
        "german-beech-weighted"
      })
  void shippedConfigsCompareAllMethods(String name) {
    Outcome.of("recover", Outcome.config(name), "--no-report", "--out", out).expect(0);
    assertEquals(
        List.of("basic", "refit", "robust", "heteroscedastic", "pseudo-data"),
        TreeTable.read(out.resolve("methods.csv")).text("method"));
  }

  @Test
  void sevenTreeEquationKeepsItsMeanAndNothingIsNegative() {
    Outcome.of("recover", Outcome.config("mexico-quercus-laeta"), "--out", out).expect(0);
    TreeTable trees = TreeTable.read(out.resolve("trees.csv"));
    TreeTable inventory =
        Formula.parse("species == 'Quercus laeta'")
            .filter(TreeTable.read(Outcome.CHECKOUT.resolve("configs/data/simulated-mexico.csv")));
    assertArrayEquals(
        Formula.parse("0.0333 * d^2.6648").evaluate(inventory), trees.numbers("mean"), 1e-9);
    assertTrue(StatUtils.min(trees.numbers("lower")) >= 0);
  }

  @Test
  void oneLineFormReadsOtherUnitsAndSaysHow() {
    Outcome outcome =
        Outcome.of(
                "recover",
                "--equation",
                "2.5*(dbh^2)^1.2",
                "--unit",
                "d=in",
                "--unit",
                "agb=lb",
                "--r2",
                0.95,
                "--n",
                60,
                "--range",
                "d=10:40",
                "--no-report",
                "--out",
                out)
            .expect(0);
    assertTrue(
        outcome.out().contains("Read as agb = b0*(d^2)^b1")
            && outcome.out().contains("2 is held fixed"),
        outcome.out());
    double[] mass = {
      Predictor.of(ModelFile.read(out.resolve("model.json")))
          .predict(TreeTable.of("tree", 1).with("d", 25.4))
          .get(0)
          .estimate()
          .mean()
    };
    assertEquals(2.5 * Math.pow(100, 1.2) * 0.45359237, mass[0], 1e-9);
    Outcome.of(
            "recover",
            "--equation",
            "a*d^b",
            "--coef",
            "a=0.1",
            "--coef",
            "b=2.4",
            "--r2",
            95,
            "--n",
            30,
            "--range",
            "d=5:50",
            "--out",
            out)
        .expect(2, "percentage");
  }

  @Test
  void badRowsOfCatalogueDoNotStopTheRest(@TempDir Path folder) throws IOException {
    Path table =
        Files.writeString(
            folder.resolve("made-up.csv"),
            """
            id,equation,r2,n,d_min,d_max,scale
            good,0.1*dbh^2.4,0.95,30,5,50,log
            percent,0.1*dbh^2.4,95,30,5,50,
            broken,0.1*(dbh,0.9,30,5,50,
            ../escape,0.1*dbh^2.4,0.9,30,5,50,
            CON,0.1*dbh^2.4,0.9,30,5,50,
            """);
    Outcome.of("recover", "--equations", table, "--out", out)
        .expect(0, "2 equations could not be recovered");
    TreeTable summary = TreeTable.read(out.resolve("catalogue.csv"));
    assertEquals(
        List.of("models/good.json", "", "", "models/row-4.json", "models/row-5.json"),
        summary.text("model"));
    assertEquals(List.of("log", "", "", "original", "original"), summary.text("scale"));
  }

  private static double meanAtThirty(Path model) {
    return ModelFile.read(model).expectedValue().evaluate(TreeTable.of("tree", 1).with("d", 30))[0]
        / (0.1 * Math.pow(30, 2.4));
  }

  @Test
  void factorBeforeALogarithmIsItsCorrection(@TempDir Path folder) {
    Outcome.of(
            "recover",
            "--equation",
            "1.05*exp(" + Math.log(0.1) + "+2.4*log(d))",
            "--r2",
            0.9,
            "--n",
            60,
            "--range",
            "d=5:50",
            "--no-report",
            "--out",
            folder)
        .expect(0);
    assertEquals(Scale.LOG, ModelFile.read(folder.resolve("model.json")).spec().scale());
    assertEquals(1.05, meanAtThirty(folder.resolve("model.json")), 1e-9);
  }

  @Test
  void factorBesideACataloguesMarkIsAppliedIfItCanBeOne(@TempDir Path folder) throws IOException {
    Path table =
        Files.writeString(
            folder.resolve("made-up.csv"),
            """
            id,equation,r2,n,d_min,d_max,scale,bias_corrected,bias_correction_factor
            beside,0.1*dbh^2.4,0.95,30,5,50,log,1,1.06
            inside,0.1*dbh^2.4,0.95,30,5,50,log,1,
            percent,0.1*dbh^2.4,0.95,30,5,50,log,1,4.53
            """);
    Outcome.of("recover", "--equations", table, "--no-report", "--out", folder.resolve("out"))
        .expect(0);
    Map.of("beside", 1.06, "inside", 1.0, "percent", 1.0)
        .forEach(
            (id, factor) ->
                assertEquals(
                    factor, meanAtThirty(folder.resolve("out/models/" + id + ".json")), 1e-9, id));
  }
}
