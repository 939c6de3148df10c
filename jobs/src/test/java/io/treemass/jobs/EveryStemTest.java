package io.treemass.jobs;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.treemass.model.formula.Formula;
import io.treemass.tables.TreeTable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Seedlings, other life forms, and names as people write them. */
class EveryStemTest extends AnsweringRuns {
  private static final Path EXAMPLES = Starter.CHECKOUT.resolve("configs/data");

  private static Invocation byWorld(Path trees) {
    return Invocation.of(Command.PREDICT)
        .with("trees", trees.toString())
        .with("draws", "400")
        .with("zone", "tropical");
  }

  private Invocation byWorld(String rows) throws IOException {
    return byWorld(sheet(rows.replace(" / ", "\n")));
  }

  private static double[] means(Run run) {
    return run.table("trees.csv").numbers("mean");
  }

  @Test
  void eachStemIsPredictedFromWhatItHasWithTheWidthThatDeserves() throws IOException {
    TreeTable trees =
        run(byWorld("species,d,basal_d (cm),h / teak,,3,2 / teak,,3, / teak,,,2 / teak,1.5,,2"))
            .table("trees.csv");
    double[] widths = Formula.parse("upper / lower").evaluate(trees);
    assertTrue(widths[0] < widths[1] && widths[1] < widths[2], Arrays.toString(widths));
    // A cone of wood with this base and height weighs 0.26 kg, and the crown adds as much again.
    DoubleStream.of(trees.numbers("mean"))
        .forEach(mass -> assertTrue(mass > 0.2 && mass < 1.5, "" + mass));
  }

  /**
   * Steps of 1 % in diameter add about 2.5 % in mass, also where one curve hands over to the next.
   */
  @ParameterizedTest
  @ValueSource(strings = {"d (cm)", "basal_d (cm)"})
  void massGrowsWithoutAJump(String size) throws IOException {
    double[] masses =
        means(
            run(
                byWorld(
                    "species,"
                        + size
                        + IntStream.range(0, 330)
                            .mapToObj(i -> " / teak," + Math.pow(1.01, i))
                            .collect(Collectors.joining()))));
    IntStream.range(1, masses.length)
        .forEach(i -> assertEquals(1.025, masses[i] / masses[i - 1], 0.025, "step " + i));
  }

  @Test
  void stemWeighsAboutTheSameByEitherDiameter() throws IOException {
    // Saplings of 3 cm at breast height have about 4.5 cm at the base.
    double[] masses =
        means(run(byWorld("species,d,basal_d (cm),h / teak,,4.5,4 / teak,3,4.5,4 / teak,3,,4")));
    assertEquals(1, masses[1] / masses[0], 0.2);
    assertEquals(1, masses[2] / masses[1], 0.2);
  }

  @Test
  void seedlingsHeightAtOneVisitIsNoGrowth() throws IOException {
    Run run =
        run(
            byWorld(
                    "year,plot,tree,species,basal_d (cm),h / 2020,1,1,teak,2,1.1 / 2020,2,1,teak,3,"
                        + " / 2022,1,1,teak,2, / 2022,2,1,teak,3,2")
                .with("area", "0.01")
                .with("visit", "2022")
                .with("since", "2020"));
    assertEquals(0, run.value("change.csv", "quantity == 'agb'", "mean"));
  }

  @Test
  void plantingLosesNoStemBetweenCollarAndBreastHeight() {
    Invocation planting =
        byWorld(EXAMPLES.resolve("simulated-planting.csv")).with("area", "0.0225");
    Run first = run(planting.with("visit", "2021"));
    Run fifth = run(planting.with("visit", "2025").with("since", "2021"));
    assertEquals(300, first.total("agb", "trees"));
    assertClose(fifth.sum() - first.sum(), fifth.value("change.csv", "quantity == 'agb'", "mean"));
  }

  @Test
  void smallFelledPlantsMoveTheModel() throws IOException {
    Path felled = EXAMPLES.resolve("simulated-planting-felled.csv");
    double weighed = StatUtils.sum(TreeTable.read(felled).numbers("agb"));
    Run before = run(byWorld(felled));
    Run after =
        run(byWorld(felled).with("model", run(Job.calibrate(felled(felled))).model().toString()));
    assertTrue(
        Math.abs(Math.log(after.sum() / weighed)) < Math.abs(Math.log(before.sum() / weighed)) / 2);
    assertTrue(after.total("agb", "se / mean") < before.total("agb", "se / mean"));
  }

