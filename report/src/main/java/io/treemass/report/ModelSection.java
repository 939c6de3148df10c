package io.treemass.report;

import io.treemass.model.BiomassModel;
import io.treemass.model.ModelSpec;
import io.treemass.tables.Variable;
import io.treemass.tables.Words;

/** Describes a model in a report. */
public final class ModelSection {
  private ModelSection() {}

  /** Adds the model's formulas, residuals, range and origin. */
  public static void add(Report report, BiomassModel model) {
    ModelSpec spec = model.spec();
    Table table =
        Table.of("part", "as used").row("equation", spec.response() + " = " + spec.equation());
    spec.definitions().forEach((name, formula) -> table.row("where", name + " = " + formula));
    String shifted =
        spec.shift() == 0 ? spec.response() : spec.response() + " - " + Words.number(spec.shift());
    table.row(
        "residuals",
        (spec.hasStudentResiduals() ? "Student-t" : "normal")
            + " on "
            + (spec.scale().isLog() ? spec.scale() + "(" + shifted + ")" : "the original scale")
            + ", with sd = "
            + spec.sd()
            + spec.correlatedWithin()
                .map(column -> ", correlated within each " + column)
                .orElse(""));
    spec.units().forEach((name, unit) -> table.row("unit in the equation", name + " in " + unit));
    model
        .ranges()
        .forEach((name, range) -> table.row("range", Variable.label(name) + ": " + range));
    table.row(
        "made by",
        model.provenance().method() + ", from " + Words.count(model.provenance().trees(), "tree"));
    report.heading("The model of " + spec.response()).table(table);
  }
}
