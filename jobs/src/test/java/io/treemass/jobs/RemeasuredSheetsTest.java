package io.treemass.jobs;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Dates, ends and gaps as the sheets of permanent plots have them. */
class RemeasuredSheetsTest extends MonitoredForests {
  private static String dated(String... dates) {
    return IntStream.range(0, dates.length)
        .mapToObj(
            i -> (1 + i % 2) + "," + dates[i] + "," + i / 2 + ",1," + (20 + 2 * (i % 2)) + ",0.1")
        .collect(Collectors.joining("\n", "census,date,plot,tree,d,area\n", "\n"));
  }

  private double yearsOf(Run run) {
    return run.value("change.csv", PER_HA, "mean") / run.value("change.csv", YEARLY, "mean");
  }

  @Test
  void datesAreReadInEverySpellingAndInOneOrder() throws IOException {
    assertEquals(
        411 / 365.2425, yearsOf(run(Job.predict(change(dated("20151201", "20170115"))))), 1e-9);
    assertEquals(
        397 / 365.2425, yearsOf(run(Job.predict(change(dated("2015-12", "2017-01"))))), 1e-9);
    assertEquals(
        397 / 365.2425,
        yearsOf(run(Job.predict(change(dated("2015,12", "2017,1").replace("date", "year,month"))))),
        1e-9);
    assertEquals(
        744 / 365.2425, yearsOf(run(Job.predict(change(dated("3/7/2018", "3/20/2020"))))), 1e-9);
  }

  @Test
  void aWrongDateDoesNotDecideTheRate() throws IOException {
    String[] dates = {
      "2015-06-01",
      "2020-06-01",
      "2015-06-01",
      "2020-06-01",
      "2015-06-01",
      "2015-06-20",
      "1900-01-01",
      "2020-06-01"
    };
    assertEquals(
        1827 / 365.2425,
        yearsOf(
            run(Job.predict(change(dated(dates))), "2 plots (2, 3) are missing or implausible")),
        1e-9);
    dates[5] = "2016-06-01";
    run(Job.predict(change(dated(dates))), "1 plot (2) is far from the usual");
  }

  @Test
  void anEndAtAVisitInBetweenKeepsItsCause() throws IOException {
    Run run =
        run(
            Job.predict(
                byBrown(
                        "year,plot,tree,status,d,area\n"
                            + "2010,1,1,alive,20,0.1\n"
                            + "2010,1,2,alive,30,0.1\n"
                            + "2010,1,3,alive,40,0.1\n"
                            + "2015,1,1,alive,21,0.1\n"
                            + "2015,1,2,dead,,0.1\n"
                            + "2015,1,3,felled,,0.1\n"
                            + "2020,1,1,alive,22,0.1\n")
                    .with("predict.trees.visit", 2020)
                    .with("predict.since", 2010)));
    assertArrayEquals(
        new double[] {10 * (mass(22) - mass(20)), 0, -10 * mass(30), -10 * mass(40), 0},
        run.table("flows.csv", PER_HA).numbers("mean"),
        1e-9);
  }

  @Test
  void aListMakesNoZeroOfAPlotThatWasNotMeasured() throws IOException {
    Config config =
        byBrown("year,plot,d,area\n2010,1,20,0.1\n2015,1,21,0.1\n2015,2,30,0.1\n")
            .with(
                "predict.plots.file",
                sheet("plot,area,note\n1,0.1,\n2,0.1,\n3,0.1,\n4,0.1,not visited\n"));
    Run series =
        run(
            Job.predict(config.with("predict.every_visit", true)),
            "do not all have the same plots",
            "plots 4 that they were not measured");
    assertArrayEquals(
        new double[] {10 * mass(20) / 2, 10 * (mass(21) + mass(30)) / 3},
        series.table("series.csv", PER_HA).numbers("mean"),
        1e-9);
    run(Job.predict(config.with("predict.trees.visit", 2010)), "The listed plots 2 count as empty");
  }

  @Test
  void theSeriesHasNoTotalOfFewerStrata() throws IOException {
    Run run =
        run(
            Job.predict(
                byBrown(
                        "year,stratum,plot,d,area\n"
                            + "2010,a,1,20,0.1\n"
                            + "2015,a,1,21,0.1\n"
                            + "2015,b,2,30,0.1\n")
                    .with("predict.every_visit", true)
                    .with("predict.plots.file", sheet("stratum,Stratum area (km2)\na,1\nb,3\n"))),
            "does not have the same strata as the present visit");
    assertArrayEquals(
        new double[] {1000 * mass(21) + 3000 * mass(30)},
        run.table("series.csv", "stratum == 'all' and quantity == 'agb_total'").numbers("mean"),
        1e-9);
  }

  @Test
  void aMisspeltStratumDoesNotDoubleItsArea() throws IOException {
    refused(
        Job.predict(
            byBrown("plot,d,area\n1,20,0.1\n2,30,0.1\n")
                .with(
                    "predict.plots.file",
                    sheet("plot,stratum,stratum_area\n1,forest,50\n2,forest.,50\n"))),
        "would count twice");
  }

