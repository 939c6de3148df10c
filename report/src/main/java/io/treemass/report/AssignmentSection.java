package io.treemass.report;

import io.treemass.model.BackTransformation;
import io.treemass.model.BiomassModel;
import io.treemass.prediction.Alternatives;
import io.treemass.prediction.ModelAssignment;
import io.treemass.prediction.ModelChoice;
import io.treemass.prediction.TotalEstimate;
import io.treemass.priors.World;
import io.treemass.report.internal.draw.Numbers;
import io.treemass.tables.Notice;
import io.treemass.tables.NoticeCode;
import io.treemass.tables.Remedy;
import io.treemass.tables.Words;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Which trees got which equation, and what other choices would give. */
public final class AssignmentSection {
  private static final int MOST_ROWS = 60;
  private static final int MOST_EQUATIONS = 20;

  private AssignmentSection() {}

  private static double percent(double share) {
    return Math.rint(1000 * share) / 10;
  }

  private static String amount(double mean, TotalEstimate like) {
    return Numbers.of(mean) + " " + Wording.unit(like.measure());
  }

  /** Says how much of the mass was matched at each rank. */
  public static String summary(List<ModelAssignment> all) {
    List<ModelAssignment> assignments = all.stream().filter(each -> each.trees() > 0).toList();
    if (assignments.isEmpty()) {
      return "";
    }
    Map<String, Double> shares =
        assignments.stream()
            .collect(
                Collectors.groupingBy(
                    ModelAssignment::match, Collectors.summingDouble(ModelAssignment::share)));
    long equations =
        assignments.stream()
            .filter(each -> !each.match().equals(World.NAME))
            .map(ModelAssignment::model)
            .distinct()
            .count();
    return Words.count(equations, "equation", "are")
        + " used. Of the mass, "
        + Stream.of("species", "genus", "family", "group", "any", World.NAME)
            .filter(shares::containsKey)
            .map(
                match ->
                    Words.number(percent(shares.getOrDefault(match, 0.0)))
                        + " % comes from "
                        + (match.equals(World.NAME)
                            ? "the world prior"
                            : match.equals("any")
                                ? "a general equation"
                                : "an equation for the tree's " + match))
            .collect(Collectors.joining(", "))
        + ".";
  }

  /** Adds the table of assignments, the heaviest first. */
  public static void add(Report report, List<ModelAssignment> assignments, ModelChoice models) {
    Map<String, String> references = new HashMap<>();
    IntStream.range(0, models.keys().size())
        .forEach(
            i ->
                references.put(
                    models.keys().get(i),
                    models.systems().get(i).components().get(0).origin().source()));
    Table table = Table.of("species", "model", "reference", "match", "trees", "share (%)", "why");
    assignments.stream()
        .sorted(Comparator.comparingDouble(each -> -each.share()))
        .limit(MOST_ROWS)
        .forEach(
            each ->
                table.row(
                    each.species(),
                    each.model(),
                    references.getOrDefault(each.model(), ""),
                    each.match(),
                    each.trees(),
                    percent(each.share()),
                    each.reason()));
    report
        .heading("Which trees have which model")
        .paragraph(
            "The share is of the "
                + Wording.quantity(models.mainQuantity())
                + "."
                + (assignments.size() > MOST_ROWS
                    ? " These are the heaviest " + MOST_ROWS + " of the rows in assignments.csv."
                    : ""))
        .table(table);
  }

  /** Says how far the equations that apply disagree, and what the world prior gives. */
  public static String disagreement(Alternatives others, Optional<TotalEstimate> world) {
    TotalEstimate own = others.estimate();
    String prior =
        world
            .map(each -> " The world prior alone gives " + amount(each.mean(), each) + ".")
            .orElse("");
    return others.lightest().trees() == 0
        ? ("No tree has a second equation to compare with." + prior)
        : "For "
            + Words.count(others.lightest().trees(), "tree")
            + " other equations apply too. With the lightest for each tree the "
            + Wording.quantity(own.measure().name())
            + " would be "
            + amount(others.lightest().mean(), own)
            + ", and with the heaviest "
            + amount(others.heaviest().mean(), own)
            + "."
            + prior;
  }

