package io.treemass.report;

import io.treemass.model.BiomassModel;
import io.treemass.model.MeanError;
import io.treemass.model.Range;
import io.treemass.prediction.Predictor;
import io.treemass.recovery.MethodResult;
import io.treemass.recovery.Recovery;
import io.treemass.report.internal.draw.Colour;
import io.treemass.report.internal.draw.Palette;
import io.treemass.report.internal.draw.Panel;
import io.treemass.report.internal.draw.Pen;
import io.treemass.tables.Variable;
import io.treemass.tables.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;

/** The panels of a recovery's figures. */
final class RecoveryPanels {
  private static final int BINS = 30;
  private static final int MOST_PAIRED = 4;

  private final Recovery recovery;
  private final Predictor predictor;
  private final BiomassModel model;

  RecoveryPanels(Recovery recovery, Predictor predictor) {
    this.recovery = recovery;
    this.predictor = predictor;
    model = recovery.model();
  }

  Panel band(String axis) {
    TypicalTrees typical = TypicalTrees.along(axis, predictor.system(), recovery.inventory());
    List<Range> intervals =
        IntStream.range(0, typical.table().size())
            .mapToObj(i -> MeanError.of(model, typical.table().select(i)))
            .map(
                error ->
                    error.mean() > 0 && Double.isFinite(error.parameterSe())
                        ? new MeanError(error.mean(), error.parameterSe(), 0, error.df())
                            .interval(predictor.settings().level())
                        : new Range(0, 0))
            .toList();
    return FitFigures.band(predictor, model.spec().response(), typical)
        .band(
            "the mean tree, at the paper's own site",
            typical.table().numbers(axis),
            intervals.stream().mapToDouble(Range::min).toArray(),
            intervals.stream().mapToDouble(Range::max).toArray(),
            Palette.ORANGE);
  }

  Panel methodBars() {
    Panel panel =
        Panel.ofRows(
            "model error of the mean (%)", recovery.results().stream().map(this::label).toList());
    for (int i = 0; i < recovery.results().size(); i++) {
      MethodResult each = recovery.results().get(i);
      panel.bar(
          i,
          each.error().percent(),
          Words.number(each.error().percent(), 3) + " %",
          each.equals(recovery.chosen()) ? Palette.BLUE : Palette.SKY);
    }
    return panel;
  }

  private Colour colour(MethodResult result) {
    return Palette.series(recovery.results().indexOf(result));
  }

  String label(MethodResult result) {
    return result.method() + (result.equals(recovery.chosen()) ? " (chosen)" : "");
  }

  List<Panel> ellipses() {
    List<String> names = model.covariance().names().stream().limit(MOST_PAIRED).toList();
    double radius = Math.sqrt(ChiSquaredDistribution.of(2).inverseCumulativeProbability(0.95));
    double[] angles = new Range(0, 2 * Math.PI).grid(90);
    List<Panel> panels = new ArrayList<>();
    for (int i = 0; i < names.size(); i++) {
      for (String up : names.subList(i + 1, names.size())) {
        String across = names.get(i);
        Panel panel = new Panel(across, up);
        for (MethodResult each : recovery.results()) {
          RealMatrix root =
              each.model().covariance().select(List.of(across, up)).root().scalarMultiply(radius);
          List<double[]> outline =
              DoubleStream.of(angles)
                  .mapToObj(angle -> root.operate(new double[] {Math.cos(angle), Math.sin(angle)}))
                  .toList();
          panel.line(
              label(each),
              outline.stream().mapToDouble(point -> model.mean(across) + point[0]).toArray(),
              outline.stream().mapToDouble(point -> model.mean(up) + point[1]).toArray(),
              colour(each),
              each.equals(recovery.chosen()) ? Pen.SOLID : Pen.DASHED);
        }
        panels.add(
            panel.points(
                "published",
                new double[] {model.mean(across)},
                new double[] {model.mean(up)},
                Palette.INK));
      }
    }
    return panels;
  }

  Panel histogram(String axis) {
    Panel panel = new Panel(Variable.label(axis), "trees");
    double top =
        panel.histogram("inventory", recovery.inventory().numbers(axis), BINS, Palette.BLUE);
    Range range = recovery.equation().published().ranges().get(axis);
    if (range != null) {
      DoubleStream.of(range.min(), range.max())
          .forEach(
              end ->
                  panel.segment("published range", end, 0, end, top, Palette.VERMILION, Pen.SOLID));
    }
    return panel;
  }
}
