package io.treemass.prediction;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.treemass.model.BiomassModel;
import io.treemass.model.Covariance;
import io.treemass.model.Execution;
import io.treemass.model.MeanError;
import io.treemass.model.ModelSpec;
import io.treemass.model.Provenance;
import io.treemass.model.Scale;
import io.treemass.model.json.JsonText;
import io.treemass.priors.Site;
import io.treemass.tables.TreeTable;
import java.util.List;
import java.util.Map;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.junit.jupiter.api.Test;

/** Prediction from a covariance matrix against equation 2 of Magnussen and Carillo Negrete. */
class LinearisationTest {
  private static final TreeTable TREES = TreeTable.of("trees", 3).with("d", 8, 20, 45);

  /** As uncertain as a fit to seven trees: a is one sd from zero. */
  private static BiomassModel model(Scale scale, double sigma) {
    Covariance covariance =
        Covariance.of(
            List.of("a", "b"),
            new double[] {0.03, 0.28},
            new Array2DRowRealMatrix(new double[][] {{1, -0.99}, {-0.99, 1}}));
    return BiomassModel.of(
            ModelSpec.of("agb", "a * d^b").withScale(scale),
            Map.of("a", 0.0333, "b", 2.6648, "sigma", sigma),
            covariance,
            new Provenance("recover", 7, true, JsonText.object()))
        .withDegreesOfFreedom(5);
  }

  private static List<Estimate> predict(BiomassModel model) {
    return Predictor.of(
            model,
            PredictionSettings.defaults().withDraws(40_000).withSite(Site.SAME),
            Execution.withSeed(1))
        .predict(TREES)
        .stream()
        .map(TreePrediction::estimate)
        .toList();
  }

  @Test
  void meanIsTheEquationsAndStudentWidensOnlyTheBounds() {
    BiomassModel model = model(Scale.ORIGINAL, 30);
    List<Estimate> estimates = predict(model);
    for (int i = 0; i < 3; i++) {
      double d = TREES.numbers("d")[i];
      double fitted = 0.0333 * Math.pow(d, 2.6648);
      double se =
          Math.sqrt(
              900
                  + model
                      .covariance()
                      .variance(
                          new ArrayRealVector(
                              new double[] {fitted / 0.0333, fitted * Math.log(d)})));
      assertEquals(fitted, estimates.get(i).mean(), 1e-9);
      assertEquals(se, estimates.get(i).sd(), 1e-6);
      assertEquals(se, MeanError.of(model, TREES.select(i)).se(), 1e-6);
      // qt(0.975, 5) = 2.570582; a quantile of 40,000 draws errs by 0.018 sd after widening.
      assertEquals(fitted + 2.570582 * se, estimates.get(i).upper(), 4 * 0.018 * se);
      assertEquals(Math.max(0, fitted - 2.570582 * se), estimates.get(i).lower(), 4 * 0.018 * se);
    }
  }

  @Test
  void logScaleKeepsItsCorrectedMeanAndStaysPositive() {
    double fitted = 0.0333 * Math.pow(8, 2.6648);
    Estimate tree = predict(model(Scale.LOG, 0.3)).get(0);
    assertEquals(fitted * Math.exp(0.045), tree.mean(), 1e-9);
    double variance =
        0.09
            + model(Scale.LOG, 0.3)
                .covariance()
                .variance(new ArrayRealVector(new double[] {1 / 0.0333, Math.log(8)}));
    assertEquals(Math.sqrt(Math.exp(variance) * Math.expm1(variance)), tree.sd() / fitted, 0.01);
    assertEquals(-2.570582, Math.log(tree.lower() / fitted) / Math.sqrt(variance), 4 * 0.018);
    assertEquals(fitted, predict(model(Scale.LOG, 0.3).withCorrection(1)).get(0).mean(), 1e-9);
  }

  @Test
  void modelWithoutParameterUncertaintyWarns() {
    BiomassModel exact =
        BiomassModel.of(
            ModelSpec.of("agb", "a * d"),
            Map.of("a", 2.0, "sigma", 1.0),
            Covariance.none(),
            new Provenance("recover", 7, true, JsonText.object()));
    assertTrue(Predictor.of(exact).warnings(TREES).get(0).contains("too narrow"));
    assertEquals(1, predict(exact).get(0).sd(), 1e-9);
  }
}
