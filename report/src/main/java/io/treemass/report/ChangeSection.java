package io.treemass.report;

import io.treemass.model.Quantity;
import io.treemass.prediction.Flow;
import io.treemass.prediction.Remeasurement;
import io.treemass.prediction.TotalEstimate;
import io.treemass.report.internal.draw.Figure;
import io.treemass.report.internal.draw.Numbers;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a change is made of, and how an auditor computes it again. */
public final class ChangeSection {
  private final EstimateSections estimates;
  private final Quantity main;
  private final Remeasurement change;
  private final List<TotalEstimate> totals;
  private final Map<Flow, List<TotalEstimate>> flows;

  ChangeSection(
      EstimateSections estimates,
      Quantity main,
      Remeasurement change,
      List<TotalEstimate> totals,
      Map<Flow, List<TotalEstimate>> flows) {
    this.estimates = estimates;
    this.main = main;
    this.change = change;
    this.totals = totals;
    this.flows = flows;
  }

  private Optional<TotalEstimate> yearly() {
    return EstimateSections.find(totals, main.on(Quantity.Basis.PER_HECTARE_PER_YEAR));
  }

  private static String signed(double value) {
    return (value > 0 ? "+" : "") + Numbers.of(value);
  }

  /** Returns the flows of one quantity that have any trees. */
  private Map<String, TotalEstimate> parts(Quantity quantity) {
    Map<String, TotalEstimate> parts = new LinkedHashMap<>();
    flows.forEach(
        (flow, rows) ->
            EstimateSections.find(rows, quantity)
                .filter(row -> row.trees() > 0 || row.mean() != 0)
                .ifPresent(row -> parts.put(flow.toString(), row)));
    return parts;
  }

  /** States the change per year and its flows, as far as they are known. */
  public String answer() {
    String parts =
        parts(yearly().map(TotalEstimate::measure).orElse(main)).entrySet().stream()
            .map(each -> each.getKey() + " " + signed(each.getValue().mean()))
            .collect(Collectors.joining(", "));
    return yearly()
        .map(
            row ->
                "That is "
                    + (row.mean() > 0 ? "+" : "")
                    + EstimateSections.amount(row)
                    + " ("
                    + Numbers.between(row.lower(), row.upper())
                    + ")"
                    + (parts.isEmpty() ? "." : ": " + parts + "."))
        .orElse(parts.isEmpty() ? "" : "Its parts are " + parts + ".");
  }

  private String dates() {
    return Stream.of(Remeasurement.Side.values())
        .filter(side -> !change.dates(side).isEmpty())
        .map(side -> "The " + side + " visit is of " + change.dates(side) + ". ")
        .collect(Collectors.joining());
  }

  private static String visit(Remeasurement.Side side) {
    return side + " stock";
  }

  /** Adds the balance from one stock to the other, on each basis, with some notes. */
  public void add(Report report, List<String> notes) {
    report
        .heading("From the earlier stock to the present one")
        .paragraph(
            dates()
                + "The tables have the "
                + Wording.quantity(main.name())
                + " of the plots and trees that are compared. The two stocks are in"
                + " change-stocks.csv"
                + (flows.isEmpty() ? "" : ", and the flows in flows.csv")
                + ", for every stratum and quantity.");
    List<List<TotalEstimate>> stocks =
        Stream.of(Remeasurement.Side.values()).map(change::stock).toList();
    boolean hasTotal = EstimateSections.find(totals, main.on(Quantity.Basis.TOTAL)).isPresent();
    for (Quantity.Basis basis :
        List.of(
            Quantity.Basis.PER_HECTARE,
            Quantity.Basis.PER_HECTARE_PER_YEAR,
            Quantity.Basis.TOTAL,
            Quantity.Basis.TOTAL_PER_YEAR,
            Quantity.Basis.SUM)) {
      Quantity quantity = main.on(basis);
      Map<String, TotalEstimate> rows = new LinkedHashMap<>();
      EstimateSections.find(stocks.get(0), quantity)
          .ifPresent(row -> rows.put(visit(Remeasurement.Side.EARLIER), row));
      rows.putAll(parts(quantity));
      EstimateSections.find(totals, quantity).ifPresent(row -> rows.put("net change", row));
      EstimateSections.find(stocks.get(1), quantity)
          .ifPresent(row -> rows.put(visit(Remeasurement.Side.PRESENT), row));
      if (rows.size() > 1
          && (basis != Quantity.Basis.SUM
              || basis == main.basis()
              || (!hasTotal && change.isPaired()))) {
        String scope =
            basis == Quantity.Basis.SUM
                ? "the measured trees, in "
                : basis == basis.onWholeArea() ? "the whole area, in " : "in ";
        Table table =
            estimates.estimates(
                scope + Wording.unit(quantity),
                "standard error from the models",
                "standard error from sampling",
                "trees");
        rows.forEach(
            (name, row) ->
                EstimateSections.add(
                    table, name, row, row.seModel(), row.seSampling(), row.trees()));
        report.table(table);
      }
    }
    if (!notes.isEmpty()) {
      report.bullets(notes);
    }
    TotalEstimate net = yearly().or(() -> EstimateSections.find(totals, main)).orElseThrow();
    Map<String, TotalEstimate> drawn = parts(net.measure());
    if (!drawn.isEmpty()) {
      drawn.put("net change", net);
      report.figure(
          new Figure(
              "flows",
              "The parts of the change",
              "Each flow's estimate and "
                  + estimates.interval()
                  + ". Losses are negative, and the flows add up to the net change.",
              1,
              () -> List.of(MonitoringSections.intervals(net.measure(), true, drawn))));
    }
  }

  /** Adds the arithmetic that leads from the two tables of trees to the change. */
  public void addSteps(Report report) {
    List<String> steps =
        new ArrayList<>(
            List.of(
                "The trees of the two visits are in earlier-trees.csv and trees.csv, with the"
                    + " values that were used. Take the rows whose column compared says yes.",
                "Work out each visit's stock from them, by the steps for the estimate below. Count"
                    + " each plot in its present stratum, and a compared plot without any row as"
                    + " zero. That gives the two stocks of change-stocks.csv, and the change is"
                    + " their difference."));
    if (!flows.isEmpty()) {
      steps.add(
          "For a flow, take only the rows that have its name under flow. Where a present tree has"
              + " an earlier_per_ha_used, its growth counts with that number. The rest of its"
              + " per_ha_used counts for the ingrowth.");
    }
    if (yearly().isPresent()) {
      steps.add(
          "For the figures per year, divide each tree's value by its column years before adding.");
    }
    report.heading("How to compute the change again").numbered(steps);
  }
}
