package io.treemass.mcmc;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.treemass.model.Covariance;
import io.treemass.model.Draws;
import io.treemass.model.Execution;
import io.treemass.model.Progress;
import io.treemass.tables.BadInputException;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tolerances are four Monte Carlo errors: one false alarm in about 15,000 comparisons. */
class SamplerTest {
  private static final SamplerSettings DEFAULTS = SamplerSettings.defaults();
  private static final Target GAMMA =
      Target.of(List.of(Parameter.positive("x")), x -> 2 * Math.log(x[0]) - x[0]);

  private static Chains run(Target target, SamplerSettings settings) {
    return Sampler.run(target, settings, Execution.withSeed(1));
  }

  private static void assertMoments(Chains chains, String name, double mean, double variance) {
    assertTrue(chains.converged(), chains.verdict());
    assertEquals(mean, chains.summary(name).mean(), 4 * chains.summary(name).mcse(), name);
    double[] squares =
        DoubleStream.of(chains.draws().pooled(name))
            .map(x -> (x - mean) * (x - mean) / variance)
            .toArray();
    ParameterSummary spread =
        ParameterSummary.of(Draws.of(Map.of(name, squares), chains.draws().chains()), name);
    assertEquals(1, spread.mean(), 4 * spread.mcse(), name);
  }

  /** Samples a standard normal by independence moves from a normal of variance 9. */
  private static Chains independenceChains(boolean withHastingsRatio) {
    int chains = 4;
    int length = 25_000;
    double[] values = new double[chains * length];
    for (int chain = 0; chain < chains; chain++) {
      UniformRandomProvider random = Execution.withSeed(1).random("chain", chain);
      ContinuousSampler normal = ZigguratSampler.NormalizedGaussian.of(random);
      double x = normal.sample();
      for (int i = 0; i < length; i++) {
        double candidate = 3 * normal.sample();
        double logTargetRatio = (x * x - candidate * candidate) / 2;
        double logProposalRatio = withHastingsRatio ? (candidate * candidate - x * x) / (2 * 9) : 0;
        if (Math.log(random.nextDouble()) < logTargetRatio + logProposalRatio) {
          x = candidate;
        }
        values[chain * length + i] = x;
      }
    }
    Draws draws = Draws.of(Map.of("x", values), chains);
    return new Chains(draws, List.of(ParameterSummary.of(draws, "x")), List.of(), DEFAULTS, 0);
  }

  /**
   * Without its ratio the move samples target times proposal, a normal of variance 1 / (1 + 1/9).
   * Those chains converge and have the right mean, so only the test of the spread can catch them.
   */
  @Test
  void moveWithoutItsHastingsRatioIsCaught() {
    assertMoments(independenceChains(true), "x", 0, 1);
    Chains wrong = independenceChains(false);
    assertMoments(wrong, "x", 0, 0.9);
    assertThrows(AssertionError.class, () -> assertMoments(wrong, "x", 0, 1));
  }

  @ParameterizedTest
  @EnumSource(SamplerSettings.Proposal.class)
  void boundsOfEveryKindGiveTheClosedForms(SamplerSettings.Proposal proposal) {
    List<Parameter> parameters =
        List.of(
            new Parameter("gamma", 5, Double.POSITIVE_INFINITY),
            new Parameter("beta", 0, 1),
            new Parameter("mirrored", Double.NEGATIVE_INFINITY, 2));
    Target target =
        Target.of(
            parameters,
            x -> 2 * Math.log(x[0] - 5) - x[0] + Math.log(x[1]) + 4 * Math.log(1 - x[1]) + x[2]);
    Chains chains = run(target, DEFAULTS.withProposal(proposal).withDraws(25_000));
    assertMoments(chains, "gamma", 8, 3);
    assertMoments(chains, "beta", 2 / 7.0, 10 / 392.0);
    assertMoments(chains, "mirrored", 1, 1);
    assertEquals(
        0.25,
        chains.statistics().stream()
            .mapToDouble(ChainStatistics::walkAcceptance)
            .average()
            .orElseThrow(),
        0.05);
  }

  @Test
  void learnsScalesTwelveOrdersApartOnNarrowRidgeFarFromTheStart() {
    double correlation = 0.9999;
    Target target =
        Target.of(
            List.of(Parameter.unbounded("small"), Parameter.unbounded("large")),
            x -> {
              double a = (x[0] - 1) / 1e-6;
              double b = (x[1] - 3e7) / 1e6;
              return -(a * a - 2 * correlation * a * b + b * b)
                  / (2 * (1 - correlation * correlation));
            });
    Chains chains = run(target, DEFAULTS);
    assertMoments(chains, "small", 1, 1e-12);
    assertMoments(chains, "large", 3e7, 1e12);
    assertTrue(chains.leastEss() >= SamplerSettings.TARGET_ESS);
  }

  @Test
  void followsCurvedRidge() {
    Target banana =
        Target.of(
            List.of(Parameter.unbounded("x"), Parameter.unbounded("y")),
            p -> -p[0] * p[0] / 2 - Math.pow(p[1] - p[0] * p[0], 2) / 2);
    assertMoments(run(banana, DEFAULTS), "y", 1, 3);
  }

  @Test
  void separateModesAreReportedRatherThanHidden() {
    Target target =
        Target.of(
            List.of(Parameter.unbounded("x")), x -> -Math.pow((Math.abs(x[0]) - 1) / 0.001, 2) / 2);
    Chains chains = run(target, DEFAULTS.withChains(16).withMaxDraws(2000));
    assertFalse(chains.converged());
    assertTrue(
        chains.verdict().contains("x (R-hat") && chains.verdict().contains("Try"),
        chains.verdict());
  }

  @Test
  void givenProposalIsUsedAsItIs() {
    Target normal = Target.of(List.of(Parameter.unbounded("x")), x -> -x[0] * x[0] / 2);
    Covariance step =
        Covariance.of(List.of("x"), MatrixUtils.createRealDiagonalMatrix(new double[] {4}));
    Chains chains =
        run(
            normal,
            DEFAULTS
                .withProposalCovariance(step)
                .withChains(1)
                .withWarmup(40_000)
                .withDraws(1800)
                .withThin(200));
    assertMoments(chains, "x", 0, 1);
    // A walk of sd s on a standard normal accepts (2 / pi) atan(2 / s) of its proposals.
    assertEquals(0.5, chains.statistics().get(0).walkAcceptance(), 0.005);
    assertEquals(40_000, chains.statistics().get(0).warmupSteps());
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 25, 1000, 20_000})
  void givenWarmupIsKeptExactly(int steps) {
    assertEquals(
        steps,
        run(GAMMA, DEFAULTS.withWarmup(steps).withDraws(10)).statistics().get(0).warmupSteps());
  }

  @Test
  void threadsChangeNothingAndSeedsDo() {
    Function<Execution, double[]> draws =
        execution -> Sampler.run(GAMMA, DEFAULTS, execution).draws().pooled("x");
    assertArrayEquals(
        draws.apply(new Execution(7, 1, Progress.NONE)),
        draws.apply(new Execution(7, 3, Progress.NONE)));
    assertNotEquals(draws.apply(Execution.withSeed(7))[0], draws.apply(Execution.withSeed(8))[0]);
  }

  @Test
  void hopelessDensitiesEndInVerdictOrMessage() {
    assertFalse(
        run(Target.of(List.of(Parameter.unbounded("x")), x -> 0), DEFAULTS.withMaxDraws(3000))
            .converged());
    assertThrows(
        BadInputException.class,
        () -> run(Target.of(List.of(Parameter.unbounded("x")), x -> Double.NaN), DEFAULTS));
  }
}
