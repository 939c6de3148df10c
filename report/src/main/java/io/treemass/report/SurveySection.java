package io.treemass.report;

import io.treemass.report.internal.draw.Numbers;
import io.treemass.tables.Words;
import io.treemass.validation.SurveyPlan;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** A survey's plan in words, and its tables. */
public record SurveySection(SurveyPlan plan) {
  /** A design is worth naming if it needs no more than so many times the plots of the best one. */
  private static final double NEARLY_BEST = 2;

  private static String width(double share) {
    return "±" + Words.number(100 * share, share < 0.1 ? 2 : 3) + " %";
  }

  private static String trees(SurveyPlan.Design design) {
    return design.felled() > 0
        ? Words.count(design.felled(), "felled tree")
        : design.cored() > 0
            ? "cores "
                + (design.volumes() > 0 ? "and stem volumes " : "")
                + "of "
                + Words.count(design.cored(), "tree")
            : design.volumes() > 0
                ? "stem volumes of " + Words.count(design.volumes(), "tree")
                : "no further trees";
  }

  private String plots(SurveyPlan.Design design) {
    return Words.count(design.total(), "plot")
        + (design.plots().size() < 2
            ? ""
            : " ("
                + Words.list(
                    design.plots().entrySet().stream()
                        .map(each -> each.getValue() + " in " + each.getKey())
                        .toList(),
                    8)
                + ")");
  }

  /**
   * Returns the design with the fewest trees among some that does not need far more plots than any
   * other.
   */
  private Optional<SurveyPlan.Design> first(Predicate<SurveyPlan.Design> kind) {
    List<SurveyPlan.Design> reachable =
        plan.designs().stream()
            .filter(each -> each.allErrors() && each.isReachable() && kind.test(each))
            .toList();
    int least = reachable.stream().mapToInt(SurveyPlan.Design::total).min().orElse(0);
    return reachable.stream().filter(each -> each.total() <= NEARLY_BEST * least).findFirst();
  }

  /** States what the target needs. */
  public String answer() {
    SurveyPlan.Design required = plan.designs().get(0);
    SurveyPlan.Design plain = plan.designs().get(1);
    List<String> sentences =
        new ArrayList<>(
            List.of(
                "The target is "
                    + width(plan.target())
                    + " of the "
                    + (plan.ofChange() ? "change" : "stock")
                    + " per hectare, at the "
                    + Words.percent(plan.level())
                    + " level. There are "
                    + Words.count(plan.estimate().plots(), "plot")
                    + " now."));
    if (!plan.isClearOfZero()) {
      return sentences.get(0)
          + " The target is out of reach as far as they tell: their estimate of "
          + EstimateSections.amount(plan.estimate())
          + " has a sampling error of "
          + Numbers.of(plan.estimate().seSampling())
          + ", so the true figure may be zero, and no survey knows zero to a percentage. Measure"
          + " more plots"
          + (plan.ofChange() ? ", or wait until more has changed," : "")
          + " and plan again.";
    }
    if (required.halfWidth() != plain.halfWidth()) {
      sentences.add(
          required.isReachable()
              ? "For the sampling error alone, which most standards count, you need "
                  + plots(required)
                  + "."
              : "Even for the sampling error alone it is out of reach: 100,000 plots would not"
                  + " do.");
    }
    sentences.add(
        plain.isReachable()
            ? "For all errors you need " + plots(plain) + "."
            : "For all errors it is out of reach with plots alone"
                + (plain.halfWidth() > plan.target() / 2
                    ? ", since the models leave "
                        + width(plain.halfWidth())
                        + " however many there are."
                    : "."));
    List<SurveyPlan.Design> helped =
        Stream.of(
                first(each -> each.cored() + each.volumes() == 0),
                first(each -> each.felled() == 0))
            .flatMap(Optional::stream)
            .filter(each -> !each.equals(plain))
            .toList();
    helped.forEach(each -> sentences.add("With " + trees(each) + " it needs " + plots(each) + "."));
    if (!plain.isReachable() && helped.isEmpty()) {
      SurveyPlan.Design best =
          plan.designs().stream()
              .filter(SurveyPlan.Design::allErrors)
              .min(Comparator.comparingDouble(SurveyPlan.Design::halfWidth))
              .orElseThrow();
      sentences.add(
          "It seems to stay out of reach with further trees: "
              + (best.equals(plain)
                  ? "they do not narrow that."
                  : trees(best) + " would still leave " + width(best.halfWidth()) + "."));
    }
    return String.join(" ", sentences);
  }

  /** Adds every design. */
  public void add(Report report) {
    List<String> strata =
        plan.plotsNow().size() < 2
            ? List.of()
            : plan.plotsNow().keySet().stream().limit(12).toList();
    Table table =
        Table.of(
                Stream.concat(
                        Stream.of("errors counted", "further trees", "plots in all", "uncertainty"),
                        strata.stream().map(name -> "in " + name))
                    .toList())
            .rightAligned(2, 3);
    for (SurveyPlan.Design each : plan.designs()) {
      table.row(
          Stream.concat(
                  Stream.of(
                      each.allErrors() ? "all" : "as required",
                      trees(each),
                      each.isReachable() ? Words.grouped(each.total()) : "out of reach",
                      (each.isReachable() ? "" : "over ") + width(each.halfWidth())),
                  strata.stream()
                      .map(
                          name ->
                              each.isReachable()
                                  ? (Object) each.plots().getOrDefault(name, 0)
                                  : (Object) Double.NaN))
              .toList());
    }
    report
        .heading("The plots and trees that the target needs")
        .table(table)
        .paragraph(
            "The numbers of plots include the present ones"
                + (plan.ofChange() ? ", and each plot must be measured at both visits" : "")
                + ". They go by how much the present plots differ, with a margin if those are few,"
                + " and new plots must be of the same size. Such a survey meets the target a little"
                + " more often than not. What further trees give is only a rough guess, so plan"
                + " again once you have calibrated with some. Every row is in design.csv.");
  }
}
