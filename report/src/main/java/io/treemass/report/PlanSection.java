package io.treemass.report;

import io.treemass.prediction.WeightedSum;
import io.treemass.report.internal.draw.Figure;
import io.treemass.report.internal.draw.Palette;
import io.treemass.report.internal.draw.Panel;
import io.treemass.report.internal.draw.Pen;
import io.treemass.tables.Words;
import io.treemass.validation.FellingPlan;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A felling plan's table and figure. */
public final class PlanSection {
  private PlanSection() {}

  /**
   * Returns the rows of {@code plan.csv}.
   *
   * @deprecated Use {@code Result.table("plan.csv")} of the job, which has the file's current
   *     columns.
   */
  @Deprecated(since = "0.2.0")
  public static Table plan(FellingPlan plan) {
    Table table =
        Table.of(
            Stream.concat(
                    Stream.of("trees", "strategy", "width", "width_percent"),
                    IntStream.range(0, plan.classes().size())
                        .mapToObj(i -> "class " + (i + 1) + ": " + plan.classes().get(i) + " cm"))
                .toList());
    plan.options()
        .forEach(
            each ->
                table.row(
                    Stream.concat(
                            Stream.of(
                                each.trees(),
                                each.strategy(),
                                each.width(),
                                100 * each.width() / plan.mean()),
                            each.byClass().stream())
                        .toList()));
    return table;
  }

  /** Returns each choice of trees with the uncertainty that it would leave. */
  public static Table choices(FellingPlan plan) {
    Table table =
        Table.of(
                Stream.concat(
                        Stream.of("trees", "strategy", "uncertainty"),
                        plan.classes().stream().map(range -> range + " cm"))
                    .toList())
            .rightAligned(2);
    plan.options()
        .forEach(
            each ->
                table.row(
                    Stream.concat(
                            Stream.of(
                                each.trees(),
                                each.strategy(),
                                Words.plusMinus(plan.mean(), each.width())),
                            each.byClass().stream())
                        .toList()));
    return table;
  }

  /** Adds the expected width against the number of felled trees. */
  public static void addPlan(Report report, FellingPlan plan) {
    add(
        report,
        plan,
        "plan",
        "Expected width after felling more trees",
        "Felling cannot narrow the part that comes from the standing trees' own scatter, so the"
            + " lines level off.",
        strategy -> !FellingPlan.STANDING.contains(strategy));
    if (plan.options().stream().anyMatch(each -> FellingPlan.STANDING.contains(each.strategy()))) {
      add(
          report,
          plan,
          "plan-standing",
          "Cores and volumes beside felling",
          "The best mix is that of felled trees. Cores and volumes level off sooner: they do not"
              + " show the crown, and their method has an error of its own.",
          strategy -> strategy.equals(FellingPlan.BEST) || FellingPlan.STANDING.contains(strategy));
    }
  }

  /** Says what so many standing trees would give, if that was planned for. */
  public static String withoutFelling(FellingPlan plan, int trees) {
    List<String> widths =
        FellingPlan.STANDING.stream()
            .flatMap(way -> plan.standing(way, trees).stream())
            .map(each -> Words.plusMinus(plan.mean(), each.width()))
            .toList();
    String now = Words.plusMinus(plan.mean(), plan.options().get(0).width());
    return widths.isEmpty()
        ? ""
        : widths.stream().allMatch(now::equals)
            ? " Cores and stem volumes of " + trees + " trees would not narrow it."
            : " Without felling, cores of "
                + trees
                + " trees should give "
                + widths.get(0)
                + ", their stem volumes "
                + widths.get(1)
                + ", and both "
                + widths.get(2)
                + ".";
  }

  private static void add(
      Report report,
      FellingPlan plan,
      String name,
      String title,
      String caption,
      Predicate<String> shown) {
    report.figure(
        new Figure(
            name,
            title,
            caption,
            1,
            () -> {
              Panel panel =
                  new Panel(
                          name.equals("plan")
                              ? "further trees felled"
                              : "further trees felled or measured",
                          "uncertainty of the stock (± %)")
                      .counting()
                      .fromZero();
              List<String> strategies =
                  plan.options().stream()
                      .skip(1)
                      .map(FellingPlan.Choice::strategy)
                      .filter(shown)
                      .distinct()
                      .toList();
              for (String strategy : strategies) {
                List<FellingPlan.Choice> line =
                    plan.options().stream()
                        .filter(each -> each.trees() == 0 || each.strategy().equals(strategy))
                        .toList();
                panel.line(
                    strategy,
                    line.stream().mapToDouble(FellingPlan.Choice::trees).toArray(),
                    line.stream().mapToDouble(each -> 50 * each.width() / plan.mean()).toArray(),
                    Palette.series(strategies.indexOf(strategy)),
                    strategy.startsWith("only") ? Pen.DASHED : Pen.SOLID);
              }
              return List.of(panel);
            }));
  }

  /** Names the sum that a plan is for. */
  public static String subject(FellingPlan plan, WeightedSum sum) {
    return sum.isEven()
        ? "summed " + plan.quantity()
        : "weighted mean " + plan.quantity() + " per hectare of these plots";
  }
}
