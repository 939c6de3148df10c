package io.treemass.prediction.internal.survey;

import io.treemass.prediction.internal.input.Request;
import io.treemass.priors.RootRatio;
import io.treemass.tables.BadInputException;
import io.treemass.tables.Notice;
import io.treemass.tables.NoticeCode;
import io.treemass.tables.Remedy;
import io.treemass.tables.Visits;
import io.treemass.tables.Words;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Pairs the plots of two visits, decides which are compared, and says so. */
final class Pairing {
  private static final int MOST_NAMED = 20;

  final TreePairs trees;
  final Intervals intervals;
  final List<Notice> notices = new ArrayList<>();

  /** The plots that are compared, at each visit. */
  final Map<String, SampledPlot> later = new LinkedHashMap<>();

  final Map<String, SampledPlot> earlier = new LinkedHashMap<>();

  private final Request request;
  private final Map<String, Plot> now;
  private final Map<String, Plot> before;

  /** Takes the present plots as they are in the stock. */
  Pairing(
      Plots present, Map<String, SampledPlot> stock, Plots past, Forest forest, Request request) {
    this.request = request;
    Set<String> once = Visits.requireOrder(past.visit.sheet.trees(), present.visit.sheet.trees());
    trees = new TreePairs(present, past, forest, request);
    notices.addAll(trees.notices);
    now = new LinkedHashMap<>(present.byKey);
    before = new LinkedHashMap<>(past.byKey);
    Stream.of(now, before)
        .forEach(
            plots -> plots.values().removeIf(plot -> plot.evidence == Plot.Evidence.OTHER_VISIT));
    // The present list does not say that a plot with trees now was visited then.
    boolean ownList = past.visit.sheet.plots().isPresent();
    before.values().removeIf(plot -> !ownList && !hasRows(plot) && hasRows(now.get(plot.key)));
    before.keySet().removeAll(once);
    requireListedStrata(present.visit);
    nameListed();
    choosePlots(
        once,
        Stream.of(present, past)
            .flatMap(layout -> layout.unvisited.stream())
            .collect(Collectors.toSet()));
    SampledPlot.Judge judge = new SampledPlot.Judge(present, request);
    now.forEach(
        (key, plot) -> {
          boolean whole =
              stock.containsKey(key)
                  && trees.onlyNow.values().stream()
                      .allMatch(some -> IntStream.of(plot.all).noneMatch(some::get));
          later.put(key, whole ? stock.get(key) : judge.of(plot, trees.onlyNow));
        });
    Survey.judge(past, List.copyOf(before.values()), trees.onlyBefore, request)
        .forEach(plot -> earlier.put(plot.plot().key, plot));
    dropUnusable();
    request.roots().ifPresent(this::nameRootClasses);
    intervals = new Intervals(present.visit.sheet, later, past.visit.sheet, earlier);
    notices.addAll(intervals.notices);
  }

  private static boolean hasRows(@Nullable Plot plot) {
    return plot != null && plot.evidence != Plot.Evidence.LISTED;
  }

  /** Otherwise a plot that was cleared would count once as gone, and once as always empty. */
  private void requireListedStrata(Visit present) {
    Map<String, Long> listed =
        now.values().stream()
            .collect(Collectors.groupingBy(plot -> plot.label, Collectors.counting()));
    Set<String> gone =
        before.values().stream()
            .filter(plot -> hasRows(plot) && !now.containsKey(plot.key))
            .map(plot -> plot.label)
            .collect(Collectors.toSet());
    List<String> moved =
        now.values().stream()
            .filter(
                plot ->
                    !hasRows(plot)
                        && !hasRows(before.get(plot.key))
                        && gone.contains(plot.label)
                        && listed.getOrDefault(plot.label, 0L) == 1)
            .map(plot -> plot.label)
            .toList();
    if (!moved.isEmpty()) {
      throw new BadInputException(
          "the plots "
              + Words.list(moved, 5)
              + " have no trees now, and the list of plots has them in another stratum than the"
              + " earlier visit does. If they were cleared, give each a row with its new stratum"
              + " and no tree in "
              + present.trees.name()
              + ". If they are different plots, put both on the list.");
    }
  }

