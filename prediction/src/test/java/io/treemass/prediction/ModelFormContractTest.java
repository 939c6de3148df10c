package io.treemass.prediction;

import static io.treemass.prediction.ClosedForms.DRAWS;
import static io.treemass.prediction.ClosedForms.SETTINGS;
import static io.treemass.prediction.ClosedForms.model;
import static io.treemass.prediction.ClosedForms.posterior;
import static io.treemass.prediction.ClosedForms.predictor;
import static io.treemass.prediction.InventoryTest.variance;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.treemass.model.BiomassModel;
import io.treemass.model.Execution;
import io.treemass.model.ModelSpec;
import io.treemass.model.Progress;
import io.treemass.model.RandomEffects;
import io.treemass.model.Scale;
import io.treemass.model.Statistics;
import io.treemass.model.formula.Formula;
import io.treemass.prediction.internal.form.ModelForm;
import io.treemass.prediction.internal.input.Scenario;
import io.treemass.prediction.internal.input.SiteChoice;
import io.treemass.priors.World;
import io.treemass.priors.Zone;
import io.treemass.tables.TreeTable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What every form of model promises. A new form joins {@link #models}, or the first test fails. */
class ModelFormContractTest {
  private static final PredictionSettings FULL = SETTINGS.withZone(Zone.TEMPERATE);
  private static final PredictionSettings QUICK = FULL.withDraws(500);
  private static final TreeTable TREES =
      TreeTable.of("trees", 5)
          .with("plot", List.of("a", "a", "b", "b", "b"))
          .with("tree", List.of("1", "2", "3", "4", "5"))
          .with("species", List.of("Picea abies", "Fagus sylvatica", "Picea abies", "XY", ""))
          .with("d", 12, 30, 45, 22, 60)
          .with("h", 11, 22, 29, 18, 33);

  static Stream<Named<BiomassModel>> models() {
    BiomassModel plain = model(ModelSpec.of("agb", "a * d^2"), 0.5, 0.0004, 20);
    BiomassModel log =
        model(ModelSpec.of("agb", "exp(a) * d^2.4").withScale(Scale.LOG), -2, 0.001, 0.2);
    return Stream.of(
        Named.of("tangent", plain),
        Named.of("tangent on a log scale", log),
        Named.of("posterior", posterior(plain)),
        Named.of("posterior on a log scale", posterior(log)),
        Named.of(
            "mixed",
            plain.withRandomEffects(new RandomEffects("plot", variance("a", 0.001), Map.of()))),
        Named.of(
            "mixed on a log scale",
            log.withRandomEffects(new RandomEffects("study", variance("a", 0.01), Map.of()))),
        Named.of("hierarchical", World.shipped().model("agb")));
  }

  private static Stream<Class<?>> forms(Class<?> type) {
    return type.isSealed()
        ? Stream.of(type.getPermittedSubclasses())
            .flatMap(each -> Stream.concat(Stream.of(each), forms(each)))
        : Stream.of();
  }

  private static List<Estimate> trees(
      BiomassModel model, PredictionSettings settings, Inventory inventory) {
    List<Estimate> found = new ArrayList<>();
    predictor(model, settings).predict(inventory, tree -> found.add(tree.estimate()));
    return found;
  }

  private static List<Estimate> trees(BiomassModel model, TreeTable table) {
    return trees(model, QUICK, Inventory.of(table));
  }

  @Test
  void everyFormIsTested() {
    Execution execution = Execution.withSeed(1);
    Scenario scenario =
        new Scenario(
            10, Scenario.Scope.TREE, Set.of(), SiteChoice.USUAL, Optional.empty(), false, false);
    assertEquals(
        forms(ModelForm.class).collect(Collectors.toSet()),
        models()
            .map(
                each ->
                    ModelForm.of(each.getPayload(), scenario, execution, ModelForm::independent)
                        .getClass())
            .collect(Collectors.toSet()));
  }

  @ParameterizedTest
  @MethodSource("models")
  void intervalHoldsTheMeanAndTheMedian(BiomassModel model) {
    for (Estimate tree : trees(model, TREES)) {
      assertTrue(tree.sd() > 0, tree.toString());
      assertTrue(tree.lower() < Math.min(tree.mean(), tree.median()), tree.toString());
      assertTrue(tree.upper() > Math.max(tree.mean(), tree.median()), tree.toString());
    }
  }

  @ParameterizedTest
  @MethodSource("models")
  void treesMeanDoesNotDependOnTheOrderOfTheRows(BiomassModel model) {
    List<Estimate> forward = trees(model, TREES);
    List<Estimate> backward = trees(model, TREES.select(new int[] {4, 3, 2, 1, 0}));
    for (int i = 0; i < 5; i++) {
      assertEquals(forward.get(i).mean(), backward.get(4 - i).mean(), 1e-9 * forward.get(i).mean());
    }
  }

  @ParameterizedTest
  @MethodSource("models")
  void sumsMeanIsThatOfItsTreesAndOfItsDraws(BiomassModel model) {
    Inventory inventory = Inventory.of(TREES);
    InventoryPrediction sums = predictor(model, FULL).sum(inventory);
    double mean = trees(model, FULL, inventory).stream().mapToDouble(Estimate::mean).sum();
    assertEquals(mean, sums.headline().mean(), 1e-9 * mean);
    double[] draws = sums.sumDraws().toArray();
    assertEquals(mean, Statistics.mean(draws), 4 * Statistics.sd(draws) / Math.sqrt(DRAWS));
  }

  @ParameterizedTest
  @MethodSource("models")
  void measurementErrorWidensATreeAndLeavesItsMean(BiomassModel model) {
    Inventory exact = Inventory.of(TREES);
    List<Estimate> before = trees(model, QUICK, exact);
    List<Estimate> after =
        trees(model, QUICK, exact.withMeasurementError("d", Formula.parse("0.15 * d")));
    for (int i = 0; i < 5; i++) {
      assertEquals(before.get(i).mean(), after.get(i).mean(), 1e-9 * before.get(i).mean());
      assertTrue(after.get(i).sd() > before.get(i).sd());
    }
  }

  @ParameterizedTest
  @MethodSource("models")
  void treeWithoutADiameterHasNoPredictionAndChangesNoOther(BiomassModel model) {
    List<Estimate> found =
        trees(
            model,
            TREES.with("d", 12, 30, 45, Double.NaN, 60).with("h", 11, 22, 29, Double.NaN, 33));
    assertTrue(Double.isNaN(found.get(3).mean()));
    assertEquals(trees(model, TREES).get(1), found.get(1));
  }

  @ParameterizedTest
  @MethodSource("models")
  void sameTreesAtTwoVisitsHaveNotChanged(BiomassModel model) {
    Inventory both = Inventory.of(TREES).withEarlier(Inventory.of(TREES));
    InventoryPrediction sums = predictor(model, QUICK).sum(both);
    assertEquals(0, sums.answer().mean(), 1e-9 * sums.headline().mean());
    assertEquals(0, sums.answer().se(), 1e-9 * sums.headline().mean());
  }

  @ParameterizedTest
  @MethodSource("models")
  void threadsChangeNoDigit(BiomassModel model) {
    List<List<TotalEstimate>> totals =
        Stream.of(1, 3)
            .map(threads -> Predictor.of(model, QUICK, new Execution(1, threads, Progress.NONE)))
            .map(predictor -> predictor.sum(Inventory.of(TREES)).totals())
            .toList();
    assertEquals(totals.get(0), totals.get(1));
  }
}
