package io.treemass.cli;

import io.treemass.jobs.Config;
import io.treemass.jobs.Job;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code treemass predict}. */
@Command(
    name = "predict",
    sortOptions = false,
    description = "Predict trees, plots and totals with intervals.")
final class PredictCommand implements Callable<Integer> {
  @Mixin PredictionOptions inputs = new PredictionOptions();

  @Option(
      names = "--no-tree-table",
      description = "Write only plots and totals, which is much faster.")
  boolean noTreeTable;

  @Mixin RunOptions options = new RunOptions();

  @Override
  public Integer call() {
    Config config = inputs.config();
    return options.run(
        Job::predict, noTreeTable ? config.with("predict.tree_table", false) : config);
  }
}
