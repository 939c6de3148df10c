package io.treemass.regression;

import io.treemass.model.ModelSpec;
import io.treemass.model.formula.Formula;
import io.treemass.tables.BadInputException;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;
import org.apache.commons.math3.optim.univariate.UnivariatePointValuePair;
import org.apache.commons.math3.stat.StatUtils;

/**
 * The power k in sd = sigma·X^k at which Furnival's index is least (Saint-André et al. 2005,
 * section 2.7). The index is G^k·√(Σ (eᵢ / Xᵢ^k)² / (n − q)), where G is the geometric mean of the
 * n trees' sizes X, and e are the residuals of q coefficients refitted with the weights X^(−2k).
 *
 * @param index the index there, in the response's unit
 */
public record FurnivalWeight(double power, double index) {
  /** Searches k from -1 to 4, for a fit on the original scale and a size X such as d^2 * h. */
  public static FurnivalWeight of(Fit fit, Formula size) {
    ModelSpec spec = fit.trees().spec();
    double[] sizes = spec.expand(size).evaluate(fit.trees().table(), fit.model().means());
    if (spec.scale().isLog() || !DoubleStream.of(sizes).allMatch(value -> value > 0)) {
      throw new BadInputException(
          "the weight that minimises Furnival's index needs the original scale, and a size that is"
              + " positive for every tree.");
    }
    double typical = StatUtils.geometricMean(sizes);
    WeightedFit refit = new WeightedFit(fit);
    int[] all = IntStream.range(0, sizes.length).toArray();
    // Weights with a geometric mean of one make the weighted residual sd the index itself.
    UnivariatePointValuePair best =
        new BrentOptimizer(1e-8, 1e-10)
            .optimize(
                new MaxEval(200),
                GoalType.MINIMIZE,
                new SearchInterval(-1, 4, 0.7),
                new UnivariateObjectiveFunction(
                    power ->
                        refit
                            .solve(all, i -> Math.pow(sizes[i] / typical, -2 * power))
                            .map(
                                solution ->
                                    Math.sqrt(
                                        solution.sumOfSquares()
                                            / (all.length - refit.names().size())))
                            .orElse(Double.MAX_VALUE)));
    return new FurnivalWeight(best.getPoint(), best.getValue() * spec.responseFactor());
  }
}
