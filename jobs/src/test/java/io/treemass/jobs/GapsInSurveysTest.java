package io.treemass.jobs;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.treemass.model.Execution;
import io.treemass.tables.NoticeCode;
import java.io.IOException;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Plots, stems and dates that a survey lacks at one of its visits. */
class GapsInSurveysTest extends MonitoredForests {
  private static final String[] NAMES = {"Start", "Midterm", "Endline"};

  /**
   * Five plots of one tree, which grows from 20 to 24 cm. Takes what becomes of the last plot's
   * rows.
   */
  private static String survey(UnaryOperator<String> ofLastPlot) {
    return IntStream.range(0, 15)
        .mapToObj(
            i -> {
              String row =
                  NAMES[i % 3]
                      + ","
                      + (2010 + 5 * (i % 3))
                      + "-06-01,"
                      + i / 3
                      + ",1,"
                      + (20 + 2 * (i % 3))
                      + ",0.1\n";
              return i < 12 ? row : ofLastPlot.apply(row);
            })
        .collect(Collectors.joining("", "visit,date,plot,tree,d,area\n", ""));
  }

  private Config listed(String trees, String visit) throws IOException {
    return byBrown(trees)
        .with("predict.trees.visit", visit)
        .with("predict.plots.file", sheet("plot\n0\n1\n2\n3\n4\n").toString());
  }

  private static void assertLacks(Config config, NoticeCode code) {
    assertEquals(
        List.of(),
        Job.predict(config).withoutReport().run(Execution.withSeed(1)).notices().stream()
            .filter(notice -> notice.is(code))
            .toList());
  }

  private static String withStatus(String trees) {
    return trees.replace("area\n", "area,status\n").replace("0.1\n", "0.1,alive\n");
  }

  @Test
  void oldPlotThatIsNotInTheStockIsNotNamed() throws IOException {
    String trees =
        withStatus(survey(row -> row.startsWith("Endline") ? "" : row))
            .replace(",4,1,22,0.1,alive", ",4,1,,0.1,not sampled");
    assertLacks(byBrown(trees).with("predict.trees.visit", "latest"), NoticeCode.OLD_VISITS);
  }

  @Test
  void listedPlotIsSkippedIfItsTreesStandOnAndClearedIfTheyDoNot() throws IOException {
    String skipped = survey(row -> row.startsWith("Midterm") ? "" : row);
    assertEquals(
        10 * mass(22),
        run(Job.predict(listed(skipped, "Midterm")), "left out as not measured")
            .value("totals.csv", PER_HA, "mean"),
        1e-6);
    String felled = withStatus(skipped).replace(",4,1,24,0.1,alive", ",4,1,24,0.1,cut");
    for (String cleared :
        List.of(
            skipped.replace(",4,1,24,", ",4,2,24,"),
            skipped.replace(",4,1,24,", ",4,1,16,"),
            felled)) {
      assertEquals(
          8 * mass(22),
          run(Job.predict(listed(cleared, "Midterm")), "count as empty")
              .value("totals.csv", PER_HA, "mean"),
          1e-6);
    }
  }

  @Test
  void plotThatMissedTheLastRoundIsNamed() throws IOException {
    run(
        Job.predict(listed(survey(row -> row.startsWith("Endline") ? "" : row), "latest")),
        "the plots 4 have no rows from the last round");
    String yearly =
        survey(row -> row.startsWith("Endline") ? "" : row)
            .replace("2010", "2018")
            .replace("2015", "2019")
            .replaceAll("(?m)^\\w+,", "");
    run(Job.predict(listed(yearly, "latest")), "the plots 4 have no rows from the last round");
  }

  @Test
  void oneMistypedDateNeitherHidesTheOrderNorExcusesASwap() throws IOException {
    String trees = survey(row -> row.replace("2020", "2002"));
    assertEquals(
        10 * (mass(24) - mass(22)),
        run(
                Job.predict(listed(trees, "latest").with("predict.since", "previous")),
                "1 plot (4) are missing or implausible")
            .value("change.csv", PER_HA, "mean"),
        1e-6);
    refused(
        Job.predict(listed(trees, "Start").with("predict.since", "Endline")),
        "Swap the two visits");
  }

  @Test
  void swappedVisitsOfDifferentPlotsAreRefused() throws IOException {
    String trees = survey(row -> row).replace("2020-06-01,", "2020-06-01,1");
    refused(
        Job.predict(
            byBrown(trees).with("predict.trees.visit", "Start").with("predict.since", "Endline")),
        "Swap the two visits");
    refused(
        Job.predict(byBrown(trees).with("predict.trees.visit", "latest")), "cannot tell the order");
  }

