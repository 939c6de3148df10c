package io.treemass.report;

import io.treemass.model.BiomassModel;
import io.treemass.model.MeanError;
import io.treemass.model.ModelSpec;
import io.treemass.model.Range;
import io.treemass.model.formula.Formula;
import io.treemass.prediction.Predictor;
import io.treemass.recovery.BoxTest;
import io.treemass.recovery.Method;
import io.treemass.recovery.MethodResult;
import io.treemass.recovery.Published;
import io.treemass.recovery.PublishedEquation;
import io.treemass.recovery.Recovery;
import io.treemass.report.internal.draw.Figure;
import io.treemass.report.internal.draw.Numbers;
import io.treemass.tables.Variable;
import io.treemass.tables.Words;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The parts of a report that describe a recovery. */
public final class RecoverySections {

  private final Recovery recovery;
  private final Predictor predictor;
  private final BiomassModel model;
  private final RecoveryPanels panels;

  private RecoverySections(Recovery recovery, Predictor predictor) {
    this.recovery = recovery;
    this.predictor = predictor;
    this.model = recovery.model();
    panels = new RecoveryPanels(recovery, predictor);
  }

  /** Prepares the sections, with a predictor of the recovered model. */
  public static RecoverySections of(Recovery recovery, Predictor predictor) {
    return new RecoverySections(recovery, predictor);
  }

  /** States the mean and its model error. */
  public String headline() {
    MeanError error = recovery.chosen().error();
    Range interval = error.interval(predictor.settings().level());
    String unit = Variable.unitOf(model.spec().response()).map(known -> " " + known).orElse("");
    String trees =
        recovery.hasRealInventory()
            ? "the inventory's " + Words.count(recovery.inventory().size(), "tree")
            : "trees spread evenly over the published range";
    return "Mean "
        + model.spec().response()
        + " of "
        + trees
        + ": "
        + Words.number(error.mean())
        + unit
        + " "
        + Numbers.plusMinus(error.mean(), interval.min(), interval.max())
        + " ("
        + FitFigures.interval(predictor)
        + " "
        + interval
        + unit
        + "), from a model error of "
        + Words.number(error.percent(), 3)
        + " % as one standard error.";
  }

  /** States the model error that the equation's authors could have given. */
  public String ownError() {
    return "The equation's own model error is "
        + Words.number(recovery.chosen().error().percent(), 3)
        + " % of the mean, as one standard error. That holds only where its trees grew.";
  }

  /** Says which method was used and why, and how precisely it was computed. */
  public String method() {
    MethodResult chosen = recovery.chosen();
    return "Method: "
        + chosen.method()
        + ", because "
        + recovery.reason()
        + ". "
        + Words.count(chosen.replicates(), "replicate")
        + ", of which "
        + chosen.failed()
        + " failed; Monte Carlo error of the variances "
        + Words.number(100 * chosen.monteCarloError(), 2)
        + " %; condition number "
        + Words.number(model.covariance().conditionNumber(), 3)
        + ".";
  }

  /** Returns all methods side by side. */
  public Table methods() {
    Table table =
        Table.of(
            "method",
            "sigma",
            "parameter error (%)",
            "model error (%)",
            "Monte Carlo error (%)",
            "failed",
            recovery.chosen().boxTest().isPresent() ? "p of Box's M" : "",
            "");
    for (MethodResult each : recovery.results()) {
      table.row(
          each.method(),
          each.sigma(),
          each.error().parameterPercent(),
          each.error().percent(),
          Math.rint(1000 * each.monteCarloError()) / 10,
          each.failed(),
          each.boxTest().<Object>map(BoxTest::p).orElse(""),
          each.equals(recovery.chosen()) ? "chosen" : "");
    }
    return table;
  }

  /** Adds the coefficients with their errors, and the model's band. */
  public void addAnswer(Report report) {
    report.heading("What was published").table(published());
    Map<String, String> meanings = ParameterMeanings.of(model, recovery.inventory());
    Table table = Table.of("parameter", "value", "se", "what it is");
    model
        .means()
        .forEach(
            (name, value) ->
                table.row(
                    name,
                    value,
                    model.covariance().sd(name) > 0 ? model.covariance().sd(name) : "",
                    meanings.getOrDefault(name, "")));
    report.heading("Recovered errors").paragraph(method()).table(table).paragraph(sigmas());
    addMatrices(report);
    TypicalTrees.axis(predictor.system(), recovery.inventory())
        .ifPresent(
            axis ->
                report.figure(
                    new Figure(
                        "band",
                        "Mass against size",
                        "The wide band is the "
                            + FitFigures.interval(predictor)
                            + " for one tree. The narrow one is that for the mean of many trees of"
                            + " one size, which only the coefficients' error limits.",
                        1,
                        () -> List.of(panels.band(axis)))));
  }

