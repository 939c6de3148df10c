package io.treemass.cli;

import static org.junit.jupiter.api.Assertions.assertTrue;

import io.treemass.model.formula.Formula;
import io.treemass.tables.TreeTable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InventoryCommandTest {
  @TempDir Path folder;

  @Test
  void exampleInventoryGivesCarbonItsChangeAndItsBudget() {
    Outcome outcome =
        Outcome.of("predict", Outcome.config("inventory"), "--draws", 500, "--out", folder)
            .expect(0, "h_imputed");
    assertTrue(outcome.out().contains("without trees counted as zero"), outcome.out());
    Function<String, TreeTable> carbon =
        file ->
            Formula.parse("stratum == 'all' and quantity == 'carbon_per_ha'")
                .filter(TreeTable.read(folder.resolve(file)));
    assertTrue(carbon.apply("change.csv").numbers("lower")[0] > 0);
    assertTrue(
        carbon.apply("change.csv").numbers("se")[0]
            < carbon.apply("totals.csv").numbers("se")[0] / 2);
    assertTrue(Files.exists(folder.resolve("figures/budget.png")));
  }

  @Test
  void planFollowsACalibration() {
    Outcome.of(
            "calibrate",
            Outcome.config("quickstart"),
            "--no-report",
            "--out",
            folder.resolve("model"))
        .expect(0);
    Outcome.of(
            "plan",
            "--model",
            folder.resolve("model/model.json"),
            "--trees",
            Outcome.CHECKOUT.resolve("configs/data/simulated-standing.csv"),
            "--out",
            folder.resolve("plan"))
        .expect(0);
    double[] widths =
        Formula.parse("strategy == 'even' or strategy == 'now'")
            .filter(TreeTable.read(folder.resolve("plan/plan.csv")))
            .numbers("width");
    assertTrue(
        widths.length > 3
            && IntStream.range(1, widths.length).allMatch(i -> widths[i] < widths[i - 1]));
  }
}
