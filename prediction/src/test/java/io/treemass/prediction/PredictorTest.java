package io.treemass.prediction;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import io.treemass.model.BiomassModel;
import io.treemass.model.Draws;
import io.treemass.model.Execution;
import io.treemass.model.ModelSpec;
import io.treemass.model.Provenance;
import io.treemass.model.Range;
import io.treemass.model.Scale;
import io.treemass.model.Statistics;
import io.treemass.model.json.JsonText;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Unit;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.LogNormalDistribution;
import org.junit.jupiter.api.Test;

class PredictorTest {
  private static final int DRAWS = 20_000;
  private static final double Z = 1.959963984540054;
  private static final TreeTable TREE = TreeTable.of("trees", 1).with("d", 10);

  /** The error of a 2.5 % quantile from this many independent normal draws, in sds, times four. */
  private static final double QUANTILE_TOLERANCE = 4 * 2.67 / Math.sqrt(DRAWS);

  /** A model whose one uncertain parameter, a, is normal. */
  private static Predictor predictor(
      ModelSpec spec, double mean, double sd, Map<String, Double> fixed) {
    Draws draws =
        Draws.of(
            Map.of(
                "a",
                IntStream.range(0, DRAWS)
                    .mapToDouble(i -> mean + sd * Statistics.normalQuantile((i + 0.5) / DRAWS))
                    .toArray()),
            4);
    Map<String, Double> means = new HashMap<>(fixed);
    means.put("a", mean);
    BiomassModel model =
        BiomassModel.of(
                spec,
                means,
                draws.covariance(),
                new Provenance("calibrate", 9, true, JsonText.object()))
            .withDraws(draws)
            .withRanges(Map.of("d", new Range(5, 20)));
    return Predictor.of(
        model, PredictionSettings.defaults().withDraws(DRAWS), Execution.withSeed(1));
  }

  @Test
  void parameterAndResidualErrorsAddAsNormalsDo() {
    Estimate tree =
        predictor(ModelSpec.of("agb", "a * d"), 10, 0.3, Map.of("sigma", 4.0))
            .predict(TREE)
            .get(0)
            .estimate();
    assertEquals(100, tree.mean(), 1e-9);
    assertEquals(5, tree.sd(), 1e-3);
    assertEquals(100 - Z * 5, tree.lower(), 5 * QUANTILE_TOLERANCE);
    assertEquals(100 + Z * 5, tree.upper(), 5 * QUANTILE_TOLERANCE);
  }

  @Test
  void logScaleGivesTheLognormalInKilograms() {
    ModelSpec spec =
        ModelSpec.of("agb", "2 + exp(a) * d")
            .withScale(Scale.LOG10, 2)
            .withUnit("agb", Unit.TONNE)
            .withUnit("d", Unit.M);
    Estimate tree =
        predictor(spec, 0, 0.3, Map.of("sigma", 0.4 / Math.log(10)))
            .predict(TREE)
            .get(0)
            .estimate();
    LogNormalDistribution exact = LogNormalDistribution.of(Math.log(100), 0.5);
    assertEquals(2000 + exact.getMean(), tree.mean(), 0.01);
    assertEquals(Math.sqrt(exact.getVariance()), tree.sd(), 0.02);
    assertEquals(Z * 0.5, Math.log((tree.upper() - 2000) / 100), 0.5 * QUANTILE_TOLERANCE);
  }

  @Test
  void studentResidualsKeepTheirSdAndWidenTheTails() {
    Estimate tree =
        predictor(
                ModelSpec.of("agb", "a * d").withStudentResiduals(),
                10,
                0,
                Map.of("sigma", 4.0, "nu", 4.0))
            .predict(TREE)
            .get(0)
            .estimate();
    assertEquals(4, tree.sd(), 1e-9);
    // qt(0.975, 4) = 2.776445
    assertEquals(100 + 4 * 2.776445 * Math.sqrt(0.5), tree.upper(), 0.01);
  }

  @Test
  void nothingNegativeIsReportedAndTheMeanIsNotBiased() {
    Predictor predictor =
        predictor(ModelSpec.of("agb", "a * d - 30"), 4, 0.1, Map.of("sigma", 50.0));
    List<TreePrediction> trees = predictor.predict(TreeTable.of("trees", 2).with("d", 10, 6));
    assertEquals(10, trees.get(0).estimate().mean(), 1e-9);
    assertEquals(0, trees.get(0).estimate().lower());
    assertEquals("[cut_at_zero]", trees.get(0).flags().toString());
    assertFalse(trees.get(1).estimate().exists());
    assertEquals("[negative_equation]", trees.get(1).flags().toString());
  }

  @Test
  void everyRowIsAnsweredAndNoneDependsOnTheOthers() {
    Predictor predictor = predictor(ModelSpec.of("agb", "a * d"), 10, 0.3, Map.of("sigma", 4.0));
    List<TreePrediction> trees =
        predictor.predict(TreeTable.of("trees", 4).with("d", 4, Double.NaN, 21, 10));
    assertEquals(
        "[[d_below_range], [d_missing], [d_above_range], []]",
        trees.stream().map(TreePrediction::flags).toList().toString());
    assertEquals(predictor.predict(TREE).get(0).estimate(), trees.get(3).estimate());
  }

  @Test
  void meanThatFewDrawsDecideIsFlaggedAndTheBoundsAreKept() {
    TreePrediction tree =
        predictor(
                ModelSpec.of("agb", "10 * d").withScale(Scale.LOG).withSd("exp(a)"),
                -1.5,
                1,
                Map.of())
            .predict(TREE)
            .get(0);
    assertEquals("[unstable_mean]", tree.flags().toString());
    assertEquals(100, tree.estimate().median(), 1);
  }

  @Test
  void valuesBelowTheShiftAndUnseenLabelsAreFlagged() {
    assertEquals(
        "[undefined]",
        predictor(
                ModelSpec.of("agb", "a * d").withScale(Scale.LOG, 20),
                1,
                0.01,
                Map.of("sigma", 0.2))
            .predict(TREE)
            .get(0)
            .flags()
            .toString());
    BiomassModel bySpecies =
        predictor(
                ModelSpec.of("agb", "a * if(species == 'Picea', 1, 2)"),
                100,
                1,
                Map.of("sigma", 1.0))
            .system()
            .components()
            .get(0)
            .withLabels(Map.of("species", List.of("Picea", "Fagus")));
    assertEquals(
        "[species_unseen]",
        Predictor.of(bySpecies)
            .predict(TREE.with("species", List.of("picea")))
            .get(0)
            .flags()
            .toString());
  }
}
