package io.treemass.prediction;

import static io.treemass.prediction.ClosedForms.SETTINGS;
import static io.treemass.prediction.ClosedForms.assertRefused;
import static io.treemass.prediction.ClosedForms.assertSays;
import static io.treemass.prediction.ClosedForms.linear;
import static io.treemass.prediction.ClosedForms.plotOf;
import static io.treemass.prediction.ClosedForms.predictor;
import static io.treemass.prediction.InventoryTest.all;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.treemass.model.formula.Formula;
import io.treemass.tables.Notice;
import io.treemass.tables.TreeTable;
import java.util.List;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which plots are in a mean or a change. A tree has d kg, and its plot d Mg/ha. */
class PlotSelectionTest {
  private static final PredictionSettings FEW = SETTINGS.withDraws(400);

  /** Four plots of two trees. The last was visited in 2020 only. */
  private static final TreeTable TREES =
      plots("aabbccdd", 10, 30, 5, 6, 20, 40, 8, 50)
          .with("soil", List.of("sand", "sand", "sand", "sand", "clay", "clay", "", ""))
          .with("status", List.of("live", "live", "dead", "dead", "live", "live", "live", "live"))
          .with("vigour", 1, 2, 2, 2, 1, 2, 1, 1)
          .with("year", 2015, 2020, 2015, 2020, 2015, 2015, 2020, 2020);

  private static TreeTable plots(String labels, double... diameters) {
    return plotOf(diameters)
        .with("plot", List.of(labels.split("")))
        .with("area", DoubleStream.of(diameters).map(unused -> 0.001).toArray());
  }

