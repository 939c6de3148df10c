package io.treemass.bench;

import io.treemass.model.BiomassModel;
import io.treemass.model.Execution;
import io.treemass.model.Progress;
import io.treemass.prediction.Inventory;
import io.treemass.prediction.InventoryPrediction;
import io.treemass.prediction.PredictionSettings;
import io.treemass.prediction.Predictor;
import io.treemass.prediction.TotalEstimate;
import io.treemass.priors.Basis;
import io.treemass.priors.JoinedCurves;
import io.treemass.priors.Lineage;
import io.treemass.priors.Stem;
import io.treemass.priors.TaxonCurve;
import io.treemass.priors.TreeSize;
import io.treemass.priors.World;
import io.treemass.priors.WorldCurves;
import io.treemass.priors.WorldModel;
import io.treemass.priors.Zone;
import io.treemass.report.Table;
import io.treemass.tables.TreeTable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/**
 * The change of simulated plantings that are measured at the collar in their first year, and at
 * breast height in their fifth. Each planting's masses follow one draw of the world prior, so this
 * tests how its errors are carried into a change, and not the prior itself.
 */
final class PlantingCoverage {
  private static final int REPLICATES = 1500;
  private static final int PLOTS = 12;
  private static final int PLANTS = 20;
  private static final int PLOTS_FOR_TRUTH = 400;
  private static final double AREA = 0.018;
  private static final BiomassModel PRIOR = World.shipped().model("agb");
  private static final WorldModel WORLD = WorldModel.of(PRIOR).orElseThrow();

  private final Zone zone;
  private final String species;
  private final Lineage lineage;
  private final Execution execution;
  private final UniformRandomProvider random;
  private final ContinuousSampler normal;
  private final WorldCurves curves;
  private final double sigma;
  private final RealVector siteEffect;
  private final Map<String, RealVector> effects = new HashMap<>();
  private final Map<Optional<JoinedCurves>, RealVector> lines = new HashMap<>();

  /** A plant at both visits. A dead one has no later size. */
  private record Plant(int plot, int tag, Stem before, Optional<Stem> after, double change) {}

  private PlantingCoverage(Zone zone, String species, int index) {
    this.zone = zone;
    this.species = species;
    lineage = WORLD.lineages(TreeTable.of("a name", 1).with("species", List.of(species))).get(0);
    execution = new Execution(index, 1, Progress.NONE);
    random = execution.random("planting", 0);
    normal = ZigguratSampler.NormalizedGaussian.of(random);
    curves = WORLD.curves(Basis.HEIGHT, zone);
    sigma = curves.sigma().quantile(random.nextDouble(0.005, 0.995));
    double[] scales = WorldCurves.siteScales();
    siteEffect =
        normals(curves.siteRoot().getColumnDimension())
            .mapMultiply(Math.sqrt(scales[random.nextInt(scales.length)]));
  }

  private RealVector normals(int count) {
    return new ArrayRealVector(normal.samples(count).toArray());
  }

  /** Returns this planting's true coefficients. */
  private RealVector line(Optional<JoinedCurves> joined) {
    TaxonCurve curve =
        joined
            .map(both -> both.join(curves.curve(lineage), both.small().curve(lineage)))
            .orElseGet(() -> curves.curve(lineage));
    RealVector sum =
        curve
            .mean()
            .add(
                joined.map(JoinedCurves::siteRoot).orElseGet(curves::siteRoot).operate(siteEffect));
    for (Map.Entry<String, RealMatrix> loading : curve.loadings().entrySet()) {
      sum =
          sum.add(
              loading
                  .getValue()
                  .operate(
                      effects.computeIfAbsent(
                          loading.getKey(),
                          unused -> normals(loading.getValue().getColumnDimension()))));
    }
    return sum;
  }

