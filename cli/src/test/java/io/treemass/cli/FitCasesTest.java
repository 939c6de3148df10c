package io.treemass.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.treemass.model.BiomassModel;
import io.treemass.model.Covariance;
import io.treemass.model.ModelFile;
import io.treemass.model.json.Setting;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Real trees against R. */
@Tag("real-data")
class FitCasesTest {
  @TempDir Path folder;

  private static BiomassModel assertAgrees(Setting expected, Path out) {
    BiomassModel model = ModelFile.read(out.resolve("model.json"));
    expected
        .get("parameters")
        .entries(Setting::number)
        .forEach((name, value) -> assertEquals(1, model.mean(name) / value, 0.001, name));
    assertEquals(
        expected.get("log_likelihood").number(),
        model.provenance().details().at("/statistics/log_likelihood").asDouble(),
        0.01);
    return model;
  }

  private static void assertWithinOnePercent(Setting expected, Covariance found) {
    int size = found.names().size();
    IntStream.range(0, size * size)
        .forEach(
            i ->
                assertEquals(
                    1,
                    found.matrix().getEntry(i / size, i % size)
                        / expected.matrix(size).getEntry(i / size, i % size),
                    0.01));
  }

  @Test
  void powerLawReachesTheFullMaximum() throws IOException, InterruptedException {
    assertAgrees(
        RealData.expected("fit-spruce-power"),
        RealData.launch(folder, "fit", RealData.file("cases/fit-spruce-power.json")));
  }

  @ParameterizedTest
  @ValueSource(strings = {"ml", "reml"})
  void mixedModelAgreesWithLme4(String method) throws IOException, InterruptedException {
    Path config =
        Files.writeString(
            folder.resolve("mixed.json"),
            Files.readString(RealData.file("cases/fit-pine-mixed.json")).replace("reml", method));
    Setting expected = RealData.expected("fit-pine-mixed").get(method);
    BiomassModel model =
        assertAgrees(
            expected,
            RealData.launch(folder, "fit", config, "--trees", RealData.file("data/pine-1079.csv")));
    assertWithinOnePercent(expected.get("covariance"), model.covariance());
    assertWithinOnePercent(
        expected.get("random_covariance"), model.randomEffects().orElseThrow().covariance());
    assertEquals(
        expected.get("smearing_residual").number(), model.correction().orElseThrow(), 1e-4);
  }
}