  @Test
  void smallStemsCanBeValidatedAndPlannedFor() throws IOException {
    Config felled = felled(EXAMPLES.resolve("simulated-planting-felled.csv"));
    assertTrue(
        run(Job.validate(felled.with("validation.model", "world")))
            .text("statistics.csv")
            .contains("trees,6"));
    run(Job.plan(
            standing(EXAMPLES.resolve("simulated-planting.csv")).with("predict.trees.visit", 2021)))
        .assertInSummary("cm at the base than of any other size");
  }

  @Test
  void equationInTheBasalDiameterIsAssigned() throws IOException {
    Path equations =
        sheet(
            "id,taxon,equation,r2,n,basal_d_min,basal_d_max,unit,scale\n"
                + "own,Tectona grandis,0.04*basal_d^2.5,0.95,20,0.5,6,kg,original\n");
    assertClose(
        0.04 * Math.pow(2, 2.5),
        means(
            run(
                byWorld("species,collar_diameter_mm / teak,20")
                    .with("equations", equations.toString())))[0]);
  }

  @Test
  void unitsOfSeedlingsAreAskedFor() throws IOException {
    double[] stated =
        means(run(byWorld("species,basal_d (cm),h (m) / teak,1.2,0.8 / teak,1.5,1 / teak,2,1.2")));
    assertArrayEquals(
        stated,
        means(
            run(
                byWorld("species,collar diameter,height / teak,12,80 / teak,15,100 / teak,20,120"),
                "height:cm")),
        1e-12);
    assertArrayEquals(
        stated,
        means(
            run(
                byWorld("species,diameter,height / teak,1.2,0.8 / teak,1.5,1 / teak,2,1.2"),
                "basal_d=diameter")),
        1e-12);
  }

  @Test
  void bananaHasItsOwnEquationByNameOrByColumn() throws IOException {
    double[] masses =
        means(run(byWorld("species,life_form,d / Musa acuminata,,15 / XY,banana,15 / teak,,15")));
    assertClose(0.03 * Math.pow(15, 2.13), masses[0]);
    assertEquals(masses[0], masses[1]);
  }

  @Test
  void stemsWithoutAPredictionStandBesideTheAnswer() throws IOException {
    Run few =
        run(
            byWorld("species,d / teak,40 / teak,35 / teak,30 / Hedera helix,4").job(),
            "The lianas (1 stem: Hedera helix) have no prediction");
    assertTrue(
        few.result()
            .brief()
            .toString()
            .contains(
                "1 of the 4 living stems (25 %) has no prediction, and would add less than 1 %"));
    untrusted(byWorld("species,d / teak,20 / Cyathea arborea,18").job(), "more than a tenth");
  }

  @ParameterizedTest
  @ValueSource(strings = {"current-genus-names", "world-misspelt-names"})
  void correctNamesAreKnownAndGetNoSuggestion(String name) {
    Run run = run(byWorld(INVENTED.resolve("names/" + name + ".csv")));
    assertFalse(run.table("species.csv").text("match").contains("unknown"));
    assertFalse(run.warnings().contains("did you mean"), run.warnings());
  }

  @Test
  void commonAndShortNamesGiveWhatTheLatinOnesGive() throws IOException {
    Run common = run(byWorld("species,d / Teca,20 / Nothofagus dombeyi,30 / N. obliqua,25"));
    assertArrayEquals(
        means(
            run(
                byWorld(
                    "species,d / Tectona grandis,20 / Nothofagus dombeyi,30 / Nothofagus"
                        + " obliqua,25"))),
        means(common));
    assertTrue(common.result().notices().toString().contains("'Teca' is Tectona grandis"));
  }

  @Test
  void nameOfSeveralGeneraIsAQuestion() throws IOException {
    assertEquals(
        run(byWorld("species,d / Cedrus,30")).sum(),
        run(byWorld("species,d / cedro,30"), "cedro=Cedrus").sum());
  }

  @ParameterizedTest
  @ValueSource(strings = {"d_unit", "basal_d_unit"})
  void equationInTheBasalDiameterHasItsUnit(String header) throws IOException {
    String row =
        "id,taxon,equation,r2,n,basal_d_min,basal_d_max,unit,scale,"
            + header
            + "\nown,Tectona,0.1*basal_d^2.5,0.95,60,0.5,6,g,original,";
    Invocation call = byWorld("species,collar_mm / teak,40");
    assertClose(
        0.1e-3 * Math.pow(40, 2.5),
        means(run(call.with("equations", sheet(row + "mm").toString())))[0]);
    refused(
        call.with("equations", sheet(row + "cm").toString()).job(),
        "no correct equation differs so much");
  }

