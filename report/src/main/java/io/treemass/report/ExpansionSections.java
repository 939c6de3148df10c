package io.treemass.report;

import io.treemass.model.Range;
import io.treemass.prediction.Estimate;
import io.treemass.prediction.ExpansionFactors;
import io.treemass.report.internal.draw.Figure;
import io.treemass.report.internal.draw.Palette;
import io.treemass.report.internal.draw.Panel;
import io.treemass.report.internal.draw.Pen;
import java.util.List;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.stat.StatUtils;

/** The tables and the figure of expansion factors. */
public final class ExpansionSections {
  private ExpansionSections() {}

  /**
   * Returns the rows of {@code bef.csv}.
   *
   * @deprecated Use {@code Result.table("bef.csv")} of the job, which has the file's current
   *     columns.
   */
  @Deprecated(since = "0.2.0")
  public static Table factors(List<ExpansionFactors.Factor> factors) {
    Table table =
        Table.of(
            "level",
            "name",
            "age",
            "plots",
            "mean",
            "sd",
            "lower",
            "median",
            "upper",
            "se_sampling");
    factors.forEach(
        each ->
            table.row(
                each.level(),
                each.name(),
                each.age(),
                each.plots(),
                each.estimate().mean(),
                each.estimate().sd(),
                each.estimate().lower(),
                each.estimate().median(),
                each.estimate().upper(),
                each.seSampling()));
    return table;
  }

  /**
   * Returns the rows of {@code bef-spread.csv}.
   *
   * @deprecated Use {@code Result.table("bef-spread.csv")} of the job, which has the file's current
   *     columns.
   */
  @Deprecated(since = "0.2.0")
  public static Table spreads(ExpansionFactors factors) {
    Table table = Table.of("plot_correlation", "age_class", "lower", "median", "upper");
    for (ExpansionFactors.Spread each : factors.spreads()) {
      ExpansionFactors.Scheme scheme = each.scheme();
      table.row(
          scheme.plotCorrelation(),
          each.ageClass(),
          scheme.lower(),
          scheme.median(),
          scheme.upper());
    }
    return table;
  }

  /**
   * Returns the rows of {@code bef-schemes.csv}.
   *
   * @deprecated Use {@code Result.table("bef-schemes.csv")} of the job, which has the file's
   *     current columns.
   */
  @Deprecated(since = "0.2.0")
  public static Table schemes(ExpansionFactors factors) {
    Table table = Table.of("plot_correlation", "lower", "median", "upper");
    factors
        .schemes()
        .forEach(
            each -> table.row(each.plotCorrelation(), each.lower(), each.median(), each.upper()));
    return table;
  }

  /** Adds the factors against age, if ages are known. */
  public static void addFactors(Report report, ExpansionFactors factors) {
    Function<String, List<ExpansionFactors.Factor>> at =
        level ->
            factors.factors().stream()
                .filter(each -> each.level().equals(level) && each.age() >= 0)
                .limit(2000)
                .toList();
    if (!at.apply("plot").isEmpty()) {
      report.figure(
          new Figure(
              "bef",
              "Expansion factors against age",
              "The curve is a + b·exp(-0.01·age), fitted to stands older than 30 years.",
              1,
              () -> {
                Panel panel = new Panel("stand age (years)", "expansion factor (Mg/m³)");
                for (String level : List.of("plot", "age class")) {
                  double[] ages =
                      at.apply(level).stream().mapToDouble(ExpansionFactors.Factor::age).toArray();
                  List<Estimate> estimates =
                      at.apply(level).stream().map(ExpansionFactors.Factor::estimate).toList();
                  panel.points(
                      level,
                      ages,
                      FitFigures.column(estimates, Estimate::mean),
                      level.equals("plot") ? Palette.SKY : Palette.VERMILION);
                  if (!level.equals("plot")) {
                    panel.bars(
                        "its interval",
                        ages,
                        FitFigures.column(estimates, Estimate::lower),
                        FitFigures.column(estimates, Estimate::upper),
                        Palette.VERMILION);
                    double[] grid = new Range(30, Math.max(31, StatUtils.max(ages))).grid(50);
                    factors
                        .curve()
                        .ifPresent(
                            curve ->
                                panel.line(
                                    "curve",
                                    grid,
                                    DoubleStream.of(grid).map(curve::at).toArray(),
                                    Palette.INK,
                                    Pen.SOLID));
                  }
                }
                return List.of(panel);
              }));
    }
  }
}