  private List<String> keys(Predicate<String> test) {
    return Stream.concat(now.keySet().stream(), before.keySet().stream())
        .distinct()
        .filter(test)
        .toList();
  }

  private boolean isPair(String key) {
    return now.containsKey(key) && before.containsKey(key);
  }

  /**
   * Takes the plots that were measured once, and those whose rows say at some visit that they were
   * not measured.
   */
  private void choosePlots(Set<String> once, Set<String> unvisited) {
    List<String> gone = keys(key -> !now.containsKey(key));
    List<String> added = keys(key -> !before.containsKey(key));
    if (request.absentPlotsEmpty()) {
      gone.stream()
          .filter(key -> !unvisited.contains(key))
          .forEach(
              key -> now.put(key, Objects.requireNonNull(before.get(key)).emptyAtOtherVisit()));
      added.stream()
          .filter(key -> !once.contains(key) && !unvisited.contains(key))
          .forEach(
              key -> before.put(key, Objects.requireNonNull(now.get(key)).emptyAtOtherVisit()));
    }
    List<String> pairs = keys(this::isPair);
    boolean paired = !once.isEmpty() || arePairsEnough(pairs);
    if (paired) {
      Stream.of(now, before).forEach(plots -> plots.keySet().retainAll(Set.copyOf(pairs)));
    }
    if (!gone.isEmpty() || !added.isEmpty()) {
      notices.add(
          NoticeCode.ABSENT_PLOTS
              .of(
                  named("Found at the earlier visit only", gone)
                      + named(
                          "Found at the present visit only",
                          added.stream().filter(key -> !once.contains(key)).toList())
                      + named(
                          "Not measured again since the earlier visit, and so not compared",
                          added.stream().filter(once::contains).toList())
                      + (gone.isEmpty() && once.containsAll(added)
                          ? "The change is that of the other "
                              + Words.count(pairs.size(), "plot")
                              + "."
                          : treatment(
                              paired,
                              pairs.size(),
                              Stream.concat(gone.stream(), added.stream())
                                  .filter(unvisited::contains)
                                  .toList()))
                      + (request.absentPlotsEmpty() || added.isEmpty() ? "" : neverStocked()))
              .with(
                  request.absentPlotsEmpty() || (gone.isEmpty() && once.containsAll(added))
                      ? List.of()
                      : List.of(Remedy.of("They had no trees", "absent-plots", "empty"))));
    }
  }

  /**
   * Pairs alone give the change if they are half of the smaller visit's plots, and lie in every
   * stratum that both visits have.
   */
  private boolean arePairsEnough(List<String> pairs) {
    int smaller = Math.min(now.size(), before.size());
    Set<String> strata =
        now.values().stream()
            .map(plot -> plot.stratum)
            .collect(Collectors.toCollection(HashSet::new));
    strata.retainAll(
        before.values().stream()
            .map(plot -> now.getOrDefault(plot.key, plot).stratum)
            .collect(Collectors.toSet()));
    pairs.forEach(key -> strata.remove(Objects.requireNonNull(now.get(key)).stratum));
    return 2 * pairs.size() >= smaller
        && pairs.size() >= Math.min(2, Math.max(1, smaller))
        && strata.isEmpty();
  }

