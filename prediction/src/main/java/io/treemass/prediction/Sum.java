package io.treemass.prediction;

import java.util.Arrays;
import java.util.stream.Stream;

/** A sum of some quantities: each one's mean, and its value in every draw. Sums can be merged. */
final class Sum {
  final double[] means;
  final double[][] draws;

  Sum(int quantities, int count) {
    means = new double[quantities];
    draws = new double[quantities][count];
  }

  void clear() {
    Arrays.fill(means, 0);
    Stream.of(draws).forEach(row -> Arrays.fill(row, 0));
  }

  void add(int quantity, double weight, double mean, double[] values) {
    means[quantity] += weight * mean;
    NormalDraws.add(weight, values, draws[quantity]);
  }

  void add(double weight, Sum other) {
    for (int quantity = 0; quantity < means.length; quantity++) {
      add(quantity, weight, other.means[quantity], other.draws[quantity]);
    }
  }
}
