package io.treemass.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.treemass.tables.TreeTable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FitAndValidateCommandTest {
  @TempDir Path folder;

  private TreeTable run(String command, String config, String result, Object... flags) {
    Outcome.of(
            Stream.concat(
                    Stream.of(command, Outcome.config(config), "--out", folder.resolve(config)),
                    Stream.of(flags))
                .toArray())
        .expect(0);
    return TreeTable.read(folder.resolve(config).resolve(result));
  }

  @Test
  void candidatesAreRankedAcrossScales() throws IOException {
    List<String> ranked = run("fit", "fit-candidates", "candidates.csv").text("candidate");
    assertEquals(List.of("d, h on logs", "d, constant sd"), List.of(ranked.get(0), ranked.get(4)));
    assertEquals(
        "parameter,estimate,se,t,p",
        Files.readAllLines(folder.resolve("fit-candidates/coefficients.csv")).get(0));
  }

  @Test
  void savedSystemPredictsPartsThatAddUp() {
    assertEquals(
        List.of("T1", "T2", "T1", "T2", "T3"),
        run("fit", "fit-system", "additivity.csv").text("estimate"));
    Outcome.of(
            "predict",
            "--model",
            folder.resolve("fit-system/model.json"),
            "--trees",
            Outcome.CHECKOUT.resolve("configs/data/simulated-eucalypts.csv"),
            "--no-report",
            "--out",
            folder.resolve("later"))
        .expect(0);
    double[] means = TreeTable.read(folder.resolve("later/trees.csv")).numbers("mean");
    assertEquals(means[0] + means[1] + means[2], means[4], 1e-9);
  }

  @Test
  void savedMixedModelIsValidatedOnOtherTrees() {
    assertEquals(60, run("fit", "fit-mixed", "trees.csv").size());
    assertEquals(
        4,
        run(
                "validate",
                "validate-independent",
                "size-classes.csv",
                "--model",
                folder.resolve("fit-mixed/model.json"))
            .size());
  }

  @Test
  void shippedValidationsRunWithoutFailures() {
    assertEquals(
        0,
        StatUtils.sum(
            run("validate", "validate-learning-curve", "learning-curve.csv").numbers("failed")));
    assertEquals(
        Collections.nCopies(10, ""),
        run("validate", "validate-studies", "folds.csv").text("failure"));
  }
}
