package io.treemass.prediction.internal.analysis;

import io.treemass.prediction.internal.survey.Plot;
import io.treemass.prediction.internal.survey.Plots;
import io.treemass.prediction.internal.survey.Visit;
import io.treemass.tables.Notice;
import io.treemass.tables.NoticeCode;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Words;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Warns of rows that may not be what they were taken for: further stems, notes in the place of a
 * plot, and a mistyped giant.
 */
final class RowNotices {
  private static final Pattern FURTHER_STEM =
      Pattern.compile("(?i)(dbh|bhd|dap|cap|gbh|cbh|girth|circ)[ _.]?2([ _.(].*)?");

  /**
   * Among so many trees of a forest or a stratum, one is named that has this share of the estimate
   * and is so much thicker than any other.
   */
  private static final int LEAST_TREES = 30;

  private static final double LEADING_SHARE = 0.1;
  private static final double LEADING_FACTOR = 1.8;

  private RowNotices() {}

  /** A lost decimal point makes a tree that is possible, and that no height need give away. */
  static Optional<Notice> ofLeadingTree(Plots layout, TreeNotes notes) {
    List<Plot> all = Stream.concat(layout.byKey.values().stream(), layout.loners.stream()).toList();
    Map<String, List<Plot>> strata =
        all.stream()
            .collect(
                Collectors.groupingBy(
                    plot -> plot.stratum, LinkedHashMap::new, Collectors.toList()));
    return leadingAmong(all, "", layout.visit, notes)
        .or(
            () ->
                strata.values().stream()
                    .filter(plots -> plots.size() < all.size())
                    .flatMap(
                        plots ->
                            leadingAmong(plots, " of its stratum", layout.visit, notes).stream())
                    .findFirst());
  }

  private static Optional<Notice> leadingAmong(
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

  static List<Notice> of(Plots layout) {
    TreeTable trees = layout.visit.trees;
    List<Notice> notices = new ArrayList<>();
    long loners = layout.loners.stream().mapToLong(lot -> lot.members.length).sum();
    if (loners > 0) {
      notices.add(
          NoticeCode.NO_PLOT.of(
              Words.count(loners, "tree", "have")
                  + " no plot, and cannot count in any figure per hectare. The sums in kg assume"
                  + " that such trees grow far apart. If they stand together, the intervals of"
                  + " those sums are too narrow."));
    }
    long extraStems =
        layout.byKey.values().stream()
            .map(
                plot ->
                    IntStream.of(plot.members)
                        .mapToObj(layout.ids::get)
                        .filter(id -> !id.isEmpty())
                        .toList())
            .mapToLong(named -> (long) named.size() - Set.copyOf(named).size())
            .sum();
    if (extraStems > 0) {
      notices.add(
          NoticeCode.REPEATED_IDENTIFIER.of(
              Words.count(extraStems, "row", "repeat")
                  + " a tree's identifier within its plot. Each is predicted and counted as a stem,"
                  + " and the stems of a tree are taken to deviate from the equation in the same"
                  + " way."));
    }
    trees.columns().stream()
        .filter(FURTHER_STEM.asMatchPredicate())
        .filter(name -> !trees.isAccountedFor(name))
        .findFirst()
        .ifPresent(
            name ->
                notices.add(
                    NoticeCode.UNREAD_STEM_COLUMN.of(
                        "The column "
                            + Words.quote(name)
                            + " is not read. If it holds further stems, give each stem a row of its"
                            + " own.")));
    List<Plot> empty =
        layout.byKey.values().stream()
            .filter(plot -> plot.evidence == Plot.Evidence.ROWS && plot.members.length == 0)
            .toList();
    if (empty.isEmpty()) {
      return notices;
    }
    Set<String> shapes =
        layout.byKey.values().stream()
            .filter(plot -> plot.members.length > 0)
            .map(plot -> shape(plot.label))
            .collect(Collectors.toSet());
    List<String> odd =
        empty.stream()
            .filter(plot -> !shapes.isEmpty() && !shapes.contains(shape(plot.label)))
            .map(plot -> Words.quote(plot.label))
            .toList();
    if (!odd.isEmpty()) {
      notices.add(
          NoticeCode.ODD_EMPTY_PLOT.of(
              trees.name()
                  + ": "
                  + Words.list(odd, 5)
                  + " is unlike the other plots' labels, but counts as a plot without trees. If it"
                  + " is a note, delete its row."));
    }
    return notices;
  }

  /** Reduces a label to its runs of digits, its single letters and its words. */
  private static String shape(String label) {
    return label
        .replaceAll("\\p{L}{3,}", "www")
        .replaceAll("(?<!\\p{L})\\p{L}{1,2}(?!\\p{L})", "a")
        .replaceAll("\\d+", "9");
  }
}
