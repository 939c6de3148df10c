package io.treemass.prediction;

import static io.treemass.prediction.ClosedForms.DRAWS;
import static io.treemass.prediction.ClosedForms.INDEPENDENT;
import static io.treemass.prediction.ClosedForms.QUANTILE_ERROR;
import static io.treemass.prediction.ClosedForms.SD_ERROR;
import static io.treemass.prediction.ClosedForms.Z;
import static io.treemass.prediction.ClosedForms.assertSays;
import static io.treemass.prediction.ClosedForms.linear;
import static io.treemass.prediction.ClosedForms.model;
import static io.treemass.prediction.ClosedForms.plotOf;
import static io.treemass.prediction.ClosedForms.predictor;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.node.BooleanNode;
import io.treemass.model.BiomassModel;
import io.treemass.model.Execution;
import io.treemass.model.ModelSpec;
import io.treemass.model.ModelSystem;
import io.treemass.model.Provenance;
import io.treemass.model.RandomEffects;
import io.treemass.model.Scale;
import io.treemass.model.json.JsonText;
import io.treemass.priors.Basis;
import io.treemass.priors.Library;
import io.treemass.priors.Site;
import io.treemass.priors.SiteError;
import io.treemass.priors.SiteErrors;
import io.treemass.priors.Zone;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Variable;
import io.treemass.tables.Words;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.junit.jupiter.api.Test;

/** A site error with normal tails is a lognormal factor of mean one, whose moments are known. */
class SiteErrorTest {
  private static final double LEVEL = 0.2;
  private static final double SLOPE = 0.1;

  /** The variance of the factor at d = 20 cm. */
  private static final double FACTOR = Math.expm1(LEVEL * LEVEL);

  private static final PredictionSettings NEW =
      INDEPENDENT
          .withSite(Site.NEW)
          .withZone(Zone.TEMPERATE)
          .withSiteErrors(
              SiteErrors.of(
                  List.of(
                      new SiteErrors.Entry(
                          Variable.AGB,
                          Basis.DIAMETER,
                          Zone.TEMPERATE,
                          new SiteError(LEVEL, SLOPE, 0, 1e7, 1, 0),
                          10,
                          10)),
                  Map.of(),
                  Map.of()));

  private static final BiomassModel EXACT = linear(8, 0, 1e-9);

  private static TreeTable middling(int count) {
    return plotOf(DoubleStream.generate(() -> 20).limit(count).toArray());
  }

  private static TotalEstimate sum(
      BiomassModel model, PredictionSettings settings, TreeTable trees) {
    return predictor(model, settings).sum(Inventory.of(trees)).headline();
  }

  /** These lognormals have a kurtosis under 4.5, which makes an sd up to 1.3 times as noisy. */
  private static void assertSd(double variance, double found) {
    assertEquals(1, found / Math.sqrt(variance), 1.3 * SD_ERROR);
  }

  @Test
  void treeKeepsItsMeanAndErrsMoreAwayFromMiddlingSizes() {
    for (double d : new double[] {5, 20, 80}) {
      Estimate tree = predictor(EXACT, NEW).predict(plotOf(d)).get(0).estimate();
      double sd = Math.hypot(LEVEL, SLOPE * Math.log(d / 20));
      assertEquals(8 * d, tree.mean(), 1e-9);
      assertEquals(Math.sqrt(Math.expm1(sd * sd)), tree.sd() / tree.mean(), 1e-6);
      assertEquals(
          -sd * sd / 2 - Z * sd, Math.log(tree.lower() / tree.mean()), QUANTILE_ERROR * sd);
      assertEquals(
          -sd * sd / 2 + Z * sd, Math.log(tree.upper() / tree.mean()), QUANTILE_ERROR * sd);
    }
  }

  @Test
  void morePlotsDoNotAverageItOut() {
    TreeTable plots =
        middling(50).with("plot", IntStream.range(0, 50).mapToObj(i -> "p" + i).toList());
    TotalEstimate total = sum(linear(8, 0, 30), NEW, plots);
    assertEquals(8000, total.mean(), 1e-6);
    assertSd((8000.0 * 8000 + 50 * 900) * (1 + FACTOR) - 8000.0 * 8000, total.seModel());
  }

  @Test
  void bothVisitsShareIt() {
    TreeTable later =
        middling(12).with("tree", IntStream.range(0, 12).mapToObj(String::valueOf).toList());
    InventoryPrediction now = predictor(EXACT, NEW).sum(Inventory.of(later));
    TotalEstimate change =
        now.headline(now.changeSince(Inventory.of(later.select(IntStream.range(0, 10).toArray()))));
    assertEquals(320, change.mean(), 1e-6);
    assertSd(320 * 320 * FACTOR, change.seModel());
  }

  @Test
  void modelsFromTwoSourcesShareHalfOfIt() {
    ModelChoice choice =
        ModelChoice.bySpecies(
            new TreeMap<>(
                Map.of(
                    "Picea", ModelSystem.of(EXACT), "Fagus", ModelSystem.of(linear(12, 0, 1e-9)))));
    TotalEstimate total =
        Predictor.of(choice, NEW, Execution.withSeed(1))
            .sum(
                Inventory.of(
                    middling(2).with("species", List.of("Picea abies", "Fagus sylvatica"))))
            .headline();
    assertSd(
        (160 * 160 + 240 * 240) * FACTOR + 2 * 160 * 240 * Math.expm1(LEVEL * LEVEL / 2),
        total.seModel());
  }