  /** Adds the equations that move the total most. */
  public static void addDisagreement(
      Report report, Alternatives others, Optional<TotalEstimate> world) {
    TotalEstimate own = others.estimate();
    Table table =
        Table.of(
                "equation",
                "trees",
                Wording.quantity(own.measure().name()) + " (" + Wording.unit(own.measure()) + ")",
                "difference (%)")
            .row("as assigned", own.trees(), own.mean(), 0.0);
    Stream.of(
            Stream.of(others.lightest(), others.heaviest()).filter(each -> each.trees() > 0),
            world.stream()
                .map(each -> new Alternatives.Total("the world prior", each.trees(), each.mean())),
            others.byEquation().stream()
                .filter(each -> percent(each.mean() / own.mean() - 1) != 0)
                .sorted(Comparator.comparingDouble(each -> -Math.abs(each.mean() - own.mean())))
                .limit(MOST_EQUATIONS))
        .flatMap(each -> each)
        .forEach(
            each ->
                table.row(
                    each.name(), each.trees(), each.mean(), percent(each.mean() / own.mean() - 1)));
    report
        .heading("How far the equations disagree")
        .paragraph(
            disagreement(others, world)
                + " Each further row is the total if one equation is used for all trees of its kind"
                + " that its range holds. Only weighed trees can show which is right: treemass"
                + " validate ranks the equations on them.")
        .table(table);
  }

  /**
   * Says what the published equations among some models give as printed, and by which factor the
   * estimate differs; nothing if no factor is in question.
   *
   * @param printed the figure without any factor, in some unit
   */
  public static Optional<Notice> correction(
      List<BiomassModel> models, double printed, double mean, String what) {
    Set<BackTransformation> kinds =
        models.stream()
            .flatMap(model -> BackTransformation.of(model).stream())
            .collect(Collectors.toCollection(() -> EnumSet.noneOf(BackTransformation.class)));
    if (kinds.isEmpty()) {
      return Optional.empty();
    }
    boolean one = models.size() == 1;
    String origin =
        kinds.stream()
            .filter(each -> each != BackTransformation.AS_PRINTED)
            .map(
                each ->
                    each == BackTransformation.PUBLISHED
                        ? "published"
                        : "estimated from the scatter")
            .collect(Collectors.joining(" or else "));
    String text =
        Math.abs(mean / printed - 1) < 1e-6
            ? "The "
                + (one ? "equation is used as it is" : "equations are used as they are")
                + " printed, without a correction from the log scale, which leaves the mean a"
                + " little too low."
            : "As printed, the "
                + (one ? "equation gives " : "equations give ")
                + Numbers.of(printed)
                + " "
                + what
                + ". The estimate is "
                + Words.number(mean / printed)
                + " times that, for the correction from the log scale"
                + (origin.isEmpty() ? "" : " (" + origin + ")")
                + (models.stream().anyMatch(model -> model.randomEffects().isPresent())
                    ? ", which includes the variation between studies."
                    : ".");
    return Optional.of(
        NoticeCode.BACK_TRANSFORMATION.of(
            text,
            Stream.of(BackTransformation.values())
                .filter(each -> !kinds.equals(Set.of(each)))
                .map(
                    each ->
                        Remedy.of(
                            switch (each) {
                              case AS_PRINTED -> "Use the equations as printed";
                              case PUBLISHED -> "Apply only published factors";
                              case ESTIMATED -> "Estimate every factor";
                            },
                            "back-transformation",
                            each.toString()))
                .toArray(Remedy[]::new)));
  }

  /** The same for an inventory. */
  public static Optional<Notice> correction(List<BiomassModel> models, Alternatives others) {
    TotalEstimate own = others.estimate();
    return correction(
        models,
        others.asPrinted(),
        own.mean(),
        Wording.unit(own.measure()) + " of " + Wording.quantity(own.measure().name()));
  }
}
