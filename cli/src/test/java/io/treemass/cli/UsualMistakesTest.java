package io.treemass.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The slips that a new user makes are named, with their rows as the spreadsheet numbers them. */
class UsualMistakesTest {
  private static final String[] MASSES = {
    "31", "83", "139", "262", "347", "548", "668", "979", "1170"
  };

  @TempDir Path folder;

  private Path sheet(String name, String header, int rows, IntFunction<String> row)
      throws IOException {
    return Files.write(
        folder.resolve(name),
        Stream.concat(Stream.of(header), IntStream.range(0, rows).mapToObj(row)).toList());
  }

  private static String sizes(int tree) {
    return (10 + 4 * tree) + "," + (12 + 1.7 * tree);
  }

  private Path felled(String lastHeader, IntFunction<String> rest) throws IOException {
    return sheet(
        "felled.csv",
        "dbh_cm,height_m,agb_kg" + lastHeader,
        MASSES.length,
        i -> sizes(i) + "," + rest.apply(i));
  }

  private Outcome run(String out, Object... words) {
    return Outcome.of(
        Stream.concat(Stream.of(words), Stream.of("--no-report", "--out", folder.resolve(out)))
            .toArray());
  }

  private Outcome calibrate(Path felled, String species) {
    return run("model", "calibrate", "--trees", felled, "--species", species).expect(0);
  }

  @Test
  void tenfoldMassIsNamedFirstAndACleanSheetIsNot() throws IOException {
    assertFalse(
        calibrate(felled("", i -> MASSES[i]), "Acer campestre").err().contains("typing error"));
    String err = calibrate(felled("", i -> i == 5 ? "5480" : MASSES[i]), "Acer campestre").err();
    assertTrue(
        err.lines()
            .filter(line -> line.startsWith("Warning:"))
            .findFirst()
            .orElseThrow()
            .contains("row 7 has 5480 kg"),
        err);
    for (String file : List.of("fitted.csv", "loo.csv")) {
      List<String> lines = Files.readAllLines(folder.resolve("model").resolve(file));
      assertTrue(
          lines.get(0).endsWith(",sheet_row") && lines.get(6).matches("6,.*,7"), lines.toString());
    }
  }

  @Test
  void columnOfStandsIsOfferedAsThePlot() throws IOException {
    Path felled = felled(",Stand", i -> MASSES[i] + "," + "ABC".charAt(i % 3));
    calibrate(felled, "Acer campestre").expect(0, "--column plot=Stand");
    Outcome named =
        run(
                "named",
                "calibrate",
                "--trees",
                felled,
                "--species",
                "Acer campestre",
                "--column",
                "plot=Stand")
            .expect(0);
    assertFalse(named.err().contains("seems to name stands"), named.err());
  }

  @Test
  void areasOfStrataWithoutTheirColumnOfferIt() throws IOException {
    Path trees =
        sheet(
            "stand.csv",
            "Stand,plot,species,dbh_cm",
            40,
            i -> (i < 20 ? "Upper," : "Lower,") + i / 10 + ",Fagus sylvatica," + (12 + i));
    run(
            "sums",
            "predict",
            "--trees",
            trees,
            "--area",
            0.05,
            "--stratum-area",
            "Upper=30",
            "--stratum-area",
            "Lower=90")
        .expect(2, "no column says which stratum", "--column stratum=Stand");
  }

  @Test
  void misspeltSpeciesIsNamed() throws IOException {
    calibrate(felled("", i -> MASSES[i]), "Fraxinus excelsor")
        .expect(0, "Did you mean 'Fraxinus excelsior'?");
    calibrate(felled(",species", i -> MASSES[i] + ",Acer campestre"), "Acer rubrum")
        .expect(0, "calls its trees 'Acer campestre'");
  }

  @Test
  void coresThatWereWeighedFreshAreDoubted() throws IOException {
    for (int density : new int[] {540, 980}) {
      Path cores =
          sheet(
              "cores.csv",
              "dbh_cm,height_m,density_kg_m3",
              8,
              i -> sizes(i) + "," + (density + 7 * (i % 4)));
      Outcome outcome =
          run("cored", "calibrate", "--measured", cores, "--species", "Ulmus laevis").expect(0);
      assertEquals(
          density > 900, outcome.err().contains("times as dense as is usual"), outcome.err());
    }
  }