  /**
   * Sets the covariances of Magnussen and Carillo Negrete's three methods, and of the chosen one,
   * side by side.
   */
  private void addMatrices(Report report) {
    List<MethodResult> shown =
        recovery.results().stream()
            .filter(
                each ->
                    each.equals(recovery.chosen())
                        || List.of(Method.BASIC, Method.REFIT, Method.ROBUST)
                            .contains(each.method()))
            .toList();
    List<String> names = model.covariance().names();
    Table table =
        Table.of(Stream.concat(Stream.of("entry"), shown.stream().map(panels::label)).toList());
    for (int i = 0; i < names.size(); i++) {
      String row = names.get(i);
      for (String column : names.subList(i, names.size())) {
        table.row(
            Stream.<Object>concat(
                    Stream.of(
                        row.equals(column)
                            ? "variance of " + row
                            : "covariance of " + row + " and " + column),
                    shown.stream().map(each -> each.model().covariance().get(row, column)))
                .toList());
      }
    }
    report
        .subheading("The covariance matrix by each method")
        .table(table)
        .paragraph(
            "covariance.csv has every method's matrix with all its digits, and the correlations.");
  }

  private Table published() {
    PublishedEquation equation = recovery.equation();
    Published given = equation.published();
    Table table =
        Table.of("part", "as given")
            .row(
                "equation",
                equation.spec().response()
                    + " = "
                    + equation.spec().equation().fix(equation.coefficients()).rounded(8));
    given
        .r2()
        .ifPresent(
            r2 ->
                table.row(
                    given.isAdjusted() ? "adjusted R²" : "R²",
                    Words.number(r2, 6) + ", on the " + equation.spec().scale() + " scale"));
    table.row("felled trees (n)", Numbers.of(given.n()));
    given.sigma().ifPresent(sigma -> table.row("residual sd", Words.number(sigma, 6)));
    given
        .standardErrors()
        .forEach((name, se) -> table.row("standard error of " + name, Words.number(se, 6)));
    given.weights().ifPresent(weights -> table.row("weights", weights));
    given
        .correction()
        .ifPresent(
            factor ->
                table.row(
                    "correction factor",
                    factor == 1 ? "already in the equation" : Words.number(factor, 6)));
    given
        .betweenStudies()
        .forEach(
            (name, sd) -> table.row("sd of " + name + " between studies", Words.number(sd, 6)));
    equation.spec().units().forEach((name, unit) -> table.row("unit of " + name, unit));
    given
        .ranges()
        .forEach((name, range) -> table.row("range of " + name, Wording.range(name, range)));
    return table.row(
        "covariance matrix",
        given.covariance().isPresent() ? "given" : "not published, and recovered here");
  }

  private String sigmas() {
    ModelSpec spec = model.spec();
    String unit =
        spec.scale().isLog()
            ? " on the " + spec.scale() + " scale"
            : Optional.ofNullable(spec.units().get(spec.response()))
                .or(() -> Variable.unitOf(spec.response()))
                .map(each -> " " + each)
                .orElse("");
    String typical = Numbers.of(recovery.chosen().sigma()) + unit;
    return spec.sd().equals(Formula.name(ModelSpec.SIGMA))
        ? "Sigma is the scatter of single trees about the equation, the same at every size. The"
            + " table of methods has it too: "
            + typical
            + "."
        : "There are two sigmas, and they are not meant to agree. The parameter is only a factor in"
            + " the formula "
            + spec.sd()
            + ", which gives each tree a scatter for its size. That in the table of methods, "
            + typical
            + ", is the root mean square of this scatter over all the trees. It is the one to"
            + " compare with a published RMSE.";
  }

  /** Adds the comparison of methods, the ellipses, and the inventory against the range. */
  public void addEvidence(Report report) {
    report.heading("The methods side by side").table(methods());
    report.figure(
        new Figure(
            "methods",
            "Error of the mean by method",
            "The chosen method is "
                + recovery.chosen().method()
                + ", because "
                + recovery.reason()
                + ".",
            1,
            () -> List.of(panels.methodBars())));
    if (model.covariance().names().size() > 1) {
      report.figure(
          new Figure(
              "ellipses",
              "95 % confidence ellipses",
              "A thin ellipse means that an error in one coefficient is largely undone by the"
                  + " other, which is why standard errors alone are not enough.",
              model.covariance().names().size() > 2 ? 3 : 1,
              panels::ellipses));
    }
    if (recovery.hasRealInventory()) {
      TypicalTrees.axis(predictor.system(), recovery.inventory())
          .ifPresent(
              axis ->
                  report
                      .heading("Does the equation suit these trees?")
                      .figure(
                          new Figure(
                              "range",
                              "The inventory against the published range",
                              recovery.equation().published().ranges().containsKey(axis)
                                  ? "Errors outside the published range are extrapolated."
                                  : "No range was published, so the whole inventory stood in for"
                                      + " the felled trees.",
                              1,
                              () -> List.of(panels.histogram(axis)))));
    }
    ModelSection.add(report.heading("The model in full"), model);
  }
}
