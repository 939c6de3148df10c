package io.treemass.tables.internal.doubts;

import io.treemass.tables.Variable;
import io.treemass.tables.internal.columns.Hints;
import io.treemass.tables.internal.columns.Table;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A rough total from the diameters alone, by which readings of a table are compared. It needs no
 * model, and is never shown as a result.
 */
public final class Yardstick {
  /** The masses of trees grow with about this power of their diameters. */
  private static final double POWER = 2.4;

  private final double[] diameters;
  private final double[] weights;
  private final double total;

  public Yardstick(Table trees) {
    diameters = Hints.sizes(trees);
    if (DoubleStream.of(diameters).noneMatch(d -> d > 0)) {
      Arrays.fill(diameters, 1);
    }
    weights = weights(trees);
    total = sum(i -> 1);
  }

  /** Returns the trees per hectare that each row stands for; 1 for all if that is not known. */
  private static double[] weights(Table trees) {
    double[] areas = trees.numbersIfReadable(Variable.AREA.key());
    double[] own = trees.numbersIfReadable(Variable.PER_HA.key());
    Arrays.setAll(own, i -> Double.isNaN(own[i]) ? 1 / areas[i] : own[i]);
    if (DoubleStream.of(own).noneMatch(Double::isFinite)) {
      Arrays.fill(own, 1);
    }
    return own;
  }

  /** Returns a stem's size, in proportion to its mass. */
  public static double size(double diameter) {
    return diameter > 0 ? Math.pow(diameter, POWER) : 0;
  }

  private double sum(IntToDoubleFunction factor) {
    return IntStream.range(0, weights.length)
        .mapToDouble(i -> size(diameters[i]) * weights[i] * factor.applyAsDouble(i))
        .filter(Double::isFinite)
        .sum();
  }

  /** Returns the factor on the total, if each row counted so many times. */
  public double counting(IntToDoubleFunction times) {
    return sum(times) / total;
  }

  /** Returns the factor on the total, if each row stood for so many trees per hectare. */
  public double weighted(IntToDoubleFunction perHectare) {
    return IntStream.range(0, weights.length)
            .mapToDouble(i -> size(diameters[i]) * perHectare.applyAsDouble(i))
            .filter(Double::isFinite)
            .sum()
        / total;
  }
}
