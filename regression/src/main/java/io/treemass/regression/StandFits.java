package io.treemass.regression;

import io.treemass.model.LeastSquares;
import io.treemass.tables.BadInputException;
import io.treemass.tables.Groups;
import io.treemass.tables.Words;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * One fit for each stand against one for all (Saint-André et al. 2005, section 2.8). Both use the
 * global fit's weights, so that the test is about the equation alone and small stands can take
 * part.
 *
 * <p>With n trees in g stands and q coefficients, S₀ is the weighted residual sum of squares of one
 * fit, and S₁ the total of the stands' own.
 *
 * @param coefficients each stand's estimates, by its label
 * @param skipped the stands with too few trees or no fit, which the test leaves out
 * @param test the F test of S₀ against S₁, on q·(g − 1) and n − q·g degrees of freedom
 * @param aicGain n·ln(S₀ / S₁) − 2q·(g − 1), by which the stands' fits lower the AIC; negative if
 *     the global one is better
 */
public record StandFits(
    Map<String, Map<String, Double>> coefficients,
    List<String> skipped,
    NestedTest test,
    double aicGain) {
  /** Compares a fit with separate fits to the groups of a column. */
  public static StandFits of(Fit global, String column) {
    Groups stands = Groups.by(global.trees().table(), column);
    WeightedFit refit = new WeightedFit(global);
    double[] sds = global.sds();
    IntToDoubleFunction weight = i -> 1 / (sds[i] * sds[i]);
    List<String> names = refit.names();
    Map<String, Map<String, Double>> coefficients = new LinkedHashMap<>();
    List<String> skipped =
        new ArrayList<>(stands.ungrouped().length > 0 ? List.of("(blank)") : List.of());
    IntStream.Builder used = IntStream.builder();
    double squares = 0;
    for (int stand = 0; stand < stands.count(); stand++) {
      int[] members = stands.members(stand);
      Optional<LeastSquares.Solution> solution =
          members.length > names.size() ? refit.solve(members, weight) : Optional.empty();
      if (solution.isEmpty()) {
        skipped.add(stands.key(stand));
        continue;
      }
      Map<String, Double> estimates = new LinkedHashMap<>();
      IntStream.range(0, names.size())
          .forEach(i -> estimates.put(names.get(i), solution.get().estimates().getEntry(i)));
      coefficients.put(stands.key(stand), estimates);
      IntStream.of(members).forEach(used);
      squares += solution.get().sumOfSquares();
    }
    if (coefficients.size() < 2) {
      throw new BadInputException(
          "fewer than two groups by "
              + column
              + " have more than "
              + Words.count(names.size(), "tree")
              + " and can be fitted, so there is nothing to compare. Choose another column, or a"
              + " simpler equation.");
    }
    int[] all = used.build().toArray();
    double together =
        refit
            .solve(all, weight)
            .orElseThrow(
                () ->
                    new BadInputException(
                        "the equation could not be refitted to the groups by "
                            + column
                            + " together."))
            .sumOfSquares();
    int df = names.size() * (coefficients.size() - 1);
    return new StandFits(
        coefficients,
        skipped,
        NestedTest.f(
            "one fit",
            "a fit for each " + column,
            together,
            squares,
            df,
            all.length - names.size() * coefficients.size()),
        all.length * Math.log(together / squares) - 2 * df);
  }
}
