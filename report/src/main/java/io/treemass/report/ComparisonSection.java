package io.treemass.report;

import io.treemass.priors.World;
import io.treemass.report.internal.draw.Colour;
import io.treemass.report.internal.draw.Figure;
import io.treemass.report.internal.draw.Palette;
import io.treemass.report.internal.draw.Panel;
import io.treemass.report.internal.draw.Pen;
import io.treemass.tables.Words;
import io.treemass.validation.Comparison;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** The verdict, table and figure of several models on the same weighed trees. */
public final class ComparisonSection {
  private static final int MOST_DRAWN = 25;
  private static final int LONGEST_NAME = 28;

  private ComparisonSection() {}

  /** Says which model is the best, and whether the trees can tell. */
  public static String verdict(Comparison comparison) {
    return ofRanked(comparison) + ofUnranked(comparison);
  }

  private static String ofUnranked(Comparison comparison) {
    List<String> few =
        comparison.entries().stream()
            .filter(each -> !each.isRanked())
            .map(
                each ->
                    each.model()
                        + " ("
                        + Words.count(each.outcomes().size(), "tree")
                        + ", total "
                        + error(each)
                        + (each.worse() ? ", clearly worse on those trees" : "")
                        + ")")
            .toList();
    return few.isEmpty()
        ? ""
        : " "
            + (few.size() == 1 ? "This one predicts" : "These predict")
            + " fewer than half of the trees, and "
            + (few.size() == 1 ? "is" : "are")
            + " not ranked: "
            + Words.list(few, 5)
            + ".";
  }

  private static String error(Comparison.Entry entry) {
    double bias = entry.outcomes().bias();
    return Words.number(Math.abs(bias), 2) + " % too " + (bias < 0 ? "low" : "high");
  }

  private static String ofRanked(Comparison comparison) {
    long ranked = comparison.entries().stream().filter(Comparison.Entry::isRanked).count();
    Comparison.Entry best = comparison.entries().get(0);
    int trees = comparison.trees().size();
    List<String> alike = comparison.contenders().stream().map(Comparison.Entry::model).toList();
    List<String> worse =
        comparison.entries().stream()
            .filter(each -> each.isRanked() && each.worse())
            .map(Comparison.Entry::model)
            .toList();
    String ruledOut =
        worse.isEmpty()
            ? ""
            : " "
                + (worse.size() == 1 ? "This one is" : "These are")
                + " clearly worse: "
                + Words.list(worse, 5)
                + ".";
    if (trees < Comparison.LEAST_TREES) {
      return "These "
          + trees
          + " trees cannot tell which model is the best, so do not choose by this ranking. Weigh 20"
          + " or more."
          + ruledOut;
    }

    String figures =
        " "
            + best.model()
            + " predicts "
            + Words.count(best.outcomes().size(), "tree")
            + ". Its total is "
            + error(best)
            + ", and its intervals hold "
            + Words.number(best.outcomes().coverage(), 3)
            + " % of them.";
    if (ranked == 1) {
      return "Only "
          + best.model()
          + " predicts at least half of these "
          + Words.count(trees, "tree")
          + "."
          + figures;
    }
    return alike.size() == 1
        ? "Of "
            + Words.count(ranked, "model")
            + ", "
            + best.model()
            + " is clearly the best on these "
            + Words.count(trees, "tree")
            + "."
            + figures
        : best.model()
            + " ranks first, but these "
            + Words.count(trees, "tree")
            + " cannot show that it is better than "
            + Words.list(alike.stream().skip(1).map(Words::quote).toList(), 5)
            + "."
            + figures
            + ruledOut;
  }

  /** Returns so many of the best models, and the world prior, for reading. */
  public static Table table(Comparison comparison, int most) {
    Table table =
        Table.of(
            "model",
            "trees",
            "error of the total (%)",
            "typical error of a tree (%)",
            "inside their interval (%)",
            "score below the best",
            "standard error of that gap",
            "chance of being best",
            "");
    for (Comparison.Entry each : best(comparison, most)) {
      table.row(
          each.model(),
          each.outcomes().size(),
          tenths(each.outcomes().bias()),
          tenths(each.outcomes().rmspe()),
          tenths(each.outcomes().coverage()),
          tenths(0 - each.difference()),
          tenths(each.seDifference()),
          Math.rint(100 * each.weight()) / 100,
          !each.isRanked() ? "not ranked" : each.worse() ? "clearly worse" : "");
    }
    return table;
  }

  private static List<Comparison.Entry> best(Comparison comparison, int most) {
    List<Comparison.Entry> all = comparison.entries();
    return IntStream.range(0, all.size())
        .filter(i -> i < most || all.get(i).model().equals(World.NAME))
        .mapToObj(all::get)
        .toList();
  }

  private static double tenths(double value) {
    return Math.rint(10 * value) / 10;
  }

  /** Adds the table and the figure. */
  public static void add(Report report, Comparison comparison) {
    report
        .heading("The models, the best first")
        .table(table(comparison, comparison.entries().size()))
        .paragraph(
            "The score says how probable a model made the weighed masses, with all its errors. A"
                + " model loses points both by missing trees and by wide intervals. The chance of"
                + " being the best is a rough one, which comparison.csv calls the weight."
                + (comparison.entries().stream()
                        .allMatch(each -> each.outcomes().size() >= comparison.trees().size())
                    ? ""
                    : " Where a model is not for a tree, the world prior's score stands in. The"
                        + " errors are those of its own trees. A model for fewer than half of the"
                        + " trees is not ranked, and its score is compared with the best on its"
                        + " own trees alone."));
    List<Comparison.Entry> shown = best(comparison, MOST_DRAWN);
    report.figure(
        new Figure(
            "comparison",
            "Which model to trust",
            "The first panel has each model's score minus that of the best, with two standard"
                + " errors to either side. Orange models are clearly worse. The second has the"
                + " error of each model's total."
                + (shown.size() < comparison.entries().size()
                    ? " The best " + MOST_DRAWN + " are shown."
                    : ""),
            2,
            () ->
                List.of(
                    panel(
                        "score, relative to the best",
                        shown,
                        Comparison.Entry::difference,
                        each -> Double.isNaN(each.seDifference()) ? 0 : 2 * each.seDifference()),
                    panel(
                        "error of the total (%)",
                        shown, each -> each.outcomes().bias(), each -> 0))));
  }

  private static Panel panel(
      String axis,
      List<Comparison.Entry> entries,
      ToDoubleFunction<Comparison.Entry> value,
      ToDoubleFunction<Comparison.Entry> reach) {
    Panel panel =
        Panel.ofRows(
                axis,
                entries.stream()
                    .map(Comparison.Entry::model)
                    .map(
                        name ->
                            name.length() > LONGEST_NAME
                                ? "…" + name.substring(name.length() - LONGEST_NAME)
                                : name)
                    .toList())
            .segment("", 0, -0.4, 0, entries.size() - 0.6, Palette.INK, Pen.DASHED);
    for (int row = 0; row < entries.size(); row++) {
      Comparison.Entry each = entries.get(row);
      double at = value.applyAsDouble(each);
      Colour colour = each.worse() ? Palette.ORANGE : Palette.BLUE;
      panel
          .segment(
              "",
              at - reach.applyAsDouble(each),
              row,
              at + reach.applyAsDouble(each),
              row,
              colour,
              Pen.SOLID)
          .points("", new double[] {at}, new double[] {row}, colour);
    }
    return panel;
  }
}
