package io.treemass.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.treemass.model.formula.Formula;
import io.treemass.priors.WoodDensities;
import io.treemass.priors.World;
import io.treemass.tables.TreeTable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Names, densities and second opinions, on invented trees. */
class WorldCommandTest extends WorldRuns {
  private static final Path FELLED =
      Outcome.CHECKOUT.resolve("configs/data/simulated-mixed-felled.csv");
  private static final Path STANDING =
      Outcome.CHECKOUT.resolve("configs/data/simulated-mixed-standing.csv");
  private static final Path INVENTED = Outcome.CHECKOUT.resolve("cli/src/test/resources/invented");

  @Test
  void mixedSheetSharpensSpeciesThatWereNotFelledAndItsModelOpensAgain() throws IOException {
    run("before", "predict", "--trees", STANDING, "--area", 0.05).expect(0);
    Outcome.of(
            "calibrate",
            "--trees",
            FELLED,
            "--predict",
            STANDING,
            "--area",
            0.05,
            "--draws",
            1000,
            "--out",
            folder.resolve("after"))
        .expect(0);
    String oak = "species == 'Quercus petraea' and quantity == 'agb'";
    // The felled trees were simulated a quarter heavier than usual.
    assertTrue(
        value("after/species.csv", oak, "mean") > 1.03 * value("before/species.csv", oak, "mean"));
    assertTrue(
        value("after/totals.csv", "quantity == 'agb'", "se / mean")
            < 0.7 * value("before/totals.csv", "quantity == 'agb'", "se / mean"));
    assertEquals(
        1, value("after/species.csv", "species == 'Sorbus torminalis'", "match == 'species'"));
    assertEquals(1, value("after/species.csv", "species == 'unidentified'", "match == 'mix'"));
    assertTrue(Files.readString(folder.resolve("after/report.html")).contains("Traces"));
    run(
            "again",
            "predict",
            "--model",
            folder.resolve("after/model.json"),
            "--trees",
            STANDING,
            "--area",
            0.05)
        .expect(0);
    assertEquals(
        Files.readString(folder.resolve("after/totals.csv")),
        Files.readString(folder.resolve("again/totals.csv")));
    run("plan", "plan", "--trees", STANDING).expect(0);
    Outcome.of(
            "validate",
            "--model",
            "world",
            "--trees",
            FELLED,
            "--no-report",
            "--out",
            folder.resolve("validate"))
        .expect(0);
  }

  @Test
  void sheetOfPartsGetsTheirSum() {
    Path sheet = INVENTED.resolve("felled-parts.csv");
    assertTrue(
        run("out", "calibrate", "--trees", sheet, "--predict", sheet)
            .expect(0)
            .out()
            .contains("the sum of stem, branches, foliage"));
    double weighed =
        StatUtils.sum(Formula.parse("stem + branches + foliage").evaluate(TreeTable.read(sheet)));
    assertEquals(weighed, sum("out"), value("out/totals.csv", "quantity == 'agb'", "se"));
    assertEquals(
        sum("out"),
        World.PARTS.stream()
            .mapToDouble(part -> value("out/totals.csv", "quantity == '" + part + "'", "mean"))
            .sum(),
        1e-6);
  }

  @Test
  void oneSpeciesKeepsItsOutputsAndAgreesWithTheWorldPrior() throws IOException {
    Path trees = table("species,d,h\nFagus sylvatica,12,15\nFagus sylvatica,40,28\n");
    run("world", "predict", "--trees", trees).expect(0);
    run("named", "predict", "--trees", trees, "--species", "Fagus sylvatica").expect(0);
    assertEquals(
        sum("world"),
        sum("named"),
        4 * value("world/totals.csv", "mean > 0", "se") / Math.sqrt(1000));
  }

  @Test
  void severalSpeciesWithVolumesKeepZellsProcedure() throws IOException {
    Path sheet =
        table(
            "species,d,v,agb\n"
                + "Picea abies,20,0.3,150\n"
                + "Picea abies,30,0.8,390\n"
                + "Fagus sylvatica,20,0.3,230\n"
                + "Fagus sylvatica,30,0.8,620\n");
    run("out", "calibrate", "--trees", sheet, "--predict", sheet).expect(0);
    assertTrue(
        value("out/summary.csv", "parameter == 'rho.Fagus_sylvatica'", "mean")
            > 1.3 * value("out/summary.csv", "parameter == 'rho.Picea_abies'", "mean"));
  }

