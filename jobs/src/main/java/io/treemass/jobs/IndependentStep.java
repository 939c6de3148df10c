package io.treemass.jobs;

import io.treemass.model.Execution;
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

/** Tests a saved model on independent trees. */
final class IndependentStep {

  private IndependentStep() {}

  static Findings run(Config config, TreeTable trees, Execution execution) {
    Findings findings = new Findings();
    Setting block = config.block("validation");
    Predictor predictor =
        Predictor.of(
            findings.take(ModelsBlock.open(block.get("model"), config)),
            ValidationBlock.settings(block, "model"),
            execution);
    List<String> quantities = predictor.system().quantities();
    List<IndependentValidation> validations =
        findings.timed(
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
      findings.notices(Plausibility.notices(each.outcomes().trees(), columns));
      findings.account(each.outcomes().trees(), columns);
      statistics.put(each.quantity(), each.statistics());
    }
    findings.show(
        "statistics.csv", "Predicted against observed", FitSections.statistics(statistics));
    findings.show("size-classes.csv", "By size", ValidationSections.sizeClasses(validations));
    findings.notices(predictor.notices(trees));
    String verdict =
        validations.stream()
            .map(
                each ->
                    findings.take(
                        ValidationBlock.verdict(
                            each.quantity(),
                            each.outcomes().rmspe(),
                            each.outcomes().coverage(),
                            predictor.settings())))
            .collect(Collectors.joining(" "));
    return findings
        .verdict("Validation", verdict)
        .answer(
            report ->
                validations.forEach(
                    each -> ValidationSections.addIndependent(report, predictor, each)))
        .evidence(
            report ->
                predictor.system().components().forEach(each -> ModelSection.add(report, each)));
  }
}
