package io.treemass.jobs;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.treemass.model.formula.Formula;
import io.treemass.priors.WoodDensities;
import io.treemass.priors.World;
import io.treemass.tables.TreeTable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;

/** Names, densities and calibrations under the world prior, on invented trees. */
class WorldPriorTest extends JobRuns {
  private static final Path FELLED = Starter.data("mixed-felled");
  private static final Path STANDING = Starter.data("mixed-standing");

  private static Config brief(Config config) {
    return config.with("predict.draws", 1000);
  }

  private static Config calibrating(Path felled, Path standing) {
    return felled(felled).with("predict.trees.file", standing);
  }

  private Run predict(Config config, String... inWarnings) {
    return run(Job.predict(brief(config)), inWarnings);
  }

  private Run calibrate(Config config, String... inWarnings) {
    return run(Job.calibrate(brief(config)), inWarnings);
  }

  @Test
  void mixedSheetSharpensSpeciesThatWereNotFelledAndItsModelOpensAgain() throws IOException {
    Config plots = standing(STANDING).with("predict.area", 0.05);
    Run before = predict(plots);
    Run after = runWithReport(Job.calibrate(brief(plots).with("trees.file", FELLED)));
    String oak = "species == 'Quercus petraea' and quantity == 'agb'";
    // The felled trees were simulated a quarter heavier than usual.
    assertTrue(
        after.value("species.csv", oak, "mean") > 1.03 * before.value("species.csv", oak, "mean"));
    assertTrue(after.total("agb", "se / mean") < 0.7 * before.total("agb", "se / mean"));
    assertEquals(
        1, after.value("species.csv", "species == 'Sorbus torminalis'", "match == 'species'"));
    assertEquals(1, after.value("species.csv", "species == 'unidentified'", "match == 'mix'"));
    assertTrue(after.text("report.html").contains("Traces"));
    Run again = predict(plots.with("predict.models", after.model()));
    assertEquals(after.text("totals.csv"), again.text("totals.csv"));
    run(Job.plan(brief(standing(STANDING))));
    run(Job.validate(felled(FELLED).with("validation.model", "world")));
  }

  @Test
  void sheetOfPartsGetsTheirSum() {
    Path sheet = INVENTED.resolve("felled-parts.csv");
    Run run =
        calibrate(calibrating(sheet, sheet)).assertInSummary("the sum of stem, branches, foliage");
    double weighed =
        StatUtils.sum(Formula.parse("stem + branches + foliage").evaluate(TreeTable.read(sheet)));
    assertEquals(weighed, run.sum(), run.total("agb", "se"));
    assertEquals(
        run.sum(), World.PARTS.stream().mapToDouble(part -> run.total(part, "mean")).sum(), 1e-6);
  }

  @Test
  void oneSpeciesKeepsItsOutputsAndAgreesWithTheWorldPrior() throws IOException {
    Path trees = sheet("species,d,h\nFagus sylvatica,12,15\nFagus sylvatica,40,28\n");
    Run world = predict(standing(trees));
    Run named = predict(standing(trees).with("species", "Fagus sylvatica"));
    assertEquals(
        world.sum(),
        named.sum(),
        4 * world.value("totals.csv", "mean > 0", "se") / Math.sqrt(1000));
  }

  @Test
  void severalSpeciesWithVolumesKeepZellsProcedure() throws IOException {
    Path sheet =
        sheet(
            "species,d,v,agb\n"
                + "Picea abies,20,0.3,150\n"
                + "Picea abies,30,0.8,390\n"
                + "Fagus sylvatica,20,0.3,230\n"
                + "Fagus sylvatica,30,0.8,620\n");
    Run run = calibrate(calibrating(sheet, sheet));
    assertTrue(
        run.value("summary.csv", "parameter == 'rho.Fagus_sylvatica'", "mean")
            > 1.3 * run.value("summary.csv", "parameter == 'rho.Picea_abies'", "mean"));
  }

