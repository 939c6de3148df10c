package io.treemass.report;

import io.treemass.prediction.Estimate;
import io.treemass.prediction.Predictor;
import io.treemass.report.internal.draw.Colour;
import io.treemass.report.internal.draw.Figure;
import io.treemass.report.internal.draw.Palette;
import io.treemass.report.internal.draw.Panel;
import io.treemass.report.internal.draw.Pen;
import io.treemass.tables.Variable;
import io.treemass.validation.CrossValidation;
import io.treemass.validation.IndependentValidation;
import io.treemass.validation.LearningCurve;
import io.treemass.validation.Outcomes;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.stat.StatUtils;

/** The tables and figures of the three kinds of validation. The tables are also the CSV files. */
public final class ValidationSections {
  private ValidationSections() {}

  /**
   * Returns both contestants at each size.
   *
   * @deprecated Use {@code Result.table("learning-curve.csv")} of the job, which has the file's
   *     current columns.
   */
  @Deprecated(since = "0.2.0")
  public static Table curve(LearningCurve curve) {
    Table table =
        Table.of(
            "size",
            "method",
            "splits",
            "failed",
            "rmspe",
            "rmspe_q25",
            "rmspe_q75",
            "coverage_percent",
            "width_percent",
            "sign_tests_won_percent");
    for (int size : curve.sizes()) {
      for (LearningCurve.Contestant contestant : LearningCurve.Contestant.values()) {
        LearningCurve.Point point = curve.point(size, contestant);
        table.row(
            size,
            contestant,
            point.splits(),
            point.failed(),
            point.rmspe(),
            point.rmspeLower(),
            point.rmspeUpper(),
            point.coverage(),
            point.width(),
            contestant == LearningCurve.Contestant.CALIBRATION
                ? curve.signTestsWon(size)
                : Double.NaN);
      }
    }
    return table;
  }

  /**
   * Returns every split's scores.
   *
   * @deprecated Use {@code Result.table("splits.csv")} of the job, which has the file's current
   *     columns.
   */
  @Deprecated(since = "0.2.0")
  public static Table splits(LearningCurve curve) {
    Table table =
        Table.of(
            "size",
            "split",
            "method",
            "rmspe",
            "coverage_percent",
            "width_percent",
            "bias_percent",
            "sign_test_p",
            "failure");
    curve
        .trials()
        .forEach(
            trial ->
                trial
                    .scores()
                    .forEach(
                        (contestant, score) ->
                            table.row(
                                trial.size(),
                                trial.split(),
                                contestant,
                                score.rmspe(),
                                score.coverage(),
                                score.width(),
                                score.bias(),
                                trial.signTest(),
                                score.failure())));
    return table;
  }

  /** Adds Zell's figures 5 and 6, with the intervals' coverage and width. */
  public static void addCurve(Report report, LearningCurve curve, double level) {
    String caption =
        "Lines are medians over splits, and bands their quartiles; coverage is the mean. The sign"
            + " test counts the splits in which calibration was closer for significantly more"
            + " trees.";
    report.figure(
        new Figure(
            "learning-curve",
            "Calibration against regression",
            caption,
            2,
            () -> {
              double[] sizes = curve.sizes().stream().mapToDouble(Integer::doubleValue).toArray();
              String across = "felled trees";
              Panel error = new Panel(across, "RMSPE (%)").counting().fromZero();
              Panel coverage =
                  new Panel(across, "trees inside their interval (%)").level(100 * level, sizes);
              Panel width = new Panel(across, "interval width (% of mass)").fromZero();
              for (LearningCurve.Contestant contestant : LearningCurve.Contestant.values()) {
                Function<ToDoubleFunction<LearningCurve.Point>, double[]> column =
                    part ->
                        curve.sizes().stream()
                            .map(size -> curve.point(size, contestant))
                            .mapToDouble(part)
                            .toArray();
                Colour colour =
                    contestant == LearningCurve.Contestant.CALIBRATION
                        ? Palette.BLUE
                        : Palette.ORANGE;
                error
                    .band(
                        "",
                        sizes,
                        column.apply(LearningCurve.Point::rmspeLower),
                        column.apply(LearningCurve.Point::rmspeUpper),
                        colour)
                    .markedLine(
                        contestant.toString(),
                        sizes,
                        column.apply(LearningCurve.Point::rmspe),
                        colour);
                coverage.markedLine("", sizes, column.apply(LearningCurve.Point::coverage), colour);
                width.markedLine("", sizes, column.apply(LearningCurve.Point::width), colour);
              }
              Panel sign =
                  new Panel(across, "sign tests won (%)")
                      .spanning(100)
                      .markedLine(
                          "",
                          sizes,
                          curve.sizes().stream().mapToDouble(curve::signTestsWon).toArray(),
                          Palette.BLUE);
              return List.of(error, sign, coverage, width);
            }));
  }

