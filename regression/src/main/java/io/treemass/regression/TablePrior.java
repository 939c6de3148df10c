package io.treemass.regression;

import io.treemass.model.Curve;
import io.treemass.model.FelledTrees;
import io.treemass.model.LeastSquares;
import io.treemass.model.ModelSpec;
import io.treemass.priors.Prior;
import io.treemass.priors.Priors;
import io.treemass.tables.BadInputException;
import io.treemass.tables.TreeTable;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.linear.RealMatrix;

/**
 * Priors from a table of mean values, such as a volume table, whose scatter is unknown. Zell et al.
 * (2014) take each estimate with an sd of half its size, so that two sds just reach zero.
 */
public final class TablePrior {
  private TablePrior() {}

  /**
   * Fits an equation by least Σ ((y − fitted) / y)² over the table's values y. Each parameter gets
   * a normal prior at its estimate b, with sd = max(|b| / 2, the standard error of b).
   */
  public static Priors fit(Candidate candidate, TreeTable table) {
    ModelSpec spec = candidate.spec();
    List<String> names =
        candidate.parameters(table).stream()
            .filter(spec.expandedEquation().names()::contains)
            .toList();
    FelledTrees rows = FelledTrees.of(spec, table, candidate.parameters(table));
    Fit.requireEnoughTrees(rows, names.size());
    double[] observed = rows.observed();
    double[] weights = DoubleStream.of(observed).map(value -> 1 / (value * value)).toArray();
    Supplier<BadInputException> failure =
        () ->
            new BadInputException(
                table.name()
                    + ": the equation could not be fitted to this table. Look for zeros in it, and"
                    + " for terms that it cannot tell apart.");
    LeastSquares.Solution best =
        (names.isEmpty()
                ? List.<LeastSquares.Solution>of()
                : StartSearch.solutions(
                    spec.expandedEquation(),
                    names,
                    rows.table(),
                    observed,
                    weights,
                    candidate.starts()))
            .stream().findFirst().orElseThrow(failure);
    RealMatrix inverse =
        LeastSquares.invert(
                LeastSquares.crossProduct(
                    Curve.of(spec.expandedEquation(), names, rows.table())
                        .at(best.estimates().toArray())
                        .gradients(),
                    weights))
            .orElseThrow(failure);
    Priors priors = Priors.none();
    for (int i = 0; i < names.size(); i++) {
      double estimate = best.estimates().getEntry(i);
      // For an estimate near zero the rule would claim certainty; its own error is the floor.
      double se =
          Math.sqrt(
              inverse.getEntry(i, i) * best.sumOfSquares() / (observed.length - names.size()));
      priors =
          priors.with(names.get(i), Prior.normal(estimate, Math.max(Math.abs(estimate) / 2, se)));
    }
    return priors;
  }
}
