package io.treemass.prediction;

import java.util.Arrays;
import java.util.stream.Stream;

/** A sum of some quantities: each one's mean, and its value in every draw. Sums can be merged. */
final class Sum {
  final double[] means;
  final double[][] draws;

  /**
   * The sd that the site error alone gives each, were it the same in all trees and models. That is
   * a little too much, and serves only to keep Student's widening off the site error.
   */
  final double[] siteSds;

  Sum(int quantities, int count) {
    means = new double[quantities];
    siteSds = new double[quantities];
    draws = new double[quantities][count];
  }

  void clear() {
    Arrays.fill(means, 0);
    Arrays.fill(siteSds, 0);
    Stream.of(draws).forEach(row -> Arrays.fill(row, 0));
  }

  void add(int quantity, double weight, double mean, double[] values) {
    means[quantity] += weight * mean;
    NormalDraws.add(weight, values, draws[quantity]);
  }

  void add(double weight, Sum other) {
    for (int quantity = 0; quantity < means.length; quantity++) {
      add(quantity, weight, other.means[quantity], other.draws[quantity]);
      siteSds[quantity] += weight * other.siteSds[quantity];
    }
  }
}
