package io.treemass.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.treemass.model.ModelFile;
import io.treemass.model.Statistics;
import io.treemass.prediction.Standard;
import io.treemass.tables.TreeTable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.FieldSource;

/**
 * Files of format 1, made from simulated trees. They must open in every release: never remake them.
 * The tables in {@code expected} are what release 0.1.0 predicted from them with its defaults, and
 * all of it holds but two errors that were wrong.
 *
 * <p>The same goes for format 2. Commit 6245d81 wrote {@code world/model.json.gz}, by {@code
 * calibrate --trees simulated-felled.csv} and gzip, and the tables in both {@code expected}
 * folders. {@code world-prior.json.gz} is the world prior of its library.
 */
class FrozenFilesTest {
  private static final Path FROZEN = Path.of("src/test/resources/frozen/format-1");
  private static final Path WORLD = FROZEN.resolveSibling("format-2/world");
  private static final Path CHANGE = FROZEN.resolveSibling("format-2/change");
  private static final List<String> ROUTES = List.of("calibrated", "recovered", "mixed", "system");
  private static final Set<String> LABELS =
      Set.of(
          "tree",
          "stratum",
          "plot",
          "quantity",
          "unit",
          "flag",
          "species",
          "model",
          "match",
          "standard",
          "errors",
          "of",
          "document");

  private static final Set<String> BOUNDS = Set.of("lower", "upper");
  private static final Set<String> FOREST_ERRORS = Set.of("se_model", "se", "lower", "upper");

  /** What takes no draws may differ only in the last digits of exp, log and sums. */
  private static final double RELATIVE_TOLERANCE = 1e-9;

  private static final Set<String> SPREADS = Set.of("sd", "se", "se_model");

  /**
   * Four standard errors of the difference of two runs of 4,000 draws, in sds: of an sd, √(1/2n),
   * and of a quantile, √(p·(1 − p)/n)/φ(z).
   */
  private static final double SPREAD_ERROR = 4 * Math.sqrt(2 / (2 * 4000.0));

  private static final double MEDIAN_ERROR = 4 * Math.sqrt(2 * 0.25 / 4000) / 0.399;
  private static final double BOUND_ERROR = 4 * Math.sqrt(2 * 0.025 * 0.975 / 4000) / 0.0584;

  @TempDir Path folder;

  /** Returns how far a value may lie from the released one, which came from other draws. */
  private static double tolerance(TreeTable released, String column, int row) {
    double value = released.numbers(column)[row];
    if (SPREADS.contains(column)) {
      return SPREAD_ERROR * value;
    }
    if (column.equals("median")) {
      return MEDIAN_ERROR * released.numbers("sd")[row];
    }
    // A skewed side is as wide as a normal one with this sd.
    return BOUNDS.contains(column)
        ? BOUND_ERROR * Math.abs(value - released.numbers("mean")[row]) / 1.96
        : RELATIVE_TOLERANCE * Math.abs(value);
  }

  /**
   * The release took a calibrated world prior's means from 4,000 draws, and they are now exact. So
   * they may differ by four of its Monte Carlo errors, and the sampling error, which follows them,
   * by as large a share.
   */
  private static double ofDrawnMeans(TreeTable released, String column, int row) {
    double spread =
        released
            .numbers(
                Stream.of("sd", "se_model", "se").filter(released::has).findFirst().orElseThrow())[
            row];
    double share = 4 * spread / Math.sqrt(4000) / released.numbers("mean")[row];
    return Math.max(
        tolerance(released, column, row),
        List.of("mean", "se_sampling").contains(column)
            ? share * released.numbers(column)[row]
            : 0);
  }

  private void predict(String route, String trees) {
    Outcome.of(
            "predict",
            "--model",
            FROZEN.resolve(route + ".json"),
            "--trees",
            FROZEN.resolve(trees),
            "--site",
            "same",
            "--no-report",
            "--out",
            folder.resolve("out"))
        .expect(0);
  }

  /**
   * The upper bound lies between those of the sampling error alone and of all errors on its degrees
   * of freedom.
   */
  private static boolean holdsSamplingError(TreeTable totals, int row) {
    double student = Statistics.studentQuantile(0.975, totals.numbers("plots")[row] - 1);
    double reach = (totals.numbers("upper")[row] - totals.numbers("mean")[row]) / student;
    return reach > (1 - RELATIVE_TOLERANCE) * totals.numbers("se_sampling")[row]
        && reach < 1.1 * totals.numbers("se")[row];
  }