  /** Four plots of one tree, of which the odd ones were measured again a year before the others. */
  private Config inTurns(String visit) throws IOException {
    return byBrown(
            IntStream.range(0, 8)
                .mapToObj(
                    i ->
                        (i < 4 ? 2018 : 2024 - i % 2)
                            + ","
                            + i % 4
                            + ",1,"
                            + (i < 4 ? 20 : 22)
                            + ",0.1")
                .collect(Collectors.joining("\n", "year,plot,tree,d,area\n", "\n")))
        .with("predict.trees.visit", visit)
        .with("predict.since", "2018")
        .with("predict.plots.file", sheet("plot\n0\n1\n2\n3\n").toString());
  }

  @Test
  void listedPlotsOfAnotherYearOfTheSurveyAreNotCleared() throws IOException {
    for (String year : new String[] {"2023", "2024"}) {
      Run run = run(Job.predict(inTurns(year)), "not counted as cleared");
      assertEquals(10 * mass(22), run.value("totals.csv", PER_HA, "mean"), 1e-6);
      assertEquals(10 * (mass(22) - mass(20)), run.value("change.csv", PER_HA, "mean"), 1e-6);
    }
    Run series = run(Job.predict(inTurns("2023").with("predict.every_visit", true)));
    assertEquals(
        10 * mass(22), series.value("series.csv", PER_HA + " and visit == 2024", "mean"), 1e-6);
    Run cleared = run(Job.predict(inTurns("2024").with("predict.absent_plots", "empty")));
    assertEquals(5 * mass(22), cleared.value("totals.csv", PER_HA, "mean"), 1e-6);
  }

  @Test
  void namedVisitsAreOrderedByTheirDates() throws IOException {
    // In the alphabet, the later visit comes first.
    String trees =
        dated("2015-06-01", "2020-06-01", "2015-07-01", "2021-01-05")
            .replace("\n1,", "\nStart,")
            .replace("\n2,", "\nEnd,");
    assertEquals(
        10 * (mass(22) - mass(20)),
        run(Job.predict(change(trees))).value("change.csv", PER_HA, "mean"),
        1e-6);
    Config series = byBrown(trees).with("predict.every_visit", true);
    assertEquals(
        List.of("Start", "End"),
        run(Job.predict(series)).table("series.csv").text("visit").stream().distinct().toList());
    Job swapped =
        Job.predict(
            byBrown(trees).with("predict.trees.visit", "Start").with("predict.since", "End"));
    refused(swapped, "Swap the two visits");
  }

  @Test
  void pilotLongAgoDoesNotExcuseAClearedPlot() throws IOException {
    Config config =
        byBrown(
                "year,plot,tree,d,area\n"
                    + "2010,3,1,20,0.1\n"
                    + "2015,1,1,20,0.1\n"
                    + "2015,2,1,20,0.1\n"
                    + "2015,3,1,20,0.1\n"
                    + "2020,1,1,22,0.1\n"
                    + "2020,2,1,22,0.1\n")
            .with("predict.trees.visit", "2020")
            .with("predict.plots.file", sheet("plot\n1\n2\n3\n").toString());
    assertEquals(
        20 * mass(22) / 3, run(Job.predict(config)).value("totals.csv", PER_HA, "mean"), 1e-6);
  }

  /** Two plots that joined late have their "Middle" after the others' "End". */
  @Test
  void namedVisitsAreOrderedWithinEachPlot() throws IOException {
    String trees =
        "census,year,plot,tree,d,area\n"
            + "Start,2010,1,1,18,0.1\n"
            + "Middle,2013,1,1,20,0.1\n"
            + "End,2016,1,1,22,0.1\n"
            + "Start,2014,2,1,20,0.1\n"
            + "Middle,2017,2,1,22,0.1\n"
            + "Start,2014,3,1,20,0.1\n"
            + "Middle,2017,3,1,22,0.1\n";
    assertEquals(
        10 * (mass(22) - mass(20)),
        run(Job.predict(change(trees))).value("change.csv", PER_HA, "mean"),
        1e-6);
  }

  @Test
  void datesThatCanBeReadInTwoOrdersDoNotOrderNamedVisits() throws IOException {
    String trees =
        dated("03/11/2020", "10/02/2020", "03/11/2020", "10/02/2020")
            .replace("\n1,", "\nStart,")
            .replace("\n2,", "\nEnd,");
    Job job = Job.predict(change(trees));
    refused(job, "cannot tell the order");
  }

  @Test
  void plotsThatAreClearedWhileOthersArePlantedDoNotTakeTurns() throws IOException {
    String trees =
        IntStream.range(0, 9)
            .mapToObj(i -> (i < 4 ? "2015," + i : "2020," + (i - 1)) + ",1,22,0.1")
            .collect(Collectors.joining("\n", "year,plot,tree,d,area\n", "\n"));
    Config config =
        byBrown(trees)
            .with("predict.trees.visit", "2020")
            .with("predict.plots.file", sheet("plot\n0\n1\n2\n3\n4\n5\n6\n7\n").toString());
    assertEquals(
        50 * mass(22) / 8, run(Job.predict(config)).value("totals.csv", PER_HA, "mean"), 1e-6);
  }

  @Test
  void namedVisitsInSwappedFilesAreRefused() throws IOException {
    String header = "visit,date,plot,tree,d,area\n";
    Job job =
        Job.predict(
            byBrown(header + "baseline,2015-06-01,1,1,20,0.1\n")
                .with(
                    "predict.earlier.file",
                    sheet(header + "endline,2020-06-01,1,1,22,0.1\n").toString()));
    refused(job, "Swap the two visits");
  }
}
