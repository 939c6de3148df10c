package io.treemass.report;

import io.treemass.model.Quantity;
import io.treemass.prediction.Contrast;
import io.treemass.prediction.Flow;
import io.treemass.prediction.InventoryPrediction;
import io.treemass.prediction.Remeasurement;
import io.treemass.prediction.TotalEstimate;
import io.treemass.report.internal.draw.Figure;
import io.treemass.report.internal.draw.Numbers;
import io.treemass.report.internal.draw.Palette;
import io.treemass.report.internal.draw.Panel;
import io.treemass.report.internal.draw.Pen;
import io.treemass.tables.Variable;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** An inventory's breakdowns, contrasts and series of visits, in words and in the report. */
public final class MonitoringSections {
  private static final int MOST_SAID = 8;
  private static final int MOST_ROWS = 40;

  private final InventoryPrediction sums;
  private final EstimateSections estimates;
  private final Quantity main;

  private MonitoringSections(InventoryPrediction sums, double level) {
    this.sums = sums;
    estimates = EstimateSections.of(sums, level);
    main = EstimateSections.main(sums, sums.totals()).measure();
  }

  /** Prepares the sections of intervals at some level. */
  public static MonitoringSections of(InventoryPrediction sums, double level) {
    return new MonitoringSections(sums, level);
  }

  /** Prepares the section on a change, from its totals and its flows. */
  public ChangeSection change(
      Remeasurement change, List<TotalEstimate> totals, Map<Flow, List<TotalEstimate>> flows) {
    return new ChangeSection(
        estimates, EstimateSections.main(sums, totals).measure(), change, totals, flows);
  }

  private Quantity measure(boolean ofChange) {
    return ofChange
        ? EstimateSections.main(sums, sums.ofChange().orElseThrow().totals()).measure()
        : main;
  }

  /** Returns each group's row of one quantity: all of them, or the largest in their order. */
  private static Map<String, TotalEstimate> rows(
      Map<String, List<TotalEstimate>> groups, Quantity quantity, int most) {
    Map<String, TotalEstimate> rows = new LinkedHashMap<>();
    groups.forEach(
        (name, totals) ->
            EstimateSections.find(totals, quantity).ifPresent(row -> rows.put(name, row)));
    return largest(rows, most);
  }

  private static Map<String, TotalEstimate> largest(Map<String, TotalEstimate> rows, int most) {
    rows.keySet()
        .retainAll(
            rows.entrySet().stream()
                .sorted(Comparator.comparingDouble(each -> -Math.abs(each.getValue().mean())))
                .limit(most)
                .map(Map.Entry::getKey)
                .collect(Collectors.toSet()));
    return rows;
  }

  private String said(
      String what, Quantity quantity, Map<String, TotalEstimate> rows, int count, String file) {
    return what
        + ", in "
        + Wording.unit(quantity)
        + " with the "
        + estimates.interval()
        + (count > rows.size() ? " (the largest " + rows.size() + "; all are in " + file + ")" : "")
        + ":"
        + rows.entrySet().stream()
            .map(
                each ->
                    "\n  "
                        + each.getKey()
                        + ": "
                        + Numbers.of(each.getValue().mean())
                        + " ("
                        + Numbers.between(each.getValue().lower(), each.getValue().upper())
                        + ")")
            .collect(Collectors.joining());
  }

  private Table table(String name, Map<String, TotalEstimate> rows) {
    Table table =
        estimates.estimates(
            name,
            "standard error from the models",
            "standard error from sampling",
            "plots",
            "trees");
    rows.forEach(
        (label, row) ->
            EstimateSections.add(
                table, label, row, row.seModel(), row.seSampling(), row.plots(), row.trees()));
    return table;
  }

  private static String scope(Quantity quantity, int shown, int count, String file) {
    return Wording.capital(Wording.quantity(quantity.name()))
        + " in "
        + Wording.unit(quantity)
        + (count > shown ? ", for the largest " + shown + " of " + Numbers.of(count) : "")
        + ". Every row and quantity is in "
        + file
        + ". ";
  }

  static String axis(Quantity quantity) {
    return Wording.quantity(quantity.name()) + " (" + Wording.unit(quantity) + ")";
  }

  /** Returns a panel with a row for each estimate and its interval. */
  static Panel intervals(Quantity quantity, boolean ofChange, Map<String, TotalEstimate> rows) {
    List<TotalEstimate> all = List.copyOf(rows.values());
    Panel panel =
        Panel.ofRows((ofChange ? "change in " : "") + axis(quantity), List.copyOf(rows.keySet()));
    if (ofChange) {
      panel.segment("", 0, -0.4, 0, all.size() - 0.6, Palette.INK, Pen.DASHED);
    }
    panel.across.include(0);
    IntStream.range(0, all.size())
        .forEach(
            i ->
                panel.segment(
                    "", all.get(i).lower(), i, all.get(i).upper(), i, Palette.BLUE, Pen.SOLID));
    return panel.points(
        "",
        all.stream().mapToDouble(TotalEstimate::mean).toArray(),
        IntStream.range(0, all.size()).asDoubleStream().toArray(),
        Palette.BLUE);
  }

