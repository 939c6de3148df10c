package io.treemass.tables;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class StandingTreesTest {
  @TempDir Path folder;

  private TreeTable read(String rows) {
    return Samples.source(folder, rows.replace(" / ", "\n").replace('+', ',')).read();
  }

  private TreeTable standing(String rows) {
    return StandingTrees.of(read(rows), List.of(), false);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "status | Live | Standing dead",
        "Status | A | D",
        "Zustand | lebend | abgestorben",
        "état | vivant | mort",
        "estado | vivo | muerto",
        "situação | viva | cortada",
        "morta | FALSE | TRUE",
        "alive | 1 | 0",
        "dead | | x",
        "plantStatus | \"Live+ broken bole\" | \"Lost+ presumed dead\"",
        "obs | copa morta | morta",
        "species | Inga alba | Morta",
        "tree_status | alive dead top | snag"
      })
  void deadTreesAreLeftOutInAnyLanguage(String header, String living, String dead) {
    TreeTable trees =
        standing(
            "plot,dbh,"
                + header
                + " / 1,20,"
                + Objects.toString(living, "")
                + " / 2,30,"
                + dead
                + " / 2,40,"
                + dead);
    assertArrayEquals(new double[] {20}, trees.numbers("d"));
    assertEquals(3, trees.surveyed().size());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "dbh,status / 20,1 / 30,2 | --where", "dbh,status / 20,D / 30,C | --where",
            "dbh,status / 20,alive / 30,leaning | leaning",
        "plot,block,dbh / 1,a,20 / 1,b,30 | --column site=block",
            "plot,dbh,n / 1,20,4 / 1,30,2 | --column count=n",
            "dbh,count / 20,2.5 | --column per_ha=count",
        "dbh,count / 20,2 / 30, | blank", "plot,censo,dbh / 1,1,20 / 1,2,22 | --visit 2",
            "plot,date,dbh / 1,2010-03-01,20 / 1,2015-04-02,22 | --visit 2015",
        "plot,tree,t,dbh / 1,1,a,20 / 1,2,a,40 / 1,1,b,22 / 1,2,b,41 | --visit b"
      })
  void doubtIsAQuestion(String rows, String flag) {
    Samples.assertRefused(() -> standing(rows), flag);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "plot,year,dbh / 1,2010,20 / 2,2011,30",
        "plot,date,dbh / 1,2010-12-30,20 / 1,2011-01-03,30",
        "plot,tree,stem_no,dbh / 1,1,1,20 / 1,1,2,21",
        "n,dbh / 1,20 / 2,30",
        "dbh,status / 20,dominant / 30,suppressed"
      })
  void oneVisitOfLivingTreesPasses(String rows) {
    assertEquals(2, standing(rows).size());
  }

  @Test
  void eachPlotHasItsOwnLatestVisit() {
    TreeTable panels =
        read("plot,year,dbh / 1,2005,10 / 1,2010,11 / 1,2015,12 / 2,2006,20 / 2,2012,21");
    assertArrayEquals(new double[] {12, 21}, Visits.choose(panels, Visits.LATEST).numbers("d"));
    assertArrayEquals(new double[] {11, 20}, Visits.choose(panels, Visits.PREVIOUS).numbers("d"));
    Samples.assertRefused(() -> Visits.choose(panels, "2011"), "--visit 2005", "--visit 2006");
  }

  @Test
  void plotOfOnlyMissingTreesIsUnknownAndSnagsLendNoHeights() {
    TreeTable trees = standing("plot,dbh,h,status / 1,20,18,alive / 1,30,4,dead / 2,,,missing");
    assertArrayEquals(new double[] {18, Double.NaN}, trees.surveyed().numbers("h"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "individualID,eventID,plotID,plantStatus,stemDiameter,height /"
            + " a,vst_X_2015,X_1,Live,25.4,20 / b,vst_X_2015,X_1,No longer qualifies,9,5",
        "Plot Code,Census No,TreeID,D1,D4,F1 / X_1,1,7,=240,=254,=\"ac\" / X_1,1,8,=0,=0,=0",
        "treeID,sp,quadrat,dbh,status / 1,ab,X_1,254,A / 2,ab,X_1,,P",
        "PLOT,SPCD,STATUSCD,DIA / X_1,12,1,10 / X_1,12,2,30"
      })
  void knownLayoutsHaveTheirUnitsAndCodes(String rows) {
    TreeTable trees = standing(rows);
    assertArrayEquals(new double[] {25.4}, trees.numbers("d"));
    assertEquals(List.of("X_1"), trees.text("plot"));
  }

  @Test
  void layoutNeedsNoCodeAndItsUnitIsChecked() throws IOException {
    Path layout =
        Files.writeString(
            folder.resolve("own.properties"),
            "name = ours\ngirth = U:mm\nstatus = K\nliving = 7\ndead = 9\n");
    TreeTable rows = Samples.source(folder, "U,K\n314,7\n500,9\n").withLayout(layout).read();
    assertArrayEquals(
        new double[] {31.4 / Math.PI}, StandingTrees.of(rows, List.of(), false).numbers("d"));
    Samples.assertRefused(
        () -> read("treeID,sp,quadrat,dbh,status / 1,ab,1,1.2,A / 2,ab,1,54,A").numbers("d"),
        "--column d=dbh:cm");
  }

  @Test
  void speciesListNamesCodes() throws IOException {
    Path list =
        Files.writeString(
            folder.resolve("list.csv"), "sp,Genus,Species\n012,Abies,balsamea\n97,Picea,rubens\n");
    TreeTable trees = SpeciesList.apply(read("sp,dbh / 12,20 / 5,30"), list);
    assertEquals(List.of("Abies balsamea", "5"), trees.text("species"));
    assertTrue(trees.notices().get(0).is(NoticeCode.CODES_NOT_LISTED));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Circ",
        "circ_cm",
        "Girth at 1.3 m",
        "perimetro normal",
        "Circumference at breast height (cm)",
        "CAP1"
      })
  void girthIsNeverADiameter(String header) {
    assertEquals(
        20,
        Samples.source(folder, header + ",x\n62.83185,1\n")
            .withColumn("d", new ColumnChoice(header, null))
            .read()
            .numbers("d")[0],
        1e-5);
  }

  @Test
  void titleMayStateUnits() {
    TreeTable trees = read("DBH in mm; heights in dm / plot,dbh,height / 1,200,180");
    assertArrayEquals(
        new double[] {20, 18}, new double[] {trees.numbers("d")[0], trees.numbers("h")[0]});
  }
}
