package io.treemass.report;

import io.treemass.prediction.Precision;
import io.treemass.prediction.Standard;
import io.treemass.prediction.TotalEstimate;
import io.treemass.report.internal.draw.Numbers;
import io.treemass.tables.Words;
import java.util.List;

/**
 * What carbon standards deduct from an estimate for its uncertainty.
 *
 * @param figures the main figure first
 * @param ofChange whether they are changes, and not stocks
 */
public record StatementSection(
    List<Standard> standards, List<Precision> figures, boolean ofChange) {
  /** What every statement says of itself. */
  public static final String LIMIT =
      "This applies each document's arithmetic for uncertainty, and nothing else of it. It does not"
          + " say that a project complies: baselines, leakage, buffers and the approval of the"
          + " equations are not considered. Check that the version is the one that you work to.";

  private void forEachRow(Row receiver) {
    for (Standard standard : standards) {
      for (Precision figure : figures) {
        for (boolean all : List.of(false, true)) {
          receiver.accept(standard, figure.estimate(), all, figure.under(standard, all));
        }
      }
    }
  }

  private interface Row {
    void accept(
        Standard standard,
        TotalEstimate estimate,
        boolean allErrors,
        Precision.Deduction deduction);
  }

  /**
   * Returns the rows of {@code statement.csv}.
   *
   * @deprecated Use {@code Result.table("statement.csv")} of the job, which has the file's current
   *     columns.
   */
  @Deprecated(since = "0.2.0")
  public Table table() {
    Table table =
        Table.of(
            "standard",
            "quantity",
            "unit",
            "errors",
            "mean",
            "half_width_percent",
            "deduction_percent",
            "creditable",
            "of",
            "document");
    forEachRow(
        (standard, estimate, all, line) ->
            table.row(
                standard,
                estimate.quantity(),
                estimate.unit(),
                all ? "all" : "required",
                estimate.mean(),
                line.halfWidth(),
                line.deduction(),
                line.creditable(),
                ofChange ? "change" : "stock",
                standard.document()));
    return table;
  }

  /** States one standard's deduction from the main figure. */
  public String answer(Standard standard) {
    TotalEstimate estimate = figures.get(0).estimate();
    String unit = " " + Wording.unit(estimate.measure());
    Precision.Deduction required = figures.get(0).under(standard, false);
    Precision.Deduction all = figures.get(0).under(standard, true);
    return "By the rule of "
        + standard.document()
        + ", "
        + (Double.isNaN(required.deduction())
            ? "there is no gain to credit."
            : Words.number(required.deduction(), 3)
                + " % is deducted from the "
                + (ofChange ? "change" : "stock")
                + ", which leaves "
                + Numbers.of(required.creditable())
                + unit
                + (standard.countsSamplingAlone()
                    ? ". It counts only the sampling error. With all errors it would leave "
                        + Numbers.of(all.creditable())
                        + "."
                    : "."));
  }

  /** Adds the table, and the rules. */
  public void add(Report report) {
    Table table =
        Table.of(
            "standard",
            "errors counted",
            "creditable",
            "deduction (%)",
            "90 % half-width (%)",
            "estimate",
            "unit");
    forEachRow(
        (standard, estimate, all, line) ->
            table.row(
                standard,
                all
                    ? "all"
                    : standard.countsSamplingAlone() ? "as required: sampling" : "as required: all",
                line.creditable(),
                line.deduction(),
                line.halfWidth(),
                estimate.mean(),
                Wording.unit(estimate.measure())));
    report
        .heading("Deduction for uncertainty, from the " + (ofChange ? "change" : "stock"))
        .table(table)
        .bullets(
            standards.stream()
                .map(standard -> standard + ": " + standard.document() + ". " + standard.rule())
                .toList())
        .paragraph(
            "U is the 90 % half-width in percent. That of the sampling error is Student's t, on"
                + " plots less strata degrees of freedom, times its standard error. A change"
                + " between two different samples has Welch's degrees of freedom. "
                + LIMIT);
    for (Standard standard : standards) {
      if (standard.isForEachStratum() && !figures.get(0).strata().isEmpty()) {
        Table strata =
            Table.of(
                "stratum",
                "estimate (" + Wording.unit(figures.get(0).estimate().measure()) + ")",
                "90 % half-width (%)",
                "deduction (%)");
        figures.get(0).strata().stream()
            .map(Precision.Part::precision)
            .forEach(
                each ->
                    strata.row(
                        each.estimate().stratum(),
                        each.estimate().mean(),
                        each.under(standard, false).halfWidth(),
                        each.under(standard, false).deduction()));
        report
            .paragraph(
                "The deduction of " + standard + " comes from each stratum's own sampling error.")
            .table(strata);
      }
    }
  }
}
