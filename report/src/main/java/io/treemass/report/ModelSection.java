package io.treemass.report;

import io.treemass.model.BiomassModel;
import io.treemass.model.Covariance;
import io.treemass.model.ModelSpec;
import io.treemass.priors.Basis;
import io.treemass.priors.WorldCurves;
import io.treemass.priors.WorldModel;
import io.treemass.priors.Zone;
import io.treemass.tables.Variable;
import io.treemass.tables.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Describes a model in a report. */
public final class ModelSection {
  private ModelSection() {}

  /** Returns each parameter's value, standard error and correlations with the others. */
  public static Table parameters(BiomassModel model) {
    Covariance covariance = model.covariance();
    Table table =
        Table.of(
            Stream.concat(
                    Stream.of("parameter", "value", "se"),
                    covariance.names().stream().map(name -> "r with " + name))
                .toList());
    model
        .means()
        .forEach(
            (name, mean) -> {
              boolean uncertain = covariance.sd(name) > 0;
              List<Object> cells =
                  new ArrayList<>(List.of(name, mean, uncertain ? covariance.sd(name) : ""));
              covariance
                  .names()
                  .forEach(
                      other ->
                          cells.add(
                              uncertain
                                  ? covariance.get(name, other)
                                      / (covariance.sd(name) * covariance.sd(other))
                                  : ""));
              table.row(cells);
            });
    return table;
  }

  /** Adds the model's formulas, residuals, range and origin. */
  public static void add(Report report, BiomassModel model) {
    report.heading("The model of " + model.spec().response()).table(describe(model));
  }

  /** Returns the model's formulas, residuals, range and origin. */
  public static Table describe(BiomassModel model) {
    if (model.hierarchy().isPresent()) {
      return describeWorld(model, WorldModel.of(model).orElseThrow());
    }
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
    if (spec.scale().isLog()) {
      table.row(
          "mean",
          model
              .correction()
              .map(
                  factor ->
                      factor == 1
                          ? "the equation's value, which holds its own correction"
                          : "the equation's value times " + Words.number(factor))
              .orElse("the equation's value times exp(sd² / 2), with the sd in natural logs"));
    }
    model
        .randomEffects()
        .ifPresent(
            effects ->
                table.row(
                    "varying by " + effects.group(),
                    effects.covariance().names().stream()
                        .map(
                            name ->
                                name + " with sd " + Words.number(effects.covariance().sd(name)))
                        .collect(Collectors.joining(", "))));
    spec.units().forEach((name, unit) -> table.row("unit in the equation", name + " in " + unit));
    model
        .ranges()
        .forEach((name, range) -> table.row("range", Variable.label(name) + ": " + range));
    if (!model.taxa().isEmpty()) {
      table.row("made for", String.join(", ", model.taxa()));
    }
    if (model.isPooled()) {
      table.row("pooled", "fitted across many sites, so the residual holds their differences");
    }
    table.row(
        "made by",
        model.provenance().method() + ", from " + Words.count(model.provenance().trees(), "tree"));
    return table;
  }

  private static Table describeWorld(BiomassModel model, WorldModel world) {
    Table table =
        Table.of("part", "as used")
            .row(
                "equation",
                "log("
                    + model.spec().response()
                    + ") = z * (group + family + genus + species + site + site's species) + bend +"
                    + " wood density + stand + residual")
            .row(
                "where",
                "z = (1, log(d/20), log(h/20) - 0.6 * log(d/20)), without its last term for a tree"
                    + " that has no height");
    for (Zone zone : world.zone().map(List::of).orElse(List.of(Zone.values()))) {
      for (Basis basis : Stream.of(Basis.HEIGHT, Basis.DIAMETER).filter(world::has).toList()) {
        WorldCurves curves = world.curves(basis, zone);
        table.row(
            zone + ", from " + basis,
            curves.studies()
                + " studies, whose sites differ by "
                + Words.number(100 * curves.siteRoot().getEntry(0, 0), 2)
                + " %, stands by "
                + Words.number(100 * curves.standSd(), 2)
                + " % and trees by "
                + Words.number(100 * curves.sigma().quantile(0.5), 2)
                + " %");
      }
    }
    model
        .ranges()
        .forEach((name, range) -> table.row("range", Variable.label(name) + ": " + range));
    return table.row(
        "made by",
        model.provenance().method() + ", from " + Words.count(model.provenance().trees(), "tree"));
  }
}
