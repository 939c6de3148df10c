package io.treemass.model;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;
import org.apache.commons.statistics.descriptive.Quantile;
import org.junit.jupiter.api.Test;

class SelectionTest {
  /** Commons Statistics has the same rule, by another algorithm. */
  @Test
  void quantilesAreThoseOfTypeSeven() {
    UniformRandomProvider random = RandomSource.XO_SHI_RO_256_PP.create(1L);
    Quantile reference = Quantile.withDefaults().withCopy(true).with(Quantile.EstimationMethod.HF7);
    List<DoubleUnaryOperator> shapes =
        List.of(
            u -> u - 0.5,
            u -> Math.exp(40 * u),
            u -> Math.rint(3 * u),
            u -> 7,
            u -> u > 0.99 ? Double.POSITIVE_INFINITY : u,
            u -> u > 0.99 ? Double.NaN : u);
    for (int trial = 0; trial < 600; trial++) {
      double[] values =
          random.doubles(random.nextInt(90, 1500)).map(shapes.get(trial % shapes.size())).toArray();
      double[] probabilities = {0, 0.025, random.nextDouble(), 0.5, 1};
      double[] expected = reference.evaluate(values, probabilities);
      double[] found = Statistics.quantiles(values, probabilities);
      for (int i = 0; i < expected.length; i++) {
        assertEquals(
            expected[i],
            found[i],
            Double.isFinite(expected[i]) ? 1e-11 * Math.abs(expected[i]) : 0);
      }
    }
  }
}