  @Test
  void answerSaysThatAPlotWithoutSizesIsLeftOut() throws IOException {
    String trees =
        "plot,tree,species,d,area\n"
            + "1,1,Inga edulis,20,0.1\n"
            + "2,1,Inga edulis,20,0.1\n"
            + "3,1,Inga edulis,,0.1\n";
    run(Job.predict(byBrown(trees)))
        .assertInSummary("has no prediction, so its plot is left out of the sample");
  }

  /** One of 20 equal trees is a twentieth of the present stock. */
  @Test
  void answerNamesTheEarlierStemsWithoutAPrediction() throws IOException {
    String trees =
        IntStream.range(0, 40)
            .mapToObj(
                i ->
                    (i < 20 ? "2015," : "2020,")
                        + i % 2
                        + ",Inga edulis,"
                        + (i == 0 ? "" : "20")
                        + ",0.1")
            .collect(Collectors.joining("\n", "year,plot,species,d,area\n", "\n"));
    run(Job.predict(change(trees)))
        .assertInSummary(
            "At the earlier visit, 1 of the 20 living stems (5 %) has no prediction, and could add"
                + " about 5 %");
  }

  @Test
  void namedModelSaysThatItWeighsFernsAsTrees() throws IOException {
    String trees = "plot,species,d,area\n1,Inga edulis,20,0.1\n2,Cyathea arborea,20,0.1\n";
    run(Job.predict(byBrown(trees)), "tree ferns are weighed as trees, and make 50 %");
    Config bamboo =
        byBrown(trees.replaceAll("\\w+ \\w+,20", "Bambusa oldhamii,6"))
            .with("predict.models.agb", "castaneda-2005-bamboo");
    assertLacks(bamboo, NoticeCode.NOT_WOODY);
  }

  @Test
  void standsInTheListOfPlotsAreOfferedAsStrata() throws IOException {
    Config config =
        listed(survey(row -> row), "Start")
            .with(
                "predict.plots.file",
                sheet("plot,Stand\n0,Ridge\n1,Ridge\n2,Ridge\n3,Valley\n4,Valley\n").toString());
    run(Job.predict(config), "seems to part the plots into stands");
  }

  @Test
  void completePanelsHaveMissedNoRound() throws IOException {
    String trees =
        IntStream.range(0, 32)
            .mapToObj(
                i ->
                    (2013 + i / 8 + 4 * (i % 2))
                        + "-0"
                        + (5 + i / 2 % 4)
                        + "-15,"
                        + i / 2
                        + ",1,20,0.1")
            .collect(Collectors.joining("\n", "date,plot,tree,d,area\n", "\n"));
    assertLacks(byBrown(trees).with("predict.trees.visit", "latest"), NoticeCode.OLD_VISITS);
  }

  @Test
  void stratumWithoutRowsIsZeroIfClearedAndNamedIfSkipped() throws IOException {
    String list =
        sheet("plot,stratum,stratum_area\n0,a,100\n1,a,100\n2,a,100\n3,a,100\n4,b,300\n")
            .toString();
    Config cleared =
        listed(survey(row -> row.startsWith("Start") ? row : ""), "Midterm")
            .with("predict.plots.file", list);
    assertEquals(
        10 * mass(22) / 4, run(Job.predict(cleared)).value("totals.csv", PER_HA, "mean"), 1e-6);
    Config unlisted =
        change("year,stratum,plot,d,area\n2010,a,1,20,0.1\n2010,b,2,30,0.1\n2015,a,1,22,0.1\n")
            .with("predict.trees.visit", "2015")
            .with("predict.stratum_areas.a", 100)
            .with("predict.stratum_areas.b", 300)
            .with("predict.absent_plots", "empty");
    assertEquals(
        10 * mass(22) / 4, run(Job.predict(unlisted)).value("totals.csv", PER_HA, "mean"), 1e-6);
    Config skipped =
        listed(survey(row -> row.startsWith("Midterm") ? "" : row), "Midterm")
            .with("predict.plots.file", list);
    run(
        Job.predict(skipped),
        "The strata b have no measured plot at this visit, so the result lacks their 300 ha");
    assertLacks(
        skipped.with("predict.trees.where", "stratum == 'a'"), NoticeCode.STRATA_NOT_MEASURED);
  }
}
