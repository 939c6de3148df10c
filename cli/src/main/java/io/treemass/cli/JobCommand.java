package io.treemass.cli;

import io.treemass.jobs.Command;
import io.treemass.jobs.Invocation;
import io.treemass.jobs.Job;
import io.treemass.jobs.Result;
import io.treemass.model.Execution;
import io.treemass.model.Progress;
import io.treemass.model.json.Setting;
import io.treemass.report.Report;
import io.treemass.tables.BadInputException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

/** A command that runs a job, such as {@code treemass predict}. */
final class JobCommand implements Callable<Integer> {
  private final Command command;
  private final CommandSpec spec = CommandSpec.wrapWithoutInspection(this);

  private JobCommand(Command command) {
    this.command = command;
  }

  static CommandSpec of(Command command) {
    CommandSpec spec = new JobCommand(command).spec;
    spec.usageMessage().description(command.description());
    return Flags.add(
        spec,
        command.options(),
        option -> !option.isRare(),
        "A config file. Without it, give " + command.leastFlags() + ".");
  }

  @Override
  public Integer call() {
    CommandLine line = spec.commandLine();
    Console console =
        new Console(
            Flags.read(command, line.getParseResult(), line.getErr()),
            line.getOut(),
            line.getErr());
    try {
      Job whole = console.call().job();
      Job job = console.isOn("no-report") ? whole.withoutReport() : whole;
      Path folder =
          Path.of(
              console.call().values("out").stream()
                  .findFirst()
                  .orElse(Path.of("results", job.name()).toString()));
      Result result;
      try (ConsoleProgress progress =
          new ConsoleProgress(
              line.getErr(),
              "true".equals(System.getProperty("treemass.terminal")),
              () -> System.nanoTime() / 1e9)) {
        result =
            job.run(
                new Execution(
                    Execution.DEFAULT_SEED,
                    threads(console.call()),
                    console.isOn("quiet") ? Progress.NONE : progress.start()),
                folder);
      }
      console.show(result, folder);
      return result.trust() == Report.Trust.BAD ? Main.UNTRUSTED : Main.DONE;
    } catch (BadInputException e) {
      return console.refuse(e.problem());
    }
  }

  private static int threads(Invocation call) {
    List<String> given = call.values("threads");
    try {
      return given.isEmpty()
          ? Runtime.getRuntime().availableProcessors()
          : Setting.of(call.command().option("threads").read(given), "").count(0);
    } catch (BadInputException e) {
      throw new BadInputException("--threads: " + e.problem().cause(), e);
    }
  }
}
