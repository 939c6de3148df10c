package io.treemass.prediction.internal.survey;

import io.treemass.model.BiomassModel;
import io.treemass.prediction.internal.input.Lazy;
import io.treemass.prediction.internal.input.Request;
import io.treemass.prediction.internal.input.Routes;
import io.treemass.prediction.internal.input.Sheet;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Visits;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * The living trees of all visits to one forest, before any choice among them. What one tree borrows
 * from others comes from here, so that no choice of trees or visits changes it. Immutable.
 */
public final class Forest {
  /** All trees of all visits, which show the zone and the mix that stands for an unnamed stem. */
  public final Supplier<TreeTable> trees;

  /** The rows of each visit, with those of its dead trees. */
  final List<TreeTable> rows;

  private final List<Sheet> visits;
  private final Map<List<Object>, SizeHistories> heights = new ConcurrentHashMap<>();

  /** Takes the visits, the earliest first. */
  public Forest(List<Sheet> visits) {
    rows = visits.stream().map(visit -> visit.trees().surveyed()).toList();
    this.visits =
        visits.stream().map(visit -> Sheet.of(visit.trees().uncut(), visit.heights())).toList();
    trees = new Lazy<>(() -> Visits.pooled(this.visits.stream().map(Sheet::trees).toList()));
  }

  /** Settles each tree's models on all visits. */
  Routes settle(Routes models) {
    boolean heightsFilled = visits.stream().allMatch(visit -> visit.heights().isPresent());
    return models.among(
        visits.stream().map(Sheet::trees).toList(), heightsFilled ? Set.of(Sizes.H) : Set.of(), "");
  }

  /** Whether a curve of heights was fitted to this forest, whose plots are then its own. */
  public boolean hasFitted(BiomassModel curve) {
    return visits.stream()
        .anyMatch(visit -> visit.trees().name().equals(curve.origin().heightsOf()));
  }

  /** Whether there is one visit, or else every tree with a diameter has a value in some column. */
  public boolean hasAtEveryVisit(String column) {
    return visits.size() < 2
        || visits.stream()
            .map(Sheet::trees)
            .allMatch(
                visit -> {
                  double[] diameters = visit.numbersIfReadable(Sizes.D);
                  double[] values = visit.numbersIfReadable(column);
                  return IntStream.range(0, values.length)
                      .noneMatch(i -> diameters[i] > 0 && !(values[i] > 0));
                });
  }

  /** Returns the heights that the visits lend each other, if there are several. */
  Optional<SizeHistories> heights(Request request) {
    List<Object> key = List.of(request.scenario().newGroups(), request.execution().seed());
    return visits.size() < 2
        ? Optional.empty()
        : Optional.of(
            heights.computeIfAbsent(key, unused -> new SizeHistories(visits, this, request)));
  }
}
