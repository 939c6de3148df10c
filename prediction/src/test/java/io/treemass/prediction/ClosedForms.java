package io.treemass.prediction;

import static io.treemass.prediction.InventoryTest.variance;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.treemass.model.BiomassModel;
import io.treemass.model.Draws;
import io.treemass.model.Execution;
import io.treemass.model.ModelSpec;
import io.treemass.model.ModelSystem;
import io.treemass.model.Provenance;
import io.treemass.model.RandomEffects;
import io.treemass.model.Statistics;
import io.treemass.model.json.JsonText;
import io.treemass.tables.BadInputException;
import io.treemass.tables.TreeTable;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.MatrixUtils;
import org.junit.jupiter.api.function.Executable;

/**
 * Models whose predictions can be worked out on paper. Tolerances are four Monte Carlo errors: one
 * false alarm in about 15,000 comparisons.
 */
final class ClosedForms {
  static final int DRAWS = 40_000;
  static final PredictionSettings SETTINGS = PredictionSettings.defaults().withDraws(DRAWS);
  static final PredictionSettings INDEPENDENT = SETTINGS.withPlotCorrelation(0);
  static final double Z = 1.959963984540054;

  /** The sd of n normal draws errs by 1 / √(2n) of itself. */
  static final double SD_ERROR = 4 / Math.sqrt(2 * DRAWS);

  /** Their 2.5 % quantile errs by √(p(1 − p)/n) / φ(z) = 2.67 / √n sds. */
  static final double QUANTILE_ERROR = 4 * 2.67 / Math.sqrt(DRAWS);

  private ClosedForms() {}

  /** A model whose one coefficient, a, has a known variance. */
  static BiomassModel model(ModelSpec spec, double a, double varianceOfA, double sigma) {
    return model(spec, Map.of("a", a, "sigma", sigma), varianceOfA);
  }

  static BiomassModel model(ModelSpec spec, Map<String, Double> means, double varianceOfA) {
    return BiomassModel.of(
        spec,
        means,
        variance("a", varianceOfA),
        new Provenance("fit", 100, true, JsonText.object()));
  }

  /** The model agb = a * d. */
  static BiomassModel linear(double a, double varianceOfA, double sigma) {
    return model(ModelSpec.of("agb", "a * d"), a, varianceOfA, sigma);
  }

  /** The same model with evenly spaced normal quantiles as the posterior of a. */
  static BiomassModel posterior(BiomassModel model) {
    double[] values =
        IntStream.range(0, DRAWS)
            .mapToDouble(
                i ->
                    model.mean("a")
                        + model.covariance().sd("a") * Statistics.normalQuantile((i + 0.5) / DRAWS))
            .toArray();
    return model.withDraws(Draws.of(Map.of("a", values), 4));
  }

  /** A fitted group, whose effect on a takes up the given share of the error in a. */
  static RandomEffects.Known known(double effect, double varianceLeft, double compensation) {
    return new RandomEffects.Known(
        new ArrayRealVector(new double[] {effect}),
        variance("a", varianceLeft),
        MatrixUtils.createRealDiagonalMatrix(new double[] {compensation}));
  }

  static Predictor predictor(BiomassModel model, PredictionSettings settings) {
    return predictor(ModelSystem.of(model), settings);
  }

  static Predictor predictor(ModelSystem system, PredictionSettings settings) {
    return Predictor.of(system, settings, Execution.withSeed(1));
  }

  static TreeTable plotOf(double... diameters) {
    return TreeTable.of("trees", diameters.length)
        .with("d", diameters)
        .with("plot", Collections.nCopies(diameters.length, "p"));
  }

  /** Checks the sd of a quantity that is normal, or nearly so. */
  static void assertVariance(double variance, double foundSd) {
    assertEquals(Math.sqrt(variance), foundSd, SD_ERROR * Math.sqrt(variance));
  }

  static void assertRefused(String reason, Executable call) {
    String message = assertThrows(BadInputException.class, call).getMessage();
    assertTrue(message.contains(reason), message);
  }

  static void assertSays(String part, List<String> messages) {
    assertTrue(messages.stream().anyMatch(message -> message.contains(part)), messages.toString());
  }
}
