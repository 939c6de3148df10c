package io.treemass.bench;

import io.treemass.model.BiomassModel;
import io.treemass.model.Covariance;
import io.treemass.model.Execution;
import io.treemass.model.ModelSpec;
import io.treemass.model.Progress;
import io.treemass.model.Provenance;
import io.treemass.model.Scale;
import io.treemass.model.formula.Formula;
import io.treemass.model.json.JsonText;
import io.treemass.prediction.Inventory;
import io.treemass.prediction.InventoryPrediction;
import io.treemass.prediction.PredictionSettings;
import io.treemass.prediction.Predictor;
import io.treemass.prediction.TotalEstimate;
import io.treemass.regression.HeightModel;
import io.treemass.report.Table;
import io.treemass.tables.TreeTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.DoubleFunction;
import java.util.stream.Collectors;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/**
 * Intervals against simulated forests with strata, a lone plot, empty and cleared plots, errors of
 * measurement, and two heights in three imputed at each visit. The truth is the mean of 200,000
 * plots.
 */
final class ForestCoverage {
  private static final int REPLICATES = 1500;
  private static final int POPULATION = 200_000;
  private static final double AREA = 0.02;
  private static final double FACTOR = 0.025;
  private static final double FACTOR_SD = 0.0005;
  private static final double SIGMA = 0.15;
  private static final List<Stratum> STRATA =
      List.of(
          new Stratum("young", 4000, 20, 18),
          new Stratum("old", 5500, 30, 30),
          new Stratum("rare", 500, 1, 25));

  /** The share of the plots that is cleared between the visits. */
  private final double cleared;

  ForestCoverage(double cleared) {
    this.cleared = cleared;
  }

  private record Stratum(String name, double hectares, int plots, double diameter) {}

  private record Tree(String stratum, String plot, int id, double d, double h) {}

  /**
   * Adds a plot's trees at both visits. A tenth of the plots is empty, and others are cleared in
   * between.
   */
  private void grow(
      Stratum stratum,
      int plot,
      UniformRandomProvider random,
      List<Tree> earlier,
      List<Tree> later) {
    ContinuousSampler normal = ZigguratSampler.NormalizedGaussian.of(random);
    double fate = stratum.plots > 1 ? random.nextDouble() : 1;
    double diameter = stratum.diameter * Math.exp(0.15 * normal.sample());
    double stature = 0.08 * normal.sample();
    for (int id = 0; id < (fate < 0.1 ? 0 : 6); id++) {
      double d = diameter * Math.exp(0.25 * normal.sample());
      double factor = Math.exp(stature + 0.1 * normal.sample());
      DoubleFunction<Double> height = size -> 1.3 + factor * 42 * size / (22 + size);
      double grown = d + 3 + 0.5 * normal.sample();
      earlier.add(new Tree(stratum.name, "p" + plot, id, d, height.apply(d)));
      if (fate >= 0.1 + cleared) {
        later.add(new Tree(stratum.name, "p" + plot, id, grown, height.apply(grown)));
      }
    }
  }

  /** Returns the forest's Mg per hectare at the earlier and the later visit. */
  private double[] truth() {
    double[] means = new double[2];
    for (Stratum stratum : STRATA) {
      UniformRandomProvider random = Execution.withSeed(1).random(stratum.name, 0);
      for (int plot = 0; plot < POPULATION; plot++) {
        List<List<Tree>> visits = List.of(new ArrayList<>(), new ArrayList<>());
        grow(stratum, plot, random, visits.get(0), visits.get(1));
        Arrays.setAll(
            means,
            visit ->
                means[visit]
                    + stratum.hectares
                        / 10_000
                        / POPULATION
                        / AREA
                        / 1000
                        * visits.get(visit).stream()
                            .mapToDouble(
                                tree ->
                                    FACTOR * tree.d * tree.d * tree.h * Math.exp(SIGMA * SIGMA / 2))
                            .sum());
      }
    }
    return means;
  }

  private static Inventory measured(List<Tree> trees, ContinuousSampler normal) {
    TreeTable table =
        TreeTable.of("trees", trees.size())
            .with("stratum", trees.stream().map(Tree::stratum).toList())
            .with("plot", trees.stream().map(Tree::plot).toList())
            .with("tree", trees.stream().map(tree -> "t" + tree.id).toList())
            .with("area", trees.stream().mapToDouble(tree -> AREA).toArray())
            .with("d", trees.stream().mapToDouble(tree -> tree.d + 0.2 * normal.sample()).toArray())
            .with(
                "h",
                trees.stream()
                    .mapToDouble(
                        tree -> tree.id < 2 ? tree.h * (1 + 0.02 * normal.sample()) : Double.NaN)
                    .toArray());
    return Inventory.of(table)
        .withHeights(HeightModel.fit(table).model())
        .withMeasurementError("d", Formula.parse("0.2"))
        .withStratumAreas(
            STRATA.stream()
                .collect(
                    Collectors.toMap(
                        Stratum::name, Stratum::hectares, Double::sum, LinkedHashMap::new)));
  }

  /** Returns the estimates of the stock and of its change. */
  private List<TotalEstimate> survey(int index) {
    Execution execution = new Execution(index, 1, Progress.NONE);
    UniformRandomProvider random = execution.random("forest", 0);
    ContinuousSampler normal = ZigguratSampler.NormalizedGaussian.of(random);
    List<Tree> earlier = new ArrayList<>();
    List<Tree> later = new ArrayList<>();
    List<String> strata = new ArrayList<>();
    List<String> plots = new ArrayList<>();
    for (Stratum stratum : STRATA) {
      for (int plot = 0; plot < stratum.plots; plot++) {
        grow(stratum, plot, random, earlier, later);
        strata.add(stratum.name);
        plots.add("p" + plot);
      }
    }
    BiomassModel model =
        BiomassModel.of(
            ModelSpec.of("agb", "a * d^2 * h").withScale(Scale.LOG),
            Map.of("a", FACTOR + FACTOR_SD * normal.sample(), "sigma", SIGMA),
            Covariance.of(
                List.of("a"),
                MatrixUtils.createRealDiagonalMatrix(new double[] {FACTOR_SD * FACTOR_SD})),
            new Provenance("fit", 100, true, JsonText.object()));
    InventoryPrediction now =
        Predictor.of(model, PredictionSettings.defaults().withDraws(100), execution)
            .sum(
                measured(later, normal)
                    .withPlots(
                        TreeTable.of("plots", plots.size())
                            .with("stratum", strata)
                            .with("plot", plots)));
    return List.of(now.headline(), now.headline(now.changeSince(measured(earlier, normal))));
  }

  static void run(Consumer<Object> out) {
    Table table = Table.of("cleared_percent", "stock", "change");
    for (int percent : List.of(0, 10, 20)) {
      double[] coverage = new ForestCoverage(percent / 100.0).coverage(REPLICATES);
      table.row(percent, coverage[0], coverage[1]);
    }
    out.accept(table);
  }

  /** Returns the percentage of surveys whose intervals hold the stock, and its change. */
  double[] coverage(int replicates) {
    double[] truth = truth();
    List<List<TotalEstimate>> all = Execution.withSeed(1).map(replicates, this::survey);
    double[] coverage = new double[2];
    for (List<TotalEstimate> survey : all) {
      for (int kind = 0; kind < 2; kind++) {
        double value = truth[1] - kind * truth[0];
        coverage[kind] +=
            survey.get(kind).lower() <= value && value <= survey.get(kind).upper()
                ? 100.0 / replicates
                : 0;
      }
    }
    return coverage;
  }
}