  /** Compares the released columns, so that a later release may add others. */
  private void assertSameRows(String expectedFile, String output) {
    TreeTable expected = TreeTable.read(FROZEN.resolve("expected").resolve(expectedFile));
    TreeTable found = TreeTable.read(folder.resolve("out").resolve(output));
    assertEquals(expected.size(), found.size(), expectedFile);
    for (String column : expected.columns()) {
      if (LABELS.contains(column)) {
        assertEquals(expected.text(column), found.text(column), expectedFile + ", " + column);
        continue;
      }
      double[] released = expected.numbers(column);
      double[] now = found.numbers(column);
      for (int i = 0; i < released.length; i++) {
        double tolerance = tolerance(expected, column, i);
        double wider = (now[i] - released[i]) * (column.equals("lower") ? -1 : 1);
        String place = expected.locate(i) + ", " + column;
        if (expectedFile.endsWith("strata.csv")
            && expected.text("quantity").get(i).endsWith("_per_ha")
            && FOREST_ERRORS.contains(column)) {
          // The release counted the sampled trees' residuals, which a forest averages out.
          assertTrue(
              BOUNDS.contains(column) ? holdsSamplingError(found, i) : wider < 0 && now[i] > 0,
              place);
        } else if (expectedFile.startsWith("mixed") && BOUNDS.contains(column)) {
          // The release gave a new study the degrees of freedom of the trees, not of the studies.
          assertTrue(wider > -tolerance && wider < 0.1 * released[i], place);
        } else {
          assertEquals(released[i], now[i], tolerance, place);
        }
      }
    }
  }

  @ParameterizedTest
  @FieldSource("ROUTES")
  void modelOpensWholeAndPredictsTheSameMeans(String route) throws IOException {
    Path file = FROZEN.resolve(route + ".json");
    ModelFile.write(ModelFile.readSystem(file), folder.resolve("again.json"));
    assertEquals(Outcome.json(file).json(), Outcome.json(folder.resolve("again.json")).json());
    predict(route, "simulated-trees.csv");
    assertArrayEquals(
        TreeTable.read(FROZEN.resolve(route + "-means.csv")).numbers("mean"),
        TreeTable.read(folder.resolve("out/trees.csv")).numbers("mean"),
        1e-6);
  }

  @ParameterizedTest
  @FieldSource("ROUTES")
  void treesAndTheirSumKeepTheirBounds(String route) {
    predict(route, "simulated-trees.csv");
    assertSameRows(route + "-trees.csv", "trees.csv");
    assertSameRows(route + "-totals.csv", "totals.csv");
  }

  @ParameterizedTest
  @FieldSource("ROUTES")
  void plotsAndStrataKeepTheirBounds(String route) {
    predict(route, "simulated-plots.csv");
    assertSameRows(route + "-plots.csv", "plots.csv");
    assertSameRows(route + "-strata.csv", "totals.csv");
  }

  /** A world prior that was calibrated on simulated trees, cut down to their taxa and 200 draws. */
  @Test
  void modelOfFormatTwoOpensWholeAndPredictsTheSame() throws IOException {
    Path frozen = FROZEN.resolveSibling("format-2");
    ModelFile.write(
        ModelFile.readSystem(frozen.resolve("calibrated-world.json")),
        folder.resolve("again.json"));
    assertEquals(
        Outcome.json(frozen.resolve("calibrated-world.json")).json(),
        Outcome.json(folder.resolve("again.json")).json());
    Outcome.of(
            "predict",
            "--model",
            folder.resolve("again.json"),
            "--trees",
            frozen.resolve("simulated-trees.csv"),
            "--no-report",
            "--out",
            folder.resolve("out"))
        .expect(0);
    TreeTable released = TreeTable.read(frozen.resolve("expected-trees.csv"));
    for (String column : List.of("mean", "lower", "upper")) {
      double[] now = TreeTable.read(folder.resolve("out/trees.csv")).numbers(column);
      for (int row = 0; row < released.size(); row++) {
        assertEquals(
            released.numbers(column)[row], now[row], ofDrawnMeans(released, column, row), column);
      }
    }
  }

  /** How far a number of the release may lie from today's. */
  private interface Tolerance {
    double of(TreeTable released, String column, int row);
  }

  /** Compares every cell of a released table. The files print numbers in full. */
  private void assertAsReleased(Path frozen, String file, Tolerance tolerance) {
    TreeTable expected = TreeTable.read(frozen.resolve("expected").resolve(file));
    TreeTable found = TreeTable.read(folder.resolve("out").resolve(file));
    // The rows per year, and those of a further standard, follow the released ones.
    TreeTable added = found.select(IntStream.range(expected.size(), found.size()).toArray());
    assertTrue(
        IntStream.range(0, added.size())
            .allMatch(
                i ->
                    added.text("quantity").get(i).endsWith("_per_year")
                        || (added.has("standard")
                            && added.text("standard").get(i).equals("art-trees"))),
        file);
    for (String column : expected.columns()) {
      if (LABELS.contains(column)) {
        assertEquals(
            expected.text(column),
            found.text(column).subList(0, expected.size()),
            file + ", " + column);
        continue;
      }
      double[] released = expected.numbers(column);
      double[] now = found.numbers(column);
      for (int i = 0; i < released.length; i++) {
        assertEquals(
            released[i],
            now[i],
            Double.isNaN(released[i]) ? 0 : tolerance.of(expected, column, i),
            expected.locate(i) + ", " + column);
      }
    }
  }