  /** A plot that was visited twice counts at both visits or at neither. */
  private void dropUnusable() {
    List<String> arealess =
        keys(
            key ->
                isPair(key)
                    && Objects.requireNonNull(now.get(key)).evidence == Plot.Evidence.OTHER_VISIT
                    && Objects.requireNonNull(earlier.get(key)).lacksArea());
    if (!arealess.isEmpty()) {
      throw new BadInputException(
          "the plots "
              + Words.list(arealess, 5)
              + " count as cleared, but have no area. Add them to the list of plots.");
    }
    Predicate<SampledPlot> isUnusable =
        plot -> plot.lacksArea() || !plot.known().contains(request.models().main());
    List<String> unusable =
        keys(
            key -> isPair(key) && Stream.of(later.get(key), earlier.get(key)).anyMatch(isUnusable));
    if (!unusable.isEmpty()) {
      Stream.of(later, earlier).forEach(plots -> unusable.forEach(plots::remove));
      String finding =
          named("Without a prediction or without an area at one of the visits", unusable);
      if (later.isEmpty() || earlier.isEmpty()) {
        throw new BadInputException(
            "no plot is left to compare. "
                + finding
                + "Fill in what is missing. A tree of up to 1.3 m needs no diameter; for a taller"
                + " one that was too thin to measure, write a diameter of 0.");
      }
      notices.add(NoticeCode.ABSENT_PLOTS.of(finding + "The change leaves them out at both."));
    }
  }

  private static String named(String what, List<String> plots) {
    return plots.isEmpty() ? "" : what + ": " + Plot.named(plots, MOST_NAMED) + ". ";
  }

  private String treatment(boolean paired, int pairs, List<String> unvisited) {
    if (request.absentPlotsEmpty()) {
      return "They count as empty at the other visit, as you asked."
          + (unvisited.isEmpty()
              ? ""
              : " The plots "
                  + Words.list(unvisited, MOST_NAMED)
                  + " do not, since they were not measured.");
    }
    return (paired
            ? "They are taken as not measured at the other, so the change is that of the "
                + Words.count(pairs, "plot")
                + " found at both."
            : "With "
                + Words.count(pairs, "plot")
                + " found at both, the change per hectare compares each visit's own sample. The"
                + " sums in kg are of different plots, and their difference does not measure"
                + " change.")
        + " If they were cleared, or had no trees yet, say so.";
  }

  /** Where some plots are new, a listed one without any tree may be new too. */
  private String neverStocked() {
    List<String> plots =
        keys(key -> isPair(key) && !hasRows(now.get(key)) && !hasRows(before.get(key)));
    return plots.isEmpty()
        ? ""
        : " The listed plots "
            + Words.list(plots, MOST_NAMED)
            + " have no trees at either visit, and count as unchanged. If they are new too, take"
            + " them off the list and give each a row without a tree in the present table.";
  }

  private void nameListed() {
    List<String> listed =
        keys(key -> isPair(key) && hasRows(now.get(key)) != hasRows(before.get(key)));
    if (!listed.isEmpty()) {
      notices.add(
          NoticeCode.ABSENT_PLOTS.of(
              named("With trees at one visit only", listed)
                  + "They are on the list of plots, and so count as empty at the other. If they"
                  + " were not visited, write 'not visited' beside them in the list."));
    }
  }

  private void nameRootClasses(RootRatio ratio) {
    ToDoubleBiFunction<Map<String, SampledPlot>, String> mass =
        (plots, key) -> Optional.ofNullable(plots.get(key)).map(SampledPlot::mass).orElse(0.0);
    List<String> plots =
        keys(
            key ->
                mass.applyAsDouble(later, key) > 0
                    && mass.applyAsDouble(earlier, key) > 0
                    && ratio.jumpsBetween(
                        mass.applyAsDouble(earlier, key), mass.applyAsDouble(later, key)));
    if (!plots.isEmpty()) {
      notices.add(
          NoticeCode.ROOT_CLASS_CHANGED.of(
              "The root ratio differs between the visits in "
                  + Plot.named(plots, 5)
                  + ", whose mass crossed a limit of its classes. That step is part of the change,"
                  + " though no roots grew or died by it. For a smooth change, give one ratio as a"
                  + " number, or take the CDM's.",
              Remedy.of("Take the CDM's root ratio", "roots", "cdm")));
    }
  }
}
