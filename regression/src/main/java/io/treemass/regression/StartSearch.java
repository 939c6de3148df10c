package io.treemass.regression;

import io.treemass.model.Curve;
import io.treemass.model.Execution;
import io.treemass.model.LeastSquares;
import io.treemass.model.formula.Formula;
import io.treemass.tables.TreeTable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Finds starting values for a least-squares fit. Parameters that enter linearly are solved for
 * exactly, so only the others are searched, among values of the sizes that equations have.
 */
final class StartSearch {
  private static final double[] USUAL = {
    1, 0, 2, 0.5, 2.5, -1, -2, 0.1, -0.1, 0.3, -0.3, 0.03, -0.03, 0.01, -0.01, 0.001, -0.001, 1e-4,
    10, 100
  };
  private static final int TRIALS_PER_PARAMETER = 60;
  private static final int POLISHED = 5;

  private final Curve curve;
  private final double[] observed;
  private final double[] weights;
  private final int[] linear;

  private StartSearch(
      Formula formula, List<String> names, TreeTable trees, double[] observed, double[] weights) {
    this.curve = Curve.of(formula, names, trees);
    this.observed = observed;
    this.weights = weights;
    List<String> found = new ArrayList<>();
    for (String name : names) {
      found.add(name);
      if (!formula.isLinearIn(found)) {
        found.remove(name);
      }
    }
    linear = found.stream().mapToInt(names::indexOf).toArray();
  }

  /** Returns least-squares solutions from the most promising starts, the best first. */
  static List<LeastSquares.Solution> solutions(
      Formula formula,
      List<String> names,
      TreeTable trees,
      double[] observed,
      double[] weights,
      Map<String, Double> given) {
    StartSearch search = new StartSearch(formula, names, trees, observed, weights);
    // A fixed stream: a fit is no random experiment, and must not change with the user's seed.
    UniformRandomProvider random =
        Execution.withSeed(Execution.DEFAULT_SEED).random("starting values", 0);
    List<LeastSquares.Solution> trials = new ArrayList<>();
    for (int trial = 0;
        trial <= TRIALS_PER_PARAMETER * (names.size() - search.linear.length);
        trial++) {
      int index = trial;
      search
          .profile(
              names.stream()
                  .mapToDouble(
                      name ->
                          given.getOrDefault(
                              name, USUAL[index < 2 ? index : random.nextInt(USUAL.length)]))
                  .toArray())
          .ifPresent(trials::add);
    }
    Stream<double[]> best =
        trials.stream()
            .sorted(Comparator.comparingDouble(LeastSquares.Solution::sumOfSquares))
            .map(LeastSquares.Solution::estimates)
            .distinct()
            .limit(POLISHED)
            .map(RealVector::toArray);
    double[] plain = names.stream().mapToDouble(name -> given.getOrDefault(name, 1.0)).toArray();
    return Stream.concat(best, Stream.of(plain))
        .flatMap(start -> LeastSquares.fit(search.curve, observed, weights, start).stream())
        .sorted(Comparator.comparingDouble(LeastSquares.Solution::sumOfSquares))
        .toList();
  }

  /** Solves for the linear parameters, with the others at these values. */
  private Optional<LeastSquares.Solution> profile(double[] values) {
    Curve.Tangent tangent = curve.at(values);
    RealVector residuals = new ArrayRealVector(observed).subtract(tangent.values());
    RealVector weighted = residuals.ebeMultiply(new ArrayRealVector(weights));
    if (linear.length == 0) {
      return Optional.of(
              new LeastSquares.Solution(
                  new ArrayRealVector(values), residuals.dotProduct(weighted)))
          .filter(found -> Double.isFinite(found.sumOfSquares()));
    }
    RealMatrix design =
        tangent.gradients().getSubMatrix(IntStream.range(0, observed.length).toArray(), linear);
    return LeastSquares.invert(LeastSquares.crossProduct(design, weights))
        .map(
            inverse -> {
              RealVector change = inverse.operate(design.preMultiply(weighted));
              IntStream.range(0, linear.length)
                  .forEach(i -> values[linear[i]] += change.getEntry(i));
              RealVector left = residuals.subtract(design.operate(change));
              return new LeastSquares.Solution(
                  new ArrayRealVector(values),
                  left.dotProduct(left.ebeMultiply(new ArrayRealVector(weights))));
            })
        .filter(found -> Double.isFinite(found.sumOfSquares()));
  }
}