  @Test
  void pooledResidualIsSplitAndNotAddedTo() {
    BiomassModel plain = model(ModelSpec.of("agb", "a * d").withScale(Scale.LOG), 8, 0, 0.3);
    BiomassModel pooled = plain.withProvenance(plain.provenance().with("pooled", BooleanNode.TRUE));
    Estimate atHome = predictor(pooled, INDEPENDENT).predict(middling(1)).get(0).estimate();
    Estimate away = predictor(pooled, NEW).predict(middling(1)).get(0).estimate();
    assertEquals(atHome.mean(), away.mean(), 1e-9);
    assertEquals(atHome.sd(), away.sd(), 1e-6 * atHome.sd());
    double shared = LEVEL * LEVEL / 2;
    double squaredMean = atHome.mean() * atHome.mean();
    assertSd(
        squaredMean * (40 * Math.expm1(0.09) + 40 * 39 * Math.expm1(shared)),
        sum(pooled, NEW, middling(40)).seModel());
  }

  @Test
  void newStudyOfAMixedModelIsNotCountedAgain() {
    BiomassModel mixed =
        EXACT.withRandomEffects(
            new RandomEffects("study", InventoryTest.variance("a", 1), Map.of()));
    assertSd(200 * 200, sum(mixed, NEW, middling(10)).seModel());
  }

  @Test
  void statedSdReplacesTheLevel() {
    assertSd(
        1600 * 1600 * Math.expm1(0.01), sum(EXACT, NEW.withSiteSd(0.1), middling(10)).seModel());
    assertEquals(0, sum(EXACT, NEW.withSiteSd(0), middling(10)).seModel(), 1e-6);
  }

  @Test
  void publishedModelsAreAtANewSiteAndTheUsersOwnAreNot() {
    BiomassModel recovered =
        EXACT.withProvenance(new Provenance("recover", 100, true, JsonText.object()));
    PredictionSettings silent = PredictionSettings.defaults();
    assertEquals(
        List.of(Site.NEW, Site.NEW, Site.SAME),
        Stream.of(recovered, Library.model("saint-andre-agb").components().get(0), EXACT)
            .map(silent::site)
            .toList());
  }

  @Test
  void budgetGivesItsShare() {
    ErrorBudget budget = predictor(linear(8, 0, 30), NEW).sum(Inventory.of(middling(4))).budget();
    ErrorBudget.Entry first = budget.entries().get(0);
    assertEquals(ErrorSource.SITE, first.source());
    // The budget's 1,000 draws give each variance to 4.5 %, and so the other 17 % to 1.1 points.
    assertEquals(
        100 - 100 * 3600 / ((640 * 640 + 3600) * (1 + FACTOR) - 640 * 640), first.share(), 4 * 1.1);
  }

  @Test
  void resultSaysWhatTheOtherSiteWouldGive() {
    BiomassModel model = linear(8, 0, 30);
    TotalEstimate same = sum(model, INDEPENDENT, middling(4));
    String text = predictor(model, NEW).sum(Inventory.of(middling(4))).siteComparison().text();
    assertSays("from a new site", List.of(text));
    assertSays(Words.number(same.lower()) + " to " + Words.number(same.upper()), List.of(text));
  }

  @Test
  void itNeverChangesAMeanNorNarrowsAnInterval() {
    UniformRandomProvider random = Execution.withSeed(1).random("inventories", 0);
    PredictionSettings settings = INDEPENDENT.withDraws(DRAWS / 10);
    for (int round = 0; round < 30; round++) {
      int plots = 2 + random.nextInt(4);
      int count = 3 * plots;
      Inventory inventory =
          Inventory.of(
              plotOf(random.doubles(count, 10, 10 + 50 * random.nextDouble()).toArray())
                  .with("plot", IntStream.range(0, count).mapToObj(i -> "p" + i % plots).toList())
                  .with("area", DoubleStream.generate(() -> 0.05).limit(count).toArray()));
      BiomassModel model =
          model(
                  ModelSpec.of("agb", "a * d^2.4")
                      .withScale(round % 2 == 0 ? Scale.LOG : Scale.ORIGINAL),
                  0.1,
                  1e-5,
                  0.1)
              .withDegreesOfFreedom(4 + random.nextInt(40));
      List<TotalEstimate> home = predictor(model, settings).sum(inventory).totals();
      List<TotalEstimate> away =
          predictor(model, settings.withSite(Site.NEW)).sum(inventory).totals();
      for (int row = 0; row < home.size(); row++) {
        assertEquals(home.get(row).mean(), away.get(row).mean(), 1e-9 * home.get(row).mean());
        assertTrue(
            away.get(row).lower() <= home.get(row).lower()
                && away.get(row).upper() > home.get(row).upper(),
            home.get(row) + " " + away.get(row));
      }
    }
  }

  @Test
  void pooledResidualKeepsItsVarianceOnAShiftedLogScale() {
    for (double shift : new double[] {-60, 30}) {
      BiomassModel plain =
          model(ModelSpec.of("agb", "a * d").withScale(Scale.LOG, shift), 8, 0, 0.3);
      BiomassModel pooled =
          plain.withProvenance(plain.provenance().with("pooled", BooleanNode.TRUE));
      Estimate away = predictor(pooled, NEW).predict(middling(1)).get(0).estimate();
      double sd = (8 * 20 - shift) * Math.exp(0.045) * Math.sqrt(Math.expm1(0.09));
      assertEquals(sd, away.sd(), 1e-6 * sd);
    }
  }
}
