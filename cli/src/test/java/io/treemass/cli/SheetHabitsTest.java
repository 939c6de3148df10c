package io.treemass.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.treemass.tables.TreeTable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * One invented inventory of four plots, written in many ways, gives its clean total or a question.
 */
class SheetHabitsTest {
  private static final String HEADER = "plot,tree,species,d";

  @TempDir Path folder;

  private static double diameter(int tree) {
    return 20 + tree;
  }

  /** Writes each of 24 trees, six to a plot, as some lines. */
  private Outcome run(String header, IntFunction<String> lines, String... flags)
      throws IOException {
    Path sheet =
        Files.writeString(
            folder.resolve("trees.csv"),
            header
                + "\n"
                + IntStream.range(0, 24).mapToObj(lines).collect(Collectors.joining("\n")));
    return Outcome.of(
        Stream.concat(
                Stream.of(
                    "predict",
                    "--model",
                    "zell-beech-d",
                    "--trees",
                    sheet,
                    "--area",
                    0.02,
                    "--draws",
                    10,
                    "--no-report",
                    "--out",
                    folder.resolve("out")),
                Stream.of(flags))
            .toArray());
  }

  private static String line(Object plot, int tree) {
    return plot + "," + tree + ",Fagus sylvatica," + diameter(tree);
  }

  private static String line(int tree) {
    return line(1 + tree / 6, tree);
  }

  private double mean() {
    return TreeTable.read(folder.resolve("out/totals.csv")).numbers("mean")[1];
  }

  private void assertClean(Outcome outcome) throws IOException {
    outcome.expect(0);
    double found = mean();
    run(HEADER, SheetHabitsTest::line).expect(0);
    assertEquals(mean(), found, 1e-9);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "%d Ergebnis,,,31",
        "Plot %d average,,,31",
        "%d,Mittelwert,,31",
        "%d,Ø,,31",
        "%d,,Mean,31",
        "%d,,Média da parcela,31"
      })
  void subtotalsAreNoTrees(String summary) throws IOException {
    assertClean(
        run(HEADER, i -> line(i) + (i % 6 == 5 ? "\n" + summary.formatted(1 + i / 6) : "")));
  }

  @ParameterizedTest
  @ValueSource(strings = {"```", "-----", "=====,,,", "———"})
  void ruleUnderTheTableIsNoEmptyPlot(String rule) throws IOException {
    assertClean(run(HEADER, i -> line(i) + (i == 23 ? "\n" + rule : "")));
  }

  @Test
  void treesThatOverfillTinyPlotsAreImpossible() throws IOException {
    run(HEADER, SheetHabitsTest::line).expect(0);
    Outcome.of(
            "predict",
            "--trees",
            folder.resolve("trees.csv"),
            "--area",
            "1m2",
            "--column",
            "d=d:cm",
            "--draws",
            10,
            "--no-report",
            "--out",
            folder.resolve("tiny"))
        .expect(3, "basal area");
  }

  @Test
  void taxusMediaIsATree() throws IOException {
    assertClean(run("plot,species,d", i -> 1 + i / 6 + ",Taxus media," + diameter(i)));
  }

  @Test
  void plotsKeepTheirIdentity() throws IOException {
    run(HEADER, i -> line(i % 6 == 0 ? 1 + i / 6 : "", i)).expect(2, "only on the first row");
    run(HEADER, i -> line(i == 3 ? "01" : 1 + i / 6, i)).expect(2, "look like one plot");
    IntFunction<String> twoSites = i -> line(1 + i / 6 % 2, i) + (i < 12 ? ",upper" : ",lower");
    run(HEADER + ",Lage", twoSites).expect(2, "--column site=Lage");
    assertClean(run(HEADER + ",Lage", twoSites, "--column", "site=Lage"));
    assertClean(run(HEADER + ",notes", i -> line(i) + (i == 23 ? ",\n5,,,,inaccessible" : ",")));
  }

  @ParameterizedTest
  @CsvSource({"date, 2022-03-01, 2022-11-20", "date, 11/15/15, 04/03/22", "year, 98, 8"})
  void latestVisitIsFound(String header, String before, String now) throws IOException {
    IntFunction<String> both =
        i ->
            (1 + i / 6)
                + ","
                + (diameter(i) - 1)
                + ","
                + before
                + "\n"
                + (1 + i / 6)
                + ","
                + diameter(i)
                + ","
                + now;
    run("plot,d," + header, both).expect(2, "several visits");
    assertClean(run("plot,d," + header, both, "--visit", "latest"));
  }

  @Test
  void yearDoesNotCutACensus() throws IOException {
    run(
            HEADER + ",date",
            i -> line(i) + (i % 2 == 0 ? ",2021-12-30" : ",2022-01-03"),
            "--visit",
            "2022")
        .expect(2, "turn of the year");
  }

  @ParameterizedTest
  @CsvSource({
    "status_2022, alive, dead",
    "Tree class, live, dead",
    "Vivo/Muerto, V, M",
    "Totholz, '', x",
    "Bemerkung, '', Dürrständer",
    "remarks, '', stump"
  })
  void deadTreesAreLeftOut(String header, String living, String dead) throws IOException {
    assertClean(
        run(
            HEADER + "," + header,
            i ->
                line(i)
                    + ","
                    + living
                    + (i % 6 == 0 ? "\n1,9" + i + ",Fagus sylvatica,40," + dead : "")));
  }

  @Test
  void deadAmongOtherWordsIsAQuestion() throws IOException {
    IntFunction<String> crowns =
        i -> line(i) + ",codominant" + (i == 0 ? "\n1,99,Fagus sylvatica,40,dead" : "");
    run(HEADER + ",crown", crowns).expect(2, "says 'dead'");
    assertClean(run(HEADER + ",crown", crowns, "--where", "`crown` != 'dead'"));
  }

  @Test
  void unitsAndRivalsAreNotOverlooked() throws IOException {
    assertClean(
        run(
            "plot,tree,species,DBH",
            i ->
                1
                    + i / 6
                    + ","
                    + i
                    + ",Fagus sylvatica,"
                    + diameter(i) / 2.54
                    + (i == 23 ? "\nNote: DBH in inches" : "")));
    run(HEADER + ",dbh_2022", i -> line(i) + ",33").expect(2, "could each be the diameter");
  }
}
