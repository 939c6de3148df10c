package io.treemass.report;

import io.treemass.recovery.Catalogue;
import io.treemass.recovery.MethodResult;
import io.treemass.report.internal.draw.Figure;
import io.treemass.report.internal.draw.Palette;
import io.treemass.report.internal.draw.Panel;
import java.util.List;

/** The part of a report that describes a recovered catalogue. */
public final class CatalogueSection {
  private CatalogueSection() {}

  /** Adds a figure of all errors, and tables of the rows that were and were not recovered. */
  public static void add(Report report, List<Catalogue.Entry> entries) {
    List<MethodResult> results =
        entries.stream().flatMap(entry -> entry.result().stream()).toList();
    if (!results.isEmpty()) {
      report.figure(
          new Figure(
              "catalogue",
              "Model error against sample size",
              "Each point is one equation's error for the mean of its trees.",
              1,
              () -> {
                Panel panel =
                    new Panel("trees behind the equation", "model error of the mean (%)")
                        .logarithmicInTwoUnits();
                for (boolean log : List.of(false, true)) {
                  List<MethodResult> group =
                      results.stream()
                          .filter(each -> each.model().spec().scale().isLog() == log)
                          .toList();
                  panel.points(
                      log ? "R² on a log scale" : "R² on the original scale",
                      group.stream()
                          .mapToDouble(each -> each.model().provenance().trees())
                          .toArray(),
                      group.stream().mapToDouble(each -> each.error().percent()).toArray(),
                      log ? Palette.BLUE : Palette.ORANGE);
                }
                return List.of(panel);
              }));
    }
    Table recovered = Table.of("equation no.", "id", "taxon", "scale", "n", "model error (%)");
    Table failed = Table.of("equation no.", "id", "reason");
    for (Catalogue.Entry entry : entries) {
      entry
          .result()
          .ifPresentOrElse(
              each ->
                  recovered.row(
                      entry.row(),
                      entry.id(),
                      entry.taxon(),
                      each.model().spec().scale(),
                      each.model().provenance().trees(),
                      each.error().percent()),
              () -> failed.row(entry.row(), entry.id(), entry.remarks().get(0)));
    }
    report.heading("Recovered").table(recovered);
    if (results.size() < entries.size()) {
      report.heading("Not recovered").table(failed);
    }
  }
}
