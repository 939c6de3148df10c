package io.treemass.prediction.internal.analysis;

import io.treemass.prediction.internal.survey.MissingStems;
import io.treemass.prediction.internal.survey.Plot;
import io.treemass.prediction.internal.survey.Plots;
import io.treemass.prediction.internal.survey.SampledPlot;
import io.treemass.prediction.internal.survey.Survey;
import io.treemass.tables.Groups;
import io.treemass.tables.Notice;
import io.treemass.tables.NoticeCode;
import io.treemass.tables.Remedy;
import io.treemass.tables.StandingTrees;
import io.treemass.tables.TreeState;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Variable;
import io.treemass.tables.Words;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Warns of the trees and plots of a stock that were not measured, or may not have been. */
final class UnmeasuredNotices {
  private static final int MOST_NAMED = 5;

  private UnmeasuredNotices() {}

  static List<Notice> of(Survey survey) {
    return Stream.of(
            ofTrees(survey.present.sheet.trees().surveyed()),
            ofMarkedPlots(survey.sample().plots),
            ofListedPlots(survey))
        .flatMap(Optional::stream)
        .toList();
  }

  private static Optional<Notice> ofTrees(TreeTable rows) {
    List<Integer> lines =
        IntStream.range(0, rows.size())
            .filter(i -> StandingTrees.state(rows, i) == TreeState.NOT_SAMPLED)
            .mapToObj(rows::line)
            .toList();
    return lines.isEmpty()
        ? Optional.empty()
        : Optional.of(
            NoticeCode.TREES_NOT_SAMPLED.of(
                "The stock lacks "
                    + Words.count(lines.size(), "tree")
                    + " that nobody sampled, in plots that were visited. See "
                    + rows.name()
                    + ", "
                    + Words.rows(lines)
                    + ". If they still stand, the stock is too low by their mass."));
  }

  private static Optional<Notice> named(
      NoticeCode code, String before, Stream<String> keys, String after) {
    return Optional.of(keys.toList())
        .filter(plots -> !plots.isEmpty())
        .map(plots -> code.of(before + Words.list(plots, MOST_NAMED) + after));
  }

  private static Optional<Notice> ofMarkedPlots(Plots layout) {
    return named(
        NoticeCode.PLOTS_NOT_MEASURED,
        "The list says of the plots ",
        layout.visit.sheet.plots().stream()
            .flatMap(list -> StandingTrees.saidToBeUnvisited(list).stream())
            .filter(key -> !layout.byKey.containsKey(key)),
        " that they were not measured, so they are left out.");
  }

  /**
   * A listed plot with rows at other visits may have been skipped at this one. The change names
   * those of its earlier visit.
   */
  private static Optional<Notice> ofListedPlots(Survey survey) {
    TreeTable trees = survey.present.sheet.trees();
    List<String> listed =
        survey.sample().plots.byKey.values().stream()
            .filter(plot -> plot.evidence == Plot.Evidence.LISTED)
            .map(plot -> plot.key)
            .filter(
                key ->
                    survey
                        .sample()
                        .earlier
                        .map(past -> past.byKey.get(key))
                        .filter(plot -> plot.evidence != Plot.Evidence.LISTED)
                        .isEmpty())
            .toList();
    if (listed.isEmpty() || survey.request.absentPlotsEmpty() || !trees.has(Variable.PLOT.key())) {
      return Optional.empty();
    }
    Set<String> elsewhere =
        Groups.by(trees.asRead(), Variable.PLOT.key()).keys().collect(Collectors.toSet());
    return named(
        NoticeCode.ABSENT_PLOTS,
        "The listed plots ",
        listed.stream().filter(elsewhere::contains),
        " count as empty, but have rows at other visits. If they were not measured at this one,"
            + " write 'not visited' beside them in the list.");
  }

  /** Returns the stems of a visit that have no prediction. */
  static MissingStems missingStems(Prediction prediction, Plots layout) {
    List<Plot> read =
        prediction.survey.sample().pairs.stream()
            .flatMap(pair -> prediction.notes(layout).reads(pair).stream())
            .map(SampledPlot::plot)
            .toList();
    MissingStems own =
        MissingStems.of(
            layout, read, prediction.notes(layout).masses, prediction.stock::relativeWeight);
    return layout.visit.isEarlier
        ? own.beside(missingStems(prediction, prediction.survey.sample().plots))
        : own;
  }

  static Optional<Notice> ofMissingStems(Prediction prediction, Plots layout) {
    return Optional.of(missingStems(prediction, layout))
        .filter(missing -> missing.share() > MissingStems.MOST_SHARE)
        .map(
            missing ->
                NoticeCode.STEMS_MISSING.of(
                    missing.sentence(layout.visit.isEarlier)
                        + " That is more than a tenth, so do not use this result. Fill in their"
                        + " sizes, or give them an equation. If they are not meant to count, leave"
                        + " them out with a condition.",
                    Remedy.anyCondition()));
  }

  /** A palm has a mass above ground, but may have no model of its roots. */
  static Optional<Notice> ofMissingParts(Prediction prediction, Plots layout) {
    TreeNotes notes = prediction.notes(layout);
    IntToDoubleFunction share = i -> notes.lacking[i].part(notes.whole);
    return IntStream.range(0, notes.lacking.length)
        .filter(i -> share.applyAsDouble(i) > MissingStems.MOST_SHARE)
        .boxed()
        .findFirst()
        .map(
            i ->
                NoticeCode.STEMS_MISSING.of(
                    "Stems with "
                        + Words.percent(share.applyAsDouble(i))
                        + " of the predicted mass have no prediction of "
                        + prediction.stock.quantities.get(i).name()
                        + ". That is more than a tenth, so do not use this result. Fill in what"
                        + " their model needs, or give them another. For roots, a ratio serves"
                        + " every plant.",
                    Remedy.toFillIn("Give a root ratio", "roots", "RATIO")));
  }
}
