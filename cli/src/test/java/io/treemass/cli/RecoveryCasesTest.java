package io.treemass.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.treemass.model.BiomassModel;
import io.treemass.model.ModelFile;
import io.treemass.model.formula.Formula;
import io.treemass.model.json.Setting;
import io.treemass.tables.TreeTable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Real inventories and equations against R. */
@Tag("real-data")
class RecoveryCasesTest {
  @TempDir Path folder;

  private static void assertCovariance(Setting expected, Path out, double tolerance) {
    RealMatrix found = ModelFile.read(out.resolve("model.json")).covariance().matrix();
    for (int entry = 0; entry < 4; entry++) {
      assertEquals(
          1,
          found.getEntry(entry / 2, entry % 2) / expected.matrix(2).getEntry(entry / 2, entry % 2),
          tolerance);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "basic,basic,--quiet",
    "heteroscedastic,heteroscedastic,--quiet",
    "basic_with_weights_d_minus_2,basic,--weights=d^-2"
  })
  void pinePowerLawAgreesWithR(String variant, String method, String flag)
      throws IOException, InterruptedException {
    Path out =
        RealData.launch(
            folder,
            "recover",
            RealData.file("cases/recover-pine-power.json"),
            "--method",
            method,
            flag,
            "--no-report");
    Setting expected = RealData.expected("recover-pine-power");
    assertCovariance(expected.get(variant).get("covariance"), out, 0.03);
    TreeTable chosen =
        Formula.parse("chosen == 'true'").filter(TreeTable.read(out.resolve("methods.csv")));
    assertEquals(
        1,
        chosen.numbers("parameter_error_percent")[0]
            / expected.get(variant).get("parameter_error_percent").number(),
        0.03);
    assertEquals(1, chosen.numbers("sigma")[0] / expected.get("sigma").number(), 0.03);
  }

  @Test
  void findsTheTrueCovarianceOfChavesEquation() throws IOException, InterruptedException {
    Path out = RealData.launch(folder, "recover", RealData.file("cases/recover-pantropical.json"));
    assertCovariance(RealData.expected("recover-pantropical").get("covariance"), out, 0.02);
  }

  @Test
  void everyRecoveredCatalogueEquationGivesTheValueOfItsSourceRow()
      throws IOException, InterruptedException {
    Path out =
        RealData.launch(
            folder, "recover", "--equations", RealData.file("data/published-equations.csv"));
    TreeTable source = TreeTable.read(RealData.file("data/published-equations.csv"));
    List<String> files = TreeTable.read(out.resolve("catalogue.csv")).text("model");
    int[] recovered =
        IntStream.range(0, files.size()).filter(i -> !files.get(i).isEmpty()).toArray();
    assertTrue(recovered.length >= 170, "only " + recovered.length);
    for (int row : recovered) {
      BiomassModel model = ModelFile.read(out.resolve(files.get(row)));
      double d = model.ranges().get("d").grid(3)[1];
      double perCm =
          Map.of("cm", 1.0, "mm", 10.0, "inch", 1 / 2.54)
              .get(source.text("dbh_units_original").get(row));
      double toStandard =
          Map.of("kg", 1.0, "m", 1.0, "g", 0.001, "lbs", 0.45359237, "metric_ton", 1000.0)
              .get(source.text("output_units_original").get(row));
      double expected =
          toStandard
              * Formula.parse(source.text("equation_allometry").get(row))
                  .evaluate(TreeTable.of("tree", 1).with("dbh", d * perCm))[0];
      assertEquals(
          1,
          model.spec().responseFactor()
              * model
                  .spec()
                  .expandedEquation()
                  .evaluate(TreeTable.of("tree", 1).with("d", d), model.means())[0]
              / expected,
          1e-12);
      assertTrue(model.covariance().conditionNumber() < 1e12);
    }
  }
}
