package io.treemass.cli;

import io.treemass.jobs.Job;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code treemass plan}. */
@Command(
    name = "plan",
    sortOptions = false,
    description = "Say how much more felled trees would narrow an inventory's interval, and which.")
final class PlanCommand implements Callable<Integer> {

  @Mixin PredictionOptions inputs = new PredictionOptions();
  @Mixin RunOptions options = new RunOptions();

  @Override
  public Integer call() {
    return options.run(Job::plan, inputs.config());
  }
}
