package io.treemass.prediction;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.treemass.tables.TreeTable;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;

class PlotSampleTest {
  @Test
  void sampleOfAPairedDesignHasBothKindsOfPlot() {
    TreeTable trees =
        TreeTable.of("trees", 4000)
            .with("plot", IntStream.range(0, 4000).mapToObj(i -> "p" + i / 10).toList())
            .with(
                "d",
                IntStream.range(0, 4000).mapToDouble(i -> i / 10 % 2 == 0 ? 20 : 80).toArray());
    double[] sample = Inventory.of(trees).sample(1000).trees().numbers("d");
    assertEquals(1000, sample.length);
    assertEquals(50, StatUtils.mean(sample), 1e-9);
  }

  @Test
  void inventoryOfFewLargePlotsIsKeptWhole() {
    Inventory whole =
        Inventory.of(
            TreeTable.of("trees", 4000)
                .with("plot", IntStream.range(0, 4000).mapToObj(i -> "p" + i / 100).toList())
                .withConstant("d", 20));
    assertEquals(4000, whole.sample(1000).trees().size());
  }

  @Test
  void manyLargePlotsGiveAHundredOfThem() {
    TreeTable trees =
        TreeTable.of("trees", 20_000)
            .with("plot", IntStream.range(0, 20_000).mapToObj(i -> "p" + i / 40).toList())
            .with(
                "d",
                IntStream.range(0, 20_000)
                    .mapToDouble(i -> 10 + i / 40 * 37 % 500 / 10.0)
                    .toArray());
    TreeTable sample = Inventory.of(trees).sample(1000).trees();
    assertEquals(100 * 40, sample.size());
    assertEquals(StatUtils.mean(trees.numbers("d")), StatUtils.mean(sample.numbers("d")), 1e-9);
  }

  @Test
  void inventoryWhoseMassIsInAFewOfItsPlotsIsKeptWhole() {
    for (int large = 1; large <= 8; large++) {
      int plots = large;
      TreeTable trees =
          TreeTable.of("trees", 12_000)
              .with(
                  "plot",
                  IntStream.range(0, 12_000)
                      .mapToObj(i -> i < 6000 ? "small" + i / 10 : "large" + i % plots)
                      .toList())
              .withConstant("d", 20);
      assertEquals(12_000, Inventory.of(trees).sample(1000).trees().size());
    }
  }
}
