package io.treemass.prediction;

import io.treemass.model.BiomassModel;
import io.treemass.model.Covariance;
import io.treemass.model.ModelSpec;
import io.treemass.model.Statistics;
import io.treemass.model.formula.Formula;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/**
 * Draws for a model that has a covariance matrix in place of posterior draws.
 *
 * <p>Normal draws of a and b in a * d^b leave the narrow, curved ridge on which the two belong
 * together, and give biased and negative masses. So each draw moves the equation along its tangent
 * instead, on the scale of the residuals. The mean then stays the equation's own value, and the
 * variance is that of Magnussen and Carillo Negrete (2015, equations 2 and 9).
 */
final class Linearisation {
  private Linearisation() {}

  /** Returns the parameters of the equation that have a variance. */
  static List<String> uncertain(BiomassModel model) {
    Set<String> inEquation = model.spec().expandedEquation().names();
    return model.covariance().names().stream()
        .filter(name -> inEquation.contains(name) && model.covariance().sd(name) > 0)
        .toList();
  }

  /** Returns the fitted value in a draw, where each uncertain name stands for its deviation. */
  static Formula fitted(BiomassModel model) {
    ModelSpec spec = model.spec();
    List<String> names = uncertain(model);
    Formula onScale = spec.equationOnScale();
    List<Formula> slopes =
        names.stream().map(name -> onScale.derivative(name).fix(model.means())).toList();
    Formula deviation =
        sum(
            names.size(),
            i -> Formula.compose("_1 * _2", slopes.get(i), Formula.name(names.get(i))));
    if (!spec.scale().isLog()) {
      return Formula.compose("_1 + _2", model.expectedValue(), deviation);
    }
    Formula variance =
        sum(
            names.size(),
            i ->
                Formula.compose(
                    "_1 * _2",
                    slopes.get(i),
                    sum(
                        names.size(),
                        j ->
                            slopes
                                .get(j)
                                .times(model.covariance().get(names.get(i), names.get(j))))));
    // The median that gives the model's mean once both lognormal errors have been applied.
    return Formula.compose(
        "_1 + (_2 - _1) * exp(-(_3 + _4^2) * _5^2 / 2) * exp(_6 * _5)",
        Formula.of(spec.shift()),
        model.expectedValue(),
        variance,
        spec.expandedSd().fix(model.means()),
        Formula.of(spec.scale().logOfBase()),
        deviation);
  }

  private static Formula sum(int count, IntFunction<Formula> term) {
    return IntStream.range(0, count)
        .mapToObj(term)
        .reduce((left, right) -> Formula.compose("_1 + _2", left, right))
        .orElse(Formula.of(0));
  }

  /** Draws normal deviations whose sample mean is zero and whose sample covariance is exact. */
  static Map<String, double[]> deviations(
      Covariance covariance, int count, UniformRandomProvider random) {
    List<String> names = covariance.names();
    if (names.isEmpty()) {
      return Map.of();
    }
    ContinuousSampler normal = ZigguratSampler.NormalizedGaussian.of(random);
    List<double[]> rows = new ArrayList<>();
    for (int i = 0; i < names.size(); i++) {
      double[] row = normal.samples(count).toArray();
      double mean = Statistics.mean(row);
      rows.add(DoubleStream.of(row).map(value -> value - mean).toArray());
    }
    Covariance sample = Covariance.ofSample(names, rows);
    RealMatrix transform =
        sample.isDefinite()
            ? covariance.root().multiply(MatrixUtils.inverse(sample.cholesky()))
            : covariance.root();
    RealMatrix drawn =
        transform.multiply(new Array2DRowRealMatrix(rows.toArray(double[][]::new), false));
    Map<String, double[]> deviations = new HashMap<>();
    IntStream.range(0, names.size()).forEach(i -> deviations.put(names.get(i), drawn.getRow(i)));
    return deviations;
  }
}
