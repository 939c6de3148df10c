package io.treemass.report;

import io.treemass.model.ModelSystem;
import io.treemass.model.formula.Formula;
import io.treemass.model.formula.Notation;
import io.treemass.prediction.PlainEquation;
import io.treemass.priors.Taxa;
import io.treemass.report.internal.draw.Numbers;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Variable;
import io.treemass.tables.Words;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A model as an equation to publish: in print, for a spreadsheet, in R and in LaTeX. */
public final class EquationSection {
  private static final int MOST_IN_FULL = 4;
  private static final int MOST_LISTED = 20;
  private static final Map<String, String> SYMBOLS =
      Map.of("d", "D", "h", "H", "density", "ρ", "v", "V", "agb", "AGB");
  private static final Map<String, String> LATEX =
      Map.of("d", "D", "h", "H", "density", "\\rho", "v", "V", "agb", "\\mathrm{AGB}");

  private final List<PlainEquation> equations;
  private final Function<String, Optional<TreeTable>> felled;
  private final Map<String, Map<String, List<Integer>>> bySpecies = new ConcurrentHashMap<>();

  private EquationSection(
      List<PlainEquation> equations, Function<String, Optional<TreeTable>> felled) {
    this.equations = equations;
    this.felled = felled;
  }

  /** Takes the equations of a model, and the trees that it was made of. */
  public static EquationSection of(List<PlainEquation> equations, TreeTable felled) {
    return new EquationSection(equations, quantity -> Optional.of(felled));
  }

  /** Takes the felled trees of each quantity. One that has none has no R² and no RMSE. */
  public static EquationSection of(
      List<PlainEquation> equations, Map<String, TreeTable> byQuantity) {
    return new EquationSection(
        equations, quantity -> Optional.ofNullable(byQuantity.get(quantity)));
  }

  /** Returns an equation as a paper prints it, such as AGB = 0.0673·D^2.1·H^0.9. */
  public static String printed(PlainEquation equation) {
    return SYMBOLS.getOrDefault(equation.quantity(), equation.quantity())
        + " = "
        + Notation.R.write(equation.formula(), SYMBOLS)
            .replace(" * ", "·")
            .replaceAll("\\blog\\(", "ln(")
            .replaceAll("\\bp(min|max)\\(", "$1(")
            .replace("plogis(", "logistic(")
            .replace(" / ", "/")
            .replaceAll("ln(\\([^()]*\\))\\^2(?![\\d.])", "ln²$1");
  }

  /**
   * An equation's parts as text.
   *
   * @param unit that of its result; empty if it is not known
   * @param range the sizes for which it holds
   * @param spreadsheet its formula for a spreadsheet, without the equals sign
   * @param cells which cell that formula reads for each variable
   * @param latex the whole equation in LaTeX
   */
  public record Texts(String unit, String range, String spreadsheet, String cells, String latex) {}

  /** Words an equation's parts as the report does. */
  public static Texts texts(PlainEquation equation) {
    return new Texts(
        unit(equation.quantity()).strip(),
        ranges(equation),
        spreadsheet(equation),
        cells(equation),
        latex(equation));
  }

  private static List<String> columns(PlainEquation equation) {
    return Stream.concat(equation.ranges().keySet().stream(), equation.formula().names().stream())
        .distinct()
        .toList();
  }

  private static String spreadsheet(PlainEquation equation) {
    Map<String, String> cells = new LinkedHashMap<>();
    columns(equation).forEach(name -> cells.put(name, cell(cells.size())));
    return Notation.SPREADSHEET.write(equation.formula(), cells);
  }

  private static String cell(int column) {
    return (column < 26 ? "" : String.valueOf((char) ('A' + column / 26 - 1)))
        + (char) ('A' + column % 26)
        + "2";
  }

  private static String cells(PlainEquation equation) {
    List<String> columns = columns(equation);
    return IntStream.range(0, columns.size())
        .mapToObj(i -> Variable.withUnit(columns.get(i)) + " in " + cell(i))
        .collect(Collectors.joining(", "));
  }

  private static String latex(PlainEquation equation) {
    return Notation.LATEX.write(Formula.name(equation.quantity()), LATEX)
        + " = "
        + Notation.LATEX.write(equation.formula(), LATEX);
  }

