package io.treemass.prediction;

import static io.treemass.prediction.ClosedForms.DRAWS;
import static io.treemass.prediction.ClosedForms.QUANTILE_ERROR;
import static io.treemass.prediction.ClosedForms.SD_ERROR;
import static io.treemass.prediction.ClosedForms.SETTINGS;
import static io.treemass.prediction.ClosedForms.Z;
import static io.treemass.prediction.ClosedForms.known;
import static io.treemass.prediction.ClosedForms.model;
import static io.treemass.prediction.ClosedForms.plotOf;
import static io.treemass.prediction.ClosedForms.posterior;
import static io.treemass.prediction.ClosedForms.predictor;
import static io.treemass.prediction.InventoryTest.variance;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.treemass.model.BiomassModel;
import io.treemass.model.ModelSpec;
import io.treemass.model.RandomEffects;
import io.treemass.model.Scale;
import io.treemass.tables.TreeTable;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/**
 * Trees and plots are simulated apart, but a plot of one tree is that tree. Here it is lognormal,
 * so both can also be held against the exact answer.
 */
class OneTreePlotTest {
  private static final BiomassModel MODEL =
      model(ModelSpec.of("agb", "exp(a) * d").withScale(Scale.LOG), 0, 0.01, 0.2);
  private static final BiomassModel MIXED =
      MODEL.withRandomEffects(
          new RandomEffects(
              "study", variance("a", 0.05), Map.of("fitted", known(0.2, 0.004, 0.5))));
  private static final TreeTable TREE = plotOf(100);

  private static void assertBothLognormal(
      BiomassModel model, TreeTable trees, double median, double logVariance) {
    Predictor predictor = predictor(model, SETTINGS);
    Estimate tree = predictor.predict(trees).get(0).estimate();
    Estimate plot = predictor.sum(Inventory.of(trees)).plots().get(0).estimate();
    assertEquals(tree.mean(), plot.mean(), 1e-9);

    double logSd = Math.sqrt(logVariance);
    double w = Math.exp(logVariance);
    double sd = median * Math.sqrt(w * (w - 1));
    double kurtosis = Math.pow(w, 4) + 2 * Math.pow(w, 3) + 3 * w * w - 3;
    // The median of n normal draws errs by √(π / 2n) sds.
    double medianError = 4 * Math.sqrt(Math.PI / 2 / DRAWS);
    for (Estimate found : List.of(tree, plot)) {
      assertEquals(sd, found.sd(), sd * SD_ERROR * Math.sqrt((kurtosis - 1) / 2));
      assertEquals(-Z, Math.log(found.lower() / median) / logSd, QUANTILE_ERROR);
      assertEquals(0, Math.log(found.median() / median) / logSd, medianError);
      assertEquals(Z, Math.log(found.upper() / median) / logSd, QUANTILE_ERROR);
    }
  }

  @Test
  void posteriorModel() {
    assertBothLognormal(posterior(MODEL), TREE, 100, 0.01 + 0.04);
  }

  @Test
  void covarianceModel() {
    assertBothLognormal(MODEL, TREE, 100, 0.01 + 0.04);
  }

  @Test
  void mixedModelInNewGroup() {
    assertBothLognormal(MIXED, TREE, 100, 0.01 + 0.05 + 0.04);
  }

  @Test
  void mixedModelInFittedGroup() {
    assertBothLognormal(
        MIXED,
        TREE.with("study", List.of("fitted")),
        100 * Math.exp(0.2),
        0.25 * 0.01 + 0.004 + 0.04);
  }
}
