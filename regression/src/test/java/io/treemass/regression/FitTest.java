package io.treemass.regression;

import static io.treemass.regression.Reference.STUDIES;
import static io.treemass.regression.Reference.assertAgrees;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.treemass.model.ModelSpec;
import io.treemass.model.Scale;
import io.treemass.model.formula.Formula;
import io.treemass.tables.BadInputException;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Unit;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

/** Tolerances are those of R's own optimisers. */
class FitTest {
  private static final ModelSpec SMALL =
      ModelSpec.of("agb", "exp(b0 + b1*log(d))").withScale(Scale.LOG);
  private static final ModelSpec LARGE =
      ModelSpec.of("agb", "exp(b0 + b1*log(d) + b2*log(h) + b3*log(age))").withScale(Scale.LOG);

  private static double[] join(DoubleStream first, double... rest) {
    return DoubleStream.concat(first, DoubleStream.of(rest)).toArray();
  }

  private static DoubleStream estimates(Fit fit, int count) {
    return fit.coefficients().stream().limit(count).mapToDouble(Fit.Coefficient::estimate);
  }

  private static DoubleStream estimatesAndErrors(Fit fit, int count) {
    return DoubleStream.concat(
        estimates(fit, count),
        fit.coefficients().stream().limit(count).mapToDouble(Fit.Coefficient::se));
  }

  @Test
  void constantSdAgreesWithLmAndNls() {
    Fit fit = Fit.run(LARGE, STUDIES);
    Map<String, Double> statistics = fit.statistics();
    assertAgrees(
        "lm",
        1e-6,
        join(
            estimatesAndErrors(fit, 4),
            fit.coefficients().get(3).p(),
            statistics.get("r2"),
            statistics.get("rmse"),
            fit.logLikelihood(),
            statistics.get("aic"),
            statistics.get("bic")));
    assertAgrees("furnival", 1e-6, fit.furnival());
    Fit nonlinear = Fit.run(ModelSpec.of("agb", "b0 * d^b1 * h^b2"), STUDIES);
    assertAgrees("nls", 1e-5, join(estimatesAndErrors(nonlinear, 3), nonlinear.logLikelihood()));
    assertTrue(nonlinear.warnings().toString().contains("residuals grow"));
  }

  @Test
  void otherErrorModelsAgreeWithGlsAndOptim() {
    ModelSpec line = ModelSpec.of("agb", "a + b * d^2 * h");
    Fit power = Fit.run(line.withSd("sigma * (d^2 * h)^k"), STUDIES);
    assertAgrees("power", 1e-4, join(estimates(power, 4), power.logLikelihood()));
    // For a linear equation, Furnival's index is least where the likelihood is greatest.
    assertEquals(
        Reference.values("power")[3],
        FurnivalWeight.of(Fit.run(line, STUDIES), Formula.parse("d^2 * h")).power(),
        1e-4);
    Fit correlated = Fit.run(SMALL.withCorrelationWithin("study"), STUDIES);
    assertAgrees("correlated", 1e-4, join(estimates(correlated, 4), correlated.logLikelihood()));
    Fit student =
        Fit.run(line.withSd("sigma * (d^2 * h / 40)^0.9").withStudentResiduals(), STUDIES);
    assertAgrees("student", 1e-3, join(estimates(student, 4), student.logLikelihood()));
  }

  @Test
  void nestedModelsAreFoundAndTested() {
    Ranking ranking =
        Ranking.of(
            new TreeMap<>(
                Map.of(
                    "small",
                    Candidate.of(SMALL),
                    "large",
                    Candidate.of(LARGE),
                    "broken",
                    Candidate.of(ModelSpec.of("agb", "a * b * d")),
                    "other scale",
                    Candidate.of(SMALL.withScale(Scale.LOG10).withUnit("agb", Unit.G)))),
            STUDIES);
    List<NestedTest> tests = ranking.tests();
    assertEquals(2, tests.size());
    assertAgrees(
        "nested", 1e-6, tests.get(0).statistic(), tests.get(1).statistic(), tests.get(1).p());
    // One model in two notations must get one score.
    assertEquals(ranking.entries().get(1).aic(), ranking.entries().get(2).aic(), 1e-6);
    assertTrue(ranking.failures().get("broken").contains("collinear"));
    StandFits stands = StandFits.of(Fit.run(SMALL, STUDIES), "study");
    assertAgrees("stands", 1e-6, stands.test().statistic(), stands.test().p(), stands.aicGain());
  }

  @Test
  void stepwiseDropsTheTermThatTheSimulationLacks() {
    Stepwise reduced =
        Stepwise.reduce(
            Candidate.of(
                ModelSpec.of("agb", "b0 * d^b1 * h^b2 * age^b3").withSd("sigma * fitted^delta")),
            STUDIES,
            0.01,
            Estimation.ML);
    assertEquals("b0 * d^b1 * h^b2", reduced.fit().model().spec().equation().toString());
  }

  @Test
  void normalityTestAgreesWithSciPy() {
    // scipy.stats.skewtest, kurtosistest and normaltest of these values
    NormalityTest test =
        NormalityTest.of(new double[] {148, 154, 158, 160, 161, 162, 166, 170, 182, 195, 236})
            .orElseThrow();
    assertArrayEquals(
        new double[] {2.7788579769903414, 2.3048235214240873, 0.0014779023013100172},
        new double[] {test.skewness(), test.kurtosis(), test.p()},
        1e-10);
  }

  private static void assertRefused(String cause, ModelSpec spec, TreeTable trees) {
    String message = assertThrows(BadInputException.class, () -> Fit.run(spec, trees)).getMessage();
    assertTrue(message.contains(cause), message);
  }

  @Test
  void impossibleFitsNameTheirCause() {
    assertRefused("3 trees cannot fit 3 parameters", SMALL, STUDIES.select(0, 1, 2));
    assertRefused("b1, b2 are collinear", ModelSpec.of("agb", "b0 + b1*d + b2*d/2"), STUDIES);
    assertRefused(
        "row 2: agb is 0",
        SMALL,
        TreeTable.of("trees", 4).with("d", 3, 4, 5, 6).with("agb", 1, 0, 4, 7));
    assertRefused(
        "Did you mean the column 'age'", ModelSpec.of("agb", "b0 * d^b1 * aeg^b2"), STUDIES);
    assertRefused(
        "fits the trees exactly",
        SMALL,
        STUDIES.with("agb", Formula.parse("0.1 * d^2.4").evaluate(STUDIES)));
    // The sd can shrink to zero around the one tree that has a parameter of its own.
    assertRefused(
        "did not converge",
        ModelSpec.of("agb", "a * d^2 + b * (d > 50)").withSd("sigma * exp(k * (d > 50))"),
        TreeTable.of("trees", 7)
            .with("d", 10, 15, 20, 25, 30, 35, 55)
            .with("agb", 40, 95, 150, 270, 340, 510, 1500));
  }
}