  private static String ranges(PlainEquation equation) {
    return equation.ranges().entrySet().stream()
        .map(
            each ->
                SYMBOLS.getOrDefault(each.getKey(), each.getKey())
                    + " "
                    + Wording.range(each.getKey(), each.getValue()))
        .collect(Collectors.joining(", "));
  }

  private static String unit(String name) {
    return Variable.unitOf(name)
        .map(unit -> " " + Wording.unit(name, unit.toString()))
        .orElse(ModelSystem.isMass(name) ? " kg" : "");
  }

  /**
   * Returns the rows of {@code equations.csv}.
   *
   * @deprecated Use {@code Result.table("equations.csv")} of the job, which has the file's current
   *     columns.
   */
  @Deprecated(since = "0.2.0")
  public static Table table(List<PlainEquation> equations) {
    Table table =
        Table.of(
            "species",
            "quantity",
            "unit",
            "equation",
            "range",
            "trees",
            "largest_difference_percent",
            "spreadsheet",
            "cells",
            "r",
            "latex");
    for (PlainEquation each : equations) {
      String formula = spreadsheet(each);
      // A cell that begins with a sign would be marked as text.
      table.row(
          each.species(),
          each.quantity(),
          unit(each.quantity()).strip(),
          bracketed(each.formula().toString()),
          ranges(each),
          each.trees(),
          100 * each.difference(),
          bracketed(formula),
          cells(each),
          bracketed(Notation.R.write(each.formula(), Map.of())),
          latex(each));
    }
    return table;
  }

  private static String bracketed(String formula) {
    return formula.startsWith("-") ? "(" + formula + ")" : formula;
  }

  /** Says how closely an equation gives the predictions. */
  static String closeness(PlainEquation equation) {
    return equation.difference() < PlainEquation.CLOSE / 10
        ? "This formula gives the full model's masses within 0.1 %."
        : equation.difference() < PlainEquation.CLOSE
            ? "This formula gives the full model's masses within "
                + Words.number(Math.ceil(1000 * equation.difference()) / 10)
                + " %."
            : "This short formula differs from the full model by up to "
                + Words.number(100 * equation.difference(), 2)
                + (equation.covariance().isPresent()
                        && !equation.formula().toString().contains("exp(")
                        && equation.difference() < 5 * PlainEquation.CLOSE
                    ? " %, which is small beside the model's own error."
                    : " %, so take exact figures from the model's file.");
  }

  /** States the equation in a sentence or, if there are many, where they are. */
  public String headline() {
    if (equations.size() != 1) {
      return equations.isEmpty()
          ? ""
          : "There are " + equations.size() + " equations to publish, in equations.csv.";
    }
    PlainEquation only = equations.get(0);
    return printed(only) + ", in" + unit(only.quantity()) + ", for " + ranges(only) + ".";
  }

  /** Adds the equations: a few in full, and many as a table. */
  public void add(Report report) {
    report.heading(equations.size() == 1 ? "The equation to publish" : "The equations to publish");
    if (equations.size() > MOST_IN_FULL) {
      addList(report, equations, "equations.csv");
      return;
    }
    for (PlainEquation each : equations) {
      if (equations.size() > 1) {
        report.subheading(
            Wording.capital(Wording.quantity(each.quantity()))
                + (each.species().isEmpty() ? "" : " of " + each.species()));
      }
      addInFull(report, each);
    }
  }

  /** Adds equations as a table, those of the most trees first. */
  static void addList(Report report, List<PlainEquation> equations, String file) {
    Table table =
        Table.of(
            "trees of",
            "equation, in kg, cm, m and kg/m³",
            "trees",
            "range",
            "largest difference (%)");
    equations.stream()
        .sorted(Comparator.comparingInt(each -> -each.trees()))
        .limit(MOST_LISTED)
        .forEach(
            each ->
                table.row(
                    each.species(),
                    printed(each),
                    each.trees(),
                    ranges(each),
                    Math.ceil(1000 * each.difference()) / 10));
    report
        .paragraph(
            "Each gives the mean, with any correction in it. The difference is that from treemass's"
                + " own mean. "
                + file
                + " has "
                + (equations.size() > MOST_LISTED ? "all " + Numbers.of(equations.size()) : "them")
                + ", also for a spreadsheet, in R and in LaTeX.")
        .table(table);
  }

