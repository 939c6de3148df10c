package io.treemass.report;

import io.treemass.prediction.ErrorBudget;
import io.treemass.prediction.Estimate;
import io.treemass.prediction.InventoryPrediction;
import io.treemass.prediction.PlotEstimate;
import io.treemass.prediction.TotalEstimate;
import io.treemass.tables.Words;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The tables and figures of plots, totals, error budgets, expansion factors and plans. */
public final class InventorySections {
  private static final int MOST_PLOTS_DRAWN = 300;

  private InventorySections() {}

  /** States one total with its interval. */
  public static String headline(TotalEstimate total, double level) {
    String of =
        total.unit().endsWith("/ha")
            ? "Mean "
                + total.quantity().replace("_per_ha", "")
                + " of "
                + Words.count(total.plots(), "plot")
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

  /** Returns the rows of {@code totals.csv} or {@code change.csv}. */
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

  /** Adds the plots, in order of size, with their intervals. */
  public static void addPlots(Report report, InventoryPrediction prediction) {
    TotalEstimate main = prediction.headline();
    List<Estimate> sorted =
        prediction.plots().stream()
            .filter(plot -> plot.quantity().equals(main.quantity()) && plot.estimate().exists())
            .map(PlotEstimate::estimate)
            .sorted(Comparator.comparingDouble(Estimate::mean))
            .toList();
    int count = Math.min(MOST_PLOTS_DRAWN, sorted.size());
    if (count > 0) {
      report.figure(
          new Figure(
              "plots",
              "Plots",
              "Each plot's mean and interval, from the lightest to the heaviest; plots.csv names"
                  + " them. Errors of the model and the site are common to all plots.",
              1,
              () -> {
                double[] ranks =
                    IntStream.range(0, count)
                        .mapToDouble(i -> Math.floor((double) i * sorted.size() / count) + 1)
                        .toArray();
                List<Estimate> shown =
                    DoubleStream.of(ranks).mapToObj(rank -> sorted.get((int) rank - 1)).toList();
                return List.of(
                    new Panel("plots in order", main.quantity() + " (" + main.unit() + ")")
                        .fromZero()
                        .withoutHorizontalTicks()
                        .bars(
                            "interval",
                            ranks,
                            FitFigures.column(shown, Estimate::lower),
                            FitFigures.column(shown, Estimate::upper),
                            Palette.BLUE)
                        .points(
                            "mean", ranks, FitFigures.column(shown, Estimate::mean), Palette.BLUE));
              }));
    }
  }

  /** Returns the rows of {@code budget.csv}. */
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
    ErrorBudget.Entry largest = budget.entries().get(0);
    return "The largest source of error is "
        + largest.source().toString().replace('_', ' ')
        + ", with "
        + Words.number(largest.share(), 2)
        + " % of the variance. To reduce it, "
        + largest.source().remedy()
        + ".";
  }

  /** Adds the budget's figure. */
  public static void addBudget(Report report, ErrorBudget budget) {
    report.figure(
        new Figure(
            "budget",
            "Error budget",
            advice(budget) + " Shares overlap: the plot correlation is part of the residuals.",
            2,
            () -> {
              List<Panel> panels =
                  Stream.of("the whole inventory", "a typical plot")
                      .map(
                          title ->
                              new Panel("", "share of the variance (%)")
                                  .titled(title)
                                  .spanning(100)
                                  .withoutHorizontalTicks())
                      .toList();
              for (int i = 0; i < budget.entries().size(); i++) {
                ErrorBudget.Entry entry = budget.entries().get(i);
                panels
                    .get(0)
                    .column(
                        (i + 1) + " " + entry.source().toString().replace('_', ' '),
                        i - 0.35,
                        i + 0.35,
                        entry.share(),
                        Palette.series(i));
                panels.get(1).column("", i - 0.35, i + 0.35, entry.plotShare(), Palette.series(i));
              }
              return Double.isNaN(budget.entries().get(0).plotShare())
                  ? panels.subList(0, 1)
                  : panels;
            }));
  }
}
