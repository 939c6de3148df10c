package io.treemass.report;

import io.treemass.model.ModelSpec;
import io.treemass.model.Statistics;
import io.treemass.prediction.Estimate;
import io.treemass.prediction.Predictor;
import io.treemass.prediction.TreePrediction;
import io.treemass.regression.Fit;
import io.treemass.report.internal.draw.Colour;
import io.treemass.report.internal.draw.Figure;
import io.treemass.report.internal.draw.Palette;
import io.treemass.report.internal.draw.Panel;
import io.treemass.report.internal.draw.Pen;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Variable;
import io.treemass.tables.Words;
import io.treemass.validation.Outcomes;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The figures that set a model beside weighed trees. */
final class FitFigures {
  private static final int MOST_TREES = 2000;

  /** The bars of many trees are drawn thin, and need fewer draws each. */
  private static final int MOST_VALUES = 600_000;

  private final Predictor predictor;
  private final TreeTable trees;
  private final String response;
  private final double[] observed;
  private final List<Estimate> estimates;

  FitFigures(Predictor predictor, TreeTable weighed) {
    this(predictor, predictor.system().quantities().get(0), weighed);
  }

  FitFigures(Predictor predictor, String response, TreeTable weighed) {
    this.predictor = predictor;
    int shown = Math.min(MOST_TREES, weighed.size());
    trees =
        weighed.select(
            IntStream.range(0, shown)
                .map(i -> (int) ((long) i * weighed.size() / shown))
                .toArray());
    this.response = response;
    observed = trees.numbers(response);
    int draws = Math.min(predictor.settings().draws(), MOST_VALUES / Math.max(1, shown));
    estimates =
        Outcomes.of(predictor.with(predictor.settings().withDraws(draws)), response, trees)
            .estimates();
  }

  /** Says how many of the trees lie inside their own interval. */
  String coverage() {
    long inside =
        IntStream.range(0, observed.length)
            .filter(i -> estimates.get(i).covers(observed[i]))
            .count();
    return inside
        + " of "
        + Words.count(observed.length, "felled tree")
        + " lie inside their "
        + interval(predictor)
        + ".";
  }

  static String interval(Predictor predictor) {
    return Words.percent(predictor.settings().level()) + " interval";
  }

  Optional<Figure> band() {
    return TypicalTrees.axis(predictor.system(), trees)
        .map(
            axis -> {
              TypicalTrees typical = TypicalTrees.along(axis, predictor.system(), trees);
              String caption =
                  "The band is the "
                      + interval(predictor)
                      + " for one new tree."
                      + (typical.followers().isEmpty()
                          ? ""
                          : " It is drawn for trees with the usual "
                              + String.join(" and ", typical.followers())
                              + " for their size, so an unusual tree can lie outside the band and"
                              + " still inside its own interval.");
              return new Figure(
                  named("band"),
                  "Mass against size",
                  caption,
                  1,
                  () ->
                      List.of(
                          band(predictor, response, typical)
                              .points("felled trees", trees.numbers(axis), observed, Palette.INK)));
            });
  }

  /** A system's figures carry their component's name. */
  private String named(String figure) {
    return predictor.system().quantities().size() > 1 ? figure + "-" + response : figure;
  }

  static Panel band(Predictor predictor, String quantity, TypicalTrees typical) {
    return band(predictor, quantity, typical, Estimate::mean, "mean");
  }

  static Panel band(
      Predictor predictor,
      String quantity,
      TypicalTrees typical,
      ToDoubleFunction<Estimate> centre,
      String centreName) {
    List<Estimate> along =
        predictor.predict(typical.table()).stream()
            .filter(tree -> tree.quantity().equals(quantity))
            .map(TreePrediction::estimate)
            .toList();
    double[] x = typical.table().numbers(typical.axis());
    return new Panel(Variable.label(typical.axis()), Variable.label(quantity))
        .fromZero()
        .band(
            interval(predictor),
            x,
            column(along, Estimate::lower),
            column(along, Estimate::upper),
            Palette.BLUE)
        .line("predicted " + centreName, x, column(along, centre), Palette.BLUE, Pen.SOLID);
  }

