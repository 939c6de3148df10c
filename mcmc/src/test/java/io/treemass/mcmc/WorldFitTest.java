package io.treemass.mcmc;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.treemass.model.Execution;
import io.treemass.model.json.Setting;
import io.treemass.priors.Basis;
import io.treemass.priors.JoinedCurves;
import io.treemass.priors.Lineage;
import io.treemass.priors.Stem;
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
import java.util.function.DoubleBinaryOperator;
import java.util.function.IntUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.RealVector;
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

  /**
   * Each of forty studies has its own sizes and its own level, so only the plants within a study
   * show the slopes.
   */
  @Test
  void recoversTheCurveOfSmallStems() {
    ContinuousSampler normal =
        ZigguratSampler.NormalizedGaussian.of(Execution.withSeed(1).random("small stems", 0));
    int studies = 40;
    int count = studies * TREES;
    double[] sites = normal.samples(studies).map(z -> SITE_SD * z).toArray();
    double[] sizes = normal.samples(studies).map(z -> 0.3 * z).toArray();
    double[] basal =
        IntStream.range(0, count)
            .mapToDouble(
                i -> (i % 2 == 0 ? 2 : 20) * Math.exp(sizes[i / TREES] + 0.4 * normal.sample()))
            .toArray();
    double[] h =
        DoubleStream.of(basal)
            .map(b -> 0.8 * Math.pow(b, 0.9) * Math.exp(0.2 * normal.sample()))
            .toArray();
    DoubleBinaryOperator truth = (b, height) -> -3.4 + 2 * Math.log(b) + 0.6 * Math.log(height);
    TreeTable records =
        TreeTable.of("records", count)
            .with("basal_d", basal)
            .with("h", h)
            .with(
                "d",
                DoubleStream.of(basal)
                    .map(
                        b -> b > 3 ? (0.85 * b - 1) * Math.exp(0.05 * normal.sample()) : Double.NaN)
                    .toArray())
            .with(
                "agb",
                IntStream.range(0, count)
                    .mapToDouble(
                        i ->
                            Math.exp(
                                truth.applyAsDouble(basal[i], h[i])
                                    + sites[i / TREES]
                                    + SIGMA * normal.sample()))
                    .toArray())
            .withConstant("density", Double.NaN)
            .with("species", Collections.nCopies(count, name(0)))
            .with("study", IntStream.range(0, count).mapToObj(i -> "s" + i / TREES).toList())
            .with("plot", Collections.nCopies(count, ""))
            .with("zone", Collections.nCopies(count, "temperate"));
    WorldModel world =
        WorldModel.of(
                WorldFit.run(records, List.of("agb"), 400, Execution.withSeed(1))
                    .world()
                    .model("agb"))
            .orElseThrow();
    Lineage lineage = world.lineages(records).get(0);
    for (Stem stem :
        List.of(
            new Stem(Double.NaN, 1, 0.8),
            new Stem(Double.NaN, 2, 1.2),
            new Stem(Double.NaN, 4, 3))) {
      JoinedCurves both = world.scope().joined(stem, Basis.HEIGHT, Zone.TEMPERATE).orElseThrow();
      JoinedCurves.Terms terms = both.terms(stem, lineage, 0);
      RealVector line =
          both.join(
                  world.curves(Basis.HEIGHT, Zone.TEMPERATE).curve(lineage),
                  both.small().curve(lineage))
              .mean();
      // Four standard errors of the mean of the studies' levels.
      assertEquals(
          truth.applyAsDouble(stem.basal(), stem.h()),
          line.dotProduct(terms.z()) + terms.bend(),
          4 * SITE_SD / Math.sqrt(studies),
          stem.toString());
    }
  }
}