  @Test
  void flagsAndFamiliesSupplyDensities() throws IOException {
    DoubleUnaryOperator chave = density -> 0.0673 * Math.pow(density / 1000 * 18 * 18 * 15, 0.976);
    run(
            "given",
            "predict",
            "--model",
            "chave-2014",
            "--trees",
            table("species,d,h\nCedrela odorata,18,15\n"),
            "--density",
            800)
        .expect(0);
    assertEquals(chave.applyAsDouble(800), sum("given"), 1e-6);
    run(
            "named",
            "predict",
            "--model",
            "chave-2014",
            "--trees",
            table("d,h\n18,15\n"),
            "--species",
            "Quercus rugosa")
        .expect(0);
    assertEquals(chave.applyAsDouble(700), sum("named"), 1e-6);
    run(
            "family",
            "predict",
            "--model",
            "chave-2014",
            "--trees",
            table("family,d,h\nSapotaceae,18,15\n"))
        .expect(0);
    assertEquals(
        chave.applyAsDouble(WoodDensities.shipped().lookUp("Sapotaceae").mean()),
        sum("family"),
        1e-6);
    run(
            "near",
            "predict",
            "--model",
            "chave-2014",
            "--trees",
            table("species,d,h\nCanarum schweinfurthii,30,24\nInga edulis,21,17\n"))
        .expect(0, "did you mean 'Canarium schweinfurthii'");
    assertEquals(580, WoodDensities.shipped().lookUp("Quercus robur").mean());
  }

  @ParameterizedTest
  @CsvSource({
    "0.0509*density*d^2*h, --unit density=g/cm3",
    "100*d^2.4, --unit agb=g",
    "0.0004*d^2.4, --unit d=mm"
  })
  void equationInAnotherUnitIsNotTrustedAndTheUnitIsNamed(String equation, String flag) {
    Path trees = INVENTED.resolve("with-densities.csv");
    run("made", "recover", "--equation", equation, "--r2", 0.95, "--n", 60, "--trees", trees)
        .expect(3, flag);
    run("used", "predict", "--model", folder.resolve("made/model.json"), "--trees", trees)
        .expect(3, flag);
    run(
            "right",
            "recover",
            "--equation",
            equation,
            "--r2",
            0.95,
            "--n",
            60,
            "--trees",
            trees,
            "--unit",
            flag.split(" ")[1])
        .expect(0);
  }

  @Test
  void volumeInLitresIsNotTrusted() {
    Path trees = INVENTED.resolve("with-densities.csv");
    Function<String, Outcome> recover =
        equation ->
            run(
                equation.substring(0, 4),
                "recover",
                "--equation",
                equation,
                "--response",
                "v",
                "--r2",
                0.97,
                "--n",
                60,
                "--trees",
                trees);
    recover.apply("0.04*d^2*h").expect(3, "--unit v=");
    recover.apply("0.00004*d^2*h").expect(0);
  }

  @Test
  void earlierCalibrationIsNeitherCountedTwiceNorLost() throws IOException {
    String first = "species,d,agb\nPicea abies,20,150\nFagus sylvatica,30,620\n";
    Path all = table(first + "Picea abies,30,390\n");
    Path model = folder.resolve("first/model.json");
    run("first", "calibrate", "--trees", table(first)).expect(0);
    run("grown", "calibrate", "--trees", all, "--prior", model).expect(0);
    run("once", "calibrate", "--trees", all).expect(0);
    assertEquals(
        Files.readString(folder.resolve("once/summary.csv")),
        Files.readString(folder.resolve("grown/summary.csv")));
    run("parts", "calibrate", "--trees", INVENTED.resolve("felled-parts.csv"), "--prior", model)
        .expect(2, "would be lost");
  }

  @Test
  void standingTreesAreAsDenseAsTheirFelledKin() throws IOException {
    Path sheet =
        table(
            "species,d,density,agb\n"
                + "Picea abies,20,300,110\n"
                + "Picea abies,30,300,290\n"
                + "Fagus sylvatica,30,580,620\n");
    run(
            "given",
            "calibrate",
            "--trees",
            sheet,
            "--predict",
            table("species,d,density\nPicea abies,25,300\n"))
        .expect(0);
    run(
            "saved",
            "predict",
            "--model",
            folder.resolve("given/model.json"),
            "--trees",
            table("species,d\nPicea abies,25\n"))
        .expect(0);
    assertEquals(sum("given"), sum("saved"), 1e-9);
    run("flag", "predict", "--trees", sheet, "--density", 600).expect(0);
    run("own", "predict", "--trees", sheet).expect(0);
    assertEquals(sum("own"), sum("flag"));
    run("one", "calibrate", "--trees", sheet, "--density", 600, "--predict", sheet)
        .expect(0, "gives all trees the same");
    run("each", "calibrate", "--trees", sheet, "--prior", "world", "--predict", sheet).expect(0);
  }

