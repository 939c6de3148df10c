package io.treemass.jobs;

import io.treemass.model.ModelSystem;
import io.treemass.priors.Library;
import io.treemass.priors.Priors;
import io.treemass.priors.WoodDensities;
import io.treemass.report.ModelSection;
import io.treemass.report.Table;
import io.treemass.tables.Notice;
import io.treemass.tables.Spelling;
import io.treemass.tables.TreeTable;
import java.nio.file.Path;
import java.util.Optional;
import java.util.StringJoiner;

/** Describes the library's entries and wood densities in plain text. */
public final class LibraryText {
  private LibraryText() {}

  /** Lists every entry. */
  public static String list() {
    Table table = Table.of("name", "kind", "description");
    Library.entries().forEach(entry -> table.row(entry.name(), entry.kind(), entry.description()));
    return table.toString();
  }

  /**
   * Describes an entry or, if the name is like none, the wood density of a species.
   *
   * @param densities a table of wood densities to look in first
   */
  public static String show(String name, Optional<Path> densities) {
    if (!Library.has(name)
        && Spelling.nearest(name, Library.entries().stream().map(Library.Entry::name).toList())
            .isEmpty()) {
      WoodDensities known =
          densities
              .map(file -> WoodDensities.shipped().with(TreeTable.read(file)))
              .orElseGet(WoodDensities::shipped);
      return "Wood density: "
          + known.lookUp(name)
          + known.suggestion(name).map(near -> "\nDid you mean '" + near + "'?").orElse("");
    }
    Library.Entry entry = Library.entry(name);
    StringJoiner text = new StringJoiner("\n\n");
    text.add(
        Table.of(entry.name(), entry.description())
            .row("source", entry.source())
            .row("units", entry.units())
            .row("range", entry.range())
            .toString());
    if (entry.kind().equals("model")) {
      ModelSystem system = Library.model(name);
      system
          .components()
          .forEach(
              model ->
                  text.add(ModelSection.describe(model) + "\n\n" + ModelSection.parameters(model)));
      Notice.warnings(system.notices()).forEach(text::add);
    } else {
      text.add(table(Library.priors(name)).toString());
    }
    return text.toString();
  }

  static Table table(Priors priors) {
    Table table = Table.of("parameter", "2.5 %", "median", "97.5 %", "prior");
    priors
        .free()
        .forEach(
            name ->
                table.row(
                    name,
                    priors.marginal(name).quantile(0.025),
                    priors.marginal(name).quantile(0.5),
                    priors.marginal(name).quantile(0.975),
                    priors.describe(name)));
    return table;
  }
}
