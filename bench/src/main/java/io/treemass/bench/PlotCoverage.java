package io.treemass.bench;

import io.treemass.mcmc.Calibration;
import io.treemass.model.BiomassModel;
import io.treemass.model.Execution;
import io.treemass.model.ModelSpec;
import io.treemass.model.Scale;
import io.treemass.prediction.Inventory;
import io.treemass.prediction.PredictionSettings;
import io.treemass.prediction.Predictor;
import io.treemass.priors.Library;
import io.treemass.priors.Prior;
import io.treemass.priors.Priors;
import io.treemass.priors.Taxon;
import io.treemass.priors.WoodDensities;
import io.treemass.report.Table;
import io.treemass.tables.Groups;
import io.treemass.tables.TreeTable;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Whether the interval for a plot's summed mass holds when calibration never saw that plot. */
final class PlotCoverage {
  private static final int LEAST_TREES = 5;
  private static final int LEAST_PLOTS = 7;
  private static final int FOLDS = 10;
  private static final Execution EXECUTION = Execution.withSeed(Execution.DEFAULT_SEED);

  private PlotCoverage() {}

  static void run(Consumer<Object> out) {
    TreeTable all =
        WoodDensities.shipped().identified(PublicData.eurasia().complete(List.of("h", "plot")));
    Table table = Table.of("species", "plots", "coverage with the correlation", "coverage without");
    int[] pooled = new int[3];
    for (String name :
        all.text("species").stream()
            .map(each -> Taxon.parse(each).toString())
            .distinct()
            .sorted()
            .toList()) {
      TreeTable own = PublicData.species(all, name);
      TreeTable trees =
          TreeTable.of(name, own.size())
              .with("agb", own.numbers("agb"))
              .with("d", own.numbers("d"))
              .with("h", own.numbers("h"))
              .with("plot", own.text("plot"));
      Groups plots = Groups.by(trees, "plot");
      List<Integer> testable =
          IntStream.range(0, plots.count())
              .filter(plot -> plots.members(plot).length >= LEAST_TREES)
              .boxed()
              .toList();
      if (testable.size() >= LEAST_PLOTS) {
        int[] counts = {
          testable.size(),
          covered(trees, plots, testable, true),
          covered(trees, plots, testable, false)
        };
        Arrays.setAll(pooled, i -> pooled[i] + counts[i]);
        table.row(name, counts[0], 100.0 * counts[1] / counts[0], 100.0 * counts[2] / counts[0]);
      }
    }
    out.accept(
        table.row(
            "pooled", pooled[0], 100.0 * pooled[1] / pooled[0], 100.0 * pooled[2] / pooled[0]));
  }

  private static int covered(
      TreeTable trees, Groups plots, List<Integer> testable, boolean correlated) {
    ModelSpec plain =
        ModelSpec.of("agb", "exp(a + b * log(d / 20) + c * log(h / 20))")
            .withScale(Scale.LOG)
            .withSd("sigma * (d / 20)^k");
    Priors vague =
        Priors.none()
            .with("a", Prior.normal(5, 2))
            .with("b", Prior.normal(2, 1))
            .with("c", Prior.normal(0.7, 1))
            .with("sigma", Prior.lognormal(Math.log(0.15), 1))
            .with("k", Prior.normal(0, 0.5));
    PredictionSettings settings =
        correlated
            ? PredictionSettings.defaults()
            : PredictionSettings.defaults().withPlotCorrelation(0);
    double[] masses = trees.numbers("agb");
    int covered = 0;
    for (int fold = 0; fold < Math.min(FOLDS, testable.size()); fold++) {
      int current = fold;
      List<Integer> left =
          IntStream.range(0, testable.size())
              .filter(i -> i % FOLDS == current)
              .mapToObj(testable::get)
              .toList();
      BiomassModel model =
          Calibration.run(
                  correlated ? plain.withCorrelationWithin("plot") : plain,
                  correlated ? vague.with(Library.priors("plot-correlation")) : vague,
                  trees.keep(i -> !left.contains(plots.of(i)), "left out"))
              .model();
      Predictor predictor = Predictor.of(model, settings, EXECUTION);
      covered +=
          (int)
              left.stream()
                  .map(plots::members)
                  .filter(
                      members ->
                          predictor
                              .sum(Inventory.of(trees.select(members)))
                              .plots()
                              .get(0)
                              .estimate()
                              .covers(IntStream.of(members).mapToDouble(i -> masses[i]).sum()))
                  .count();
    }
    return covered;
  }
}
