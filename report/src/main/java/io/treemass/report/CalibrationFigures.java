package io.treemass.report;

import io.treemass.mcmc.CalibrationResult;
import io.treemass.mcmc.LeaveOneOut;
import io.treemass.model.Range;
import io.treemass.model.Statistics;
import io.treemass.prediction.Estimate;
import io.treemass.prediction.Predictor;
import io.treemass.priors.Stem;
import io.treemass.report.internal.draw.Figure;
import io.treemass.report.internal.draw.Palette;
import io.treemass.report.internal.draw.Panel;
import io.treemass.report.internal.draw.Pen;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Variable;
import io.treemass.tables.Words;
import io.treemass.validation.Outcomes;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.stat.StatUtils;

/** The figures that set a calibration beside its priors and its felled trees. */
final class CalibrationFigures {
  private static final int POINTS = 120;
  private static final int MOST_FACTORS = 9;
  private static final int MOST_TREES = 500;
  private static final int FELLINGS = 1000;

  private CalibrationFigures() {}

  /** Words a factor with its unit. */
  static String label(String factor) {
    return switch (factor) {
      case "density" -> "wood density (kg/m³)";
      case "form" -> "form (stem volume / cylinder)";
      case "volume" -> "stem volume (m³)";
      default -> "expansion (whole tree / stem)";
    };
  }

  static Figure factors(List<CalibrationResult.Factor> all, boolean priorOnly) {
    List<CalibrationResult.Factor> shown = all.stream().limit(MOST_FACTORS).toList();
    return new Figure(
        "factors",
        "The factors of the mass"
            + (priorOnly ? ", as the priors have them" : ", before and after your trees"),
        "Each is that of a typical tree of the species here, at the mean size of your trees."
            + (priorOnly
                ? ""
                : " Where the posterior matches the prior, the trees have shown nothing of that"
                    + " factor."),
        Math.min(3, shown.size()),
        () -> shown.stream().map(factor -> factor(factor, priorOnly)).toList());
  }