  @Test
  void minorPartsAndZerosReachTheTotal() throws IOException {
    Path standing = table("species,d\nPicea abies,25\n");
    Map<String, String> sheets =
        Map.of(
            "apart",
            "stem,branches,foliage,bark (g),dead_branches\n"
                + "Picea abies,20,110,30,12,9000,4\n"
                + "Picea abies,30,290,60,30,25000,\n",
            "stated",
            "stem,branches,foliage,bark,dead_branches,agb\n"
                + "Picea abies,20,110,30,12,9,4,165\n"
                + "Picea abies,30,290,60,30,25,0,405\n",
            "within",
            "stem,branches,foliage,bark,agb\n"
                + "Picea abies,20,119,34,12,9,165\n"
                + "Picea abies,30,315,60,30,25,405\n",
            "joined",
            "stem,branches,foliage\nPicea abies,20,119,34,12\nPicea abies,30,315,60,30\n",
            "zero",
            "stem,branches,foliage\nPicea abies,20,153,0,12\nPicea abies,30,375,0,30\n",
            "total",
            "agb\nPicea abies,20,165\nPicea abies,30,405\n");
    for (Map.Entry<String, String> sheet : sheets.entrySet()) {
      run(
              sheet.getKey(),
              "calibrate",
              "--trees",
              table("species,d," + sheet.getValue()),
              "--predict",
              standing,
              "--prior",
              "world")
          .expect(0);
    }
    Stream.of("apart", "stated", "within")
        .forEach(name -> assertEquals(sum("joined"), sum(name), 1e-9, name));
    assertEquals(sum("total"), sum("zero"), 1e-9);
    run(
            "out",
            "calibrate",
            "--trees",
            table("species,d,stem,branches,foliage,cones\nPicea abies,20,110,30,12,9\n"))
        .expect(0, "also has cones");
  }

  @Test
  void savedModelKeepsTheGivenDensities() throws IOException {
    Path standing = table("species,d\nQuercus robur,30\n");
    Path felled = table("species,d,agb\nPicea abies,20,150\nFagus sylvatica,30,620\n");
    Path records =
        table("species,density\nQuercus robur,800\nQuercus robur,810\nPicea abies,400\n");
    run("with", "calibrate", "--trees", felled, "--densities", records, "--predict", standing)
        .expect(0);
    run("without", "calibrate", "--trees", felled, "--predict", standing).expect(0);
    run("saved", "predict", "--model", folder.resolve("with/model.json"), "--trees", standing)
        .expect(0);
    assertEquals(sum("with"), sum("saved"), 1e-9);
    assertTrue(sum("with") > 1.05 * sum("without"));
    Path more = table("species,d,agb\nPicea abies,30,390\n");
    run(
            "after",
            "calibrate",
            "--trees",
            more,
            "--prior",
            folder.resolve("with/model.json"),
            "--predict",
            standing)
        .expect(0);
    run(
            "before",
            "calibrate",
            "--trees",
            more,
            "--prior",
            folder.resolve("without/model.json"),
            "--densities",
            records,
            "--predict",
            standing)
        .expect(0);
    assertEquals(sum("after"), sum("before"), 1e-9);
  }

  @Test
  void densityThatTheFelledMassesHaveShownDoesNotCountAgain() throws IOException {
    StringBuilder sheet = new StringBuilder("species,d,h,agb\n");
    IntStream.range(0, 12)
        .forEach(
            i ->
                sheet.append(
                    "Inga alba,"
                        + (15 + 2 * i)
                        + ","
                        + (14 + i)
                        + ","
                        + 0.0673
                            * Math.pow(0.9 * Math.pow(15 + 2 * i, 2) * (14 + i), 0.976)
                            * (0.9 + 0.1 * (i % 3))
                        + "\n"));
    run(
            "out",
            "calibrate",
            "--trees",
            table(sheet.toString()),
            "--prior",
            "world",
            "--predict",
            table("species,d,h,wood density\nInga alba,25,19,900\n"))
        .expect(0);
    assertEquals(1, sum("out") / (0.0673 * Math.pow(0.9 * 625 * 19, 0.976)), 0.06);
  }
}
