package io.treemass.regression;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.treemass.model.Execution;
import io.treemass.model.ModelSpec;
import io.treemass.model.Range;
import io.treemass.model.Scale;
import io.treemass.model.formula.Formula;
import io.treemass.priors.Prior;
import io.treemass.priors.Priors;
import io.treemass.tables.TreeTable;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.junit.jupiter.api.Test;

class PriorFittingTest {
  @Test
  void zellsSpruceIntervalGivesHisWeibull() {
    Prior prior =
        DensityPrior.fromQuantiles(Map.of(0.025, 337.0, 0.975, 528.0), OptionalDouble.of(265));
    assertEquals(337, prior.quantile(0.025), 1e-6);
    assertEquals(Prior.weibull(3.85, 187, 265).quantile(0.5), prior.quantile(0.5), 0.5);
  }

  @Test
  void histogramGivesBackItsWeibull() {
    Prior truth = Prior.weibull(3, 200, 390);
    double[] middles = new Range(410, 850).grid(23);
    Prior found =
        DensityPrior.fromHistogram(
            TreeTable.of("histogram", 23)
                .with("density", middles)
                .with(
                    "count",
                    DoubleStream.of(middles)
                        .map(
                            x ->
                                truth.cumulative(x + 10)
                                    - (x == 410 ? 0 : truth.cumulative(x - 10)))
                        .toArray()),
            OptionalDouble.empty());
    assertEquals(390, found.lower(), 0.1);
    assertEquals(truth.quantile(0.9), found.quantile(0.9), 0.1);
  }

  @Test
  void volumeTableGivesZellsConservativeErrors() {
    TreeTable table =
        TreeTable.of("table", 6)
            .with("h", 10, 15, 20, 25, 30, 35)
            .with("v", 0.1, 0.2, 0.4, 0.7, 1.1, 1.8);
    Priors priors =
        TablePrior.fit(
            Candidate.of(ModelSpec.of("total", "v * (1 + logistic(t0 * log(h)))")),
            table.with(
                "total", Formula.parse("v * (1 + logistic(-0.5 * log(h)))").evaluate(table)));
    assertEquals("normal(mean -0.5, sd 0.25)", priors.describe("t0"));
  }

  /** With 300 species the sd between them is known to 4 %, and the sampling error must not add. */
  @Test
  void poolingFindsTheSpreadBetweenSpecies() {
    ContinuousSampler normal =
        ZigguratSampler.NormalizedGaussian.of(Execution.withSeed(1).random("test", 0));
    Map<String, TreeTable> species = new TreeMap<>();
    for (int i = 0; i < 300; i++) {
      double level = 5 + 0.3 * normal.sample();
      int count = i % 2 == 0 ? 5 : 100;
      species.put(
          "s" + i,
          TreeTable.of("simulated", count)
              .with("mass", normal.samples(count).map(z -> Math.exp(level + 0.6 * z)).toArray()));
    }
    Prior prior =
        SpeciesPrior.fit(
                Candidate.of(ModelSpec.of("mass", "exp(a)").withScale(Scale.LOG)),
                species,
                List.of("a"))
            .priors()
            .marginal("a");
    assertEquals(5, prior.quantile(0.5), 4 * 0.35 / Math.sqrt(300));
    assertEquals(
        Math.sqrt(0.09 + 0.36 / 52), prior.quantile(0.8413) - prior.quantile(0.5), 4 * 0.016);
  }
}
