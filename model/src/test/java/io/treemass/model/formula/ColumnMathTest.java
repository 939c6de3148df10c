package io.treemass.model.formula;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.function.BiConsumer;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;
import org.junit.jupiter.api.Test;

class ColumnMathTest {
  private static final double[] SPECIAL = {
    0,
    -0.0,
    1,
    -1,
    709.7,
    710,
    -745,
    -800,
    Double.MIN_VALUE,
    Double.MIN_NORMAL,
    Double.MAX_VALUE,
    Double.NaN,
    Double.POSITIVE_INFINITY,
    Double.NEGATIVE_INFINITY
  };

  private static void assertMatches(
      DoubleUnaryOperator reference,
      BiConsumer<double[], double[]> function,
      double[] x,
      double tolerance) {
    double[] found = x.clone();
    function.accept(found, found);
    for (int i = 0; i < x.length; i++) {
      double expected = reference.applyAsDouble(x[i]);
      assertEquals(
          expected,
          found[i],
          Double.isFinite(expected) ? tolerance * Math.abs(expected) : 0,
          "at " + x[i]);
    }
  }

  @Test
  void agreesWithStrictMathEverywhere() {
    UniformRandomProvider random = RandomSource.SPLIT_MIX_64.create(1L);
    double[] x =
        DoubleStream.concat(
                DoubleStream.of(SPECIAL),
                random.doubles(50_000).map(u -> (u - 0.3) * Math.exp(random.nextDouble(-20, 20))))
            .toArray();
    ColumnMath math = new ColumnMath(x.length);
    assertMatches(StrictMath::exp, math::exp, x, 2e-15);
    assertMatches(StrictMath::log, math::log, x, 2e-15);
  }

  /** A column with any value beyond the quick way's reach must take the exact one. */
  @Test
  void exponentialOfDrawsKeepsItsPromiseWithinAndBeyondItsReach() {
    UniformRandomProvider random = RandomSource.SPLIT_MIX_64.create(2L);
    ColumnMath math = new ColumnMath(64);
    DoubleStream.concat(
            DoubleStream.of(SPECIAL),
            DoubleStream.concat(random.doubles(2000, -40, 40), random.doubles(500, -6000, 6000)))
        .forEach(
            odd -> {
              double[] x = random.doubles(64, -12, 12).toArray();
              x[random.nextInt(64)] = odd;
              assertMatches(
                  StrictMath::exp, (in, out) -> math.expOfDraws(in.clone(), out), x, 3e-13);
            });
  }
}
