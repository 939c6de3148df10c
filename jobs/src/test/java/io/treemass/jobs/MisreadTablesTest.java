package io.treemass.jobs;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.treemass.tables.Problem;
import io.treemass.tables.ProblemCode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Invented tables with the habits that real ones were misread for. The totals were worked out by
 * hand from 0.1527 d^2.4511.
 */
class MisreadTablesTest extends AnsweringRuns {
  private static Path table(String name) {
    return INVENTED.resolve("tables").resolve(name);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          cells-with-several-values/stems.csv | | | agb | 165.7
          cells-with-several-values/classes.csv | | | agb | 4678
          diameter-in-metres/trees.csv | | d=diameter:m | agb | 5145
          further-stems-silent/trees.csv | | | agb | 1950
          further-stems-silent/trees.csv | column d=TreeGirth1 | | agb | 1950
          m-is-moribund/trees.csv | | | agb | 8846
          nested-areas/radius.csv | | | agb_per_ha | 64.25
          nested-areas/radius.csv | area 0.0154 | | agb_per_ha | 64.25
          nested-areas/subplot-area.csv | | | agb_per_ha | 64.21
          nested-areas/factor.csv | | | agb_per_ha | 64.25
          prism-plots/trees.csv | | | agb_per_ha | 158.5
          sites-header-plural/trees.csv | area 0.0314 | | agb_per_ha | 51.74
          stand-area-taken-for-plot-area/trees.csv | | area=areaparc:m2 | agb_per_ha | 100.4
          status-codes-with-a-remark/trees.csv | | living=blank,resprouting | agb | 4546
          status-header-not-seen/prefixed.csv | | living=A,AU --codes | agb | 5706
          status-header-not-seen/legend.csv | | living=L --codes | agb | 5706
          status-header-not-seen/statid.csv | | living=1 --codes | agb | 5706
          status-header-not-seen/lv_d.csv | | | agb | 5706
          status-header-not-seen/veget.csv | column girth=C13:m | living=0 --codes | agb | 6900
          visit-question-loops/measurement.csv | visit latest | | agb | 1114
          visit-question-loops/no-plot.csv | | | agb | 13339
          """)
  void tableGivesItsTotalAfterAtMostOneAnswer(
      String name, String option, String answer, String quantity, double expected) {
    Invocation call =
        predicting(table(name), option == null ? new String[0] : option.split(" ", -1));
    Run run = answer == null ? run(call) : run(call, answer);
    // The totals are given to four digits, and that of veget.csv to two.
    assertEquals(
        expected, run.total(quantity, "mean"), name.contains("veget") ? 50 : 5e-4 * expected);
  }

  @ParameterizedTest
  @ValueSource(strings = {"scientific", "cientifico", "sp_name", "kobo", "arena"})
  void latinNamesAreFoundUnderAnyHeader(String name) throws IOException {
    Path file = table("species-header-not-seen/" + name + ".csv");
    double plain =
        run(Job.predict(
                standing(
                    sheet(
                        Files.readString(table("species-header-not-seen/kobo.csv"))
                            .replace("tree/species", "species")))))
            .sum();
    assertEquals(plain, run(Job.predict(standing(file))).sum());
    String opaque = Files.readString(file).replaceFirst("(?m),[^,]*,dbh_cm$", ",c3,dbh_cm");
    assertEquals(plain, run(Job.predict(standing(sheet(opaque)))).sum());
  }

  @Test
  void oneGiantDoesNotVouchForMillimetres() {
    Invocation call = predicting(table("forestgeo-centimetres/full.csv"), "area", "0.04");
    assertEquals(ProblemCode.LAYOUT_UNIT, Inspection.of(call).questions().get(0).code());
    assertEquals(215, run(call.with("column", "d=DBH:cm")).table("trees.csv").numbers("d_used")[0]);
  }

  @Test
  void whatIsImpossibleIsNotTrustedWhateverWasStated() {
    untrusted(
        predicting(table("diameter-in-metres/trees.csv"), "column", "d=diameter:in").job(),
        "far too tall");
    untrusted(
        predicting(table("stand-area-taken-for-plot-area/trees.csv"), "column", "area=area:ha")
            .job(),
        "basal area");
  }

  @Test
  void slenderPlantationPasses() throws IOException {
    Run run = run(predicting("dbh,height / 13,22 / 14,23.5 / 15,24 / 16,25 / 17.5,26"));
    assertClose(mass(13, 14, 15, 16, 17.5), run.sum());
  }

  @Test
  void readingThatHardlyMovesTheTotalIsOnlyNoted() throws IOException {
    Run run = run(predicting("dbh,k / 40,0 / 50,0 / 45,0 / 6,5 / 5,0"));
    assertClose(mass(40, 50, 45, 6, 5), run.sum());
    run.assertInSummary("more than 2 %");
  }

  @Test
  void choicesSayWhatTheyGive() throws IOException {
    Problem question =
        Inspection.of(predicting("dbh,k / 30,0 / 30,0 / 30,0 / 30,5")).questions().get(0);
    assertEquals(
        "Only '0' in 'k' is living: a total about 25 % lower", question.choices().get(0).label());
  }

  @Test
  void allUnreadableCellsAreNamedAtOnce() throws IOException {
    Invocation call = predicting("plot,dbh / 1,20 / 1,lost / 1,30 / 1,no tag / 1,lost");
    assertClose(mass(20, 30), run(call, "--missing lost --missing \"no tag\"").sum());
  }

  @Test
  void latestVisitIsOneRoundOfPlotsThatAreMeasuredTwiceAYear() throws IOException {
    Invocation call =
        predicting(
            "id,plot,date,dbh / 1,A,2018-04-01,10 / 2,A,2018-04-01,11 / 3,A,2020-04-01,14 /"
                + " 4,A,2020-04-01,15 / 5,A,2020-10-01,16 / 6,A,2020-10-01,17",
            "visit",
            "latest");
    assertClose(mass(16, 17), run(call).sum());
  }

  @Test
  void furtherSiteIsAddedToThoseThatWereFound() throws IOException {
    Invocation call =
        predicting(
            "site,transect,plot,dbh / N,1,1,20 / N,2,1,20 / S,1,1,20 / S,2,1,20", "area", "0.01");
    assertClose(mass(20) / 10, run(call, "site=site+transect").total("agb_per_ha", "mean"));
  }

  @Test
  void worldPriorAsksAboutHeightsUnderAnUnknownHeader() throws IOException {
    String rows = "\n12,10\n18,14.5\n25,17\n31,21\n40,23.5\n52,28\n";
    Invocation call =
        Invocation.of(Command.PREDICT).with("trees", sheet("dbh,c2" + rows).toString());
    assertEquals(run(Job.predict(standing(sheet("dbh,h" + rows)))).sum(), run(call, "h=c2").sum());
  }

  @Test
  void savedLayoutAnswersTheNextTable() throws IOException {
    String header = "plot,Stamm,STATID / ";
    Run first =
        run(
            predicting(
                header + "1,200,1 / 1,300,2 / 2,250,1 / 2,280,1",
                "column",
                "d=Stamm:mm",
                "area",
                "400m2",
                "save-layout",
                "true"),
            "living=1 --codes");
    String layout = first.folder().resolve("layout.json").toString();
    Run next = run(predicting(header + "1,210,1 / 1,300,2 / 2,260,2 / 2,290,1", "layout", layout));
    assertClose(mass(21, 29) / 2 / 0.04 / 1000, next.total("agb_per_ha", "mean"));
    // A code that the layout has not met is asked about.
    assertEquals(
        ProblemCode.STATUS_CODES,
        Inspection.of(predicting(header + "1,210,1 / 1,300,7", "layout", layout))
            .questions()
            .get(0)
            .code());
  }

  @Test
  void reportExplainsEveryColumn() throws IOException {
    String report =
        runWithReport(predicting("dbh,crew,crown width / 20,A,3 / 30,A,4").job())
            .text("report.html");
    assertTrue(
        report.contains("It has the same value in every row.") && report.contains("crown width"),
        report);
  }
}
