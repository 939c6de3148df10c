package io.treemass.prediction;

import static io.treemass.prediction.ClosedForms.model;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.treemass.model.BiomassModel;
import io.treemass.model.Execution;
import io.treemass.model.ModelSpec;
import io.treemass.model.ModelSystem;
import io.treemass.model.Scale;
import io.treemass.model.formula.Formula;
import io.treemass.tables.TreeTable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.ArraySampler;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What must hold of any inventory, on random ones with strata, lone plots and unequal weights. */
class InventoryPropertiesTest {
  private static final int DRAWS = 4000;
  private static final PredictionSettings SETTINGS = PredictionSettings.defaults().withDraws(DRAWS);

  /**
   * Two runs' bounds differ by 2.67·√(2/n) sds, a little more if they are skewed; five times that.
   */
  private static final double BOUND_ERROR = 5 * 2.67 * Math.sqrt(2.0 / DRAWS);

  private static final ModelSystem SPRUCE =
      ModelSystem.of(power("agb", 0.1, 2.4, 0.15).withDegreesOfFreedom(40));
  private static final ModelSystem BEECH =
      ModelSystem.of(
          model(ModelSpec.of("agb", "a * d^2 * h"), 0.03, 1e-6, 20).withDegreesOfFreedom(12));
  private static final ModelSystem ROWAN =
      ModelSystem.of(power("agb", 0.2, 2.1, 0.5).withDegreesOfFreedom(2));
  private static final ModelChoice MODELS =
      choice(List.of("Picea", "Fagus"), List.of(SPRUCE, BEECH));

  private static BiomassModel power(String response, double a, double b, double sigma) {
    return model(
        ModelSpec.of(response, "a * d^" + b).withScale(Scale.LOG), a, Math.pow(0.03 * a, 2), sigma);
  }

  private static ModelChoice choice(List<String> species, List<ModelSystem> systems) {
    Map<String, ModelSystem> ordered = new LinkedHashMap<>();
    IntStream.range(0, species.size()).forEach(i -> ordered.put(species.get(i), systems.get(i)));
    return ModelChoice.bySpecies(ordered);
  }

  static IntStream seeds() {
    return IntStream.range(0, 6);
  }

  /** Plot 0 is alone in its stratum. */
  private static TreeTable random(int seed) {
    UniformRandomProvider random = Execution.withSeed(seed).random("inventory", 0);
    int plots = random.nextInt(5, 12);
    int[] plot =
        IntStream.range(0, plots)
            .flatMap(each -> IntStream.generate(() -> each).limit(random.nextInt(1, 6)))
            .toArray();
    double[] d = random.doubles(plot.length, 8, 60).toArray();
    return TreeTable.of("trees", plot.length)
        .with("d", d)
        .with("h", DoubleStream.of(d).map(each -> 4 * Math.sqrt(each)).toArray())
        .with("per_ha", DoubleStream.of(d).map(each -> each < 20 ? 100 : 20).toArray())
        .with("tree", IntStream.range(0, d.length).mapToObj(String::valueOf).toList())
        .with(
            "species",
            IntStream.of(plot)
                .mapToObj(unused -> random.nextBoolean() ? "Picea" : "Fagus")
                .toList())
        .with("plot", IntStream.of(plot).mapToObj(String::valueOf).toList())
        .with(
            "stratum",
            IntStream.of(plot).mapToObj(each -> each == 0 ? "lone" : "s" + each % 2).toList());
  }

  private static Inventory stratified(TreeTable trees) {
    return Inventory.of(trees).withStratumAreas(Map.of("lone", 50.0, "s0", 300.0, "s1", 650.0));
  }

  private static InventoryPrediction sum(
      ModelChoice models, PredictionSettings settings, Inventory inventory) {
    return Predictor.of(models, settings, Execution.withSeed(1)).sum(inventory);
  }

  private static List<TotalEstimate> totals(ModelChoice models, TreeTable trees) {
    return sum(models, SETTINGS, stratified(trees)).totals();
  }

  private static TotalEstimate like(TotalEstimate row, List<TotalEstimate> rows) {
    return rows.stream()
        .filter(
            each -> each.stratum().equals(row.stratum()) && each.quantity().equals(row.quantity()))
        .findFirst()
        .orElseThrow();
  }