  @Test
  void volumeThatFillsMoreThanItsCylinderIsNamed() throws IOException {
    IntFunction<Double> cylinder =
        i -> Math.PI * Math.pow((10 + 4 * i) / 200.0, 2) * (12 + 1.7 * i);
    Path stems =
        sheet(
            "stems.csv",
            "dbh_cm,height_m,volume_m3",
            8,
            i -> sizes(i) + "," + (i == 3 ? 1.8 : 0.48) * cylinder.apply(i));
    run("stems", "calibrate", "--measured", stems, "--species", "Ulmus laevis")
        .expect(0, "row 5: stem volume");
  }

  @Test
  void comparisonKnowsAModelsOwnTreesAndMassesThatFitNoModel() throws IOException {
    Path felled = felled(",species", i -> MASSES[i] + ",Fagus sylvatica");
    calibrate(felled, "Fagus sylvatica");
    Path model = folder.resolve("model/model.json");
    run("one", "validate", "--trees", felled, "--model", model)
        .expect(0, "was made from 9 of these 9 trees");
    Outcome both =
        run("two", "validate", "--trees", felled, "--model", model, "--model", "zell-beech")
            .expect(0, "was made from 9 of these 9 trees");
    assertFalse(both.err().contains("No model fits"), both.err());
    Path pounds = felled(",species", i -> 2.2 * Double.parseDouble(MASSES[i]) + ",Fagus sylvatica");
    run("three", "validate", "--trees", pounds, "--model", model, "--model", "zell-beech")
        .expect(0, "No model fits these trees");
  }

  @Test
  void sheetOfEquationsSaysWhatUnitItsRangesHaveAndWhyOneIsLeftOut() throws IOException {
    Path trees =
        sheet(
            "trees.csv",
            "species,dbh_cm",
            20,
            i -> (i % 2 == 0 ? "Pinus sylvestris," : "Betula pendula,") + (10 + i));
    List<String> rows =
        List.of(
            "pine,Pinus,0.0004*D^2.4,0.97,40,50,450,mm,kg",
            "birch,Betula,100*D^2.45,0.97,40,5,40,cm,kg",
            "any,mixed species,0.1*D^2.42,0.96,90,5,60,cm,kg");
    Path equations =
        sheet(
            "equations.csv",
            "id,taxon,equation,r2,n,d_min,d_max,d_unit,unit",
            rows.size(),
            rows::get);
    run("sheet", "predict", "--trees", trees, "--equations", equations, "--verbose")
        .expect(
            0,
            "row 2: d_min and d_max are read in cm",
            "such as 'birch'",
            "It would agree with agb in g");
  }

  @Test
  void seedlingsOfEqualMassAreNotTakenForTheModelsOwn() throws IOException {
    IntFunction<String> mass = i -> "," + MASSES[i];
    String header = "basal_d_cm,agb_g";
    run(
            "fit",
            "fit",
            "--trees",
            sheet("a.csv", header, 9, i -> 1 + 0.4 * i + mass.apply(i)),
            "--equation",
            "a*basal_d^b")
        .expect(0);
    Outcome outcome =
        run(
                "other",
                "validate",
                "--trees",
                sheet("b.csv", header, 9, i -> 1.05 + 0.4 * i + mass.apply(i)),
                "--model",
                folder.resolve("fit/model.json"))
            .expect(0);
    assertFalse(outcome.err().contains("was made from"), outcome.err());
  }

  @Test
  void diameterOfZeroAloneWeighsNothingUnderTheWorldPrior() throws IOException {
    Path trees =
        sheet(
            "zero.csv",
            "plot,species,dbh_cm",
            6,
            i -> i / 2 + ",Picea abies," + (i < 2 ? 0 : 10 + i));
    Outcome outcome = run("zero", "predict", "--trees", trees, "--area", 0.01).expect(0);
    assertTrue(outcome.out().contains("from 6 trees in 3 plots"), outcome.out());
    assertTrue(
        Files.readAllLines(folder.resolve("zero/trees.csv")).get(1).contains(",agb,0,0,0,0,0,"));
  }

  @Test
  void recoveryWarnsWhenItAssumesTheZone() {
    run(
            "recovered",
            "recover",
            "--equation",
            "ln(AGB) = -1.62 + 2.12 ln(D)",
            "--r2",
            0.97,
            "--n",
            18,
            "--range",
            "d=5:40")
        .expect(0, "--zone tropical");
  }

  private Outcome predict(Path trees, Object... more) {
    return run(
            "stock",
            Stream.concat(
                    Stream.of("predict", "--trees", trees, "--area", 0.1, "--draws", 50),
                    Stream.of(more))
                .toArray())
        .expect(0);
  }

  private Path cruise(String header, IntFunction<String> diameter) throws IOException {
    return sheet(
        "cruise.csv",
        header,
        40,
        i -> (i < 20 ? "Ridge," : "Valley,") + i / 5 + ",red maple," + diameter.apply(i));
  }

