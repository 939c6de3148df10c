package io.treemass.prediction;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.treemass.model.BiomassModel;
import io.treemass.model.Execution;
import io.treemass.model.ModelSpec;
import io.treemass.model.Progress;
import io.treemass.model.Provenance;
import io.treemass.model.Scale;
import io.treemass.model.Statistics;
import io.treemass.model.formula.Formula;
import io.treemass.model.json.JsonText;
import io.treemass.tables.TreeTable;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.junit.jupiter.api.Test;

/** Intervals against simulated forests whose truth is known, with every error present at once. */
class PopulationCoverageTest {
  private static final int REPLICATES = 1500;
  private static final int PLOTS = 30;
  private static final int TREES = 6;
  private static final double GROWTH = 1.5;
  private static final double SIGMA = 0.15;
  private static final double SLOPE_SD = 0.012;
  private static final double MEASUREMENT_SD = 1.5;
  private static final double CORRELATION = 0.4;

  /** A plot's diameters are its own mean, uniform from 20 to 30 cm, plus up to 5 cm either way. */
  private static double truePerHectare(double growth) {
    return 0.4
        * (Math.pow(25 + growth, 2) + 2 * 100 / 12.0)
        * Math.exp(SIGMA * SIGMA / 2)
        * TREES
        / 0.05
        / 1000;
  }

  private static Inventory measured(double[] diameters, double growth, ContinuousSampler normal) {
    TreeTable trees =
        TreeTable.of("trees", diameters.length)
            .with(
                "d",
                DoubleStream.of(diameters)
                    .map(d -> d + growth + MEASUREMENT_SD * normal.sample())
                    .toArray())
            .with(
                "plot",
                IntStream.range(0, diameters.length).mapToObj(i -> "p" + i / TREES).toList())
            .with("area", DoubleStream.of(diameters).map(d -> 0.05).toArray());
    return Inventory.of(trees)
        .withMeasurementError("d", Formula.parse(String.valueOf(MEASUREMENT_SD)));
  }

  /**
   * Returns each estimate with its truth: the forest's mean per hectare, its change, and the
   * measured trees' sum.
   */
  private static List<Map.Entry<TotalEstimate, Double>> replicate(int index) {
    Execution execution = new Execution(index, 1, Progress.NONE);
    UniformRandomProvider random = execution.random("forest", 0);
    ContinuousSampler normal = ZigguratSampler.NormalizedGaussian.of(random);
    double[] centres = random.doubles(PLOTS, 20, 30).toArray();
    double[] shared = normal.samples(PLOTS).toArray();
    double[] diameters =
        IntStream.range(0, PLOTS * TREES)
            .mapToDouble(i -> centres[i / TREES] + random.nextDouble(-5, 5))
            .toArray();
    double sum =
        IntStream.range(0, diameters.length)
            .mapToDouble(
                i ->
                    0.4
                        * Math.pow(diameters[i] + GROWTH, 2)
                        * Math.exp(
                            SIGMA
                                * (Math.sqrt(CORRELATION) * shared[i / TREES]
                                    + Math.sqrt(1 - CORRELATION) * normal.sample())))
            .sum();
    BiomassModel model =
        BiomassModel.of(
            ModelSpec.of("agb", "a * d^2").withScale(Scale.LOG),
            Map.of("a", 0.4 + SLOPE_SD * normal.sample(), "sigma", SIGMA),
            InventoryTest.variance("a", SLOPE_SD * SLOPE_SD),
            new Provenance("fit", 100, true, JsonText.object()));
    InventoryPrediction now =
        Predictor.of(
                model,
                PredictionSettings.defaults().withDraws(300).withPlotCorrelation(CORRELATION),
                execution)
            .sum(measured(diameters, GROWTH, normal));

    TotalEstimate perHectare = InventoryTest.all(now.totals(), "agb_per_ha");
    return List.of(
        Map.entry(perHectare, truePerHectare(GROWTH)),
        Map.entry(
            InventoryTest.all(now.changeSince(measured(diameters, 0, normal)), "agb_per_ha"),
            truePerHectare(GROWTH) - truePerHectare(0)),
        Map.entry(InventoryTest.all(now.totals(), "agb"), sum));
  }

  @Test
  void totalsAndChangeAreCoveredAndNoVarianceCountsTwice() {
    List<List<Map.Entry<TotalEstimate, Double>>> all =
        Execution.withSeed(1).map(REPLICATES, PopulationCoverageTest::replicate);
    for (int kind = 0; kind < 3; kind++) {
      int which = kind;
      List<Map.Entry<TotalEstimate, Double>> pairs =
          all.stream().map(each -> each.get(which)).toList();
      double coverage =
          100.0
              * pairs.stream()
                  .filter(
                      pair ->
                          pair.getKey().lower() <= pair.getValue()
                              && pair.getValue() <= pair.getKey().upper())
                  .count()
              / REPLICATES;
      double spread =
          Statistics.sd(
              pairs.stream()
                  .mapToDouble(
                      pair -> (pair.getKey().mean() - pair.getValue()) / pair.getKey().se())
                  .toArray());

      // A coverage of 1,500 replicates errs by 0.56 points, and an sd by 1.8 %.
      assertEquals(95, coverage, 2, "estimate " + kind);
      assertEquals(1, spread, 4 * 0.018, "estimate " + kind);
    }
  }
}
