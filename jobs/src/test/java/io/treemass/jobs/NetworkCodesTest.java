package io.treemass.jobs;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import org.junit.jupiter.api.Test;

/**
 * What the networks mean by their codes, and the standards by their rules. Each invented table's
 * right figure is that of the same trees, written plainly.
 */
class NetworkCodesTest extends JobRuns {
  private static final String PER_HA = "quantity == 'agb_per_ha' and stratum == 'all'";

  private static Config of(String name) {
    return byFrozenPrior(standing(INVENTED.resolve("monitoring/" + name + ".csv")))
        .with("predict.draws", 400)
        .with("predict.budget", false);
  }

  private static Config change(String name, int visit, int since) {
    return of(name).with("predict.trees.visit", visit).with("predict.since", since);
  }

  private static void assertFigure(double expected, Run run, String file) {
    assertEquals(expected, run.value(file, PER_HA, "mean"), 0.005);
  }

  @Test
  void aPlotThatIsNoForestAnyMoreKeepsItsLoss() {
    Run run = run(Job.predict(change("fia-converted-plot", 2015, 2010)));
    assertFigure(23.26, run, "totals.csv");
    assertFigure(-5.94, run, "change.csv");
  }

  @Test
  void theLatestVisitIsNeitherOfTheYear9999NorDecadesOld() {
    assertFigure(
        47.01,
        run(
            Job.predict(of("fia-latest-year").with("predict.trees.visit", "latest")),
            "1985 to 2020"),
        "totals.csv");
  }

  @Test
  void treesThatNobodySampledAreNoLoss() {
    assertFigure(
        2.07,
        run(
            Job.predict(change("fia-unsampled-subplots", 2015, 2010)),
            "The stock lacks 3 trees",
            "The change leaves out 3 trees"),
        "change.csv");
  }

  @Test
  void aStemMeasuredAtTwoHeightsCountsOnce() {
    assertFigure(
        40.24,
        run(Job.predict(of("forestgeo-two-heights").with("predict.area", 0.04))),
        "totals.csv");
  }

  @Test
  void burnedTreesAreDead() {
    Run run = run(Job.predict(change("neon-burned-plot", 2022, 2017)));
    assertFigure(69.97, run, "totals.csv");
    assertFigure(-20.26, run, "change.csv");
  }

  @Test
  void aVisitToAFewTreesIsAQuestion() {
    Config config =
        of("neon-dendrometer-bout")
            .with("predict.trees.visit", "latest")
            .with("predict.area", 0.04);
    refused(Job.predict(config), "8 of the 12 trees");
    assertFigure(
        90.23, run(Job.predict(config.with("predict.absent_trees", "unmeasured"))), "totals.csv");
    assertFigure(
        56.66, run(Job.predict(config.with("predict.absent_trees", "gone"))), "totals.csv");
    assertFigure(90.23, run(Job.predict(config.with("predict.trees.visit", 2017))), "totals.csv");
  }

  @Test
  void aListedPlotThatWasNotVisitedIsNotEmpty() throws IOException {
    Config config =
        standing(sheet("plot,d,status\n1,20,alive\n2,30,alive\n3,,not sampled\n"))
            .with("predict.area", 0.1)
            .with("predict.plots.file", sheet("plot\n1\n2\n3\n4\n"));
    assertEquals(3, run(Job.predict(config)).value("totals.csv", PER_HA, "plots"));
  }

  @Test
  void vm0047CreditsNothingAboveAHundredPercent() {
    Run run =
        run(
            Job.predict(
                of("vm0047-above-100")
                    .with("predict.area", 0.01)
                    .with("predict.standard", "vm0047")),
            "Nothing is creditable");
    assertEquals(0, run.value("statement.csv", "errors == 'required'", "creditable"));
  }

  @Test
  void goldStandardAsksItsPrecisionOfEachStratum() {
    Run run =
        run(
            Job.predict(
                of("gold-standard-strata")
                    .with("predict.area", 0.01)
                    .with("predict.standard", "all")));
    assertEquals(
        41.88,
        run.value(
            "statement.csv", "errors == 'required' and standard == 'gold-standard'", "creditable"),
        0.005);
    assertEquals(
        0.524417 / 1.645006,
        run.value(
            "statement.csv",
            "errors == 'required' and standard == 'art-trees'",
            "deduction_percent / half_width_percent"),
        1e-9);
  }
}