  @Test
  void lostDecimalPointIsNamedWithoutAHeight() throws IOException {
    String header = "stratum,plot,species,dbh_cm";
    assertFalse(predict(cruise(header, i -> 12 + i + "")).err().contains("Check its diameter"));
    String err = predict(cruise(header, i -> i == 2 ? "142" : 12 + i + "")).err();
    assertTrue(err.contains("row 4: this tree of 142 cm") && err.contains("over 51 cm"), err);
  }

  @Test
  void standsAreOfferedAsStrataWhoseAreasMayBeInAcres() throws IOException {
    Path trees = cruise("Stand,plot,species,dbh_cm", i -> 12 + i + "");
    assertTrue(predict(trees).err().contains("--column stratum=Stand"));
    Function<String, String> totals =
        ridge -> {
          Outcome outcome =
              predict(
                  trees,
                  "--column",
                  "stratum=Stand",
                  "--stratum-area",
                  "Ridge=" + ridge,
                  "--stratum-area",
                  "Valley=10");
          assertFalse(outcome.err().contains("stands"), outcome.err());
          return outcome
              .out()
              .lines()
              .filter(line -> line.contains("trees hold"))
              .findFirst()
              .orElseThrow();
        };
    assertEquals(totals.apply("40.468564224"), totals.apply("100ac"));
  }

  @Test
  void unreadNamesAndOldSpellingsAreNamed() throws IOException {
    assertTrue(
        predict(cruise("stratum,plot,Common name,dbh_cm", i -> 12 + i + ""))
            .err()
            .contains("was read as the species"));
    assertTrue(
        calibrate(felled("", i -> MASSES[i]), "Fagus silvatica")
            .err()
            .contains("Did you mean 'Fagus sylvatica'?"));
  }

  @Test
  void freshMassesAreCalledHeavy() throws IOException {
    String err =
        calibrate(felled("", i -> 2 * Integer.parseInt(MASSES[i]) + ""), "Acer campestre").err();
    assertTrue(
        err.contains("heavier than expected") && err.contains("oven-dry and not fresh"), err);
  }

  @Test
  void sheetInThePlaceOfAConfigIsOfferedAsTheTrees() throws IOException {
    assertTrue(
        run("model", "calibrate", felled("", i -> MASSES[i])).expect(2).err().contains("--trees"));
  }

  /** The valley has thicker trees than the mistyped one, but little of the area. */
  @Test
  void mistypedTreeIsJudgedInItsStratumAndByItsWeight() throws IOException {
    Path trees =
        sheet(
            "cruise.csv",
            "stratum,plot,species,dbh_cm",
            80,
            i ->
                (i < 40 ? "Ridge," : "Valley,")
                    + i / 5
                    + ",red maple,"
                    + (i == 2 ? 65 : i < 40 ? 6 + i / 4 : i));
    String err = predict(trees, "--stratum-area", "Ridge=100", "--stratum-area", "Valley=1").err();
    assertTrue(
        err.contains("row 4: this tree of 65 cm") && err.contains("of its stratum is over 15 cm"),
        err);
  }

  @Test
  void standsWithFewPlotsAreOfferedForTheGivenAreas() throws IOException {
    Path trees =
        sheet(
            "cruise.csv",
            "Stand,plot,dbh_cm",
            15,
            i -> (i < 10 ? "Ridge," : "Valley,") + i / 5 + "," + (12 + i));
    run(
            "stock",
            "predict",
            "--trees",
            trees,
            "--area",
            0.1,
            "--stratum-area",
            "Ridge=5",
            "--stratum-area",
            "Valley=1")
        .expect(2, "--column stratum=Stand");
  }

  @Test
  void seedlingsWithADiameterOfZeroRaiseNoAlarm() throws IOException {
    String err =
        predict(
                sheet(
                    "young.csv",
                    "plot,dbh_cm,height_m",
                    40,
                    i -> i / 5 + (i % 4 == 0 ? ",2.5,3" : ",0,0.9")))
            .err();
    assertFalse(err.contains("typically") || err.contains("Do not use"), err);
  }

  @Test
  void reportMarksTheFelledTreeThatIsFurthestOutside() throws IOException {
    Path out = folder.resolve("model");
    Outcome.of("calibrate", "--trees", felled("", i -> i == 5 ? "5480" : MASSES[i]), "--out", out)
        .expect(0);
    assertTrue(Files.readString(out.resolve("report.html")).contains("furthest outside: row 7"));
  }
}
