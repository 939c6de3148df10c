package io.treemass.cli;

import io.treemass.jobs.Starters;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code treemass init}. */
@Command(name = "init", description = "Write a starter config and its simulated data.")
final class InitCommand implements Callable<Integer> {

  @Parameters(
      paramLabel = "NAME",
      arity = "0..1",
      description = "The starter. Without it, they are listed.")
  @Nullable String name;

  @Option(names = "--out", paramLabel = "DIR", description = "Where to write (default: here).")
  Path folder = Path.of("");

  @CommandLine.Spec CommandLine.Model.@Nullable CommandSpec command;

  @Override
  public Integer call() {
    PrintWriter out = Objects.requireNonNull(command).commandLine().getOut();
    if (name == null) {
      Starters.names().forEach(out::println);
    } else {
      out.println("Wrote " + String.join(", ", Starters.write(name, folder)) + ".");
    }
    return Main.DONE;
  }
}
