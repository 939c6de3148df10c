package io.treemass.prediction;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.treemass.model.BiomassModel;
import io.treemass.model.Covariance;
import io.treemass.model.Execution;
import io.treemass.model.ModelSpec;
import io.treemass.model.ModelSystem;
import io.treemass.model.Provenance;
import io.treemass.model.RandomEffects;
import io.treemass.model.Scale;
import io.treemass.model.json.JsonText;
import io.treemass.tables.TreeTable;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.MatrixUtils;
import org.junit.jupiter.api.Test;

class MixedAndSystemTest {
  private static final Provenance FIT = new Provenance("fit", 100, true, JsonText.object());
  private static final PredictionSettings SETTINGS =
      PredictionSettings.defaults().withDraws(40_000);

  private static Covariance variance(String name, double value) {
    return Covariance.of(List.of(name), MatrixUtils.createRealDiagonalMatrix(new double[] {value}));
  }

  private static RandomEffects.Known group(double effect) {
    return new RandomEffects.Known(
        new ArrayRealVector(new double[] {effect}),
        variance("a", 0.004),
        MatrixUtils.createRealDiagonalMatrix(new double[] {0.5}));
  }

  /** A quantile of 40,000 draws errs by 0.013 sd, and the log of a ratio of two by 0.019. */
  private static void assertLognormal(Estimate found, double mean, double logVariance) {
    assertEquals(mean, found.mean(), 1e-9);
    assertEquals(
        2 * 1.959964, Math.log(found.upper() / found.lower()) / Math.sqrt(logVariance), 4 * 0.019);
    assertEquals(
        1,
        found.sd() / (found.median() * Math.sqrt(Math.exp(logVariance) * Math.expm1(logVariance))),
        0.01);
  }

  @Test
  void newAndKnownGroupsFollowWirth() {
    BiomassModel model =
        BiomassModel.of(
                ModelSpec.of("agb", "exp(a) * d").withScale(Scale.LOG),
                Map.of("a", 0.0, "sigma", 0.2),
                variance("a", 0.01),
                FIT)
            .withCorrection(1.02)
            .withRandomEffects(
                new RandomEffects(
                    "study", variance("a", 0.05), Map.of("up", group(0.2), "down", group(-0.2))));
    TreeTable trees =
        TreeTable.of("trees", 3).with("d", 10, 10, 10).with("study", List.of("other", "up", ""));
    List<TreePrediction> found =
        Predictor.of(model, SETTINGS, Execution.withSeed(1)).predict(trees);
    assertLognormal(found.get(0).estimate(), 10 * 1.02 * Math.cosh(0.2), 0.01 + 0.05 + 0.04);
    assertLognormal(found.get(1).estimate(), 10 * 1.02 * Math.exp(0.2), 0.25 * 0.01 + 0.004 + 0.04);
    assertLognormal(found.get(2).estimate(), 10 * 1.02 * Math.cosh(0.2), 0.1);
    assertLognormal(
        Predictor.of(model, SETTINGS.withNewGroups(true), Execution.withSeed(1))
            .predict(trees)
            .get(1)
            .estimate(),
        10 * 1.02 * Math.cosh(0.2),
        0.1);
  }

  @Test
  void totalHasTheCovariancesOfItsParts() {
    Covariance joint =
        Covariance.of(
            List.of("a", "b"),
            new Array2DRowRealMatrix(new double[][] {{0.04, -0.01}, {-0.01, 0.01}}));
    List<BiomassModel> parts =
        List.of(
            BiomassModel.of(
                ModelSpec.of("stem", "a * d").withSd("3"),
                Map.of("a", 8.0),
                joint.select(List.of("a")),
                FIT),
            BiomassModel.of(
                ModelSpec.of("branches", "b * d").withSd("2"),
                Map.of("b", 2.0),
                joint.select(List.of("b")),
                FIT));
    ModelSystem system =
        new ModelSystem(
            parts,
            Optional.of(joint),
            ModelSystem.of(parts, 0.5).residualCorrelation(),
            Map.of("agb", List.of("stem", "branches")));
    Estimate total =
        Predictor.of(system, SETTINGS, Execution.withSeed(1))
            .predict(TreeTable.of("trees", 1).with("d", 10))
            .get(2)
            .estimate();
    assertEquals(100, total.mean(), 1e-9);
    assertEquals(1, total.sd() / Math.sqrt(4 + 1 - 2 + 9 + 4 + 6), 4 / Math.sqrt(2 * 40_000));
  }
}