  Figure observedAgainstPredicted(boolean madeTheModel) {
    String caption =
        "Each bar is a tree's own interval, and should usually reach its point. "
            + coverage()
            + (madeTheModel ? " These trees made the model, so new trees are a harder test." : "");
    return new Figure(
        named("observed-predicted"),
        "Observed against predicted",
        caption,
        2,
        () ->
            Stream.of(false, true)
                .map(
                    log -> {
                      Panel panel =
                          new Panel(labelled("predicted"), labelled("observed"))
                              .titled(log ? "logarithmic axes" : "linear axes");
                      double[] means = column(estimates, Estimate::mean);
                      double[] ends =
                          DoubleStream.of(means).filter(mean -> mean > 0).sorted().toArray();
                      double[] diagonal =
                          ends.length == 0 ? ends : new double[] {ends[0], ends[ends.length - 1]};
                      (log ? panel.logarithmic() : panel)
                          .bars(
                              interval(predictor),
                              means,
                              column(estimates, Estimate::lower),
                              column(estimates, Estimate::upper),
                              Palette.BLUE)
                          .line("observed = predicted", diagonal, diagonal, Palette.INK, Pen.DASHED)
                          .points("felled trees", means, observed, Palette.INK);
                      furthestOutside()
                          .ifPresent(
                              i ->
                                  panel.points(
                                      "furthest outside: row " + trees.line(i),
                                      new double[] {means[i]},
                                      new double[] {observed[i]},
                                      Palette.VERMILION));
                      return panel;
                    })
                .toList());
  }

  /** Of the trees outside their interval, returns the one that is off by the largest factor. */
  private Optional<Integer> furthestOutside() {
    return IntStream.range(0, observed.length)
        .filter(
            i ->
                observed[i] > 0
                    && estimates.get(i).mean() > 0
                    && !estimates.get(i).covers(observed[i]))
        .boxed()
        .max(
            Comparator.comparingDouble(
                i -> Math.abs(Math.log(observed[i] / estimates.get(i).mean()))));
  }

  /** Figure 3 of Zell et al. (2014), with the residuals over their sd beside it. */
  Figure residuals(Map<String, Double> priorMedians) {
    String caption =
        "A trend under the prior is what calibration had to correct. Under the posterior no trend"
            + " should be left, and the standardised residuals should have one spread throughout,"
            + " mostly within 2.";
    return new Figure(
        "residuals",
        "Residuals under prior and posterior",
        caption,
        3,
        () -> {
          ModelSpec spec = predictor.system().components().get(0).spec();
          double[] underPrior =
              spec.expandedEquation().times(spec.responseFactor()).evaluate(trees, priorMedians);
          double[] means = column(estimates, Estimate::mean);
          double[] extremes =
              DoubleStream.concat(
                      DoubleStream.of(residuals(underPrior)), DoubleStream.of(residuals(means)))
                  .filter(Double::isFinite)
                  .toArray();
          return List.of(
              rawResiduals("prior medians", underPrior, Palette.ORANGE).spanning(extremes),
              rawResiduals("posterior", means, Palette.BLUE).spanning(extremes),
              standardised().titled("posterior, standardised"));
        });
  }

  /** Standardised residuals against the fitted value, and against normal quantiles. */
  static Figure normality(String name, Fit fit) {
    String caption =
        "The residuals should show no trend and one spread throughout, and follow the line on the"
            + " right.";
    return new Figure(
        name,
        "Residuals of " + fit.trees().spec().response(),
        caption,
        2,
        () -> {
          double[] fitted = fit.model().fitted(fit.trees().table());
          double[] scores = fit.standardisedResiduals();
          double[] normal =
              IntStream.range(0, scores.length)
                  .mapToDouble(i -> Statistics.normalQuantile((i + 0.5) / scores.length))
                  .toArray();
          return List.of(
              new Panel(
                      "fitted " + Variable.withUnit(fit.trees().spec().response()), "residual / sd")
                  .level(-2, fitted)
                  .level(0, fitted)
                  .level(2, fitted)
                  .points("", fitted, scores, Palette.BLUE),
              new Panel("normal quantile", "residual / sd")
                  .segment(
                      "", normal[0], normal[0], -normal[0], -normal[0], Palette.INK, Pen.DASHED)
                  .points("", normal, DoubleStream.of(scores).sorted().toArray(), Palette.BLUE));
        });
  }

  private Panel rawResiduals(String title, double[] fitted, Colour colour) {
    return new Panel(labelled("predicted"), labelled("residual"))
        .titled(title)
        .level(0, fitted)
        .points("", fitted, residuals(fitted), colour);
  }

  private Panel standardised() {
    double[] means = column(estimates, Estimate::mean);
    double[] scores =
        IntStream.range(0, means.length)
            .mapToDouble(i -> (observed[i] - means[i]) / estimates.get(i).sd())
            .toArray();
    return new Panel(labelled("predicted"), "residual / sd")
        .level(-2, means)
        .level(0, means)
        .level(2, means)
        .points("", means, scores, Palette.BLUE);
  }

  private double[] residuals(double[] fitted) {
    return IntStream.range(0, fitted.length).mapToDouble(i -> observed[i] - fitted[i]).toArray();
  }

  private String labelled(String adjective) {
    return adjective + " " + Variable.withUnit(response);
  }

  static double[] column(List<Estimate> estimates, ToDoubleFunction<Estimate> part) {
    return estimates.stream().mapToDouble(part).toArray();
  }
}
