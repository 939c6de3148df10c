package io.treemass.mcmc;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.treemass.model.Execution;
import io.treemass.model.json.Setting;
import io.treemass.priors.Basis;
import io.treemass.priors.TaxonCurve;
import io.treemass.priors.World;
import io.treemass.priors.WorldCurves;
import io.treemass.priors.WorldModel;
import io.treemass.priors.Zone;
import io.treemass.tables.TreeTable;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.TSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.junit.jupiter.api.Test;

/**
 * Sixty simulated studies of three species each, out of thirty, with two stands and eight trees in
 * each.
 */
class WorldFitTest {
  private static final int STUDIES = 60;
  private static final int TREES = 48;
  private static final double SITE_SD = 0.25;
  private static final double STAND_SD = 0.08;
  private static final double SIGMA = 0.15;

  private static String name(int species) {
    return "Ficta" + (char) ('a' + species % 10) + " species" + (char) ('a' + species / 10);
  }

  @Test
  void recoversTheCurveTheSpreadsAndEachSpecies() {
    UniformRandomProvider random = Execution.withSeed(1).random("world", 0);
    ContinuousSampler normal = ZigguratSampler.NormalizedGaussian.of(random);
    double[] effects = normal.samples(30).map(z -> 0.2 * z).toArray();
    double[] sites =
        TSampler.of(random, 5).samples(STUDIES).map(t -> SITE_SD * Math.sqrt(0.6) * t).toArray();
    double[] stands = normal.samples(2 * STUDIES).map(z -> STAND_SD * z).toArray();
    int[] chosen = random.ints(3L * STUDIES, 0, 30).toArray();
    int count = STUDIES * TREES;
    IntUnaryOperator species = tree -> chosen[tree / TREES * 3 + tree % 3];
    double[] d = random.doubles(count, 6, 60).toArray();
    TreeTable records =
        TreeTable.of("records", count)
            .with("d", d)
            .with(
                "agb",
                IntStream.range(0, count)
                    .mapToDouble(
                        i ->
                            Math.exp(
                                5
                                    + 2.4 * Math.log(d[i] / 20)
                                    + effects[species.applyAsInt(i)]
                                    + sites[i / TREES]
                                    + stands[2 * i / TREES]
                                    + SIGMA * normal.sample()))
                    .toArray())
            .with(
                "species",
                IntStream.range(0, count).map(species).mapToObj(WorldFitTest::name).toList())
            .with("study", IntStream.range(0, count).mapToObj(i -> "s" + i / TREES).toList())
            .with("plot", IntStream.range(0, count).mapToObj(i -> "p" + 2 * i / TREES).toList())
            .with("zone", Collections.nCopies(count, "temperate"));
    double[] none = DoubleStream.generate(() -> Double.NaN).limit(count).toArray();
    WorldFit fit =
        WorldFit.run(
            records.with("h", none).with("density", none),
            List.of("agb"),
            1000,
            Execution.withSeed(1));
    assertEquals(Optional.empty(), fit.doubt());
    Map<String, Double> truth =
        Map.of(
            "slope, temperate",
            2.4,
            "level, temperate",
            5.0,
            "sd of sites, temperate",
            SITE_SD,
            "sd of stands",
            STAND_SD,
            "sd of taxa, temperate",
            0.2,
            "bend",
            0.0);
    fit.summaries().get("agb from d").stream()
        .filter(each -> truth.containsKey(each.name()))
        .forEach(
            each -> assertEquals(truth.get(each.name()), each.mean(), 4 * each.sd(), each.name()));
    WorldModel world =
        WorldModel.of(World.read(Setting.of(fit.world().json(), "saved")).model("agb"))
            .orElseThrow();
    WorldCurves curves = world.curves(Basis.DIAMETER, Zone.TEMPERATE);
    assertEquals(SIGMA, curves.sigma().quantile(0.5), 4 * SIGMA / Math.sqrt(2 * count));
    for (int each = 0; each < effects.length; each++) {
      TaxonCurve curve =
          curves.curve(
              world.lineages(TreeTable.of("tree", 1).with("species", List.of(name(each)))).get(0));
      assertEquals(
          5 + effects[each],
          curve.mean().getEntry(0),
          4 * Math.sqrt(curve.covariance(name -> !WorldCurves.isOfSite(name)).getEntry(0, 0)),
          name(each));
    }
    assertFalse(world.has(Basis.HEIGHT));
    assertTrue(world.curves(Basis.DIAMETER, Zone.TROPICAL).isThin());
  }
}
