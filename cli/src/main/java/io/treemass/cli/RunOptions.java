package io.treemass.cli;

import io.treemass.jobs.Config;
import io.treemass.jobs.Job;
import io.treemass.jobs.Result;
import io.treemass.model.Execution;
import io.treemass.model.Progress;
import io.treemass.model.json.JsonText;
import io.treemass.report.Report;
import io.treemass.tables.Notice;
import java.nio.file.Path;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** The flags that every calculating command takes, and the running of its job. */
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

  @Option(
      names = "--figure-width",
      paramLabel = "MM",
      description = "The width of the figures' files.")
  @Nullable Double figureWidth;

  @Option(
      names = "--figure-height",
      paramLabel = "MM",
      description = "Their height (default: what the panels need).")
  @Nullable Double figureHeight;

  @Option(
      names = "--dpi",
      paramLabel = "N",
      description = "The resolution of their PNG files (default: 144).")
  @Nullable Integer dpi;

  @CommandLine.Spec(CommandLine.Spec.Target.MIXEE)
  CommandLine.Model.@Nullable CommandSpec command;

  /** Runs a job, prints its summary and warnings, and returns the exit status. */
  int run(Function<Config, Job> kind, Config config) {
    CommandLine console = Objects.requireNonNull(command).commandLine();
    Job whole =
        kind.apply(
            (seed == null ? config : config.with("seed", seed))
                .with(
                    "figures",
                    JsonText.object()
                        .put("width", figureWidth)
                        .put("height", figureHeight)
                        .put("dpi", dpi)));
    Job job = noReport ? whole.withoutReport() : whole;
    Path folder = out != null ? out : Path.of("results", job.name());
    ConsoleProgress progress =
        new ConsoleProgress(
            console.getErr(),
            "true".equals(System.getProperty("treemass.terminal")),
            () -> System.nanoTime() / 1e9);
    Result result;
    try {
      result =
          job.run(
              new Execution(Execution.DEFAULT_SEED, threads, quiet ? Progress.NONE : progress),
              folder);
    } finally {
      progress.clear();
    }
    result.summary().forEach(text -> console.getOut().println(text + "\n"));
    console
        .getOut()
        .println(
            "Results are in " + folder + (result.hasReport() ? "; open report.html first." : ""));
    console.getOut().flush();
    Notice.grouped(result.notices())
        .forEach(
            (heading, warnings) -> {
              console.getErr().println("\n" + heading);
              warnings.forEach(warning -> console.getErr().println("Warning: " + warning));
            });
    return result.trust() == Report.Trust.BAD ? Main.UNTRUSTED : Main.DONE;
  }
}