  private static Panel factor(CalibrationResult.Factor factor, boolean priorOnly) {
    double[] before = factor.prior().toArray();
    double[] after = factor.posterior().toArray();
    double[] grid =
        Range.of(
                Stream.of(before, after)
                    .flatMapToDouble(
                        each -> DoubleStream.of(Statistics.quantiles(each, 0.001, 0.999)))
                    .toArray())
            .grid(POINTS);
    UnaryOperator<double[]> density =
        values ->
            Density.estimate(values, grid, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
    Panel panel =
        new Panel(label(factor.name()), "")
            .titled(factor.taxon())
            .fromZero()
            .line("prior", grid, density.apply(before), Palette.ORANGE, Pen.SOLID);
    panel.up.hidden = true;
    return priorOnly
        ? panel
        : panel
            .band("", grid, new double[grid.length], density.apply(after), Palette.BLUE)
            .line("posterior", grid, density.apply(after), Palette.BLUE, Pen.SOLID);
  }

  private static TreeTable some(TreeTable all) {
    int count = Math.min(MOST_TREES, all.size());
    return all.select(
        IntStream.range(0, count).map(i -> (int) ((long) i * all.size() / count)).toArray());
  }

  /**
   * Sets the felled trees' ratios to their predictions, in order, beside those of simulated
   * fellings.
   */
  static Figure posteriorPredictive(
      String name, Predictor predictor, String quantity, TreeTable felled) {
    return new Figure(
        name,
        "The felled trees beside simulated fellings",
        "The model has felled the same trees "
            + Words.grouped(FELLINGS)
            + " times. Each time they were put in order, from the lightest for its size to the"
            + " heaviest. The real trees should mostly lie inside the band. Points beyond it at"
            + " either end mean that real trees scatter more than the model thinks.",
        1,
        () -> {
          TreeTable trees = some(felled);
          List<RealVector> simulated =
              predictor
                  .with(predictor.settings().massesOnly().withDraws(FELLINGS))
                  .replicates(trees, quantity);
          double[] means =
              simulated.stream().mapToDouble(each -> Statistics.mean(each.toArray())).toArray();
          double[] weighed = trees.numbers(quantity);
          Function<IntToDoubleFunction, double[]> ordered =
              mass ->
                  IntStream.range(0, means.length)
                      .mapToDouble(i -> mass.applyAsDouble(i) / means[i])
                      .sorted()
                      .toArray();
          List<double[]> fellings =
              IntStream.range(0, FELLINGS)
                  .mapToObj(k -> ordered.apply(i -> simulated.get(i).getEntry(k)))
                  .toList();
          List<double[]> ends =
              IntStream.range(0, means.length)
                  .mapToObj(
                      rank ->
                          Statistics.quantiles(
                              fellings.stream().mapToDouble(each -> each[rank]).toArray(),
                              0.025,
                              0.975))
                  .toList();
          double[] ranks = IntStream.rangeClosed(1, means.length).asDoubleStream().toArray();
          return List.of(
              new Panel("trees in order", "weighed / predicted " + quantity)
                  .counting()
                  .band(
                      "95 % of simulated fellings",
                      ranks,
                      ends.stream().mapToDouble(each -> each[0]).toArray(),
                      ends.stream().mapToDouble(each -> each[1]).toArray(),
                      Palette.BLUE)
                  .level(1, ranks)
                  .points("felled trees", ranks, ordered.apply(i -> weighed[i]), Palette.INK));
        });
  }

  /**
   * Shows the felled trees against what some priors expect: along a band if they have one curve.
   */
  static Figure priorPredictive(
      String name,
      Supplier<Predictor> priors,
      String quantity,
      TreeTable felled,
      Optional<String> axis) {
    return new Figure(
        name,
        "What the priors alone expect",
        "The felled trees should lie inside the "
            + (axis.isPresent() ? "band." : "bars, which are those of the world prior."),
        1,
        () -> {
          Predictor before = priors.get();
          TreeTable trees = some(felled);
          String across = axis.orElseGet(() -> Stem.usualSize(trees));
          Panel panel;
          if (axis.isPresent()) {
            panel =
                FitFigures.band(
                    before,
                    quantity,
                    TypicalTrees.along(across, before.system(), trees),
                    Estimate::median,
                    "median");
          } else {
            List<Estimate> expected = Outcomes.of(before, quantity, trees).estimates();
            panel =
                new Panel(Variable.label(across), Variable.label(quantity))
                    .logarithmicInTwoUnits()
                    .bars(
                        FitFigures.interval(before),
                        trees.numbers(across),
                        FitFigures.column(expected, Estimate::lower),
                        FitFigures.column(expected, Estimate::upper),
                        Palette.SKY);
          }
          return List.of(
              panel.points(
                  "felled trees", trees.numbers(across), trees.numbers(quantity), Palette.INK));
        });
  }

  /** Shows the model's band where no weighed tree was used. */
  static Figure band(Predictor predictor, String quantity, TypicalTrees typical, TreeTable trees) {
    return new Figure(
        "band",
        "Mass against size",
        "The band is the "
            + FitFigures.interval(predictor)
            + " for one tree"
            + (typical.followers().isEmpty()
                ? " of which only the diameter is known."
                : " with the usual "
                    + String.join(" and ", typical.followers())
                    + " for its size."),
        1,
        () ->
            List.of(
                FitFigures.band(predictor, quantity, typical)
                    .points(
                        "felled trees, which were not used",
                        trees.numbers(typical.axis()),
                        trees.numbersIfReadable(quantity),
                        Palette.INK)));
  }

  static Figure influence(String name, List<LeaveOneOut> leftOut, TreeTable trees) {
    double[] elpd = leftOut.stream().mapToDouble(LeaveOneOut::elpd).toArray();
    String caption =
        "A tree above the dashed line sways the result. The expected log predictive density of a"
            + " left-out tree, summed, is "
            + Words.number(StatUtils.sum(elpd))
            + " with a standard error of "
            + Words.number(Statistics.sd(elpd) * Math.sqrt(elpd.length), 2)
            + ".";
    return new Figure(
        name,
        "Influence of each felled tree",
        caption,
        1,
        () -> {
          double[] rows = IntStream.range(0, elpd.length).mapToDouble(trees::line).toArray();
          return List.of(
              new Panel("row of the sheet", "influence (Pareto k)")
                  .counting()
                  .level("check any tree above this", LeaveOneOut.INFLUENTIAL, rows)
                  .points(
                      "",
                      rows,
                      leftOut.stream().mapToDouble(LeaveOneOut::paretoK).toArray(),
                      Palette.BLUE));
        });
  }
}
