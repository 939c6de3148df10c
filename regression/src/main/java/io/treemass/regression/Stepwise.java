package io.treemass.regression;

import io.treemass.model.ModelSpec;
import io.treemass.tables.BadInputException;
import io.treemass.tables.TreeTable;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Zell's reduction of a model: the least significant term is dropped, and the rest refitted to the
 * same rows, until all that can be dropped are significant.
 *
 * @param candidate the final model
 * @param dropped the terms as they stood when they were dropped, in order
 */
public record Stepwise(Candidate candidate, Fit fit, List<Fit.Coefficient> dropped) {
  /** Reduces a model at a significance level such as 0.05. */
  public static Stepwise reduce(
      Candidate full, TreeTable trees, double level, Estimation estimation) {
    if (!(level > 0 && level < 1)) {
      throw new BadInputException("the significance level must lie between 0 and 1, such as 0.05.");
    }
    Stepwise current = new Stepwise(full, Fit.run(full, trees, estimation), List.of());
    for (Optional<Stepwise> next = current.next(level);
        next.isPresent();
        next = current.next(level)) {
      current = next.get();
    }
    return current;
  }

  private Optional<Stepwise> next(double level) {
    Set<String> droppable = candidate.spec().expandedEquation().names();
    candidate.random().ifPresent(grouping -> grouping.parameters().forEach(droppable::remove));
    return fit.coefficients().stream()
        .filter(term -> droppable.contains(term.name()) && term.p() > level)
        .sorted(Comparator.comparingDouble(term -> -term.p()))
        .flatMap(term -> without(term).stream())
        .findFirst();
  }

  private Optional<Stepwise> without(Fit.Coefficient term) {
    ModelSpec reduced =
        candidate
            .spec()
            .rewritten(
                formula ->
                    formula.names().contains(term.name())
                        ? formula.fix(Map.of(term.name(), 0.0)).simplify()
                        : formula);
    // The factor in front of a power law is no term: without it nothing is left.
    if (reduced.expandedEquation().names().stream().noneMatch(fit.trees().table()::has)) {
      return Optional.empty();
    }
    Map<String, Double> starts = new HashMap<>(candidate.starts());
    starts.keySet().retainAll(reduced.names());
    Candidate smaller = new Candidate(reduced, starts, candidate.random());
    try {
      Fit refit = Fit.run(smaller, fit.trees().table(), fit.estimation());
      // A factor can look insignificant and still take significant terms with it.
      int lost = fit.parameterCount() - refit.parameterCount();
      boolean justified =
          lost == 1
              || fit.estimation() == Estimation.REML
              || NestedTest.likelihoodRatio(
                          "", "", fit.logLikelihood() - refit.logLikelihood(), lost)
                      .p()
                  > 0.05;
      return justified
          ? Optional.of(
              new Stepwise(
                  smaller, refit, Stream.concat(dropped.stream(), Stream.of(term)).toList()))
          : Optional.empty();
    } catch (BadInputException cannotBeFitted) {
      return Optional.empty();
    }
  }
}
