package io.treemass.mcmc;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.treemass.model.Execution;
import io.treemass.model.ModelSpec;
import io.treemass.model.Scale;
import io.treemass.model.Statistics;
import io.treemass.model.formula.Formula;
import io.treemass.priors.Prior;
import io.treemass.priors.Priors;
import io.treemass.tables.BadInputException;
import io.treemass.tables.TreeTable;
import java.util.List;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;

class CalibrationTest {
  private static final TreeTable TREES =
      TreeTable.of("trees", 5)
          .with("d", 12, 18, 25, 33, 41)
          .with("height2", 1, 2, 3, 4, 5)
          .with("v", 0.1, 0.25, 0.55, 1.1, 1.9)
          .with("agb", 55, 110, 290, 520, 960);
  private static final Priors RHO = Priors.none().with("rho", Prior.normal(400, 50));

  private static String refusal(String equation, Priors priors) {
    return assertThrows(
            BadInputException.class,
            () -> Calibration.run(ModelSpec.of("agb", equation).withSd("30"), priors, TREES))
        .getMessage();
  }

  @Test
  void singleParameterMatchesTheConjugatePosterior() {
    Calibration calibration =
        Calibration.run(ModelSpec.of("agb", "rho * v"), RHO.withFixed("sigma", 30), TREES);
    double[] v = TREES.numbers("v");
    double precision = 1 / 2500.0 + StatUtils.sumSq(v) / 900;
    double mean =
        (400 / 2500.0
                + new ArrayRealVector(v).dotProduct(new ArrayRealVector(TREES.numbers("agb")))
                    / 900)
            / precision;
    ParameterSummary rho = calibration.chains().summary("rho");
    assertEquals(mean, rho.mean(), 4 * rho.mcse());
    assertEquals(1, rho.sd() * Math.sqrt(precision), 4 / Math.sqrt(2 * rho.essTail()));
    assertEquals(30, calibration.model().mean("sigma"));
    assertEquals(List.of(), calibration.warnings());
  }

  @Test
  void vaguePriorsStillConverge() {
    Priors vague =
        Priors.none()
            .with("a", Prior.normal(0, 1000))
            .with("b", Prior.normal(0, 1000))
            .with("sigma", Prior.gamma(0.001, 0.001));
    Calibration calibration =
        Calibration.run(
            ModelSpec.of("agb", "exp(a + b * log(d))").withScale(Scale.LOG), vague, TREES);
    assertTrue(calibration.chains().converged(), calibration.chains().verdict());
    // With flat priors the slope's posterior is centred on its least-squares estimate.
    double[] x = Formula.parse("log(d)").evaluate(TREES);
    double slope =
        Statistics.covariance(x, Formula.parse("log(agb)").evaluate(TREES))
            / Statistics.variance(x);
    assertEquals(
        slope, calibration.model().mean("b"), 4 * calibration.chains().summary("b").mcse());
  }

  @Test
  void parametersThatTheDataCannotSeparateAreNamed() {
    List<String> warnings =
        Calibration.run(
                ModelSpec.of("agb", "rho * k * v^b").withSd("30"),
                RHO.with("k", Prior.normal(1.2, 0.1)).with("b", Prior.normal(1, 0.1)),
                TREES)
            .warnings();
    assertTrue(
        warnings.get(0).startsWith("The data cannot tell rho, k apart"), warnings.toString());
  }

  @Test
  void priorInConflictWithTheDataIsNamed() {
    List<String> warnings =
        PriorChecks.of(
                Calibration.run(
                    ModelSpec.of("agb", "rho * v").withSd("10"),
                    Priors.none().with("rho", Prior.normal(300, 20)),
                    TREES),
                Execution.withSeed(1))
            .warnings();
    assertTrue(warnings.get(0).contains("conflict with the priors for rho"), warnings.toString());
  }

  @Test
  void namesAndPriorsMustMatch() {
    assertTrue(refusal("rho * v * hieght2", RHO).contains("Did you mean the column 'height2'"));
    assertTrue(refusal("rho * dbh", RHO).contains("Did you mean the column 'd'"));
    assertTrue(refusal("rho * v * k", RHO).contains("has no prior"));
    assertTrue(refusal("rho * v", RHO.withFixed("k", 1)).contains("no such parameter"));
    assertTrue(refusal("rho * v", RHO.withFixed("v", 1)).contains("is a column"));
    assertTrue(
        refusal("rho * log(d - 15)", RHO).startsWith("trees, row 1: the model cannot be computed"));
  }

  /** Each tree's likelihood is exp(−s) here, which moves the normal prior down by one. */
  @Test
  void sdsWhoseProductOverflowsKeepTheirPosterior() {
    Priors priors = Priors.none().with("s", Prior.normal(182, 1));
    ParameterSummary s =
        Calibration.run(ModelSpec.of("agb", "500 * v").withSd("exp(s)"), priors, TREES)
            .chains()
            .summary("s");
    assertEquals(177, s.mean(), 4 * s.mcse());
    assertEquals(1, s.sd(), 4 / Math.sqrt(2 * s.essTail()));
  }
}
