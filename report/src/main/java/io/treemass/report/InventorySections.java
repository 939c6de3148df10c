package io.treemass.report;

import io.treemass.model.Quantity;
import io.treemass.prediction.ErrorBudget;
import io.treemass.prediction.ErrorSource;
import io.treemass.prediction.InventoryPrediction;
import io.treemass.prediction.TotalEstimate;
import io.treemass.report.internal.draw.Figure;
import io.treemass.report.internal.draw.Numbers;
import io.treemass.report.internal.draw.Palette;
import io.treemass.report.internal.draw.Panel;
import io.treemass.tables.Words;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The tables of an inventory's totals and error budget, as the files and the terminal have them,
 * and the budget's part of the report.
 */
public final class InventorySections {

  /** A second source of error with this share of the variance, in percent, is named too. */
  private static final double LEAST_SECOND_SHARE = 25;

  private InventorySections() {}

  /** States one total with its interval. */
  public static String headline(TotalEstimate total, double level) {
    String of =
        total.measure().basis() == Quantity.Basis.PER_HECTARE
            ? "Mean " + total.measure().name() + " of " + Words.count(total.plots(), "plot")
            : "Summed " + total.quantity() + " of " + Words.count(total.trees(), "tree");
    return of
        + ": "
        + Words.number(total.mean())
        + " "
        + total.unit()
        + " ("
        + Words.percent(level)
        + " interval "
        + Words.number(total.lower())
        + " to "
        + Words.number(total.upper())
        + ").";
  }

  /**
   * Returns the rows of {@code totals.csv} or {@code change.csv}.
   *
   * @deprecated Use {@code Result.table("totals.csv")} of the job, which has the file's current
   *     columns.
   */
  @Deprecated(since = "0.2.0")
  public static Table totals(List<TotalEstimate> totals) {
    Table table =
        Table.of(
            "stratum",
            "quantity",
            "unit",
            "plots",
            "trees",
            "mean",
            "se_model",
            "se_sampling",
            "se",
            "lower",
            "upper");
    totals.forEach(
        row ->
            table.row(
                row.stratum(),
                row.quantity(),
                row.unit(),
                row.plots(),
                row.trees(),
                row.mean(),
                row.seModel(),
                row.seSampling(),
                row.se(),
                row.lower(),
                row.upper()));
    return table;
  }

  /**
   * Returns the rows of {@code budget.csv}.
   *
   * @deprecated Use {@code Result.table("budget.csv")} of the job, which has the file's current
   *     columns.
   */
  @Deprecated(since = "0.2.0")
  public static Table budget(ErrorBudget budget) {
    Table table =
        Table.of(
            "source",
            "quantity",
            "se",
            "se_without",
            "share_percent",
            "plot_share_percent",
            "to_reduce_it");
    budget
        .entries()
        .forEach(
            entry ->
                table.row(
                    entry.source(),
                    budget.whole().quantity(),
                    budget.whole().se(),
                    entry.seWithout(),
                    entry.share(),
                    entry.plotShare(),
                    entry.source().remedy()));
    return table;
  }

  /** Says which error to reduce. */
  public static String advice(ErrorBudget budget) {
    return advice(budget, false);
  }

  /** Says which error of a stock, or of a change, to reduce. */
  public static String advice(ErrorBudget budget, boolean ofChange) {
    ErrorBudget.Entry largest = budget.entries().get(0);
    return "The largest source of error "
        + (ofChange ? "in the change " : "")
        + "is "
        + largest.source().toString().replace('_', ' ')
        + meaning(largest.source())
        + ", with "
        + Words.number(largest.share(), 2)
        + " % of the variance. To reduce it, "
        + largest.source().remedy()
        + "."
        + budget.entries().stream()
            .skip(1)
            .filter(
                next ->
                    next.share() >= LEAST_SECOND_SHARE
                        && next.source() != ErrorSource.PLOT_CORRELATION
                        && next.source() != ErrorSource.RESIDUALS)
            .findFirst()
            .map(
                next ->
                    " Next is "
                        + next.source().toString().replace('_', ' ')
                        + ", with "
                        + Words.number(next.share(), 2)
                        + " %: "
                        + next.source().remedy()
                        + "."
                        + (largest.share() + next.share() > 100
                            ? " The two overlap, so they add up to more than 100 %."
                            : ""))
            .orElse("");
  }

