package io.treemass.prediction;

import static io.treemass.prediction.ClosedForms.DRAWS;
import static io.treemass.prediction.ClosedForms.SETTINGS;
import static io.treemass.prediction.ClosedForms.assertSays;
import static io.treemass.prediction.ClosedForms.predictor;
import static io.treemass.prediction.InventoryTest.all;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.treemass.model.Execution;
import io.treemass.model.Statistics;
import io.treemass.priors.Basis;
import io.treemass.priors.Library;
import io.treemass.priors.TreeSize;
import io.treemass.priors.WoodDensities;
import io.treemass.priors.World;
import io.treemass.priors.WorldCurves;
import io.treemass.priors.WorldModel;
import io.treemass.priors.Zone;
import io.treemass.tables.NoticeCode;
import io.treemass.tables.TreeTable;
import java.util.Collections;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealVector;
import org.junit.jupiter.api.Test;

/** The library's world prior, on trees of 30 cm and 22 m. */
class WorldPredictionTest {
  private static final PredictionSettings TEMPERATE = SETTINGS.withZone(Zone.TEMPERATE);
  private static final Predictor WORLD = predictor(Library.model("world"), TEMPERATE);

  private static TreeTable trees(String... names) {
    return TreeTable.of("trees", names.length)
        .with("species", List.of(names))
        .with("d", DoubleStream.generate(() -> 30).limit(names.length).toArray())
        .with("h", DoubleStream.generate(() -> 22).limit(names.length).toArray());
  }

  private static Estimate of(TreeTable trees, int position) {
    return WORLD.predict(trees).get(position).estimate();
  }

  @Test
  void exactMeanIsThatOfTheDrawsAndDependsOnNoSeed() {
    TreeTable trees =
        trees("Picea abies", "Sorbus torminalis", "XY", "").with("h", 22, Double.NaN, 22, 22);
    for (TreeTable each : List.of(trees, trees.with("plot", List.of("a", "a", "b", "b")))) {
      InventoryPrediction sums = WORLD.sum(Inventory.of(each));
      assertEquals(
          sums.headline().mean(),
          Statistics.mean(sums.sumDraws().toArray()),
          4 * sums.headline().se() / Math.sqrt(DRAWS));
      assertEquals(
          sums.headline().mean(),
          Predictor.of(Library.model("world"), TEMPERATE.withDraws(10), Execution.withSeed(7))
              .sum(Inventory.of(each))
              .headline()
              .mean());
    }
  }

  @Test
  void intervalWidensAsTheMatchGetsLooser() {
    TreeTable trees = trees("Pinus sylvestris", "Pinus inventa", "Pinaceae", "XY");
    double[] widths =
        WORLD.predict(trees).stream()
            .map(TreePrediction::estimate)
            .mapToDouble(each -> each.upper() / each.lower())
            .toArray();
    assertArrayEquals(DoubleStream.of(widths).sorted().toArray(), widths);
    assertEquals(
        List.of("family", "genus", "species", "unknown"),
        WORLD.sum(Inventory.of(trees)).species().stream().map(SpeciesEstimate::match).toList());
  }

  /**
   * The log variance of a mean of many trees is what they all share, which the prior's own matrices
   * give.
   */
  @Test
  void whatTaxaAndTheSiteShareDoesNotAverageOut() {
    int count = 200;
    TreeTable trees =
        trees(Collections.nCopies(count, "Sorbus torminalis").toArray(String[]::new))
            .with("plot", IntStream.range(0, count).mapToObj(i -> "p" + i).toList());
    WorldModel world = WorldModel.of(World.shipped().model("agb")).orElseThrow();
    WorldCurves curves = world.curves(Basis.HEIGHT, Zone.TEMPERATE);
    RealVector z = new ArrayRealVector(TreeSize.line(Basis.HEIGHT, 30, 22));
    double shared =
        z.dotProduct(curves.curve(world.lineages(trees).get(0)).covariance(name -> true).operate(z))
            + Math.pow(curves.siteRoot().preMultiply(z).getNorm(), 2);
    double own =
        (Math.pow(curves.standSd(), 2) + Math.pow(curves.sigma().quantile(0.5), 2)) / count;
    double[] logs =
        WORLD
            .with(TEMPERATE.withDraws(10_000))
            .sum(Inventory.of(trees))
            .sumDraws()
            .map(Math::log)
            .toArray();
    assertEquals(1, Statistics.sd(logs) / Math.sqrt(shared + own), 4 / Math.sqrt(2 * 10_000));
  }

  @Test
  void unidentifiedStemsGetTheMixAndEachTreeItsOwnBasis() {
    double light = of(trees("Populus tremula", ""), 1).mean();
    double heavy = of(trees("Quercus robur", "indet."), 1).mean();
    assertEquals(
        of(trees("Populus tremula"), 0).median() / of(trees("Quercus robur"), 0).median(),
        light / heavy,
        0.01);
    TreeTable mixed = trees("Picea abies", "Picea abies").with("h", 22, Double.NaN);
    assertEquals(of(trees("Picea abies"), 0), of(mixed, 0));
    assertEquals(
        of(TreeTable.of("tree", 1).with("species", List.of("Picea abies")).with("d", 30), 0),
        of(mixed, 1));
  }