  /**
   * Returns every run's scores.
   *
   * @deprecated Use {@code Result.table("folds.csv")} of the job, which has the file's current
   *     columns.
   */
  @Deprecated(since = "0.2.0")
  public static Table folds(CrossValidation validation) {
    Table table =
        Table.of(
            "fold",
            "trees",
            "squared_log_error",
            "rmspe",
            "coverage_percent",
            "bias_percent",
            "failure");
    for (CrossValidation.Fold fold : validation.folds()) {
      Optional<Outcomes> outcomes = fold.outcomes();
      table.row(
          fold.name(),
          fold.trees(),
          fold.squaredLogError(),
          outcomes.map(Outcomes::rmspe).orElse(Double.NaN),
          outcomes.map(Outcomes::coverage).orElse(Double.NaN),
          outcomes.map(Outcomes::bias).orElse(Double.NaN),
          fold.failure());
    }
    return table;
  }

  /** Adds the errors of the left-out trees, and of each run's sum. */
  public static void addFolds(Report report, CrossValidation validation, String quantity) {
    List<Outcomes> all =
        validation.folds().stream().flatMap(fold -> fold.outcomes().stream()).toList();
    report.figure(
        new Figure(
            "cross-validation",
            "Left-out trees",
            "Left: trees against a model made without them. Right: the error of each run's sum,"
                + " which shows how far the trees of a group err together.",
            2,
            () -> {
              double[] predicted =
                  all.stream()
                      .flatMap(each -> each.estimates().stream())
                      .mapToDouble(Estimate::mean)
                      .limit(2000)
                      .toArray();
              double[] observed =
                  all.stream()
                      .flatMapToDouble(each -> DoubleStream.of(each.observed()))
                      .limit(2000)
                      .toArray();
              double[] ends = {StatUtils.min(observed), StatUtils.max(observed)};
              Panel sums = new Panel("error of the sum (%)", "runs");
              sums.histogram(
                  "", all.stream().mapToDouble(Outcomes::bias).toArray(), 15, Palette.BLUE);
              return List.of(
                  new Panel(
                          "predicted " + Variable.withUnit(quantity),
                          "observed " + Variable.withUnit(quantity))
                      .logarithmic()
                      .points("", predicted, observed, Palette.BLUE)
                      .line("observed = predicted", ends, ends, Palette.INK, Pen.DASHED),
                  sums);
            }));
  }

  /**
   * Returns coverage and error by size class.
   *
   * @deprecated Use {@code Result.table("size-classes.csv")} of the job, which has the file's
   *     current columns.
   */
  @Deprecated(since = "0.2.0")
  public static Table sizeClasses(List<IndependentValidation> validations) {
    Table table =
        Table.of(
            "quantity",
            "by",
            "from",
            "to",
            "trees",
            "coverage_percent",
            "width_percent",
            "bias_percent",
            "rmspe");
    validations.forEach(
        each ->
            each.sizeClasses()
                .forEach(
                    part ->
                        table.row(
                            each.quantity(),
                            each.sizeColumn(),
                            part.sizes().min(),
                            part.sizes().max(),
                            part.outcomes().size(),
                            part.outcomes().coverage(),
                            part.outcomes().width(),
                            part.outcomes().bias(),
                            part.outcomes().rmspe())));
    return table;
  }

  /** Adds observed against predicted, and coverage by size. */
  public static void addIndependent(
      Report report, Predictor predictor, IndependentValidation validation) {
    report.figure(
        new FitFigures(predictor, validation.quantity(), validation.outcomes().trees())
            .observedAgainstPredicted(false));
    report.figure(
        new Figure(
            "coverage-" + validation.quantity(),
            "Coverage by size",
            "Each point is a class with the same number of trees. It should lie near the dashed"
                + " line.",
            2,
            () -> {
              List<IndependentValidation.SizeClass> classes = validation.sizeClasses();
              double[] sizes =
                  classes.stream()
                      .mapToDouble(each -> (each.sizes().min() + each.sizes().max()) / 2)
                      .toArray();
              String across = Variable.label(validation.sizeColumn());
              return List.of(
                  new Panel(across, "trees inside their interval (%)")
                      .level(100 * predictor.settings().level(), sizes)
                      .markedLine(
                          "",
                          sizes,
                          classes.stream()
                              .mapToDouble(each -> each.outcomes().coverage())
                              .toArray(),
                          Palette.BLUE),
                  new Panel(across, "error of the sum (%)")
                      .level(0, sizes)
                      .markedLine(
                          "",
                          sizes,
                          classes.stream().mapToDouble(each -> each.outcomes().bias()).toArray(),
                          Palette.BLUE));
            }));
  }
}
