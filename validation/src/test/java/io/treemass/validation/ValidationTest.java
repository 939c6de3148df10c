package io.treemass.validation;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.treemass.mcmc.SamplerSettings;
import io.treemass.model.BiomassModel;
import io.treemass.model.Covariance;
import io.treemass.model.Execution;
import io.treemass.model.ModelSpec;
import io.treemass.model.Progress;
import io.treemass.model.Provenance;
import io.treemass.model.Scale;
import io.treemass.model.json.JsonText;
import io.treemass.prediction.PredictionSettings;
import io.treemass.prediction.Predictor;
import io.treemass.priors.Prior;
import io.treemass.priors.Priors;
import io.treemass.priors.Site;
import io.treemass.regression.Estimation;
import io.treemass.tables.TreeTable;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ValidationTest {
  private static final TreeTable TREES =
      TreeTable.of("trees", 6)
          .with("d", 10, 14, 20, 27, 35, 44)
          .with("agb", 31, 60, 171, 300, 655, 1010)
          .with("plot", List.of("a", "b", "c", "d", "e", "f"));
  private static final Execution EXECUTION = Execution.withSeed(1);
  private static final PredictionSettings SETTINGS = PredictionSettings.defaults();
  private static final Learner LOG_LOG =
      Learner.regression(Learner.logLog("agb", List.of("d")), Estimation.ML);

  private static BiomassModel given(double a) {
    return BiomassModel.of(
        ModelSpec.of("agb", "a * d^2.45"),
        Map.of("a", a, "sigma", 10.0),
        Covariance.none(),
        new Provenance("recover", 9, true, JsonText.object()));
  }

  @Test
  void statisticsOfIndependentTreesAgreeWithR() {
    // p <- 0.1 * d^2.45; m <- lm(agb ~ p); the last F and its p are anova(lm(agb ~ 0 + offset(p)),
    // m)
    Map<String, Double> statistics =
        IndependentValidation.run(
                Predictor.of(given(0.1)).with(PredictionSettings.defaults().withSite(Site.SAME)),
                "agb",
                TREES)
            .statistics();
    double[] found =
        Stream.of(
                "mean_error",
                "mean_absolute_error",
                "modelling_efficiency",
                "rmse",
                "r2",
                "slope",
                "slope_f",
                "intercept",
                "intercept_f",
                "bias_f",
                "bias_p",
                "rmspe")
            .mapToDouble(statistics::get)
            .toArray();
    assertArrayEquals(
        new double[] {
          1.70206605,
          24.410521938,
          0.99210774769,
          31.332343193,
          0.99339793403,
          0.96551977423,
          0.76757574085,
          11.154532035,
          0.29578851587,
          0.39084321397,
          0.69977399195,
          7.7881267026
        },
        found,
        1e-7);
    assertEquals(50, statistics.get("coverage_percent"), 1e-9);
  }

  @Test
  void leavingOutSingleTreesGivesThePressStatistic() {
    // m <- lm(log(agb) ~ log(d)); mean((resid(m) / (1 - hatvalues(m)))^2)
    assertEquals(
        0.011752350023,
        CrossValidation.byGroup(TREES, LOG_LOG, "plot", SETTINGS, EXECUTION)
            .aggregatePredictionError(),
        1e-9);
  }

  @Test
  void signTestIsTheOneSidedBinomial() {
    Outcomes near = Outcomes.of(given(0.1), TREES, SETTINGS, EXECUTION);
    Outcomes far = Outcomes.of(given(0.3), TREES, SETTINGS, EXECUTION);
    assertEquals(1 / 64.0, near.signTest(far), 1e-15);
    assertEquals(1, far.signTest(near));
  }

  @Test
  void failedFitsAreCountedAndThreadsChangeNothing() {
    Learner calibration =
        Learner.calibration(
            ModelSpec.of("agb", "a * d^2.45").withScale(Scale.LOG),
            Priors.none().with("a", Prior.lognormal(-2.3, 0.3)).withFixed("sigma", 0.1),
            SamplerSettings.defaults());
    IntFunction<LearningCurve> run =
        threads ->
            LearningCurve.run(
                TREES,
                calibration,
                LOG_LOG,
                List.of(2, 4),
                3,
                SETTINGS,
                new Execution(1, threads, Progress.NONE));
    LearningCurve curve = run.apply(1);
    assertEquals(3, curve.point(2, LearningCurve.Contestant.REGRESSION).failed());
    assertEquals(0, curve.point(2, LearningCurve.Contestant.CALIBRATION).failed());
    assertEquals(0, curve.point(4, LearningCurve.Contestant.REGRESSION).failed());
    assertEquals(curve, run.apply(2));
  }
}
