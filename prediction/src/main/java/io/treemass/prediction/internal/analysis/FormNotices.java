package io.treemass.prediction.internal.analysis;

import io.treemass.model.BiomassModel;
import io.treemass.prediction.internal.input.Mark;
import io.treemass.prediction.internal.input.Routes;
import io.treemass.prediction.internal.input.Rule;
import io.treemass.prediction.internal.survey.Plots;
import io.treemass.prediction.internal.survey.Visit;
import io.treemass.priors.Kinship;
import io.treemass.priors.LifeForm;
import io.treemass.priors.Stem;
import io.treemass.priors.Taxa;
import io.treemass.tables.Notice;
import io.treemass.tables.NoticeCode;
import io.treemass.tables.Remedy;
import io.treemass.tables.Words;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Says what became of the plants that are no ordinary trees. */
public final class FormNotices {
  private static final int MOST_NAMED = 4;

  /** The share of the mass from which the equation of a life form matters. */
  private static final double LEAST_TO_WARN = 0.02;

  private FormNotices() {}

  static List<Notice> of(Visit visit, Routes models, TreeNotes notes) {
    boolean anyBlocked = notes.marks.has(Mark.of(NoticeCode.NO_EQUATION));
    if (!anyBlocked && models.rules().stream().noneMatch(rule -> rule.kind() == Rule.Kind.FORM)) {
      return List.of();
    }
    List<Notice> notices = new ArrayList<>();
    byForm(visit, i -> models.rule(visit.route(i)).kind() == Rule.Kind.FORM)
        .forEach(
            (form, plants) -> {
              double share =
                  notes
                      .routes
                      .getOrDefault(visit.route(plants.get(0)), new TreeNotes.Share())
                      .of(notes.whole);
              notices.add(
                  (share > LEAST_TO_WARN ? NoticeCode.ROUGH_EQUATION : NoticeCode.LIFE_FORMS)
                      .of(
                          "The "
                              + named(visit, form, plants)
                              + " get the library's equation "
                              + form.equation().orElseThrow()
                              + ", and hold "
                              + Words.percent(share)
                              + " of the mass. "
                              + caveat(form)));
            });
    Optional.ofNullable(
            byForm(
                    visit,
                    i ->
                        models.rule(visit.route(i)).kind() == Rule.Kind.REST
                            && visit.diameter(i) >= Stem.TREE
                            && !Double.isNaN(notes.masses[i]))
                .get(LifeForm.MANGROVE))
        .filter(unused -> !models.compete())
        .ifPresent(
            plants ->
                notices.add(
                    NoticeCode.ROUGH_EQUATION.of(
                        "The "
                            + named(visit, LifeForm.MANGROVE, plants)
                            + " get the world prior, not "
                            + LifeForm.MANGROVE.equation().orElseThrow()
                            + ". At this or another visit their size is outside that equation's"
                            + " range, and a tree keeps one model so that a step between two does"
                            + " not pass for growth.")));
    notices.addAll(
        unserved(
            visit,
            i ->
                models.rule(visit.route(i)).kind() != Rule.Kind.FORM
                    && Double.isNaN(notes.masses[i])));
    return notices;
  }

  private static Map<LifeForm, List<Integer>> byForm(Visit visit, IntPredicate test) {
    return IntStream.range(0, visit.size)
        .filter(test)
        .boxed()
        .collect(
            Collectors.groupingBy(
                i -> visit.assignment(i).name().form(),
                () -> new EnumMap<>(LifeForm.class),
                Collectors.toList()));
  }

  /** Names the plants that are no trees and have no prediction. */
  public static List<Notice> unserved(Visit visit, IntPredicate lacksPrediction) {
    List<Notice> notices = new ArrayList<>();
    byForm(visit, i -> lacksPrediction.test(i) && !visit.assignment(i).name().form().isTreeLike())
        .forEach(
            (form, plants) ->
                notices.add(
                    NoticeCode.NOT_WOODY.of(
                        "The "
                            + named(visit, form, plants)
                            + " have no prediction. "
                            + (form.equation().isEmpty()
                                ? "The library has no equation for them."
                                : "The library's equation for them needs a diameter at breast"
                                    + " height of a usual size, and gives only the mass above"
                                    + " ground.")
                            + " Give them an equation of your own, or leave them out.",
                        Remedy.toFillIn("Give a sheet of equations", "equations", "FILE"),
                        Remedy.anyCondition())));
    return notices;
  }

  private static String caveat(LifeForm form) {
    return switch (form) {
      case PALM ->
          "That equation uses only the diameter, and gives short, thick palms such as oil palms far"
              + " too much. For a plantation, use an equation in the height.";
      case BAMBOO ->
          "It is for one culm of one species, and its error is assumed. Each culm needs a row.";
      case BANANA -> "Its error is assumed.";
      default -> "It reads the diameter and the wood density.";
    };
  }

  private static String named(Visit visit, LifeForm form, List<Integer> plants) {
    List<String> names =
        plants.stream()
            .map(i -> visit.assignment(i).species())
            .filter(name -> !name.isEmpty())
            .distinct()
            .toList();
    return form.plural()
        + " ("
        + Words.count(plants.size(), "stem")
        + (names.isEmpty() ? "" : ": " + Words.list(names, MOST_NAMED))
        + ")";
  }

  /** A model that the user names takes every plant, though one for any species is for trees. */
  static Optional<Notice> takenAsTrees(Plots layout, Routes models, TreeNotes notes) {
    Visit visit = layout.visit;
    IntPredicate isForAnyTree =
        route -> {
          BiomassModel model = models.rule(route).system().components().get(0);
          return models.rule(route).kind() == Rule.Kind.REST
              && model.hierarchy().isEmpty()
              && model.fallback().isEmpty()
              && Taxa.of(model).isEmpty()
              && !Kinship.areNotWoody(model.taxa());
        };
    Set<Integer> routes =
        visit.routesInUse().stream().filter(isForAnyTree::test).collect(Collectors.toSet());
    if (routes.isEmpty()) {
      return Optional.empty();
    }
    List<Kinship.Name> names = Taxa.placed(visit.trees);
    Map<LifeForm, Double> shares = new EnumMap<>(LifeForm.class);
    layout
        .all()
        .forEach(
            plot ->
                IntStream.of(plot.members)
                    .filter(
                        i ->
                            names.get(i).isNotWoody()
                                && routes.contains(visit.route(i))
                                && notes.masses[i] > 0)
                    .forEach(
                        i ->
                            shares.merge(
                                names.get(i).form(), notes.shareOf(plot, i), Double::sum)));
    return Optional.of(shares.values().stream().mapToDouble(Double::doubleValue).sum())
        .filter(share -> share > LEAST_TO_WARN)
        .map(
            share ->
                NoticeCode.NOT_WOODY.of(
                    "The "
                        + Words.list(
                            shares.keySet().stream().map(LifeForm::plural).toList(), MOST_NAMED)
                        + " are weighed as trees, and make "
                        + Words.percent(share)
                        + " of the estimate. Unless your model is meant for them, give them an"
                        + " equation of their own, or leave them out.",
                    Remedy.anyCondition()));
  }
}
