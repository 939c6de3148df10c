package io.treemass.cli;

import io.treemass.prediction.Inventory;
import io.treemass.prediction.Predictor;
import io.treemass.report.ModelSection;
import io.treemass.report.PlanSection;
import io.treemass.tables.Words;
import io.treemass.validation.FellingPlan;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code treemass plan}. */
@Command(
    name = "plan",
    sortOptions = false,
    description = "Say how much more felled trees would narrow an inventory's interval, and which.")
final class PlanCommand implements Callable<Integer> {
  private static final List<Integer> USUAL_COUNTS = List.of(5, 10, 20, 40, 80);

  @Mixin PredictionOptions inputs = new PredictionOptions();
  @Mixin RunOptions options = new RunOptions();

  @Override
  public Integer call() {
    Config config = inputs.config();
    try (Run run =
        new Run(options, config, PredictionOptions.modelKeys(config), "predict", "trees", "plan")) {
      List<Integer> counts =
          config
              .block("plan")
              .allow("fell")
              .find("fell")
              .map(list -> list.list().stream().map(count -> (int) count.whole(1, 10_000)).toList())
              .filter(list -> !list.isEmpty())
              .orElse(USUAL_COUNTS);
      PredictStep prediction = PredictStep.read(run);
      Predictor predictor = prediction.predictor(PredictionOptions.models(run, prediction));
      run.folder().requireNoModel();
      Inventory inventory = prediction.inventory(prediction.trees().orElseThrow(), predictor);
      FellingPlan plan = run.timed("planning", () -> FellingPlan.of(predictor, inventory, counts));
      FellingPlan.Choice first =
          plan.options().stream()
              .filter(each -> each.strategy().equals(FellingPlan.BEST))
              .findFirst()
              .orElseThrow();
      String verdict =
          "The "
              + Words.percent(predictor.settings().level())
              + " interval of the summed "
              + plan.quantity()
              + " is now "
              + Words.percent(plan.options().get(0).width() / plan.mean())
              + " of it wide. Felling "
              + first.trees()
              + " more trees should make that "
              + Words.percent(first.width() / plan.mean())
              + ". Trees of "
              + plan.classes().get(first.byClass().indexOf(Collections.max(first.byClass())))
              + " cm help most.";
      run.publish(
          "plan.csv",
          "Expected widths, and the trees from each diameter class",
          PlanSection.plan(plan));
      run.answer(verdict + " Take each tree from a different stand.");
      run.report(
          "Felling plan",
          verdict,
          report -> PlanSection.addPlan(report, plan),
          report -> ModelSection.add(report, predictor.system().components().get(0)));
      return run.finish();
    }
  }
}
