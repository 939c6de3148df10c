package io.treemass.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.treemass.jobs.Config;
import io.treemass.jobs.Job;
import io.treemass.model.formula.Formula;
import io.treemass.tables.TreeTable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("real-data")
class InventoryCasesTest {
  @TempDir Path folder;

  @Test
  void nouraguesGoesToTonnesPerHectare() throws IOException, InterruptedException {
    Path out =
        RealData.launch(
            folder,
            "predict",
            Outcome.config("nouragues"),
            "--trees",
            RealData.file("data/nouragues-inventory.csv"),
            "--draws",
            1000);
    TreeTable plots =
        Formula.parse("quantity == 'agb_per_ha'").filter(TreeTable.read(out.resolve("plots.csv")));
    assertEquals(2050, DoubleStream.of(plots.numbers("trees")).sum());
    // A range wide enough for any old-growth moist forest: this guards against a wrong unit.
    assertTrue(DoubleStream.of(plots.numbers("mean")).allMatch(mean -> mean > 250 && mean < 600));
    assertTrue(
        TreeTable.read(out.resolve("budget.csv"))
            .text("source")
            .containsAll(List.of("heights", "wood_density", "measurement", "sampling")));
  }

  @Test
  void nouraguesNeedsOnlyItsTableAndItsArea() throws IOException, InterruptedException {
    Path out =
        RealData.launch(
            folder,
            "predict",
            "--trees",
            RealData.file("data/nouragues-inventory.csv"),
            "--area",
            1,
            "--draws",
            1000);
    TreeTable total =
        Formula.parse("quantity == 'agb_per_ha'").filter(TreeTable.read(out.resolve("totals.csv")));
    // A range wide enough for any old-growth moist forest.
    assertTrue(total.numbers("mean")[0] > 250 && total.numbers("mean")[0] < 600);
    assertEquals(2050, total.numbers("trees")[0]);
    assertEquals(
        total.numbers("mean")[0],
        StatUtils.sum(
            Formula.parse("quantity == 'agb_per_ha'")
                .filter(TreeTable.read(out.resolve("species.csv")))
                .numbers("mean")),
        1e-6);
  }

  @Test
  void javaProgramGivesTheTotalsOfTheCommandLine() throws IOException, InterruptedException {
    Path trees = RealData.file("data/nouragues-inventory.csv");
    Config config =
        Config.read(Outcome.config("nouragues"))
            .with("predict.trees.file", trees)
            .with("predict.draws", 400);
    Job.predict(config).withoutReport().run().write(folder.resolve("java"));
    Path out =
        RealData.launch(
            folder,
            "predict",
            Outcome.config("nouragues"),
            "--trees",
            trees,
            "--draws",
            400,
            "--no-report");
    assertEquals(
        Files.readString(out.resolve("totals.csv")),
        Files.readString(folder.resolve("java/totals.csv")));
  }

  @Test
  void spruceHasTheExpansionFactorOfLehtonen() throws IOException, InterruptedException {
    Path out =
        RealData.launch(
            folder,
            "predict",
            Outcome.config("eurasia-bef"),
            "--trees",
            RealData.file("data/eurasia-felled-trees.xlsx"));
    TreeTable schemes = TreeTable.read(out.resolve("bef-schemes.csv"));
    double[] widths = Formula.parse("upper - lower").evaluate(schemes);
    for (int i = 0; i < 4; i++) {
      assertEquals(0.575, schemes.numbers("median")[i], 0.035);
      assertTrue(i == 0 || widths[i] > widths[i - 1]);
    }
  }

  @Test
  void millionTreesFitInHalfAGigabyte() throws IOException, InterruptedException {
    Path trees = folder.resolve("trees.csv");
    Iterable<String> lines =
        () ->
            Stream.concat(
                    Stream.of("plot,d,h,density,area"),
                    IntStream.range(0, 1_000_000)
                        .mapToObj(
                            i ->
                                i % 40_000
                                    + ","
                                    + (20 + i % 31)
                                    + ","
                                    + (18 + i % 13)
                                    + ",600,0.05"))
                .iterator();
    Files.write(trees, lines);
    Outcome.ofProcess(
            folder,
            List.of(
                "env",
                "TREEMASS_JAVA_OPTS=-Xmx512m",
                Outcome.CHECKOUT.resolve("treemass"),
                "predict",
                "--model",
                "chave-2014",
                "--trees",
                trees,
                "--draws",
                1000,
                "--no-tree-table",
                "--out",
                "out"))
        .expect(0);
    assertEquals(1e6, TreeTable.read(folder.resolve("out/totals.csv")).numbers("trees")[0]);
  }
}
