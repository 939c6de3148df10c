package io.treemass.cli;

import io.treemass.model.json.Setting;
import io.treemass.prediction.Predictor;
import io.treemass.report.FitSections;
import io.treemass.report.ModelSection;
import io.treemass.report.ValidationSections;
import io.treemass.tables.Plausibility;
import io.treemass.tables.TreeTable;
import io.treemass.validation.IndependentValidation;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Tests a saved model on independent trees and writes the results. */
final class IndependentStep {

  private IndependentStep() {}

  static void run(Run run, Setting block, TreeTable trees) {
    Predictor predictor =
        Predictor.of(
            ModelsBlock.open(block.get("model"), run),
            ValidationBlock.settings(block, "model"),
            run.execution());
    List<String> quantities = predictor.system().quantities();
    List<IndependentValidation> validations =
        run.timed(
            "validation",
            () ->
                quantities.stream()
                    .filter(
                        quantity ->
                            trees.has(quantity) || quantities.stream().noneMatch(trees::has))
                    .map(quantity -> IndependentValidation.run(predictor, quantity, trees))
                    .toList());
    Map<String, Map<String, Double>> statistics = new LinkedHashMap<>();
    for (IndependentValidation each : validations) {
      List<String> columns =
          Stream.concat(predictor.system().predictors().stream(), Stream.of(each.quantity()))
              .toList();
      run.warn(Plausibility.check(each.outcomes().trees(), columns));
      run.account(each.outcomes().trees(), columns);
      statistics.put(each.quantity(), each.statistics());
    }
    run.publish("statistics.csv", "Predicted against observed", FitSections.statistics(statistics));
    run.publish("size-classes.csv", "By size", ValidationSections.sizeClasses(validations));
    run.warn(predictor.warnings(trees));
    String verdict =
        validations.stream()
            .map(
                each ->
                    ValidationBlock.verdict(
                        run,
                        each.quantity(),
                        each.outcomes().rmspe(),
                        each.outcomes().coverage(),
                        predictor.settings()))
            .collect(Collectors.joining(" "));
    run.report(
        "Validation",
        verdict,
        report ->
            validations.forEach(each -> ValidationSections.addIndependent(report, predictor, each)),
        report -> predictor.system().components().forEach(each -> ModelSection.add(report, each)));
  }
}
