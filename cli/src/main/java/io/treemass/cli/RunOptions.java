package io.treemass.cli;

import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** The flags that every calculating command takes. */
final class RunOptions {
  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Folder for the results (default: results/<config name>).")
  @Nullable Path out;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Seed of all random numbers (default: 1).")
  @Nullable Long seed;

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "Threads to use (default: all processors). Results do not depend on it.")
  int threads = Runtime.getRuntime().availableProcessors();

  @Option(
      names = "--quiet",
      description = "Show no progress. Results and warnings are still shown.")
  boolean quiet;

  @Option(names = "--no-report", description = "Write no figures and no HTML report.")
  boolean noReport;

  @CommandLine.Spec(CommandLine.Spec.Target.MIXEE)
  CommandLine.Model.@Nullable CommandSpec command;

  CommandLine commandLine() {
    return Objects.requireNonNull(command).commandLine();
  }
}