  /**
   * A half-width of all errors is half the distance between two drawn bounds. It gets the relative
   * tolerance of one bound's distance from the mean, which the rule then carries into the
   * deduction. A half-width of the sampling error takes no draws.
   */
  private static double statementTolerance(TreeTable released, String column, int row) {
    Standard standard =
        Standard.valueOf(
            released.text("standard").get(row).toUpperCase(Locale.ROOT).replace('-', '_'));
    double exact = RELATIVE_TOLERANCE * Math.abs(released.numbers(column)[row]);
    if (standard.countsSamplingAlone() && released.text("errors").get(row).equals("required")) {
      return exact;
    }
    double halfWidth = released.numbers("half_width_percent")[row];
    double error = BOUND_ERROR * halfWidth / 1.96;
    double deduction = standard.deduction(halfWidth + error) - standard.deduction(halfWidth);
    return switch (column) {
      case "half_width_percent" -> error;
      case "deduction_percent" -> exact + deduction;
      case "creditable" -> exact + released.numbers("mean")[row] * deduction / 100;
      default -> exact;
    };
  }

  private Path wholeWorldModel() throws IOException {
    return unpacked(WORLD.resolve("model.json.gz"));
  }

  private Path unpacked(Path packed) throws IOException {
    Path model = folder.resolve("model.json");
    try (InputStream in = new GZIPInputStream(Files.newInputStream(packed))) {
      Files.copy(in, model);
    }
    return model;
  }

  @Test
  void calibratedWorldPriorOpensWhole() throws IOException {
    Path model = wholeWorldModel();
    ModelFile.write(ModelFile.readSystem(model), folder.resolve("again.json"));
    assertEquals(Outcome.json(model).json(), Outcome.json(folder.resolve("again.json")).json());
  }

  @Test
  void calibratedWorldPriorPredictsAsReleased() throws IOException {
    Outcome.of(
            "predict",
            "--model",
            wholeWorldModel(),
            "--trees",
            WORLD.resolve("simulated-standing.csv"),
            "--no-report",
            "--out",
            folder.resolve("out"))
        .expect(0);
    for (String file : List.of("trees.csv", "plots.csv", "totals.csv", "species.csv")) {
      assertAsReleased(WORLD, file, FrozenFilesTest::ofDrawnMeans);
    }
  }

  @Test
  void changeInCarbonIsAsReleased() throws IOException {
    Outcome.of(
            "predict",
            CHANGE.resolve("config.json"),
            "--world",
            unpacked(CHANGE.resolveSibling("world-prior.json.gz")),
            "--no-report",
            "--out",
            folder.resolve("out"))
        .expect(0);
    for (String file : List.of("totals.csv", "change.csv", "species.csv")) {
      assertAsReleased(CHANGE, file, FrozenFilesTest::tolerance);
    }
    assertAsReleased(CHANGE, "statement.csv", FrozenFilesTest::statementTolerance);
  }

  @Test
  void configRuns() {
    Outcome.of("calibrate", FROZEN.resolve("config.json"), "--no-report", "--out", folder)
        .expect(0);
    assertEquals(12, TreeTable.read(folder.resolve("trees.csv")).size());
  }

  /** Each was calibrated on the simulated felled or cored trees. */
  @ParameterizedTest
  @CsvSource({"with-fallback,trees", "cored,trees", "seedlings,seedlings"})
  void modelOfFormatThreeOpensWholeAndPredictsTheSameMeans(String name, String plants)
      throws IOException {
    Path frozen = FROZEN.resolveSibling("format-3");
    Path model = unpacked(frozen.resolve(name + ".json.gz"));
    assertEquals(3, Outcome.json(model).get("format").count(1));
    ModelFile.write(ModelFile.readSystem(model), folder.resolve("again.json"));
    assertEquals(Outcome.json(model).json(), Outcome.json(folder.resolve("again.json")).json());
    Outcome.of(
            "predict",
            "--model",
            model,
            "--trees",
            frozen.resolve("simulated-" + plants + ".csv"),
            "--no-report",
            "--out",
            folder.resolve("out"))
        .expect(0);
    assertArrayEquals(
        TreeTable.read(frozen.resolve(name + "-means.csv")).numbers("mean"),
        TreeTable.read(folder.resolve("out/trees.csv")).numbers("mean"),
        1e-6);
  }
}
