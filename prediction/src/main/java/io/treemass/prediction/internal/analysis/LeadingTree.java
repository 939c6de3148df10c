package io.treemass.prediction.internal.analysis;

import io.treemass.prediction.internal.survey.Plot;
import io.treemass.prediction.internal.survey.Plots;
import io.treemass.prediction.internal.survey.Visit;
import io.treemass.tables.Notice;
import io.treemass.tables.NoticeCode;
import io.treemass.tables.Words;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Warns of a giant that may be mistyped. A lost decimal point makes a tree that is possible, and
 * that no height need give away.
 */
final class LeadingTree {
  /**
   * Among so many trees of a forest or a stratum, one is named that has this share of the estimate
   * and is so much thicker than any other.
   */
  private static final int LEAST_TREES = 30;

  private static final double LEADING_SHARE = 0.1;
  private static final double LEADING_FACTOR = 1.8;

  private LeadingTree() {}

  static Optional<Notice> notice(Plots layout, TreeNotes notes) {
    List<Plot> all = layout.all();
    Map<String, List<Plot>> strata =
        all.stream()
            .collect(
                Collectors.groupingBy(
                    plot -> plot.stratum, LinkedHashMap::new, Collectors.toList()));
    return among(all, "", layout.visit, notes)
        .or(
            () ->
                strata.values().stream()
                    .filter(plots -> plots.size() < all.size())
                    .flatMap(plots -> among(plots, " of its stratum", layout.visit, notes).stream())
                    .findFirst());
  }

  private static Optional<Notice> among(
      List<Plot> plots, String where, Visit visit, TreeNotes notes) {
    int[] trees =
        plots.stream()
            .flatMapToInt(plot -> IntStream.of(plot.members))
            .filter(i -> visit.diameter(i) > 0)
            .toArray();
    if (trees.length < LEAST_TREES) {
      return Optional.empty();
    }
    int first =
        IntStream.of(trees)
            .reduce((a, b) -> visit.diameter(b) > visit.diameter(a) ? b : a)
            .orElseThrow();
    // A row of a tally stands for several such trees.
    IntPredicate isFirst =
        i ->
            visit.trees.row(i) == visit.trees.row(first)
                && visit.diameter(i) == visit.diameter(first);
    double next =
        IntStream.of(trees)
            .filter(isFirst.negate())
            .mapToDouble(visit::diameter)
            .max()
            .orElse(Double.POSITIVE_INFINITY);
    if (visit.diameter(first) < LEADING_FACTOR * next) {
      return Optional.empty();
    }
    return plots.stream()
        .filter(plot -> IntStream.of(plot.members).anyMatch(i -> i == first))
        .findFirst()
        .map(
            plot ->
                IntStream.of(plot.members)
                    .filter(isFirst)
                    .mapToDouble(i -> notes.shareOf(plot, i))
                    .sum())
        .filter(share -> share >= LEADING_SHARE)
        .map(
            share ->
                NoticeCode.LEADING_TREE.of(
                    visit.trees.locate(first)
                        + ": this tree of "
                        + Words.number(visit.diameter(first), 3)
                        + " cm makes "
                        + Words.percent(share)
                        + " of the estimate, and no other"
                        + where
                        + " is over "
                        + Words.number(next, 3)
                        + " cm. Check its diameter. It is used as it stands."));
  }
}
