package io.treemass.mcmc;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.treemass.model.Draws;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;

class DiagnosticsTest {
  /** The chains and the calls behind the values are in src/test/r/diagnostics.R. */
  @ParameterizedTest(name = "{0}")
  @CsvFileSource(resources = "/diagnostics.csv", numLinesToSkip = 1, maxCharsPerColumn = 100_000)
  void agreeWithThePosteriorPackage(
      String name,
      int chains,
      double rhat,
      double essBulk,
      double essTail,
      double mcse,
      String draws) {
    double[] values = Stream.of(draws.split(" ")).mapToDouble(Double::parseDouble).toArray();
    ParameterSummary summary = ParameterSummary.of(Draws.of(Map.of(name, values), chains), name);
    // Chains that are all stuck have no variance within them. R divides by its rounding error.
    assertEquals(rhat > 1e15 ? Double.POSITIVE_INFINITY : rhat, summary.rhat(), 1e-6);
    assertEquals(essBulk, summary.essBulk(), 1e-6);
    assertEquals(essTail, summary.essTail(), 1e-6);
    assertEquals(mcse, summary.mcse(), 1e-6);
    assertEquals(rhat < 1.01 && essBulk >= 400 && essTail >= 400, summary.converged());
  }
}
