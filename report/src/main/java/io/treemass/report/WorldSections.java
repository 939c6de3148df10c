package io.treemass.report;

import io.treemass.mcmc.CalibrationResult;
import io.treemass.mcmc.SiteCalibration;
import io.treemass.model.Execution;
import io.treemass.prediction.Estimate;
import io.treemass.prediction.PredictionSettings;
import io.treemass.prediction.Predictor;
import io.treemass.prediction.SecondOpinion;
import io.treemass.prediction.SpeciesEstimate;
import io.treemass.prediction.TotalEstimate;
import io.treemass.priors.PriorSource;
import io.treemass.priors.Stem;
import io.treemass.report.internal.draw.Figure;
import io.treemass.report.internal.draw.Palette;
import io.treemass.report.internal.draw.Panel;
import io.treemass.report.internal.draw.Pen;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Variable;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.math3.util.Precision;

/**
 * The parts of a report that come from the world prior: a site's calibration, the species, and a
 * second opinion.
 */
public final class WorldSections {
  private WorldSections() {}

  /**
   * Returns the rows of {@code species.csv}.
   *
   * @deprecated Use {@code Result.table("species.csv")} of the job, which has the file's current
   *     columns.
   */
  @Deprecated(since = "0.2.0")
  public static Table species(List<SpeciesEstimate> species) {
    Table table =
        Table.of(
            "species",
            "quantity",
            "unit",
            "trees",
            "mean",
            "se",
            "lower",
            "upper",
            "model",
            "match");
    for (SpeciesEstimate each : species) {
      TotalEstimate row = each.estimate();
      table.row(
          each.species(),
          row.quantity(),
          row.unit(),
          row.trees(),
          row.mean(),
          row.se(),
          row.lower(),
          row.upper(),
          each.model(),
          each.match());
    }
    return table;
  }

  /** Returns each parameter's posterior and diagnostics, beside its prior's median. */
  public static Table parameters(SiteCalibration calibration) {
    return CalibrationSections.parameters(
        calibration.chains(),
        "prior median",
        name ->
            Optional.ofNullable(calibration.priors().get(name))
                .<Object>map(prior -> Precision.round(prior.quantile(0.5), 4))
                .orElse(""));
  }

  /** Adds the calibrated parameters, with their meanings. */
  public static void addAnswer(Report report, SiteCalibration calibration) {
    sections(calibration, predictor(calibration)).addAnswer(report);
  }

  private static Predictor predictor(SiteCalibration calibration) {
    return Predictor.of(
        calibration.system(),
        PredictionSettings.defaults(),
        Execution.withSeed(Execution.DEFAULT_SEED));
  }

  private static CalibrationSections sections(SiteCalibration calibration, Predictor predictor) {
    CalibrationResult result =
        CalibrationResult.of(calibration, Execution.withSeed(Execution.DEFAULT_SEED));
    return CalibrationSections.of(
        result,
        predictor,
        result.felled(),
        name -> new PriorSource(PriorSource.Kind.WORLD, "the world prior"));
  }

  /**
   * Adds the figures that show whether to trust the calibration, on the trees that it was made of.
   */
  public static void addEvidence(
      Report report,
      SiteCalibration calibration,
      Predictor predictor,
      Map<String, TreeTable> felled) {
    sections(calibration, predictor)
        .addEvidence(report, Execution.withSeed(Execution.DEFAULT_SEED));
  }

  /** Adds what failed, if the chains have not converged. */
  public static void addFailure(Report report, SiteCalibration calibration) {
    sections(calibration, predictor(calibration)).addFailure(report);
  }

  /** Adds an equation's trees beside the world prior's. */
  public static void addOpinion(Report report, SecondOpinion opinion) {
    String file =
        "second-opinion" + (opinion.species().isEmpty() ? "" : "-row-" + opinion.trees().row(0));
    report
        .heading("A second opinion")
        .paragraph(opinion.notice().text())
        .figure(
            new Figure(
                file,
                "The equation beside the world prior",
                "The world prior knows only each tree's name and size. An equation's points should"
                    + " mostly lie inside its bars.",
                1,
                () -> {
                  String size = Stem.usualSize(opinion.trees());
                  double[] sizes = opinion.trees().numbersIfReadable(size);
                  return List.of(
                      new Panel(Variable.label(size), Variable.label(opinion.quantity()))
                          .logarithmicInTwoUnits()
                          .bars(
                              "the world prior's interval",
                              sizes,
                              FitFigures.column(opinion.world(), Estimate::lower),
                              FitFigures.column(opinion.world(), Estimate::upper),
                              Palette.SKY)
                          .points(
                              "the equation",
                              sizes,
                              opinion.own().map(mass -> mass > 0 ? mass : Double.NaN).toArray(),
                              Palette.VERMILION));
                }));
  }

  /** Returns an SVG of an equation's values at some diameters, beside the world prior's. */
  public static String beside(
      String quantity, double[] diameters, double[] own, List<Estimate> world) {
    Panel panel =
        new Panel(Variable.label(Variable.D.key()), Variable.label(quantity))
            .logarithmicInTwoUnits()
            .band(
                "95 % of trees",
                diameters,
                FitFigures.column(world, Estimate::lower),
                FitFigures.column(world, Estimate::upper),
                Palette.SKY)
            .line(
                "the world prior",
                diameters,
                FitFigures.column(world, Estimate::mean),
                Palette.BLUE,
                Pen.DASHED)
            .line("your equation", diameters, own, Palette.VERMILION, Pen.SOLID);
    return new String(
        new FigureSize(120, 80, FigureSize.USUAL.dotsPerInch())
            .drawing(new Figure("", "", "", 1, List::of), List.of(panel))
            .svg(),
        StandardCharsets.UTF_8);
  }
}