  private void addInFull(Report report, PlainEquation equation) {
    String quantity = equation.quantity();
    Table facts =
        Table.of("part", "value")
            .row(
                "units",
                Stream.concat(Stream.of(quantity), equation.ranges().keySet().stream())
                    .map(
                        name ->
                            SYMBOLS.getOrDefault(name, name)
                                + " is the "
                                + Wording.quantity(name)
                                + (unit(name).isEmpty() ? "" : " in" + unit(name)))
                    .collect(Collectors.joining("; ")))
            .row("range", ranges(equation));
    felled
        .apply(quantity)
        .ifPresent(unused -> facts.row("felled trees (n)", Numbers.of(equation.trees())));
    agreement(equation).ifPresent(fit -> Agreements.add(facts, fit, unit(quantity)));
    facts.row(
        "correction",
        equation.correction() == 1
            ? "none is needed: the equation gives the mean"
            : "a factor of "
                + Words.number(equation.correction())
                + " from the log scale to the mean is already in the equation. Do not apply it"
                + " again");
    report
        .equation(printed(equation))
        .paragraph(
            closeness(equation)
                + " That holds for trees whose sizes are within 20 % of those that it was made for."
                + equation
                    .powerLaw()
                    .map(
                        law ->
                            " The plain power law "
                                + printed(law)
                                + " differs by up to "
                                + Words.number(100 * law.difference(), 2)
                                + " %.")
                    .orElse(""))
        .table(facts);
    equation
        .covariance()
        .ifPresentOrElse(
            covariance ->
                report.table(
                    FitSections.matrix(
                        equation.formula().toString().contains("exp(")
                                && covariance.names().stream()
                                    .noneMatch(name -> name.startsWith("bend"))
                            ? "covariance (the bend is fixed)"
                            : "covariance of its coefficients",
                        covariance)),
            () ->
                report.paragraph("The covariance of the parameters is under “The model in full”."));
    report
        .paragraph("For a spreadsheet, with " + cells(equation) + ":")
        .code("=" + spreadsheet(equation))
        .paragraph("In R:")
        .code(
            Notation.R.write(Formula.name(quantity), Map.of())
                + " <- function("
                + columns(equation).stream()
                    .map(name -> Notation.R.write(Formula.name(name), Map.of()))
                    .collect(Collectors.joining(", "))
                + ") "
                + Notation.R.write(equation.formula(), Map.of()))
        .paragraph("In LaTeX:")
        .code(latex(equation));
  }

  /**
   * How a printed equation agrees with its own n felled trees, in the quantity's unit.
   *
   * @param r2 1 − Σ (y − ŷ)² / Σ (y − ȳ)²
   * @param rmse √(Σ (y − ŷ)² / n)
   * @param mean ȳ
   */
  public record Agreement(double r2, double rmse, double mean) {}

  /** Returns how an equation agrees with its felled trees, if it has two or more. */
  public Optional<Agreement> agreement(PlainEquation equation) {
    return felled
        .apply(equation.quantity())
        .flatMap(all -> Agreements.of(equation, ofSpecies(equation, all)));
  }

  private TreeTable ofSpecies(PlainEquation equation, TreeTable all) {
    List<String> names = Taxa.names(all);
    if (equation.species().isEmpty() || names.isEmpty()) {
      return all;
    }
    return all.select(
        bySpecies
            .computeIfAbsent(
                equation.quantity(),
                unused ->
                    IntStream.range(0, names.size())
                        .boxed()
                        .collect(Collectors.groupingBy(names::get)))
            .getOrDefault(equation.species(), List.of())
            .stream()
            .mapToInt(Integer::intValue)
            .toArray());
  }

  /** Says how far an equation lies from the model, if that is more than rounding. */
  public String caveat(PlainEquation equation) {
    return equation.difference() < PlainEquation.CLOSE ? "" : " " + closeness(equation);
  }
}
