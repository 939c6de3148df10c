package io.treemass.prediction;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.treemass.model.BiomassModel;
import io.treemass.model.Covariance;
import io.treemass.model.Execution;
import io.treemass.model.MeanError;
import io.treemass.model.ModelSpec;
import io.treemass.model.ModelSystem;
import io.treemass.model.Progress;
import io.treemass.model.Provenance;
import io.treemass.model.Scale;
import io.treemass.model.json.JsonText;
import io.treemass.priors.Prior;
import io.treemass.priors.WoodDensities;
import io.treemass.tables.TreeTable;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.junit.jupiter.api.Test;

class InventoryTest {
  private static final Provenance FIT = new Provenance("fit", 100, true, JsonText.object());
  private static final PredictionSettings SETTINGS =
      PredictionSettings.defaults().withDraws(40_000);

  /** Four standard errors of the sd of 40,000 draws, relative to it. */
  private static final double SD_ERROR = 4 / Math.sqrt(2 * 40_000);

  static Covariance variance(String name, double value) {
    return Covariance.of(List.of(name), MatrixUtils.createRealDiagonalMatrix(new double[] {value}));
  }

  private static BiomassModel linear(String response, double slope, double slopeSd, double sigma) {
    return BiomassModel.of(
        ModelSpec.of(response, "a * d"),
        Map.of("a", slope, "sigma", sigma),
        variance("a", slopeSd * slopeSd),
        FIT);
  }

  static TotalEstimate all(List<TotalEstimate> rows, String quantity) {
    return rows.stream()
        .filter(row -> row.stratum().equals("all") && row.quantity().equals(quantity))
        .findFirst()
        .orElseThrow();
  }

  private static InventoryPrediction sum(
      BiomassModel model, PredictionSettings settings, Inventory inventory) {
    return Predictor.of(model, settings, Execution.withSeed(1)).sum(inventory);
  }

  private static TreeTable onePlot(double... diameters) {
    return TreeTable.of("trees", diameters.length)
        .with("d", diameters)
        .with("plot", Collections.nCopies(diameters.length, "p"));
  }

  @Test
  void independentTreesFollowEquationNineOfMagnussen() {
    BiomassModel model = linear("agb", 8, 0.5, 20);
    TreeTable trees = onePlot(10, 20, 30, 40);
    TotalEstimate found =
        all(sum(model, SETTINGS.withPlotCorrelation(0), Inventory.of(trees)).totals(), "agb");
    assertEquals(800, found.mean(), 1e-9);
    assertEquals(1, found.se() / Math.sqrt(50 * 50 + 4 * 400), SD_ERROR);
    assertEquals(1, found.se() / (4 * MeanError.of(model, trees).se()), SD_ERROR);
  }

  @Test
  void plotSharesItsResidualsAndTaxonItsDensity() {
    TreeTable trees = onePlot(10, 20, 30, 40);
    assertEquals(
        1,
        all(
                    sum(
                            linear("agb", 8, 0.5, 20),
                            SETTINGS.withPlotCorrelation(0.6),
                            Inventory.of(trees))
                        .totals(),
                    "agb")
                .se()
            / Math.sqrt(2500 + 400 * (4 + 12 * 0.6)),
        SD_ERROR);
    BiomassModel byDensity =
        BiomassModel.of(
            ModelSpec.of("agb", "a * density * d"),
            Map.of("a", 0.01, "sigma", 1e-6),
            Covariance.none(),
            FIT);
    TreeTable withDensity =
        trees
            .with("density", 600, 600, 500, 500)
            .with(WoodDensities.SD, 50, 50, 40, 40)
            .with(WoodDensities.TAXON, List.of("x", "x", "y", "y"));
    assertEquals(
        1,
        all(sum(byDensity, SETTINGS, Inventory.of(withDensity)).totals(), "agb").se()
            / Math.hypot(0.3 * 50, 0.7 * 40),
        SD_ERROR);
  }

  /** Wirth et al. (2004), appendix 2: a log variance of 0.176 around 2.610 gives 6.0 to 31.0 kg. */
  @Test
  void lognormalTreeHasTheVarianceAndBoundsOfWirth() {
    BiomassModel model =
        BiomassModel.of(
            ModelSpec.of("branches", "exp(a) * d").withScale(Scale.LOG),
            Map.of("a", 2.610, "sigma", Math.sqrt(0.157)),
            variance("a", 0.019),
            FIT);
    Estimate plot = sum(model, SETTINGS, Inventory.of(onePlot(1))).plots().get(0).estimate();
    // A bound of 40,000 draws errs by 0.013 sd on the log scale; the paper rounds to 0.05 kg.
    assertEquals(6.0, plot.lower(), 0.05 + 6 * 4 * 0.013 * 0.42);
    assertEquals(31.0, plot.upper(), 0.05 + 31 * 4 * 0.013 * 0.42);
    // The kurtosis of this lognormal, 6.6, makes its sd 1.7 times as noisy as a normal's.
    assertEquals(
        1,
        plot.sd() / (Math.exp(2.610) * Math.sqrt(Math.exp(0.176) * Math.expm1(0.176))),
        1.7 * SD_ERROR);
  }