  @ParameterizedTest
  @ValueSource(strings = {"d / teak,4.5,1.5+1.2+1", "dbh1,dbh2,dbh3 / teak,4.5,1.5,1.2,1"})
  void collarOfSeveralStemsIsNotGivenToEach(String rows) throws IOException {
    assertArrayEquals(
        means(run(byWorld("species,d / teak,1.5 / teak,1.2 / teak,1"))),
        means(run(byWorld("species,basal_d (cm)," + rows).with("several", "stems"))),
        1e-12);
  }

  @ParameterizedTest
  @CsvSource({"teak,,4,2.8,4", "teak,2.8,4,2.8,", "Rhizophora mangle,,8,5.6,8", "teak,,8,5.6,8"})
  void diameterAtOneVisitIsNoChange(
      String species, String d, String base, String laterD, String laterBase) throws IOException {
    String rows =
        "year,plot,tree,species,d,basal_d (cm),h / 2020,1,1,%s,%s,%s,4.5 / 2022,1,1,%1$s,%s,%s,4.5"
            .formatted(species, d, base, laterD, laterBase)
            .replace("null", "");
    assertEquals(
        0,
        run(byWorld(rows).with("area", "0.01").with("visit", "2022").with("since", "2020"))
            .value("change.csv", "quantity == 'agb'", "mean"),
        1e-12);
  }

  @Test
  void palmsWithoutRootsVoidATotalThatHasRoots() throws IOException {
    Invocation call = byWorld("species,d / Cocos nucifera,28 / Cocos nucifera,30 / teak,20");
    untrusted(call.with("roots", "world").job(), "have no prediction of roots");
    run(call.with("roots", "0.24+-0.05"));
  }

  @Test
  void lianaInPlaceOfASpeciesIsNoTree() throws IOException {
    assertTrue(Double.isNaN(means(run(byWorld("species,d / cipó,5 / teak,40")))[0]));
  }

  @Test
  void felledPalmsHardlyMoveTheTrees() throws IOException {
    Run palms =
        run(
            Job.calibrate(
                felled(
                        sheet(
                            "species,d,agb\n"
                                + "Cocos nucifera,24,40\n"
                                + "Cocos nucifera,27,55\n"
                                + "Cocos nucifera,30,60\n"
                                + "Cocos nucifera,33,85\n"))
                    .with("prior_model", "world")
                    .with("zone", "tropical")));
    assertFalse(palms.warnings().contains("Check the units"));
    Invocation mango = byWorld("species,d / Mangifera indica,20");
    assertEquals(
        1,
        run(mango.with("model", palms.model().toString())).value("trees.csv", "row == 1", "median")
            / run(mango).value("trees.csv", "row == 1", "median"),
        0.08);
  }

  /** Whatever plant the condition cuts out of the last plot, that plot holds no large tree. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "Euterpe precatoria",
        "Bambusa vulgaris",
        "Musa acuminata",
        "Avicennia germinans",
        "Cyathea arborea"
      })
  void plotStaysInTheSampleWhenItsOnlyPlantIsCutOut(String plant) throws IOException {
    Run run =
        run(
            byWorld(
                    "plot,species,d (cm),h (m) / A,teak,30,22 / B,teak,40,25 / C,"
                        + plant
                        + ",15,14")
                .with("area", "0.1")
                .with("where", "d >= 25"));
    assertClose(
        DoubleStream.of(means(run)).sum() / 1000 / 0.3,
        run.value("totals.csv", "quantity == 'agb_per_ha'", "mean"));
  }

  /** The ferns are one stem in four, but their stratum has nine tenths of the area. */
  @Test
  void plotOfFernsIsZeroAndTheirStratumWeighsThem() throws IOException {
    Invocation call =
        byWorld(
                "stratum,plot,species,d (cm) / a,1,teak,40 / a,2,teak,42 / a,3,teak,44 /"
                    + " b,4,Cyathea arborea,20")
            .with("area", "0.1");
    run(call.job(), "1 tree");
    Run weighted =
        untrusted(
            call.with("stratum-area", "a=10").with("stratum-area", "b=90").job(),
            "1 of the 4 living stems");
    assertClose(
        DoubleStream.of(means(weighted)).limit(3).sum() / 1000 / 0.3 / 10,
        weighted.value("totals.csv", "quantity == 'agb_per_ha' and stratum == 'all'", "mean"));
  }
}
