package io.treemass.mcmc;

import static org.junit.jupiter.api.Assertions.assertTrue;

import io.treemass.model.Draws;
import io.treemass.model.Execution;
import io.treemass.model.FelledTrees;
import io.treemass.model.ModelSpec;
import io.treemass.priors.Prior;
import io.treemass.priors.Priors;
import io.treemass.tables.TreeTable;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.inference.ChiSquareTest;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.junit.jupiter.api.Test;

/**
 * Talts et al. (2018): if parameters come from the prior and data from the model, the rank of the
 * true value among posterior draws is uniform. Six tests at 0.0005 give 0.3 % false alarms.
 */
class SimulationBasedCalibrationTest {
  private static final int REPLICATES = 400;
  private static final int BINS = 10;
  private static final double THRESHOLD = 0.0005;
  private static final ModelSpec SPEC =
      ModelSpec.of("agb", "rho * v * (1 + logistic(t0 + td*log(d/20) + th*log(h/20)))")
          .withSd("sigma * fitted^delta");
  private static final Priors PRIORS =
      Priors.none()
          .with("rho", Prior.weibull(3.85, 187, 265))
          .with("t0", Prior.uniform(-3, 0))
          .with("td", Prior.normal(1.5, 1).between(0, Double.POSITIVE_INFINITY))
          .with("th", Prior.normal(-2.9, 1.3).between(Double.NEGATIVE_INFINITY, -1))
          .with("sigma", Prior.gamma(3, 25).between(0, 0.2))
          .with("delta", Prior.beta(12, 2));
  private static final TreeTable TREES =
      TreeTable.of("simulated", 6)
          .with("d", 10, 15, 22, 30, 38, 50)
          .with("h", 11, 17, 19, 26, 27, 33)
          .with("v", 0.05, 0.16, 0.37, 0.9, 1.5, 3);

  private static double smallestPValue(UnaryOperator<Target> change) {
    Execution execution = Execution.withSeed(1);
    List<int[]> ranks =
        execution.map(
            REPLICATES, replicate -> ranks(execution.part("replicate", replicate), change));
    double[] expected = DoubleStream.generate(() -> 1).limit(BINS).toArray();
    return IntStream.range(0, PRIORS.free().size())
        .mapToDouble(
            parameter -> {
              long[] counts = new long[BINS];
              ranks.forEach(rank -> counts[rank[parameter] / 2]++);
              return new ChiSquareTest().chiSquareTest(expected, counts);
            })
        .min()
        .orElseThrow();
  }

  private static int[] ranks(Execution execution, UnaryOperator<Target> change) {
    UniformRandomProvider random = execution.random("truth", 0);
    double[] truth = PRIORS.sample(random);
    Map<String, Double> named =
        IntStream.range(0, truth.length)
            .boxed()
            .collect(Collectors.toMap(PRIORS.free()::get, i -> truth[i]));
    double[] fitted = SPEC.expandedEquation().evaluate(TREES, named);
    ContinuousSampler normal = ZigguratSampler.NormalizedGaussian.of(random);
    // The bound on sigma keeps a negative mass five sds away.
    TreeTable weighed =
        TREES.with(
            "agb",
            DoubleStream.of(fitted)
                .map(f -> f + truth[4] * Math.pow(f, truth[5]) * normal.sample())
                .toArray());
    Target target =
        change.apply(Calibration.posterior(FelledTrees.of(SPEC, weighed, PRIORS.names()), PRIORS));
    Draws draws =
        Sampler.run(
                target,
                SamplerSettings.defaults().withChains(1).withDraws(2 * BINS - 1).withThin(100),
                execution)
            .draws();
    return IntStream.range(0, truth.length)
        .map(
            i ->
                (int)
                    DoubleStream.of(draws.pooled(PRIORS.free().get(i)))
                        .filter(draw -> draw < truth[i])
                        .count())
        .toArray();
  }

  @Test
  void ranksAreUniform() {
    double p = smallestPValue(UnaryOperator.identity());
    assertTrue(p > THRESHOLD, "p = " + p);
  }

  @Test
  void theSameTestFailsWithoutTheJacobian() {
    double p =
        smallestPValue(
            target ->
                new Target(
                    target.parameters(),
                    () -> {
                      LogDensity density = target.densities().get();
                      return values -> {
                        double cancelled = density.at(values);
                        for (int i = 0; i < values.length; i++) {
                          Parameter parameter = target.parameters().get(i);
                          cancelled -= parameter.logJacobian(parameter.unbound(values[i]));
                        }
                        return cancelled;
                      };
                    },
                    target.starts()));
    assertTrue(p < THRESHOLD, "p = " + p);
  }
}
