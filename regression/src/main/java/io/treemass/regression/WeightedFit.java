package io.treemass.regression;

import io.treemass.model.Curve;
import io.treemass.model.LeastSquares;
import io.treemass.model.ModelSpec;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The equation of a fit, refitted by least squares to some of its trees with given weights. */
final class WeightedFit {
  private final List<String> names;
  private final Curve curve;
  private final double[] observed;
  private final double[] start;

  WeightedFit(Fit fit) {
    ModelSpec spec = fit.trees().spec();
    names =
        fit.trees().parameters().stream()
            .filter(spec.expandedEquation().names()::contains)
            .toList();
    curve = Curve.of(spec.equationOnScale(), names, fit.trees().table());
    observed = DoubleStream.of(fit.trees().observed()).map(spec::onScale).toArray();
    start = names.stream().mapToDouble(fit.model()::mean).toArray();
  }

  List<String> names() {
    return names;
  }

  Optional<LeastSquares.Solution> solve(int[] positions, IntToDoubleFunction weight) {
    return LeastSquares.fit(
        curve.select(positions),
        IntStream.of(positions).mapToDouble(i -> observed[i]).toArray(),
        IntStream.of(positions).mapToDouble(weight).toArray(),
        start);
  }
}