  /** The calls are in src/test/r/survey.R. The third plot is empty. */
  @Test
  void samplingErrorIsThatOfSurvey() {
    TreeTable trees =
        TreeTable.of("trees", 10)
            .with("d", 10, 40, 25, Double.NaN, 20, 12, 33, 18, 19, 61)
            .with("stratum", List.of("a", "b", "a", "a", "a", "b", "b", "b", "b", "b"))
            .with("plot", List.of("1", "1", "2", "3", "1", "1", "2", "3", "3", "4"))
            .with("area", DoubleStream.generate(() -> 0.05).limit(10).toArray());
    BiomassModel model = linear("agb", 2, 0.1, 1);
    List<TotalEstimate> stratified =
        sum(model, SETTINGS, Inventory.of(trees).withStratumAreas(Map.of("a", 100.0, "b", 300.0)))
            .totals();
    assertEquals(1.5558333333, all(stratified, "agb_per_ha").mean(), 1e-8);
    assertEquals(0.2166041576, all(stratified, "agb_per_ha").seSampling(), 1e-8);
    assertEquals(622.33333333, all(stratified, "agb_total").mean(), 1e-6);
    assertEquals(86.64166306, all(stratified, "agb_total").seSampling(), 1e-6);
    TotalEstimate simple = all(sum(model, SETTINGS, Inventory.of(trees)).totals(), "agb_per_ha");
    assertEquals(1.3600000000, simple.mean(), 1e-8);
    assertEquals(0.2970329467, simple.seSampling(), 1e-8);
    assertEquals(7, simple.plots());
  }

  @Test
  void nestedPlotsWeighEachTreeAndSpeciesFindTheirModels() {
    ModelChoice models =
        ModelChoice.bySpecies(
            Map.of(
                "Picea",
                ModelSystem.of(linear("agb", 2, 0.1, 1)),
                "Picea abies",
                ModelSystem.of(linear("agb", 3, 0.1, 1)),
                "*",
                ModelSystem.of(linear("agb", 5, 0.1, 1))));
    TreeTable trees =
        onePlot(10, 20, 30)
            .with("species", List.of("Picea obovata", "picea abies L.", "Fagus"))
            .with("per_ha", 100, 50, 10);
    assertEquals(
        (2000 + 3000 + 1500) / 1000.0,
        all(
                Predictor.of(models, SETTINGS, Execution.withSeed(1))
                    .sum(Inventory.of(trees))
                    .totals(),
                "agb_per_ha")
            .mean(),
        1e-9);
  }

  @Test
  void componentsAddUpAndCarbonCarriesItsFraction() {
    ModelSystem parts =
        ModelSystem.of(List.of(linear("stem", 8, 0, 30), linear("branches", 2, 0, 40)), 0.5);
    ModelSystem system =
        new ModelSystem(
            parts.components(),
            Optional.empty(),
            parts.residualCorrelation(),
            Map.of("agb", List.of("stem", "branches")));
    List<TotalEstimate> rows =
        Predictor.of(
                system, SETTINGS.withCarbonFraction(Prior.normal(0.5, 0.02)), Execution.withSeed(1))
            .sum(Inventory.of(onePlot(100)))
            .totals();
    double variance = 900 + 1600 + 1200;
    assertEquals(1, all(rows, "agb").se() / Math.sqrt(variance), SD_ERROR);
    assertEquals(1, all(rows, "carbon").se() / Math.sqrt(0.2504 * variance + 400), SD_ERROR);
    assertEquals(500 * 44 / 12.0, all(rows, "co2").mean(), 0.01);
  }

  @Test
  void budgetFindsEachSourcesShare() {
    ErrorBudget budget =
        sum(
                linear("agb", 8, 0.6, 40),
                SETTINGS.withPlotCorrelation(0),
                Inventory.of(onePlot(10, 20, 30, 40)))
            .budget();
    assertEquals(ErrorSource.RESIDUALS, budget.entries().get(0).source());
    // A variance of 1,000 draws errs by 4.5 % of itself, here of the remaining 36 %.
    assertEquals(64, budget.entries().get(0).share(), 4 * 0.045 * 36);
  }

  @Test
  void neitherThreadsNorOtherRowsChangeAPlot() {
    TreeTable trees =
        TreeTable.of("trees", 3000)
            .with("d", IntStream.range(0, 3000).mapToDouble(i -> 10 + i % 37).toArray())
            .with("plot", IntStream.range(0, 3000).mapToObj(i -> "p" + i % 100).toList());
    BiomassModel model = linear("agb", 8, 0.5, 20);
    PredictionSettings few = SETTINGS.withDraws(200);
    InventoryPrediction one =
        Predictor.of(model, few, new Execution(1, 1, Progress.NONE)).sum(Inventory.of(trees));
    assertEquals(
        one.totals(),
        Predictor.of(model, few, new Execution(1, 3, Progress.NONE))
            .sum(Inventory.of(trees))
            .totals());
    assertEquals(
        one.plots().get(7),
        sum(model, few, Inventory.of(trees.keep(i -> i % 100 == 7, "other plots"))).plots().get(0));
  }
}
