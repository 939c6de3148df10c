package io.treemass.report;

import io.treemass.model.Statistics;
import io.treemass.prediction.Estimate;
import io.treemass.prediction.Flag;
import io.treemass.prediction.Predictor;
import io.treemass.prediction.TreePrediction;
import io.treemass.prediction.TreeTally;
import io.treemass.report.internal.draw.Colour;
import io.treemass.report.internal.draw.Figure;
import io.treemass.report.internal.draw.Palette;
import io.treemass.report.internal.draw.Panel;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Variable;
import io.treemass.tables.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The part of a report that shows the predicted trees. */
public final class TreeSection {
  private static final int SHOWN = 8;

  private final Predictor predictor;
  private final TreeTally tally;
  private final List<TreePrediction> sample;
  private final TreeTable sampled;

  private TreeSection(Predictor predictor, TreeTally tally) {
    this.predictor = predictor;
    this.tally = tally;
    this.sample = tally.sample();
    this.sampled =
        tally.trees().select(sample.stream().mapToInt(TreePrediction::position).toArray());
  }

  /** Prepares the section from a finished tally. */
  public static TreeSection of(Predictor predictor, TreeTally tally) {
    return new TreeSection(predictor, tally);
  }

  /** Says in one sentence what was predicted and how precisely. */
  public String headline() {
    double[] widths =
        sample.stream()
            .map(TreePrediction::estimate)
            .filter(each -> each.mean() > 0)
            .mapToDouble(each -> (each.upper() - each.lower()) / each.mean())
            .filter(Double::isFinite)
            .toArray();
    String precision =
        widths.length == 0
            ? ""
            : " A typical tree's "
                + FitFigures.interval(predictor)
                + " is "
                + Words.plusMinus(1, Statistics.median(widths))
                + ".";
    return "Predicted "
        + response()
        + " for "
        + Words.grouped(tally.predicted())
        + " of "
        + Words.count(tally.trees().size(), "tree")
        + "; "
        + Words.grouped(tally.flagged())
        + " flagged."
        + precision;
  }

  /** Returns the first few trees. */
  public Table firstTrees() {
    List<String> predictors =
        predictor.system().numericPredictors().stream().filter(sampled::has).toList();
    List<String> header = new ArrayList<>(List.of("sheet row"));
    predictors.forEach(name -> header.add(Variable.withUnit(name)));
    header.addAll(List.of(Variable.withUnit(response()), "sd", "lower", "upper", "flag"));
    Table table = Table.of(header);
    List<double[]> columns = predictors.stream().map(sampled::numbers).toList();
    for (int i = 0; i < Math.min(SHOWN, sample.size()); i++) {
      Estimate estimate = sample.get(i).estimate();
      List<Object> cells = new ArrayList<>(List.of(sampled.line(i)));
      for (double[] column : columns) {
        cells.add(column[i]);
      }
      cells.addAll(
          List.of(
              estimate.mean(),
              estimate.sd(),
              estimate.lower(),
              estimate.upper(),
              Words.list(sample.get(i).flags(), 9)));
      table.row(cells);
    }
    return table;
  }

  /** Adds the headline, the first few trees and a figure of them all. */
  public void add(Report report) {
    report
        .heading("Single trees: " + Wording.quantity(response()))
        .paragraph(
            headline()
                + (tally.trees().size() > SHOWN
                    ? " A few are listed here; trees.csv has them all."
                    : ""))
        .table(firstTrees());
    String caption =
        "Each tree's predicted mean and interval."
            + (sample.size() < tally.trees().size()
                ? " An even sample of " + Words.count(sample.size(), "tree") + " is drawn."
                : "");
    if (sample.stream().anyMatch(tree -> tree.estimate().exists())) {
      TypicalTrees.axis(predictor.system(), sampled)
          .ifPresent(
              axis ->
                  report.figure(
                      new Figure(
                          "trees-" + response(),
                          "Predicted trees",
                          caption
                              + (DoubleStream.of(sampled.numbers(axis)).anyMatch(Double::isNaN)
                                  ? " Trees that lack the size on the horizontal axis are not"
                                      + " drawn."
                                  : ""),
                          1,
                          () -> List.of(panel(axis)))));
    }
  }

  private Panel panel(String axis) {
    Panel panel = new Panel(Variable.label(axis), Variable.label(response())).fromZero();
    double[] sizes = sampled.numbers(axis);
    for (boolean flagged : List.of(false, true)) {
      int[] group =
          IntStream.range(0, sample.size())
              .filter(
                  i ->
                      sample.get(i).flags().stream()
                              .allMatch(flag -> flag.kind() == Flag.Kind.IMPUTED)
                          != flagged)
              .toArray();
      List<Estimate> estimates =
          IntStream.of(group).mapToObj(i -> sample.get(i).estimate()).toList();
      double[] x = IntStream.of(group).mapToDouble(i -> sizes[i]).toArray();
      Colour colour = flagged ? Palette.VERMILION : Palette.BLUE;
      panel
          .bars(
              flagged ? "" : FitFigures.interval(predictor),
              x,
              FitFigures.column(estimates, Estimate::lower),
              FitFigures.column(estimates, Estimate::upper),
              colour)
          .points(
              flagged ? "flagged, as when outside the model's range" : "predicted mean",
              x,
              FitFigures.column(estimates, Estimate::mean),
              colour);
    }
    return panel;
  }

  private String response() {
    return tally.quantity();
  }
}