  @Test
  void keysAndFamiliesSupplyDensities() throws IOException {
    DoubleUnaryOperator chave = density -> 0.0673 * Math.pow(density / 1000 * 18 * 18 * 15, 0.976);
    Function<Path, Config> byChave = trees -> standing(trees).with("predict.models", "chave-2014");
    Run given =
        predict(byChave.apply(sheet("species,d,h\nCedrela odorata,18,15\n")).with("density", 800));
    assertEquals(chave.applyAsDouble(800), given.sum(), 1e-6);
    Run named = predict(byChave.apply(sheet("d,h\n18,15\n")).with("species", "Quercus rugosa"));
    assertEquals(
        chave.applyAsDouble(WoodDensities.shipped().lookUp("Quercus rugosa").mean()),
        named.sum(),
        1e-6);
    Run family = predict(byChave.apply(sheet("family,d,h\nSapotaceae,18,15\n")));
    assertEquals(
        chave.applyAsDouble(WoodDensities.shipped().lookUp("Sapotaceae").mean()),
        family.sum(),
        1e-6);
    predict(
        byChave.apply(sheet("species,d,h\nCanarum schweinfurthii,30,24\nInga edulis,21,17\n")),
        "did you mean 'Canarium schweinfurthii'");
    assertEquals(580, WoodDensities.shipped().lookUp("Quercus robur").mean());
  }

  @Test
  void earlierCalibrationIsNeitherCountedTwiceNorLost() throws IOException {
    String first = "species,d,agb\nPicea abies,20,150\nFagus sylvatica,30,620\n";
    Path all = sheet(first + "Picea abies,30,390\n");
    Path model = calibrate(felled(sheet(first))).model();
    Run grown = calibrate(felled(all).with("prior_model.file", model));
    Run once = calibrate(felled(all));
    assertEquals(once.text("summary.csv"), grown.text("summary.csv"));
    refused(
        Job.calibrate(
            brief(felled(INVENTED.resolve("felled-parts.csv"))).with("prior_model.file", model)),
        "would be lost");
  }

  @Test
  void standingTreesAreAsDenseAsTheirFelledKin() throws IOException {
    Path sheet =
        sheet(
            "species,d,density,agb\n"
                + "Picea abies,20,300,110\n"
                + "Picea abies,30,300,290\n"
                + "Fagus sylvatica,30,580,620\n");
    Run given = calibrate(calibrating(sheet, sheet("species,d,density\nPicea abies,25,300\n")));
    Run saved =
        predict(
            standing(sheet("species,d\nPicea abies,25\n")).with("predict.models", given.model()));
    assertEquals(given.sum(), saved.sum(), 1e-9);
    assertEquals(
        predict(standing(sheet)).sum(), predict(standing(sheet).with("density", 600)).sum());

    calibrate(calibrating(sheet, sheet).with("prior_model.file", "world"));
  }

  @Test
  void minorPartsAndZerosReachTheTotal() throws IOException {
    Path standing = sheet("species,d\nPicea abies,25\n");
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
    Map<String, Double> sums = new HashMap<>();
    for (Map.Entry<String, String> each : sheets.entrySet()) {
      Config config = calibrating(sheet("species,d," + each.getValue()), standing);
      sums.put(each.getKey(), calibrate(config.with("prior_model.file", "world")).sum());
    }
    Stream.of("apart", "stated", "within")
        .forEach(name -> assertEquals(sums.get("joined"), sums.get(name), 1e-9, name));
    assertEquals(sums.get("total"), sums.get("zero"), 1e-9);
    calibrate(
        felled(sheet("species,d,stem,branches,foliage,cones\nPicea abies,20,110,30,12,9\n")),
        "also has cones");
  }

  @Test
  void savedModelKeepsTheGivenDensities() throws IOException {
    Path standing = sheet("species,d\nQuercus robur,30\n");
    Path felled = sheet("species,d,agb\nPicea abies,20,150\nFagus sylvatica,30,620\n");
    Path records =
        sheet("species,density\nQuercus robur,800\nQuercus robur,810\nPicea abies,400\n");
    Run with = calibrate(calibrating(felled, standing).with("densities", records));
    Run without = calibrate(calibrating(felled, standing));
    Run saved = predict(standing(standing).with("predict.models", with.model()));
    assertEquals(with.sum(), saved.sum(), 1e-9);
    assertTrue(with.sum() > 1.05 * without.sum());
    Config more = calibrating(sheet("species,d,agb\nPicea abies,30,390\n"), standing);
    Run after = calibrate(more.with("prior_model.file", with.model()));
    Run before =
        calibrate(more.with("prior_model.file", without.model()).with("densities", records));
    assertEquals(after.sum(), before.sum(), 1e-9);
  }

  /** The felled trees follow Chave's equation at 900 kg/m³, which the standing one has too. */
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
    Config config =
        calibrating(
            sheet(sheet.toString()), sheet("species,d,h,wood density\nInga alba,25,19,900\n"));
    Run run = calibrate(config.with("prior_model.file", "world"));
    assertEquals(1, run.sum() / (0.0673 * Math.pow(0.9 * 625 * 19, 0.976)), 0.06);
  }
}
