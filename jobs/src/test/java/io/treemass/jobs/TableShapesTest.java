package io.treemass.jobs;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.treemass.tables.TableSource;
import io.treemass.tables.TreeTable;
import java.io.IOException;
import java.util.List;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each shape of an inventory gives what its stems give, one to a row. */
class TableShapesTest extends AnsweringRuns {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "plot,dbh,dbh2,dbh3 / 1,30,12,9 / 1,20,, / 2,25,0,0 / 2,40,18,",
        "plot,DAP 1 (cm),DAP 2 (cm),DAP 3 (cm) / 1,30,12,9 / 1,20,, / 2,25,NA,NA / 2,40,18,",
        "plot,dbh3,dbh2,dbh1 / 1,9,12,30 / 1,,,20 / 2,,,25 / 2,,18,40",
        "plot,dbh_a,dbh_b,dbh_c / 1,30,12,9 / 1,20,, / 2,25,, / 2,40,18,",
        "plot,tree/dbh_cm / 1,30+12+9 / 1,20 / 2,25 / 2,40 + 18"
      })
  void furtherStemsCountAndKeepTheirRow(String rows) throws IOException {
    Run run = run(predicting(rows));
    assertClose(mass(30, 12, 9, 20, 25, 40, 18), run.sum());
    assertArrayEquals(new double[] {1, 1, 1, 2, 3, 4, 4}, run.table("trees.csv").numbers("row"));
  }

  @Test
  void stemsUnderUnknownHeadersAreAskedAbout() throws IOException {
    assertClose(
        mass(30, 22, 19, 20, 25, 40, 18),
        run(predicting("dbh,c2,c3 / 30,22,19 / 20,, / 25,, / 40,18,"), "further_stems=c2+c3")
            .sum());
  }

  @Test
  void furtherStemDoesNotTakeItsTreesHeight() throws IOException {
    TreeTable stems =
        TableSource.of(sheet("dbh,dbh2,h\n30,8,25\n20,,18\n22,,19\n")).asInventory().read();
    assertArrayEquals(new double[] {25, Double.NaN, 18, 19}, stems.numbers("h"));
  }

  @Test
  void twoNumbersMayBeStemsOrReadings() throws IOException {
    for (String rows : List.of("plot,dbh / 1,30/34 / 1,22/20", "dbh1,dbh2 / 30,34 / 22,20")) {
      assertClose(mass(32, 21), run(predicting(rows), "--several mean").sum());
      assertClose(mass(30, 34, 20, 22), run(predicting(rows), "--several stems").sum());
    }
  }

  @Test
  void columnForEachYearGivesTheChangeAndItsFlows() throws IOException {
    String wide =
        "plot,dbh_2010,dbh_2015,status_2010,status_2015 / 1,20,22,alive,alive / 1,30,30,alive,dead"
            + " / 2,,11,,alive / 2,25,28,alive,alive";
    Run run = run(predicting(wide, "area", "0.1", "visit", "2015", "since", "2010"));
    assertClose(
        mass(22, 11, 28) - mass(20, 30, 25), run.value("change.csv", "quantity == 'agb'", "mean"));
    assertClose(
        -mass(30), run.value("flows.csv", "flow == 'mortality' and quantity == 'agb'", "mean"));
    // A tree that died later counts in the year whose column is chosen.
    assertClose(mass(20, 30, 25), run(predicting(wide, "column", "d=dbh_2010")).sum());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "species,10-20,20-30,30+ / Fagus sylvatica,2,,1 / Fagus sylvatica,0,1,0",
        "dbh,count / 10-20,2 / 20 - 30,1 / >30,1"
      })
  void classesGiveTheirMiddles(String rows) throws IOException {
    Run run = run(predicting(rows));
    assertClose(mass(15, 15, 25, 35), run.sum());
    run.assertSaid("middle of its class");
  }

  @Test
  void thinTreesAreCountedOnTheirOwnArea() throws IOException {
    double expected = (mass(12, 19.9) / 0.01 + mass(20, 35) / 0.05) / 2 / 1000;
    assertClose(
        expected,
        run(predicting(
                "plot,dbh / 1,12 / 1,20 / 2,19.9 / 2,35", "area", "0.05", "area-under", "20=100m2"))
            .total("agb_per_ha", "mean"));
    refused(
        predicting("plot,dbh / 1,12", "area", "0.05", "area-under", "20=100").job(),
        "cannot be larger");
  }

  @Test
  void areaThatGoesBySizeIsAskedAboutUnderAnyHeader() throws IOException {
    Invocation call =
        predicting(
            "plot,dbh,q / 1,12,100 / 1,14,100 / 1,31,500 / 2,11,100 / 2,35,500 / 2,42,500",
            "area",
            "0.05");
    assertClose(
        (mass(12, 14, 11) / 0.01 + mass(31, 35, 42) / 0.05) / 2000,
        run(call, "area=q:m2").total("agb_per_ha", "mean"));
  }

  @Test
  void radiusOfCrownsIsNoArea() throws IOException {
    assertEquals(
        1,
        run(predicting("plot,dbh,radius / 1,20,2.1 / 1,30,3.3 / 2,25,2.6 / 2,35,4"))
            .table("totals.csv")
            .size());
  }

  @Test
  void plotIsTheMeanOfItsSubplots() throws IOException {
    Invocation call =
        predicting("plot,subplot,radius,dbh / 1,a,10,30 / 1,b,10,20 / 1,b,10,35 / 2,a,10,25");
    double circle = Math.PI / 100;
    assertClose(
        (mass(30, 20, 35) / 2 + mass(25)) / 2 / circle / 1000,
        run(call, "subplot=subplot").total("agb_per_ha", "mean"));
    assertClose(
        mass(30, 20, 35, 25) / 3 / circle / 1000,
        run(call, "plot=plot+subplot").total("agb_per_ha", "mean"));
  }

  @Test
  void angleCountInSquareFeetHasItsEmptyPoints() throws IOException {
    Invocation call = predicting("plot,BAF,dbh (in) / 1,20,10 / 1,20,20 / 2,20,");
    // 20 ft² per acre are 4.59137 m² per ha.
    double expected =
        DoubleStream.of(25.4, 50.8).map(d -> mass(d) * 4.59137 / (Math.PI * d * d / 40_000)).sum()
            / 2
            / 1000;
    assertClose(expected, run(call, "baf=BAF:acre").total("agb_per_ha", "mean"));
  }

  @Test
  void sheetsMayBePlotsOrVisits() throws IOException {
    Invocation call = predicting(INVENTED.resolve("tables/sheets/one-each.xlsx"), "area", "0.1");
    assertClose(
        mass(20, 30, 22, 33) / 2 / 100, run(call, "plot=sheet").total("agb_per_ha", "mean"));
    Invocation visits =
        call.with("sheet", "all").with("column", "visit=sheet").with("visit", "2020");
    assertClose(mass(22, 33), run(visits).sum());
  }

  @Test
  void otherSheetsGivePlotsAndSpecies() throws IOException {
    Run run =
        run(
            predicting(INVENTED.resolve("tables/sheets/with-lists.xlsx"), "save-layout", "true"),
            "--plots-sheet plots --species-sheet names");
    double expected = (mass(20, 30) / 0.05 + mass(25) / 0.02 + 0) / 3 / 1000;
    assertClose(expected, run.total("agb_per_ha", "mean"));
    assertEquals("Fagus sylvatica", run.table("trees.csv").text("species").get(0));
    assertClose(
        expected,
        run(predicting(
                INVENTED.resolve("tables/sheets/with-lists.xlsx"),
                "layout",
                run.folder().resolve("layout.json").toString()))
            .total("agb_per_ha", "mean"));
  }
}