  /** Adds the figure of the plots, in order of size, with their intervals. */
  public static void addPlots(Report report, InventoryPrediction prediction) {
    // The figure's caption does not name the level, so none is needed.
    EstimateSections.of(prediction, Double.NaN).addPlotFigure(report, "interval");
  }

  /** Adds the budget's table and figure. */
  public static void addBudget(Report report, ErrorBudget budget) {
    addBudget(report, budget, false);
  }

  /** Adds the table and figure of the budget of a stock, or of a change. */
  public static void addBudget(Report report, ErrorBudget budget, boolean ofChange) {
    TotalEstimate whole = budget.whole();
    String unit = Wording.unit(whole.measure());
    List<String> sources =
        budget.entries().stream()
            .map(
                entry ->
                    entry.source() == ErrorSource.PLOT_CORRELATION
                        ? "plot correlation (part of residuals)"
                        : entry.source().toString().replace('_', ' '))
            .toList();
    Table table =
        Table.of(
            "source of error",
            "share of the variance (%)",
            "standard error without it (" + unit + ")",
            "to reduce it");
    IntStream.range(0, sources.size())
        .forEach(
            i -> {
              ErrorBudget.Entry entry = budget.entries().get(i);
              table.row(
                  sources.get(i),
                  Math.rint(10 * entry.share()) / 10,
                  entry.seWithout(),
                  entry.source().remedy());
            });
    report
        .heading(
            ofChange ? "Where the error of the change comes from" : "Where the error comes from")
        .paragraph(
            "The standard error of the "
                + (ofChange ? "change in " : "")
                + Wording.quantity(whole.measure().name())
                + " is "
                + Numbers.of(whole.se())
                + " "
                + unit
                + ". "
                + advice(budget, ofChange))
        .table(table)
        .figure(
            new Figure(
                "budget",
                "Error budget",
                "Each source of error was switched off in turn. Errors multiply one another, so the"
                    + " shares can add up to more than 100 %. The plot correlation, which is how"
                    + " alike the trees of a plot err, is a part of the residuals. Errors of single"
                    + " trees and heights average out over many plots.",
                2,
                () -> {
                  Panel all =
                      Panel.ofRows("share of the variance (%)", sources)
                          .titled(ofChange ? "the whole change" : "the whole inventory");
                  Panel one =
                      Panel.ofRows("share of the variance (%)", sources).titled("a typical plot");
                  Stream.of(all, one).forEach(panel -> panel.across.include(100));
                  for (int i = 0; i < sources.size(); i++) {
                    ErrorBudget.Entry entry = budget.entries().get(i);
                    all.bar(i, entry.share(), Math.round(entry.share()) + " %", Palette.BLUE);
                    one.bar(
                        i, entry.plotShare(), Math.round(entry.plotShare()) + " %", Palette.SKY);
                  }
                  return Double.isNaN(budget.entries().get(0).plotShare())
                      ? List.of(all)
                      : List.of(all, one);
                }));
  }

  /** Explains those sources of error whose names do not. */
  private static String meaning(ErrorSource source) {
    return switch (source) {
      case PARAMETERS -> " (how well the equation itself is known)";
      case SITE -> " (trees of one size weigh more in some forests than in others)";
      case SAMPLING -> " (chance in choosing plots)";
      case RESIDUALS -> " (single trees scatter around the equation)";
      case PLOT_CORRELATION -> " (the trees of one plot err alike)";
      case GROUP_EFFECTS -> " (stands differ from one another)";
      case OTHER_TAXON -> " (an equation is used for other species than its own)";
      default -> "";
    };
  }
}
