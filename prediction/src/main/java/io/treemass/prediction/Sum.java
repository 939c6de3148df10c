package io.treemass.prediction;

import io.treemass.model.formula.Columns;
import java.util.Arrays;
import java.util.stream.Stream;

/** A sum of some quantities: each one's mean, and its value in every draw. Sums can be merged. */
final class Sum {
  final double[] means;
  final double[][] draws;
  final ErrorShares[] shares;

  /** What each one's draws would average if the predictors had no errors. */
  final double[] drawnMeans;

  Sum(int quantities, int count) {
    means = new double[quantities];
    drawnMeans = new double[quantities];
    draws = new double[quantities][count];
    shares = Stream.generate(ErrorShares::new).limit(quantities).toArray(ErrorShares[]::new);
  }

  void clear() {
    Arrays.fill(means, 0);
    Arrays.fill(drawnMeans, 0);
    Arrays.setAll(shares, unused -> new ErrorShares());
    Stream.of(draws).forEach(row -> Arrays.fill(row, 0));
  }

  void add(int quantity, double weight, double mean, double[] values) {
    means[quantity] += weight * mean;
    // A sum may keep no draws.
    if (values.length > 0) {
      Columns.addMultiple(weight, values, draws[quantity]);
    }
  }

  /** Adds one of another sum's quantities. */
  void add(int quantity, double weight, Sum other) {
    add(quantity, weight, other.means[quantity], other.draws[quantity]);
    drawnMeans[quantity] += weight * other.drawnMeans[quantity];
    shares[quantity].add(weight, other.shares[quantity]);
  }

  void add(double weight, Sum other) {
    for (int quantity = 0; quantity < means.length; quantity++) {
      add(quantity, weight, other);
    }
  }

  /** Adds the draws of one of another sum's quantities, and nothing else of it. */
  void addDraws(int quantity, Sum other) {
    Columns.addMultiple(1, other.draws[quantity], draws[quantity]);
  }
}