  @Test
  void measuredDensityCountsAndALookedUpOneDoesNot() {
    TreeTable two = trees("Inga alba", "Inga alba");
    TreeTable measured = two.with("density", 400, 800);
    assertTrue(of(measured, 1).mean() > 1.5 * of(measured, 0).mean());
    assertEquals(of(two, 0).mean(), of(WoodDensities.shipped().attach(two), 0).mean());
  }

  @Test
  void partsAndSpeciesAddUp() {
    TreeTable trees =
        trees("Picea abies", "Fagus sylvatica", "Picea abies", "")
            .with("plot", List.of("a", "a", "b", "b"))
            .with("area", 0.05, 0.05, 0.05, 0.05);
    InventoryPrediction sums =
        predictor(Library.model("world-parts"), TEMPERATE.withDraws(500)).sum(Inventory.of(trees));
    double whole = all(sums.totals(), "agb_per_ha").mean();
    assertEquals(
        whole,
        World.PARTS.stream().mapToDouble(part -> all(sums.totals(), part + "_per_ha").mean()).sum(),
        1e-9);
    assertEquals(
        whole,
        sums.species().stream()
            .map(SpeciesEstimate::estimate)
            .filter(each -> each.quantity().equals("agb_per_ha"))
            .mapToDouble(TotalEstimate::mean)
            .sum(),
        1e-9);
  }

  /** Without the plots that lack a species, its mean per hectare would be far too high. */
  @Test
  void manySpeciesInManyPlotsAddUpPerHectare() {
    int count = 500;
    TreeTable trees =
        trees(
                IntStream.range(0, count)
                    .mapToObj(i -> "Inga x" + (char) ('a' + i / 26) + (char) ('a' + i % 26))
                    .toArray(String[]::new))
            .with("plot", IntStream.range(0, count).mapToObj(i -> "p" + i).toList())
            .with("area", DoubleStream.generate(() -> 0.05).limit(count).toArray());
    InventoryPrediction sums =
        predictor(Library.model("world"), TEMPERATE.withDraws(20)).sum(Inventory.of(trees));
    List<TotalEstimate> rows = sums.species().stream().map(SpeciesEstimate::estimate).toList();
    assertEquals(2 * count, rows.size());
    for (String quantity : List.of("agb", "agb_per_ha")) {
      assertEquals(
          all(sums.totals(), quantity).mean(),
          rows.stream()
              .filter(row -> row.quantity().equals(quantity))
              .mapToDouble(TotalEstimate::mean)
              .sum(),
          1e-6);
    }
  }

  @Test
  void misspeltNamesPalmsAndTropicalRootsAreWarnedOf() {
    List<String> warnings =
        predictor(Library.model("world-roots"), SETTINGS.withDraws(400).withZone(Zone.TROPICAL))
            .sum(
                Inventory.of(
                    trees("Canarum schweinfurthii", "Cocos nucifera")
                        .with("family", List.of("", "Palmae"))))
            .warnings();
    assertSays("did you mean 'Canarium schweinfurthii'", warnings);
    assertSays("The palms (1 stem: Cocos nucifera) have no prediction", warnings);
    assertSays("tropical studies weighed the roots", warnings);
  }

  @Test
  void unnamedTreeWithADensityIsNotMadeDenseTwice() {
    TreeTable trees = trees("Dipteryx odorata", "").with("density", 920, 920);
    assertEquals(of(trees, 0).median(), of(trees, 1).median(), 0.05 * of(trees, 0).median());
  }

  @Test
  void treeThatIsTooShortForADiameterIsPredictedFromItsHeight() {
    TreeTable trees = trees("Picea abies", "Picea abies").with("d", 30, 0).with("h", 22, 1.3);
    assertEquals(of(trees.with("d", 30, Double.NaN), 1).mean(), of(trees, 1).mean());
    assertTrue(of(trees, 1).mean() > 0);
    assertEquals(
        of(trees, 0).mean() + of(trees, 1).mean(),
        WORLD.sum(Inventory.of(trees)).headline().mean(),
        1e-9);
    assertTrue(WORLD.sum(Inventory.of(trees)).headline().se() > 0);
  }

  @Test
  void palmsFernsAndBamboosAreKnownByTheirGenus() {
    for (String name : List.of("Cocos nucifera", "Cyathea arborea", "Guadua angustifolia")) {
      assertTrue(
          WORLD.taxonNotices(trees(name)).stream()
              .anyMatch(notice -> notice.is(NoticeCode.NOT_WOODY)),
          name);
    }
  }

  @Test
  void newTreesDoNotChangeWhatTheUnnamedOnesAre() {
    TreeTable after =
        trees("Quercus robur", "", "Populus tremula").with("tree", List.of("1", "2", "3"));
    assertEquals(
        of(after, 2).mean(),
        all(WORLD.sum(Inventory.of(after)).change(Inventory.of(after.select(0, 1))).totals(), "agb")
            .mean(),
        1e-9);
    TreeTable withSaplings =
        trees("Quercus robur", "", "Populus tremula", "Populus tremula").with("d", 30, 30, 2, 2);
    assertEquals(
        1, of(withSaplings, 1).median() / of(trees("Quercus robur", ""), 1).median(), 0.01);
  }

  @Test
  void oldNameOfAFamilyIsThatFamily() {
    assertEquals(of(trees("Fabaceae"), 0), of(trees("Leguminosae"), 0));
  }
}
