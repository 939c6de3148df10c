package io.treemass.cli;

import io.treemass.jobs.Job;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code treemass predict}. */
@Command(
    name = "predict",
    sortOptions = false,
    description = "Predict trees, plots and totals with intervals.")
final class PredictCommand implements Callable<Integer> {
  @Mixin PredictionOptions inputs = new PredictionOptions();

  @Mixin RunOptions options = new RunOptions();

  @Override
  public Integer call() {
    return options.run(Job::predict, inputs.config());
  }
}