  private static void assertAgree(List<TotalEstimate> expected, List<TotalEstimate> found) {
    for (TotalEstimate row : expected) {
      TotalEstimate other = like(row, found);
      assertEquals(row.mean(), other.mean(), 1e-9 * row.mean(), row.toString());
      assertEquals(row.seSampling(), other.seSampling(), 1e-9 * row.mean(), row.toString());
      assertEquals(row.lower(), other.lower(), BOUND_ERROR * row.seModel(), row.toString());
      assertEquals(row.upper(), other.upper(), BOUND_ERROR * row.seModel(), row.toString());
    }
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void orderOfRowsOrKeysAndUnusedModelsChangeNothing(int seed) {
    TreeTable trees = random(seed);
    List<TotalEstimate> plain = totals(MODELS, trees);
    int[] order =
        ArraySampler.shuffle(
            Execution.withSeed(seed).random("order", 0),
            IntStream.range(0, trees.size()).toArray());
    assertAgree(plain, totals(MODELS, trees.select(order)));
    assertEquals(
        plain,
        totals(choice(List.of("Sorbus", "Fagus", "Picea"), List.of(ROWAN, BEECH, SPRUCE)), trees));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void furtherErrorNeverNarrowsAnInterval(int seed) {
    Inventory plain = stratified(random(seed));
    Inventory earlier = stratified(shrunk(random(seed)));
    Formula tenth = Formula.parse("0.1 * d");
    Map<UnaryOperator<Inventory>, PredictionSettings> additions =
        Map.of(
            each -> each.withMeasurementError("d", tenth),
            SETTINGS,
            each -> each.withPlotError("d", tenth),
            SETTINGS,
            each -> each,
            SETTINGS.withSiteSd(0.02),
            each -> each.withPlotError("h", tenth),
            SETTINGS.withSiteSd(0.2));
    InventoryPrediction without = sum(MODELS, SETTINGS.withPlotCorrelation(0.3), plain);
    List<TotalEstimate> change = without.changeSince(earlier);
    additions.forEach(
        (addition, settings) -> {
          InventoryPrediction with =
              sum(MODELS, settings.withPlotCorrelation(0.3), addition.apply(plain));
          assertNoNarrower(without.totals(), with.totals());
          assertNoNarrower(change, with.changeSince(addition.apply(earlier)));
        });
  }

  private static void assertNoNarrower(List<TotalEstimate> without, List<TotalEstimate> with) {
    for (TotalEstimate row : without) {
      TotalEstimate other = like(row, with);
      assertEquals(row.mean(), other.mean(), 1e-9 * Math.abs(row.mean()));
      assertTrue(
          other.upper() - other.lower() > row.upper() - row.lower() - BOUND_ERROR * row.seModel(),
          row + " " + other);
    }
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void filterOnTreesAndItsComplementAddUp(int seed) {
    TreeTable trees = random(seed);
    for (String condition :
        List.of(
            "d >= 35",
            "species == 'Picea'",
            "species == 'Fagus' and d < 40 or stratum == 'lone' and d > 30")) {
      List<TotalEstimate> first = totals(MODELS, Formula.parse(condition).filter(trees));
      List<TotalEstimate> second =
          totals(MODELS, Formula.parse("not (" + condition + ")").filter(trees));
      for (TotalEstimate whole : totals(MODELS, trees)) {
        assertEquals(
            whole.mean(),
            like(whole, first).mean() + like(whole, second).mean(),
            1e-9 * whole.mean(),
            condition);
        assertEquals(whole.plots(), like(whole, first).plots(), condition);
      }
    }
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void furtherQuantityChangesNoOther(int seed) {
    TreeTable plain = random(seed);
    TreeTable trees =
        plain.with(
            "age",
            IntStream.range(0, plain.size())
                .mapToDouble(i -> i % 3 == 0 ? Double.NaN : 50)
                .toArray());
    // It is negative for small trees, and missing for a third of all.
    ModelSystem volume =
        ModelSystem.of(
            model(ModelSpec.of("v", "a * age * (d - 20)"), 0.001, 1e-8, 0.1)
                .withDegreesOfFreedom(3));
    ModelChoice both =
        choice(
            List.of("Picea", "Fagus"),
            Stream.of(SPRUCE, BEECH)
                .map(each -> ModelSystem.join(List.of(volume, each), 0))
                .toList());
    assertAgree(totals(MODELS, trees), totals(both, trees));
  }

  private static TreeTable shrunk(TreeTable trees) {
    return trees.with("d", Formula.parse("0.95 * d - 1").evaluate(trees));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void changeIsTheDifferenceOfTwoStocks(int seed) {
    TreeTable later = random(seed);
    TreeTable earlier = Formula.parse("d > 15").filter(shrunk(later));
    InventoryPrediction now = sum(MODELS, SETTINGS, stratified(later));
    List<TotalEstimate> before = totals(MODELS, earlier);
    for (TotalEstimate change : now.changeSince(stratified(earlier))) {
      double stock = like(change, now.totals()).mean();
      assertEquals(stock - like(change, before).mean(), change.mean(), 1e-9 * stock);
    }
  }
}
