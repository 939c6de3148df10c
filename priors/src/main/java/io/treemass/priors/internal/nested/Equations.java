package io.treemass.priors.internal.nested;

import io.treemass.model.formula.Columns;
import io.treemass.tables.Interruption;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * The normal equations of some observations, whose vectors are standard normal beforehand, all but
 * the border. With each observation's loadings a, its deviation r from its constant and its
 * variance v, they are the matrix I + Σ (a, r)(a, r)ᵗ / v. Immutable.
 */
public final class Equations {
  private final Nesting nesting;

  /** The sums of observations that have the same variance. All without scatter make one sum. */
  private final Map<Kind, Sum> sums = new LinkedHashMap<>();

  private record Kind(double sigmaFactor, double variance) {}

  private static final class Sum {
    final double[] products;
    int count;

    Sum(int size) {
      products = new double[size];
    }
  }

  /** Takes the name and size of the vector that is not eliminated, and has no prior here. */
  public Equations(List<Observation> observations, String border, int borderSize) {
    nesting = Nesting.of(observations, border, borderSize);
    for (Observation each : observations) {
      Interruption.check();
      Sum sum =
          sums.computeIfAbsent(
              new Kind(each.sigmaFactor(), each.scattered() ? each.variance() : 1),
              unused -> new Sum(nesting.starts[nesting.owners.length]));
      sum.count++;
      add(each, each.scattered() ? 1 : 1 / each.variance(), sum.products);
    }
  }

  private void add(Observation observation, double weight, double[] products) {
    Map<String, double[]> loadings = observation.expected().loadings();
    int count = 1 + loadings.values().stream().mapToInt(each -> each.length).sum();
    int[] rows = new int[count];
    double[] entries = new double[count];
    int next = 0;
    for (Map.Entry<String, double[]> term : loadings.entrySet()) {
      int first = nesting.offsets[Objects.requireNonNull(nesting.places.get(term.getKey()))];
      for (int i = 0; i < term.getValue().length; i++, next++) {
        rows[next] = first + i;
        entries[next] = term.getValue()[i];
      }
    }
    rows[next] = nesting.owners.length - 1;
    entries[next] = observation.value() - observation.expected().constant();
    for (int a = 0; a < count; a++) {
      for (int b = 0; b <= a; b++) {
        products[nesting.place(Math.max(rows[a], rows[b]), Math.min(rows[a], rows[b]))] +=
            weight * entries[a] * entries[b];
      }
    }
  }

  /** Eliminates all vectors but the border, at some residual sd. */
  public Solution solve(double sigma) {
    double[] values = new double[nesting.starts[nesting.owners.length]];
    double logDeterminant = 0;
    for (Map.Entry<Kind, Sum> sum : sums.entrySet()) {
      double noise = sum.getKey().variance + Math.pow(sum.getKey().sigmaFactor * sigma, 2);
      Columns.addMultiple(1 / noise, sum.getValue().products, values);
      logDeterminant += sum.getValue().count * Math.log(noise);
    }
    for (int column = 0; column < nesting.border(); column++) {
      Interruption.check();
      logDeterminant += eliminate(column, values);
    }
    return new Solution(nesting, sigma, values, logDeterminant);
  }

  /** Takes one step of Cholesky's method, and returns the log of its pivot. */
  private double eliminate(int column, double[] values) {
    int[] rows = nesting.rows[nesting.owners[column]];
    int own = column - nesting.offsets[nesting.owners[column]];
    int base = nesting.starts[column] - own;
    double pivot = values[base + own] + 1;
    double root = Math.sqrt(pivot);
    values[base + own] = root;
    for (int i = own + 1; i < rows.length; i++) {
      values[base + i] /= root;
    }
    int[] places = new int[rows.length];
    int target = -1;
    for (int a = own + 1; a < rows.length; a++) {
      if (nesting.owners[rows[a]] != target) {
        target = nesting.owners[rows[a]];
        int[] theirs = nesting.rows[target];
        for (int b = a, at = 0; b < rows.length; b++) {
          while (theirs[at] != rows[b]) {
            at++;
          }
          places[b] = at;
        }
      }
      int other = nesting.starts[rows[a]] - (rows[a] - nesting.offsets[target]);
      double factor = values[base + a];
      for (int b = a; b < rows.length; b++) {
        values[other + places[b]] -= factor * values[base + b];
      }
    }
    return Math.log(pivot);
  }
}
