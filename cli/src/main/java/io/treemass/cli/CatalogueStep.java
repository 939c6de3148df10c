package io.treemass.cli;

import io.treemass.model.ModelSpec;
import io.treemass.recovery.Catalogue;
import io.treemass.recovery.MethodResult;
import io.treemass.recovery.RecoverySettings;
import io.treemass.report.CatalogueSection;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Words;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;

/** {@code treemass recover --equations}: one model for each row, and {@code catalogue.csv}. */
final class CatalogueStep {
  private static final List<String> HEADER =
      List.of(
          "row",
          "id",
          "taxon",
          "status",
          "model",
          "response",
          "equation",
          "scale",
          "scale_reason",
          "method",
          "sigma",
          "mean",
          "parameter_error_percent",
          "model_error_percent",
          "condition_number",
          "reason",
          "notes");

  private CatalogueStep() {}

  static void run(
      Run run, TreeTable equations, Optional<TreeTable> inventory, RecoverySettings settings) {
    run.folder().reserve("catalogue.csv");
    List<Catalogue.Entry> entries =
        run.timed(
            "recovery", () -> Catalogue.recover(equations, inventory, settings, run.execution()));
    Set<String> taken = new HashSet<>();
    run.writeCsv(
        "catalogue.csv", HEADER, csv -> entries.forEach(entry -> csv.row(row(entry, run, taken))));
    List<Catalogue.Entry> failed =
        entries.stream().filter(entry -> entry.result().isEmpty()).toList();
    String verdict =
        "Recovered "
            + (entries.size() - failed.size())
            + " of "
            + Words.count(entries.size(), "equation")
            + ". catalogue.csv has each row's errors and warnings, or the reason why it failed, and"
            + " how the scale of its R² was decided.";
    run.account(equations, List.of());
    run.answer(verdict);
    run.warn(
        failed.isEmpty()
            ? List.of()
            : List.of(
                Words.count(failed.size(), "equation")
                    + " could not be recovered ("
                    + Words.rows(failed.stream().map(Catalogue.Entry::row).toList())
                    + ")."));
    run.report("Catalogue", verdict, report -> CatalogueSection.add(report, entries), report -> {});
  }

  private static List<Object> row(Catalogue.Entry entry, Run run, Set<String> taken) {
    String remarks = String.join(" | ", entry.remarks());
    if (entry.result().isEmpty()) {
      double none = Double.NaN;
      return List.of(
          entry.row(),
          entry.id(),
          entry.taxon(),
          "failed",
          "",
          "",
          "",
          "",
          "",
          "",
          none,
          none,
          none,
          none,
          none,
          remarks,
          "");
    }
    MethodResult result = entry.result().get();
    ModelSpec spec = result.model().spec();
    // An id that is not a safe and unique file name gives way to the row's number.
    boolean usable =
        entry.id().matches("(?!row-)[A-Za-z0-9][\\w-]{0,60}")
            && taken.add(entry.id().toLowerCase(Locale.ROOT));
    String file = "models/" + (usable ? entry.id() : "row-" + entry.row()) + ".json";
    run.writeModel(file, result.model());
    return List.of(
        entry.row(),
        entry.id(),
        entry.taxon(),
        "recovered",
        file,
        spec.response(),
        spec.equation(),
        spec.scale(),
        entry.scaleReason(),
        result.method(),
        result.sigma(),
        result.error().mean(),
        result.error().parameterPercent(),
        result.error().percent(),
        result.model().covariance().conditionNumber(),
        "",
        remarks);
  }
}
