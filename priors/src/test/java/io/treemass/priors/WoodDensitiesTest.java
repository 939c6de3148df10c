package io.treemass.priors;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.treemass.tables.BadInputException;
import io.treemass.tables.TreeTable;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Look-ups of wood density, in kg/m³. The tables of trees are invented. */
class WoodDensitiesTest {
  private static final WoodDensities SHIPPED = WoodDensities.shipped();

  /** IPCC 2006 Guidelines, volume 4, table 4.14. */
  @ParameterizedTest
  @CsvSource({
    "Abies alba, 400",
    "Picea abies, 400",
    "Larix decidua, 460",
    "Pseudotsuga menziesii, 450",
    "Pinus sylvestris, 420",
    "Pinus pinaster, 440",
    "Pinus radiata, 380",
    "Pinus strobus, 320",
    "Acer campestre, 520",
    "Alnus glutinosa, 450",
    "Betula pendula, 510",
    "Fagus sylvatica, 580",
    "Fraxinus excelsior, 570",
    "Populus tremula, 350",
    "Prunus avium, 490",
    "Quercus robur, 580",
    "Salix alba, 450",
    "Tilia cordata, 430"
  })
  void temperateTreesHaveTheHandbooksValues(String name, double density) {
    assertEquals(density, SHIPPED.lookUp(name).mean());
  }

  @Test
  void mexicanOakIsDenserThanTheHandbooksOak() {
    assertEquals(580, SHIPPED.lookUp("Quercus sp.").mean());
    assertEquals(707, SHIPPED.lookUp("Quercus rugosa").mean());
  }

  /** The sds of BIOMASS 2.2. */
  @ParameterizedTest
  @CsvSource({"SPECIES, 71", "GENUS, 94", "FAMILY, 123"})
  void lookUpIsNeverSurerThanItsLevelAllows(WoodDensity.Level level, double least) {
    assertEquals(least, new WoodDensity("Aus", level, 500, 10, "").sd());
    assertEquals(200, new WoodDensity("Aus", level, 500, 200, "").sd());
  }

  /** The moments by the midpoint rule, in steps of 1 kg/m³. */
  @Test
  void priorHasTheDensitysMeanAndSd() {
    Prior prior = new WoodDensity("Aus", WoodDensity.Level.GENUS, 500, 120, "").prior();
    double mean = 0;
    double squares = 0;
    for (double x = 0.5; x < 5000; x++) {
      mean += x * Math.exp(prior.logDensity(x));
      squares += (x - 500) * (x - 500) * Math.exp(prior.logDensity(x));
    }
    assertEquals(500, mean, 1e-6);
    assertEquals(120, Math.sqrt(squares), 1e-6);
  }

  private static TreeTable fourTrees() {
    return TreeTable.of("trees", 4)
        .with("species", List.of("Picea abies", "Pinus sylvestris", "Fagus sylvatica", "Zzyzx"))
        .with("density", Double.NaN, Double.NaN, 680, Double.NaN);
  }

  @Test
  void measuredDensityStaysAndAnUnknownNameGetsTheMeanOfTheOthers() {
    TreeTable filled = SHIPPED.attach(fourTrees());
    assertArrayEquals(new double[] {400, 420, 680, 500}, filled.numbers("density"), 1e-9);
    assertArrayEquals(new double[] {94, 71, 0, 160}, filled.numbers(WoodDensities.SD));
    assertEquals(
        List.of("genus", "species", "measured", "table"), filled.text(WoodDensities.LEVEL));
    assertArrayEquals(
        new double[] {400, 420, 680}, SHIPPED.identified(fourTrees()).numbers("density"));
  }

  @Test
  void onlyMeasuredAndGivenDensitiesCountAsEvidenceForTheWorldPrior() {
    assertArrayEquals(
        new double[] {Double.NaN, Double.NaN, 680, Double.NaN},
        WorldModel.measuredDensities(SHIPPED.attach(fourTrees())));
    assertArrayEquals(
        new double[] {550, 550, 680, 550},
        WorldModel.measuredDensities(WoodDensities.attach(fourTrees(), WoodDensity.given(550))));
  }

  @Test
  void familyServesOnlyWhereTheGenusIsUnknown() {
    assertEquals("Sapotaceae", SHIPPED.find("Zzyzx alba", "SAPOTACEAE").orElseThrow().taxon());
    assertEquals("Picea", SHIPPED.find("Picea abies", "Sapotaceae").orElseThrow().taxon());
    assertEquals(Optional.empty(), SHIPPED.find("Zzyzx alba", ""));
  }

  @Test
  void tableWithoutAnyKnownNameIsRefused() {
    TreeTable codes = TreeTable.of("trees", 1).with("species", List.of("Zzyzx"));
    assertTrue(
        assertThrows(BadInputException.class, () -> SHIPPED.attach(codes))
            .getMessage()
            .contains("no tree has a wood density"));
  }

  @Test
  void ownRecordsLeaveTheShippedValuesAlone() {
    WoodDensities own =
        SHIPPED.with(
            TreeTable.of("own", 2)
                .with("species", List.of("Picea abies", "Picea abies"))
                .with("density", 440, 460));
    assertEquals(Map.of("Picea abies", 450.0), own.usersOwn());
    assertEquals(400, SHIPPED.lookUp("Picea abies").mean());
    assertEquals(Map.of(), SHIPPED.usersOwn());
  }
}