  private static InventoryPrediction sum(Inventory inventory, PredictionSettings settings) {
    return predictor(linear(1, 1e-4, 0.1), settings).sum(inventory);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "d > 25 | 120 | 4 | plots_emptied",
        "status == 'live' | 158 | 4 | plots_emptied",
        "vigour == 1 | 88 | 4 | plots_emptied",
        "soil == 'sand' | 51 | 2 | plots_removed",
        "plot != 'a' | 129 | 3 | plots_removed",
        "year == 2020 | 94 | 3 | plots_removed",
        "soil == 'sand' and d > 25 | 30 | 2 | plots_emptied",
        "not (soil == 'clay' or d < 25) | 30 | 2 | plots_removed",
        "plot == 'c' or d > 45 | 110 | 4 | plots_emptied"
      })
  void conditionOnTreesKeepsPlotsAndOneOnPlotsRemovesThem(
      String condition, double sum, int plots, String notice) {
    InventoryPrediction found = sum(Inventory.of(Formula.parse(condition).filter(TREES)), FEW);
    assertEquals(plots, found.headline().plots());
    assertEquals(sum / plots, found.headline().mean(), 1e-9);
    assertTrue(
        found.notices().stream().anyMatch(each -> each.code().equals(notice)),
        found.notices().toString());
  }

  @Test
  void columnsAreKnownByWholeWordsOrByWhatTheyHold() {
    TreeTable trees =
        TREES
            .with("ecosystem", TREES.text("soil"))
            .with("tree", List.of("1", "1", "1", "1", "1", "2", "1", "2"))
            .with("phase", TREES.numbers("year"));
    assertEquals(
        2,
        sum(Inventory.of(Formula.parse("ecosystem == 'sand'").filter(trees)), FEW)
            .headline()
            .plots());
    assertEquals(
        2,
        sum(
                Inventory.of(Formula.parse("phase == 2020").filter(trees.select(0, 1, 2, 3, 4, 5))),
                FEW)
            .headline()
            .plots());
    TreeTable unmeasured = plots("aabbc", 10, 30, Double.NaN, Double.NaN, Double.NaN);
    assertEquals(
        (40 + 0) / 2.0,
        sum(Inventory.of(Formula.parse("d > 5").filter(unmeasured)), FEW).headline().mean(),
        1e-9);
    assertRefused(
        "on every row",
        () -> sum(Inventory.of(plots("aa", 10, 20).with("stratum", List.of("hill", ""))), FEW));
  }

  @Test
  void listFollowsWhatAPlotWasAtTheChosenVisit() {
    TreeTable trees =
        plots("aabb", 1, 2, 3, 4)
            .with("year", 2015, 2020, 2015, 2020)
            .with("site", List.of("state", "state", "state", "private"));
    TreeTable list = TreeTable.of("plots", 2).with("plot", List.of("a", "b"));
    assertEquals(
        List.of("a"),
        Formula.parse("year == 2020 and site == 'state'").filterPlots(list, trees).text("plot"));
    assertEquals(
        List.of("a"),
        Formula.parse("year == 2020")
            .filterPlots(list.with("year", 2020, 2015), trees.select(0, 1, 2))
            .text("plot"));
  }

  @Test
  void listOfPlotsLosesThoseThatAConditionRemovesButNotThoseOfAnotherVisit() {
    TreeTable list = TreeTable.of("plots", 5).with("plot", List.of("a", "b", "c", "d", "e"));
    Formula sand = Formula.parse("soil == 'sand' and d > 25");
    assertEquals(
        List.of("a", "b", "e"),
        sand.filterPlots(list.with("soil", List.of("", "", "", "", "sand")), TREES).text("plot"));
    assertEquals(5, Formula.parse("year == 2020").filterPlots(list, TREES).size());
    assertRefused("the plots e have no trees", () -> sand.filterPlots(list, TREES));
  }

  @Test
  void absentPlotsAreUnmeasuredOrEmpty() {
    Inventory later = Inventory.of(plots("abcx", 12, 23, 34, 7));
    Inventory earlier = Inventory.of(plots("abcy", 10, 20, 30, 40));
    Change unmeasured = sum(later, FEW).change(earlier);
    assertEquals(3, all(unmeasured.totals(), "agb_per_ha").mean(), 1e-9);
    assertEquals(1 / Math.sqrt(3), all(unmeasured.totals(), "agb_per_ha").seSampling(), 1e-9);
    assertEquals(9, all(unmeasured.totals(), "agb").mean(), 1e-9);
    assertSays(
        "earlier visit only: 1 plot (y). Found at the present visit only: 1 plot (x)",
        Notice.warnings(unmeasured.notices()));
    PredictionSettings empty = FEW.withAbsentPlots(AbsentPlots.EMPTY);
    for (Inventory each : List.of(later, later.withEmptyPlotsOf(earlier.trees()))) {
      Change change = sum(each, empty).change(earlier);
      assertEquals((9 + 7 - 40) / 5.0, all(change.totals(), "agb_per_ha").mean(), 1e-9);
      assertSays("(y)", Notice.warnings(change.notices()));
    }
    assertEquals(
        76 / 5.0, sum(later.withEmptyPlotsOf(earlier.trees()), empty).headline().mean(), 1e-9);
  }

  @Test
  void temporaryPlotsAreTwoSamples() {
    Change change =
        sum(Inventory.of(plots("abc", 11, 13, 15)), FEW).change(Inventory.of(plots("xy", 6, 10)));
    assertEquals(5, all(change.totals(), "agb_per_ha").mean(), 1e-9);
    assertEquals(
        Math.sqrt(4 / 3.0 + 8 / 2.0), all(change.totals(), "agb_per_ha").seSampling(), 1e-9);
    assertSays("each visit's own sample", Notice.warnings(change.notices()));
  }

  @Test
  void listedPlotWithoutTreesWasClearedAndIsNamed() {
    TreeTable list = TreeTable.of("plots", 3).with("plot", List.of("a", "b", "c"));
    Change change =
        sum(Inventory.of(plots("ab", 12, 23)).withPlots(list), FEW)
            .change(Inventory.of(plots("abcz", 10, 20, 29, 99)));
    assertEquals((2 + 3 - 29) / 3.0, all(change.totals(), "agb_per_ha").mean(), 1e-9);
    assertSays("With trees at one visit only: 1 plot (c)", Notice.warnings(change.notices()));
    assertSays("earlier visit only: 1 plot (z)", Notice.warnings(change.notices()));
  }
}
