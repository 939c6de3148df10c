package io.treemass.prediction.internal.analysis;

import io.treemass.prediction.internal.survey.Plot;
import io.treemass.prediction.internal.survey.Plots;
import io.treemass.tables.Notice;
import io.treemass.tables.NoticeCode;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Warns of rows that may not be what they were taken for: further stems, and notes in the place of
 * a plot.
 */
final class RowNotices {
  private static final Pattern FURTHER_STEM =
      Pattern.compile("(?i)(dbh|bhd|dap|cap|gbh|cbh|girth|circ)[ _.]?2([ _.(].*)?");

  private RowNotices() {}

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
