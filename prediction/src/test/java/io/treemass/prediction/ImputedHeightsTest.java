package io.treemass.prediction;

import static io.treemass.prediction.ClosedForms.INDEPENDENT;
import static io.treemass.prediction.ClosedForms.QUANTILE_ERROR;
import static io.treemass.prediction.ClosedForms.SETTINGS;
import static io.treemass.prediction.ClosedForms.Z;
import static io.treemass.prediction.ClosedForms.assertRefused;
import static io.treemass.prediction.ClosedForms.assertVariance;
import static io.treemass.prediction.ClosedForms.known;
import static io.treemass.prediction.ClosedForms.model;
import static io.treemass.prediction.ClosedForms.plotOf;
import static io.treemass.prediction.ClosedForms.posterior;
import static io.treemass.prediction.ClosedForms.predictor;
import static io.treemass.prediction.InventoryTest.all;
import static io.treemass.prediction.InventoryTest.variance;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import io.treemass.model.BiomassModel;
import io.treemass.model.ModelSpec;
import io.treemass.model.RandomEffects;
import io.treemass.model.formula.Formula;
import io.treemass.tables.TreeTable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Mass is 10 h ± 6 and h is a d ± 1, so a variance of h counts a hundredfold in the mass. */
class ImputedHeightsTest {
  private static final double SLOPE_VARIANCE = 0.02 * 0.02;
  private static final BiomassModel MASS = model(ModelSpec.of("agb", "a * h"), 10, 0, 6);
  private static final BiomassModel HEIGHTS =
      model(ModelSpec.of("h", "a * d"), 0.5, SLOPE_VARIANCE, 1);
  private static final TreeTable TREES =
      plotOf(40, 40, 30, 50).with("h", 23, Double.NaN, Double.NaN, Double.NaN);
  private static final Inventory INVENTORY = Inventory.of(TREES).withHeights(HEIGHTS);

  private static List<TreePrediction> predict(Inventory inventory) {
    List<TreePrediction> found = new ArrayList<>();
    predictor(MASS, SETTINGS).predict(inventory, found::add);
    return found;
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void imputedHeightCarriesItsModelsErrorsAndMeasuredOneIsKept(boolean fromDraws) {
    List<TreePrediction> trees =
        predict(INVENTORY.withHeights(fromDraws ? posterior(HEIGHTS) : HEIGHTS));
    assertEquals(230, trees.get(0).estimate().mean(), 1e-9);
    assertEquals(6, trees.get(0).estimate().sd(), 1e-9);
    assertEquals(List.of(), trees.get(0).flags());

    Estimate imputed = trees.get(1).estimate();
    double variance = 100 * (40 * 40 * SLOPE_VARIANCE + 1) + 36;
    double sd = Math.sqrt(variance);
    // A posterior's mean height is that of 1,000 draws, and a errs by 8 kg here.
    double meanError = fromDraws ? 4 * 8 / Math.sqrt(1000) : 1e-9;
    assertEquals(200, imputed.mean(), meanError);
    assertVariance(variance, imputed.sd());
    assertEquals(200 - Z * sd, imputed.lower(), QUANTILE_ERROR * sd);
    assertEquals(200 + Z * sd, imputed.upper(), QUANTILE_ERROR * sd);
    assertEquals("[h_imputed]", trees.get(1).flags().toString());
  }

  @Test
  void plotSharesTheCurvesErrorButNotItsResiduals() {
    TotalEstimate sum = all(predictor(MASS, INDEPENDENT).sum(INVENTORY).totals(), "agb");
    assertEquals(230 + 5 * 120, sum.mean(), 1e-9);
    assertVariance(100 * (120 * 120 * SLOPE_VARIANCE + 3) + 4 * 36, sum.se());
  }

  @Test
  void switchingHeightsOffLeavesTheResidualsOfMass() {
    PredictionSettings without = INDEPENDENT.without(Set.of(ErrorSource.HEIGHTS));
    assertVariance(4 * 36, predictor(MASS, without).sum(INVENTORY).headline().se());
    assertEquals(
        ErrorSource.HEIGHTS,
        predictor(MASS, INDEPENDENT).sum(INVENTORY).budget().entries().get(0).source());
  }

  @Test
  void onlyMeasuredHeightsHaveAnErrorOfMeasurement() {
    List<TreePrediction> trees = predict(INVENTORY.withMeasurementError("h", Formula.parse("2")));
    assertVariance(100 * 4 + 36, trees.get(0).estimate().sd());
    assertVariance(100 * (40 * 40 * SLOPE_VARIANCE + 1) + 36, trees.get(1).estimate().sd());
  }

  @Test
  void errorInTheDiameterReachesTheMassThroughTheHeight() {
    List<TreePrediction> trees = predict(INVENTORY.withMeasurementError("d", Formula.parse("3")));
    assertEquals(6, trees.get(0).estimate().sd(), 1e-9);
    assertVariance(
        100 * ((40 * 40 + 9) * SLOPE_VARIANCE + 0.25 * 9 + 1) + 36, trees.get(1).estimate().sd());
  }

  @Test
  void plotWithMeasuredHeightsGetsItsOwnCurve() {
    BiomassModel byPlot =
        HEIGHTS.withRandomEffects(
            new RandomEffects(
                "plot", variance("a", 0.0025), Map.of("tall", known(0.1, 0.0001, 0.5))));
    List<TreePrediction> trees =
        predict(
            Inventory.of(plotOf(40, 40).with("plot", List.of("tall", "new"))).withHeights(byPlot));
    assertEquals(240, trees.get(0).estimate().mean(), 1e-9);
    assertVariance(
        100 * (40 * 40 * (0.25 * SLOPE_VARIANCE + 0.0001) + 1) + 36, trees.get(0).estimate().sd());
    assertEquals(200, trees.get(1).estimate().mean(), 1e-9);
    assertVariance(
        100 * (40 * 40 * (SLOPE_VARIANCE + 0.0025) + 1) + 36, trees.get(1).estimate().sd());
  }

  @Test
  void treeWithoutDiameterGetsNoHeight() {
    TreePrediction tree = predict(Inventory.of(plotOf(40, Double.NaN)).withHeights(HEIGHTS)).get(1);
    assertFalse(tree.estimate().exists());
    assertEquals("[h_missing]", tree.flags().toString());
  }

  @Test
  void modelOfAnotherResponseIsRefused() {
    assertRefused("cannot give heights", () -> INVENTORY.withHeights(MASS));
  }
}