  private static String title(String column, boolean ofChange) {
    return (ofChange ? "The change by " : "The stock by ") + Variable.label(column);
  }

  /** States the classes of a column. */
  public String classes(String column, Map<String, List<TotalEstimate>> classes, boolean ofChange) {
    return said(
        title(column, ofChange),
        measure(ofChange),
        rows(classes, measure(ofChange), MOST_SAID),
        classes.size(),
        ofChange ? "change-by.csv" : "by.csv");
  }

  /** Adds their table and figure. */
  public void addClasses(
      Report report, String column, Map<String, List<TotalEstimate>> classes, boolean ofChange) {
    Quantity quantity = measure(ofChange);
    Map<String, TotalEstimate> rows = rows(classes, quantity, MOST_ROWS);
    report
        .heading(title(column, ofChange))
        .paragraph(
            scope(quantity, rows.size(), classes.size(), ofChange ? "change-by.csv" : "by.csv")
                + (quantity.basis() == Quantity.Basis.SUM
                    ? ""
                    : "Each class is per hectare of the whole forest, so the classes add up to it."
                        + " For a kind of land per hectare of its own, make it the stratum. ")
                + (ofChange
                    ? "A tree counts in the class that it has at each visit, so one that passes"
                        + " into another class is a loss to the first."
                    : ""))
        .table(table("class of trees", rows));
    String name =
        (ofChange ? "change-by-" : "by-")
            + (column.matches("[a-z\\d_]{1,30}")
                ? column.replace('_', '-')
                : Integer.toHexString(column.hashCode()));
    report.figure(
        new Figure(
            name,
            title(column, ofChange),
            "Each class's estimate and " + estimates.interval() + ".",
            1,
            () -> List.of(intervals(quantity, ofChange, rows).titled(Variable.label(column)))));
  }

  private Map<String, TotalEstimate> pairs(List<Contrast> contrasts) {
    Map<String, TotalEstimate> rows = new LinkedHashMap<>();
    contrasts.stream()
        .filter(each -> each.difference().measure().equals(main.on(Quantity.Basis.PER_HECTARE)))
        .forEach(each -> rows.put("from " + each.from() + " to " + each.to(), each.difference()));
    return rows;
  }

  /** States the differences between strata. */
  public String contrasts(List<Contrast> contrasts, boolean ofChange) {
    return said(
        "The difference between the strata's " + (ofChange ? "changes" : "stocks"),
        main.on(Quantity.Basis.PER_HECTARE),
        largest(pairs(contrasts), MOST_SAID),
        pairs(contrasts).size(),
        ofChange ? "change-contrasts.csv" : "contrasts.csv");
  }

  /** Adds their table. */
  public void addContrasts(Report report, List<Contrast> contrasts, boolean ofChange) {
    Map<String, TotalEstimate> rows = largest(pairs(contrasts), MOST_ROWS);
    report
        .heading("Differences between the strata's " + (ofChange ? "changes" : "stocks"))
        .paragraph(
            scope(
                    main.on(Quantity.Basis.PER_HECTARE),
                    rows.size(),
                    pairs(contrasts).size(),
                    ofChange ? "change-contrasts.csv" : "contrasts.csv")
                + "Each is the second stratum less the first. Strata share the errors of the models"
                + " and of the site, so do not add their own errors to get that of a difference.")
        .table(table("strata", rows));
  }

  /** States the stock at each visit. */
  public String series(Map<String, List<TotalEstimate>> visits) {
    return said("The stock at each visit", main, rows(visits, main, visits.size()), 0, "");
  }

  /** Adds its table and figure. */
  public void addSeries(Report report, Map<String, List<TotalEstimate>> visits) {
    Map<String, TotalEstimate> rows = rows(visits, main, visits.size());
    report
        .heading("The stock at each visit")
        .paragraph(scope(main, 0, 0, "series.csv"))
        .table(table("visit", rows));
    report.figure(
        new Figure(
            "series",
            "The stock at each visit",
            "The estimate and its "
                + estimates.interval()
                + ". The errors of the models and the site are the same at every visit, so a change"
                + " is known better than these intervals suggest.",
            1,
            () -> List.of(course(rows))));
  }

  /** Visits that span several years, or have no number, stand in their order. */
  private Panel course(Map<String, TotalEstimate> rows) {
    if (!rows.keySet().stream().allMatch(label -> label.matches("\\d{1,4}"))) {
      return intervals(main, false, rows);
    }
    double[] times = rows.keySet().stream().mapToDouble(Double::parseDouble).toArray();
    Function<ToDoubleFunction<TotalEstimate>, double[]> column =
        value -> rows.values().stream().mapToDouble(value).toArray();
    Panel panel = new Panel("visit", axis(main)).counting().fromZero();
    panel.across.years = true;
    return panel
        .bars(
            "",
            times,
            column.apply(TotalEstimate::lower),
            column.apply(TotalEstimate::upper),
            Palette.BLUE)
        .markedLine("", times, column.apply(TotalEstimate::mean), Palette.BLUE);
  }
}
