package io.treemass.prediction.internal.input;

import io.treemass.model.BiomassModel;
import io.treemass.tables.Plausibility;
import io.treemass.tables.Remedy;
import io.treemass.tables.TreeTable;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The standing trees of one visit, as they were given.
 *
 * @param heights the curve that fills in missing heights
 * @param plots a list of all plots
 * @param emptyPlotsOf other visits, whose plots count as empty where this one lacks them
 * @param years the time since the earlier visit, if that was stated
 */
public record Sheet(
    TreeTable trees,
    List<PredictorError> errors,
    Optional<BiomassModel> heights,
    Optional<TreeTable> plots,
    Map<String, Double> stratumAreas,
    List<TreeTable> emptyPlotsOf,
    Optional<Double> years) {
  /** Takes trees without errors or a design. */
  public static Sheet of(TreeTable trees, Optional<BiomassModel> heights) {
    return new Sheet(
        trees, List.of(), heights, Optional.empty(), Map.of(), List.of(), Optional.empty());
  }

  /** Offers the unused columns of the trees or the plots that could be the strata. */
  public Stream<Remedy> stratumColumns(int leastPlots) {
    return Stream.concat(Stream.of(trees), plots.stream())
        .flatMap(table -> Plausibility.stratumColumns(table, leastPlots).stream());
  }
}
