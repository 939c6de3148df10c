package io.treemass.jobs;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.treemass.model.BiomassModel;
import io.treemass.model.ModelFile;
import io.treemass.model.SpecJson;
import io.treemass.model.json.Setting;
import io.treemass.prediction.Inventory;
import io.treemass.prediction.Predictor;
import io.treemass.regression.Fit;
import io.treemass.report.Report;
import io.treemass.tables.NoticeCode;
import io.treemass.tables.TreeTable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Whatever made a model doubtful is shown by every later use of it. */
class TrustTest {
  @TempDir Path folder;

  private void assertShownByEveryUse(Path file, String code, Report.Trust trust) {
    BiomassModel model = ModelFile.read(file);
    TreeTable trees = TreeTable.read(Starter.data("standing"));
    Predictor predictor = Predictor.of(model);
    // Trees that the model has already would not count again.
    Config felled =
        Config.empty("a test")
            .with("trees.file", Starter.data("felled"))
            .with("trees.derive.agb", "1.01 * agb");
    Result recalibrated = Job.calibrate(felled.with("prior_model", file)).run();
    List<Result> results =
        List.of(
            Job.predict(Starter.predicting(file)).run(),
            Job.plan(Starter.predicting(file)).run(),
            Job.validate(felled.with("validation.model", file)).run(),
            recalibrated,
            Job.calibrate(recalibrated.config()).run());
    results.forEach(result -> assertEquals(trust, result.trust()));
    Stream.concat(
            results.stream().map(Result::notices),
            Stream.of(
                model.notices(),
                predictor.notices(trees),
                predictor.sum(Inventory.of(trees)).notices(),
                recalibrated.model().orElseThrow().notices()))
        .forEach(
            notices ->
                assertEquals(
                    1, Collections.frequency(Starter.codes(notices), code), notices.toString()));
  }

  @Test
  void chainsThatDidNotConverge() {
    Result made =
        Job.calibrate(Starter.config("quickstart").with("sampler.draws", 40))
            .withoutReport()
            .run()
            .write(folder);
    assertEquals(1, Collections.frequency(Starter.codes(made.notices()), "not_converged"));
    assertShownByEveryUse(folder.resolve("model.json"), "not_converged", Report.Trust.BAD);
  }

  @ParameterizedTest
  @CsvSource({
    "jenkins_2003,0.95,60,kg,statistics_assumed,CAUTION",
    "a_study,0.95,60,g,implausible_equation,BAD",
    "a_study,0.95,12,kg,small_sample,CAUTION",
    "a_study,0.9999,60,kg,implausible_precision,CAUTION",
    "a_study,0.95,60,,equation_units_assumed,CAUTION"
  })
  void rowOfCatalogue(
      String source, String r2, String n, String unit, String code, Report.Trust trust)
      throws IOException {
    Path table =
        Files.writeString(
            folder.resolve("invented.csv"),
            "id,source,equation,r2,n,d_min,d_max,d_unit,unit,scale\n"
                + String.join(
                    ",",
                    "one",
                    source,
                    "0.13*d^2.4",
                    r2,
                    n,
                    "5,60,cm",
                    Objects.toString(unit, ""),
                    "log"));
    Result made =
        Job.recover(Config.empty("a test").with("equations", table))
            .withoutReport()
            .run()
            .write(folder.resolve("out"));
    assertEquals(
        trust == Report.Trust.BAD, Starter.codes(made.notices()).contains("equations_untrusted"));
    assertShownByEveryUse(folder.resolve("out/models/one.json"), code, trust);
  }

  @Test
  void felledTreesInTheWrongUnit() {
    Config config = Config.parse("{\"model\": {\"equation\": \"a * d^b\", \"scale\": \"log\"}}");
    TreeTable felled = TreeTable.read(Starter.data("felled"));
    TreeTable grams =
        felled.with("agb", DoubleStream.of(felled.numbers("agb")).map(kg -> 1000 * kg).toArray());
    BiomassModel model = Fit.run(SpecJson.read(config.block("model")), grams).model();
    BiomassModel reopened = ModelFile.read(Setting.of(ModelFile.json(model), "model.json"));
    assertEquals(
        List.of("site_assumed", "implausible_column"),
        Starter.codes(Predictor.of(reopened).notices(felled)));
  }

  @Test
  void manualListsEveryCodeWithItsSeverity() throws IOException {
    assertEquals(
        Stream.of(NoticeCode.values())
            .map(code -> code + " " + code.severity() + (code.travels() ? ", saved" : ""))
            .toList(),
        Pattern.compile("(?m)^\\| `(\\w+)` \\| ([a-z, ]+) \\| .+ \\|.*\\|$")
            .matcher(Files.readString(Starter.CHECKOUT.resolve("docs/reference/warnings.md")))
            .results()
            .map(row -> row.group(1) + " " + row.group(2))
            .toList());
  }
}