  private double mass(Stem stem, double stand, double residual) {
    Optional<JoinedCurves> joined = WORLD.scope().joined(stem, Basis.HEIGHT, zone);
    RealVector line = lines.computeIfAbsent(joined, this::line);
    if (joined.isEmpty()) {
      double[] size = TreeSize.line(Basis.HEIGHT, stem.d(), stem.h());
      return Math.exp(
          line.dotProduct(new ArrayRealVector(size, false))
              + curves.bend(size)
              + stand
              + sigma * residual);
    }
    JoinedCurves.Terms terms = joined.get().terms(stem, lineage, 0);
    return Math.exp(
        line.dotProduct(terms.z())
            + terms.bend()
            + stand
            + Math.hypot(terms.sigmaFactor() * sigma, Math.sqrt(terms.scatter())) * residual);
  }

  private List<Plant> plants(int plots) {
    List<Plant> plants = new ArrayList<>();
    for (int plot = 0; plot < plots; plot++) {
      double growth = 0.15 * normal.sample();
      double stand = curves.standSd() * normal.sample();
      for (int tag = 0; tag < PLANTS; tag++) {
        double vigour = Math.exp(growth + 0.3 * normal.sample());
        double d = 5.5 * vigour;
        Stem before =
            new Stem(Double.NaN, 1.4 * vigour, 0.9 * vigour * Math.exp(0.15 * normal.sample()));
        Optional<Stem> after =
            Optional.of(
                    new Stem(
                        d,
                        Double.NaN,
                        1.3 + 1.25 * Math.pow(d, 0.8) * Math.exp(0.1 * normal.sample())))
                .filter(unused -> random.nextDouble() > 0.15);
        double residual = normal.sample();
        plants.add(
            new Plant(
                plot,
                tag,
                before,
                after,
                after.map(stem -> mass(stem, stand, residual)).orElse(0.0)
                    - mass(before, stand, residual)));
      }
    }
    return plants;
  }

  private Inventory visit(List<Plant> plants, Function<Plant, Optional<Stem>> size) {
    List<Plant> living = plants.stream().filter(plant -> size.apply(plant).isPresent()).toList();
    Function<ToDoubleFunction<Stem>, double[]> column =
        value ->
            living.stream()
                .flatMap(plant -> size.apply(plant).stream())
                .mapToDouble(value)
                .toArray();
    return Inventory.of(
        TreeTable.of("a planting", living.size())
            .with("plot", living.stream().map(plant -> "p" + plant.plot).toList())
            .with("tree", living.stream().map(plant -> "t" + plant.tag).toList())
            .with("species", Collections.nCopies(living.size(), species))
            .withConstant("area", AREA)
            .with("d", column.apply(Stem::d))
            .with("basal_d", column.apply(Stem::basal))
            .with("h", column.apply(Stem::h)));
  }

  private boolean isHeld() {
    double truth =
        plants(PLOTS_FOR_TRUTH).stream().mapToDouble(Plant::change).sum()
            / PLOTS_FOR_TRUTH
            / AREA
            / 1000;
    List<Plant> sample = plants(PLOTS);
    InventoryPrediction now =
        Predictor.of(PRIOR, PredictionSettings.defaults().withDraws(400).withZone(zone), execution)
            .sum(visit(sample, Plant::after));
    TotalEstimate change =
        now.headline(now.changeSince(visit(sample, plant -> Optional.of(plant.before))));
    return change.lower() <= truth && truth <= change.upper();
  }

  /** Returns the percentage of plantings whose interval holds their change per hectare. */
  static double coverage(Zone zone, String species, int replicates) {
    return 100.0
        * Collections.frequency(
            Execution.withSeed(1)
                .map(replicates, index -> new PlantingCoverage(zone, species, index).isHeld()),
            true)
        / replicates;
  }

  static void run(Consumer<Object> out) {
    out.accept(
        Table.of("species", "change_held")
            .row("Tectona grandis", coverage(Zone.TROPICAL, "Tectona grandis", REPLICATES))
            .row("Picea abies", coverage(Zone.TEMPERATE, "Picea abies", REPLICATES)));
  }
}
