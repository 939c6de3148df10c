package io.treemass.cli;

import io.treemass.priors.Library;
import io.treemass.priors.WoodDensities;
import io.treemass.report.ModelSection;
import io.treemass.report.Table;
import io.treemass.tables.Spelling;
import io.treemass.tables.TreeTable;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code treemass priors}. */
@Command(
    name = "priors",
    description = "List and show the library, or fit priors of your own.",
    subcommands = PriorsFitCommand.class)
final class PriorsCommand {
  @CommandLine.Spec CommandLine.Model.@Nullable CommandSpec command;

  @Command(name = "list", description = "List the library's priors, carbon fractions and models.")
  void list() {
    Table table = Table.of("name", "kind", "description");
    Library.entries().forEach(entry -> table.row(entry.name(), entry.kind(), entry.description()));
    out()
        .println(
            table + "\n\nShow one, or a species' wood density, with: treemass priors show NAME");
  }

  @Command(
      name = "show",
      description = "Show an entry of the library, or the wood density of a species.")
  void show(
      @Parameters(paramLabel = "NAME") String name,
      @Option(
              names = "--densities",
              paramLabel = "FILE",
              description = "A table of wood densities to look in first.")
          @Nullable Path densities) {
    if (!Library.has(name)
        && Spelling.nearest(name, Library.entries().stream().map(Library.Entry::name).toList())
            .isEmpty()) {
      WoodDensities known =
          densities == null
              ? WoodDensities.shipped()
              : WoodDensities.shipped().with(TreeTable.read(densities));
      out()
          .println(
              "Wood density: "
                  + known.lookUp(name)
                  + known
                      .suggestion(name)
                      .map(near -> "\nDid you mean '" + near + "'?")
                      .orElse(""));
      return;
    }
    Library.Entry entry = Library.entry(name);
    out()
        .println(
            Table.of(entry.name(), entry.description())
                    .row("source", entry.source())
                    .row("units", entry.units())
                    .row("range", entry.range())
                + "\n");
    if (entry.kind().equals("model")) {
      Library.model(name)
          .components()
          .forEach(
              model ->
                  out()
                      .println(
                          ModelSection.describe(model)
                              + "\n\n"
                              + ModelSection.parameters(model)
                              + "\n"));
    } else {
      out().println(PriorsFitCommand.table(Library.priors(name)));
    }
  }

  private PrintWriter out() {
    return Objects.requireNonNull(command).commandLine().getOut();
  }
}
