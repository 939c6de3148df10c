package io.treemass.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.treemass.model.json.JsonText;
import io.treemass.prediction.Predictor;
import io.treemass.recovery.BoxTest;
import io.treemass.recovery.PublishedEquation;
import io.treemass.recovery.Recovery;
import io.treemass.recovery.RecoverySettings;
import io.treemass.report.ModelSection;
import io.treemass.report.RecoverySections;
import io.treemass.tables.BadInputException;
import io.treemass.tables.TreeTable;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code treemass recover}. */
@Command(
    name = "recover",
    sortOptions = false,
    description = "Recover the errors of a published equation from R² and sample size.")
final class RecoverCommand implements Callable<Integer> {
  @Parameters(
      paramLabel = "CONFIG",
      arity = "0..1",
      description = "The config file. Without it, give --equation, --r2 and --n, or --equations.")
  @Nullable Path configFile;

  @Mixin EquationOptions equation = new EquationOptions();

  @Option(
      names = "--equations",
      paramLabel = "TABLE",
      description = "A catalogue with one equation in each row.")
  @Nullable Path catalogue;

  @Option(
      names = "--method",
      paramLabel = "NAME",
      description = "basic, refit, robust, heteroscedastic or pseudo-data.")
  @Nullable String method;

  @Option(
      names = "--replicates",
      paramLabel = "N",
      description = "A number (default: 800), or adaptive.")
  @Nullable String replicates;

  @Option(
      names = "--r2-uncertainty",
      description = "Allow for the rounding and sampling error of R² itself.")
  @Nullable Boolean uncertainR2;

  @Mixin TableOptions table = new TableOptions();
  @Mixin RunOptions options = new RunOptions();

  @Override
  public Integer call() {
    if (configFile == null
        && catalogue == null
        && (equation.equation == null || equation.n == null)) {
      throw new BadInputException(
          "recover needs a config, or --equation with --r2 and --n, or --equations TABLE.");
    }
    Config config = Config.of(configFile);
    equation.override(config);
    config.override(table.json(), "trees");
    ObjectNode flags =
        JsonText.object()
            .put("method", method)
            .put("replicates", replicates)
            .put("r2_uncertainty", uncertainR2);
    config.override(
        replicates != null && replicates.matches("\\d{1,9}")
            ? flags.put("replicates", Integer.parseInt(replicates))
            : flags,
        "recovery");
    try (Run run =
        catalogue == null
            ? new Run(options, config, "trees", "model", "published", "recovery", "predict")
            : new Run(options, config, "trees", "recovery")) {
      RecoverySettings settings =
          config
              .root()
              .find("recovery")
              .map(RecoverySettings::read)
              .orElse(RecoverySettings.defaults());
      Optional<TreeTable> inventory =
          config
              .root()
              .find("trees")
              .map(block -> run.timed("reading", () -> TreesBlock.read(block, run)));
      if (catalogue == null) {
        recover(run, inventory, settings);
      } else {
        CatalogueStep.run(run, TreeTable.read(run.input(catalogue)), inventory, settings);
      }
      return run.finish();
    }
  }

  private static void recover(Run run, Optional<TreeTable> inventory, RecoverySettings settings) {
    PublishedEquation published = EquationBlock.read(run);
    Recovery recovery =
        run.timed(
            "recovery",
            () ->
                inventory
                    .map(trees -> Recovery.run(published, trees, settings, run.execution()))
                    .orElseGet(() -> Recovery.run(published, settings, run.execution())));
    PredictStep prediction = PredictStep.after(run);
    Predictor predictor = prediction.predictor(recovery.model());
    RecoverySections sections = RecoverySections.of(recovery, predictor);
    if (recovery.hasRealInventory()) {
      run.account(recovery.inventory(), published.columns());
    }
    run.answer(ModelSection.parameters(recovery.model()));
    run.answer(sections.methods());
    run.answer(sections.method() + "\n" + sections.headline());
    run.warn(recovery.warnings());
    run.writeModel("model.json", recovery.model());
    writeMethods(recovery, run);
    prediction.predict(predictor);
    run.report(
        "Recovery",
        sections.headline(),
        report -> {
          sections.addAnswer(report);
          prediction.addTo(report);
        },
        sections::addEvidence);
  }

  private static void writeMethods(Recovery recovery, Run run) {
    List<String> header =
        List.of(
            "method",
            "sigma",
            "parameter_error_percent",
            "model_error_percent",
            "mean",
            "chosen",
            "reason",
            "replicates",
            "failed",
            "monte_carlo_error_percent",
            "condition_number",
            "box_m_p");
    run.writeCsv(
        "methods.csv",
        header,
        csv ->
            recovery
                .results()
                .forEach(
                    each -> {
                      boolean chosen = each.equals(recovery.chosen());
                      csv.row(
                          each.method(),
                          each.sigma(),
                          each.error().parameterPercent(),
                          each.error().percent(),
                          each.error().mean(),
                          chosen,
                          chosen ? recovery.reason() : "",
                          each.replicates(),
                          each.failed(),
                          100 * each.monteCarloError(),
                          each.model().covariance().conditionNumber(),
                          each.boxTest().map(BoxTest::p).orElse(Double.NaN));
                    }));
  }
}
