package io.treemass.jobs.internal.commands;

import io.treemass.jobs.internal.fitting.FittedModel;
import io.treemass.jobs.internal.fitting.Publication;
import io.treemass.jobs.internal.inputs.CandidateBlocks;
import io.treemass.jobs.internal.inputs.TreesBlock;
import io.treemass.jobs.internal.options.JobConfig;
import io.treemass.jobs.internal.results.Findings;
import io.treemass.jobs.internal.results.FitCsv;
import io.treemass.jobs.internal.results.Phase;
import io.treemass.model.Execution;
import io.treemass.model.ModelSystem;
import io.treemass.model.json.Setting;
import io.treemass.regression.Additivity;
import io.treemass.regression.Candidate;
import io.treemass.regression.SystemFit;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Words;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Fits the equations of a tree's parts together. */
public final class SystemFitJob implements Task {
  @Override
  public String command() {
    return "fit";
  }

  @Override
  public List<String> ignored(JobConfig config) {
    return List.of("candidates");
  }

  @Override
  public List<String> modelFiles() {
    return List.of(JobConfig.MODEL_FILE);
  }

  @Override
  public Findings run(JobConfig config, Execution execution) {
    Findings findings = new Findings();
    TreeTable trees = findings.take(TreesBlock.forFit(config));
    Set<String> shared =
        Set.copyOf(
            config
                .block("fit")
                .allow("shared")
                .find("shared")
                .map(Setting::texts)
                .orElse(List.of()));
    List<Candidate> components = CandidateBlocks.components(config);
    Supplier<SystemFit> fitting =
        () ->
            SystemFit.run(
                components, config.block("totals").entries(Setting::texts), shared, trees);
    SystemFit fit = Phase.FITTING.timed(() -> config.root().get("components").within(fitting));
    ModelSystem system = fit.system();
    String verdict =
        "Fitted "
            + String.join(", ", system.responses())
            + " together to "
            + Words.count(fit.trees().size(), "tree")
            + ".";
    Map<String, Map<String, Double>> statistics = new LinkedHashMap<>();
    fit.separate().forEach((response, alone) -> statistics.put(response, alone.statistics()));
    findings
        .account(
            fit.trees(),
            Stream.concat(system.predictors().stream(), system.responses().stream()).toList())
        .say(verdict)
        .verdict(
            "Fit" + Publication.taxa(fit.trees(), system.components().get(0), " for "), verdict)
        .notices(fit.notices());
    Findings tables =
        FittedModel.coefficients(system.components(), fit.trees())
            .show(
                "residual-correlation.csv",
                "Correlation of residuals",
                FitCsv.matrix("component", system.residualCorrelation()))
            .show(
                "statistics.csv",
                "Statistics of each equation on its own",
                FitCsv.statistics(statistics));
    List<Additivity> additivity = fit.additivity();
    if (!additivity.isEmpty()) {
      tables.show(
          "additivity.csv",
          "Additivity: T1 is the total's own equation, T2 the sum of all parts, T3 that of"
              + " subtotals",
          FitCsv.additivity(additivity));
    }
    return findings.add(
        FittedModel.of(system, fit.separate().values(), fit.trees(), tables, config, execution));
  }
}
