package io.treemass.priors;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.treemass.model.Execution;
import io.treemass.model.Statistics;
import io.treemass.model.json.Setting;
import io.treemass.tables.BadInputException;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.CsvSource;

class PriorsTest {
  private static final String JOINT =
      """
      {"expansion": {"distribution": "multivariate-normal", "parameters": ["t0", "td", "th"],
        "mean": [-1.74, 1.7, -2.88], "sd": [0.6, 0.86, 1.25],
        "correlation": [[1, -0.17, 0.29], [-0.17, 1, -0.77], [0.29, -0.77, 1]]%s}}\
      """;

  private static Priors read(String json) {
    return PriorsJson.read(Setting.parse(json, "config"));
  }

  /** The values and the calls behind them are in src/test/r/priors.R. */
  @ParameterizedTest
  @CsvFileSource(
      resources = "/priors.csv",
      delimiter = '|',
      quoteCharacter = '\'',
      numLinesToSkip = 1)
  void everyFamilyAgreesWithR(String json, double probability, double quantile, double logDensity) {
    Priors priors = read("{\"x\": " + json + "}");
    Prior prior = PriorsJson.read(Setting.of(PriorsJson.write(priors), "written")).marginal("x");
    assertEquals(quantile, prior.quantile(probability), 1e-8 * Math.abs(quantile) + 1e-14);
    assertEquals(logDensity, prior.logDensity(quantile), 1e-9);
    assertEquals(probability, prior.cumulative(quantile), 1e-9);
    assertEquals(Double.NEGATIVE_INFINITY, prior.logDensity(prior.lower() - 1));
  }

  @Test
  void jointNormalAgreesWithR() {
    // mvtnorm::dmvnorm(c(-1, 2, -3.5), mean, correlation * outer(sd, sd), log = TRUE)
    assertEquals(
        -2.9954673744743, read(JOINT.formatted("")).logDensity(new double[] {-1, 2, -3.5}), 1e-12);
  }

  /** Tolerances are four standard errors: one false alarm in several thousand seeds. */
  @Test
  void jointDrawsHaveTheirMomentsAndKeepTheirBounds() {
    UniformRandomProvider random = Execution.withSeed(1).random("test", 0);
    Priors free = read(JOINT.formatted(""));
    List<double[]> draws = Stream.generate(() -> free.sample(random)).limit(10_000).toList();
    double[] td = draws.stream().mapToDouble(draw -> draw[1]).toArray();
    assertEquals(1.7, Statistics.mean(td), 4 * 0.86 / 100);
    assertEquals(
        -0.77,
        Statistics.correlation(td, draws.stream().mapToDouble(draw -> draw[2]).toArray()),
        4 * (1 - 0.77 * 0.77) / 100);
    Priors bounded =
        PriorsJson.read(
            Setting.of(
                PriorsJson.write(read(JOINT.formatted(", \"lower\": {\"td\": 2}"))), "written"));
    assertTrue(
        Stream.generate(() -> bounded.sample(random)).limit(100).allMatch(draw -> draw[1] >= 2));
    assertEquals(Double.NEGATIVE_INFINITY, bounded.logDensity(new double[] {-1, 1.9, -3}));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "\"normal\", \"mean\": 1|\"sd\" is missing",
        "\"normal\", \"mean\": 1, \"sd\": 0|positive",
        "\"nromal\"|Did you mean 'normal'",
        "\"lognormal\", \"meanlog\": 1, \"sdlg\": 1|Did you mean 'sdlog'",
        "\"uniform\", \"lower\": 2, \"upper\": 1|less than",
        "\"beta\", \"shape1\": 1, \"shape2\": 1, \"lower\": 2|no probability",
        "\"gamma\", \"shape\": 1|either"
      })
  void mistakesNameTheKeyAndTheCause(String json, String cause) {
    String message =
        assertThrows(
                BadInputException.class, () -> read("{\"x\": {\"distribution\": " + json + "}}"))
            .getMessage();
    assertTrue(message.startsWith("config, line 1, key x") && message.contains(cause), message);
  }
}
