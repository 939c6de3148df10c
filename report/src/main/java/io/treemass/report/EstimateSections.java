package io.treemass.report;

import io.treemass.model.Quantity;
import io.treemass.prediction.Estimate;
import io.treemass.prediction.InventoryPrediction;
import io.treemass.prediction.PlotEstimate;
import io.treemass.prediction.SpeciesEstimate;
import io.treemass.prediction.TotalEstimate;
import io.treemass.report.internal.draw.Figure;
import io.treemass.report.internal.draw.Numbers;
import io.treemass.report.internal.draw.Palette;
import io.treemass.report.internal.draw.Panel;
import io.treemass.report.internal.draw.Pen;
import io.treemass.tables.Words;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** An inventory's answer in words, and its tables by stratum, plot and species. */
public final class EstimateSections {
  private static final int MOST_ROWS = 60;
  private static final int MOST_SPECIES = 20;
  private static final int MOST_NAMED = 40;
  private static final int MOST_DRAWN = 300;
  static final String ALL = "all";
  private static final List<Quantity.Basis> ORDER =
      List.of(
          Quantity.Basis.PER_HECTARE,
          Quantity.Basis.PER_HECTARE_PER_YEAR,
          Quantity.Basis.TOTAL,
          Quantity.Basis.TOTAL_PER_YEAR,
          Quantity.Basis.SUM);

  private final InventoryPrediction sums;
  private final double level;

  /** The quantity that the tables by stratum, plot and species are of. */
  private final TotalEstimate main;

  private EstimateSections(InventoryPrediction sums, double level) {
    this.sums = sums;
    this.level = level;
    main = main(sums, sums.totals());
  }

  /** Prepares the sections of intervals at some level. */
  public static EstimateSections of(InventoryPrediction sums, double level) {
    return new EstimateSections(sums, level);
  }

  /** Returns the figure that a reader wants among some rows: CO₂ in place of carbon. */
  public static TotalEstimate main(InventoryPrediction sums, List<TotalEstimate> rows) {
    TotalEstimate headline = sums.headline(rows);
    return sums.massesOfCarbon().isEmpty()
        ? headline
        : find(rows, Quantity.sumOf("co2").on(headline.measure().basis())).orElse(headline);
  }

  static Optional<TotalEstimate> find(List<TotalEstimate> rows, Quantity quantity) {
    return rows.stream()
        .filter(row -> row.stratum().equals(ALL) && row.measure().equals(quantity))
        .findFirst();
  }

  private static boolean is(TotalEstimate row, Quantity.Basis basis) {
    return row.measure().basis() == basis;
  }

  static String amount(TotalEstimate row) {
    return Numbers.of(row.mean()) + " " + Wording.unit(row.measure());
  }

  String interval() {
    return Words.percent(level) + " interval";
  }

  String withError(TotalEstimate row) {
    String relative = Numbers.plusMinus(row.mean(), row.lower(), row.upper());
    return amount(row) + (relative.isEmpty() ? "" : " " + relative) + bounds(row);
  }

  private String bounds(TotalEstimate row) {
    return " (" + interval() + " " + Numbers.between(row.lower(), row.upper()) + ")";
  }

  private String what() {
    List<String> masses =
        sums.massesOfCarbon().isEmpty() ? List.of(main.measure().name()) : sums.massesOfCarbon();
    return (sums.massesOfCarbon().isEmpty() ? " of " : " in their ")
        + masses.stream().map(Wording::quantity).collect(Collectors.joining(" and "));
  }

  /** States the estimate, with its uncertainty as a percentage. */
  public String answer() {
    boolean perHectare = is(main, Quantity.Basis.PER_HECTARE);
    return (perHectare
            ? "The trees hold "
            : "The "
                + Words.count(main.trees(), "tree")
                + (main.trees() == 1 ? " holds " : " hold "))
        + withError(main)
        + what()
        + (perHectare
            ? ", from "
                + Words.count(main.trees(), "tree")
                + " in "
                + Words.count(main.plots(), "plot")
                + "."
            : ".")
        + find(sums.totals(), main.measure().on(Quantity.Basis.TOTAL))
            .map(
                total ->
                    " On all "
                        + Numbers.of(
                            sums.stratumAreas().values().stream()
                                .mapToDouble(Double::doubleValue)
                                .sum())
                        + " ha that is "
                        + amount(total)
                        + ".")
            .orElse("");
  }

  /** States the change since an earlier visit. */
  public String answer(List<TotalEstimate> change) {
    TotalEstimate row = main(sums, change);
    return "Since the earlier visit that has changed by "
        + (row.mean() > 0 ? "+" : "")
        // A percentage of a change that may be zero says nothing.
        + (row.lower() <= 0 && row.upper() >= 0
            ? amount(row) + bounds(row) + ", which may be no change at all."
            : withError(row) + ".");
  }

  /** Adds the figures of the whole inventory and of its strata, be they stocks or changes. */
  public void addTotals(Report report, String heading, List<TotalEstimate> rows) {
    boolean perHectare = rows.stream().anyMatch(row -> is(row, Quantity.Basis.PER_HECTARE));
    Table table =
        estimates("quantity", "standard error from the models", "standard error from sampling");
    List<TotalEstimate> shown =
        rows.stream()
            .filter(
                row ->
                    row.stratum().equals(ALL)
                        && (!perHectare
                            || !is(row, Quantity.Basis.SUM)
                            || row.quantity().equals(rows.get(0).quantity())))
            .sorted(Comparator.comparing(row -> ORDER.indexOf(row.measure().basis())))
            .toList();
    for (TotalEstimate row : shown) {
      String scope =
          is(row, row.measure().basis().onWholeArea())
              ? ", whole area"
              : perHectare && is(row, Quantity.Basis.SUM) ? ", measured trees" : "";
      add(
          table,
          Wording.quantity(row.measure().name()) + scope + " (" + Wording.unit(row.measure()) + ")",
          row,
          row.seModel(),
          row.seSampling());
    }
    report.heading(heading).table(table);
    TotalEstimate own = main(sums, rows);
    List<TotalEstimate> strata =
        rows.stream()
            .filter(row -> !row.stratum().equals(ALL) && row.quantity().equals(own.quantity()))
            .toList();
    if (!strata.isEmpty()) {
      Table byStratum = estimates("stratum", "plots", "trees", "area (ha)");
      strata.stream()
          .limit(MOST_ROWS)
          .forEach(
              row ->
                  add(
                      byStratum,
                      row.stratum(),
                      row,
                      row.plots(),
                      row.trees(),
                      sums.stratumAreas().getOrDefault(row.stratum(), Double.NaN)));
      report
          .subheading("By stratum")
          .paragraph(scope(own, strata.size(), MOST_ROWS, "first", "totals.csv or change.csv"))
          .table(byStratum);
    }
  }

  private static String scope(TotalEstimate of, int count, int most, String which, String file) {
    return Wording.capital(Wording.quantity(of.measure().name()))
        + " in "
        + Wording.unit(of.measure())
        + (count > most ? ", for the " + which + " " + most + " of " + Numbers.of(count) : "")
        + ". Every row and quantity is in "
        + file
        + ".";
  }

  /** The estimate comes next to the name, so that a phone shows it without scrolling. */
  Table estimates(String name, String... more) {
    return Table.of(
            Stream.concat(Stream.of(name, "estimate", "uncertainty", interval()), Stream.of(more))
                .toList())
        .rightAligned(2, 3);
  }

  static void add(Table table, String name, TotalEstimate row, Object... more) {
    add(
        table,
        name,
        new Estimate(row.mean(), row.se(), row.lower(), row.mean(), row.upper()),
        more);
  }

  private static void add(Table table, String name, Estimate value, Object... more) {
    table.row(
        Stream.concat(
                Stream.of(
                    name,
                    value.mean(),
                    Numbers.plusMinus(value.mean(), value.lower(), value.upper()),
                    value.exists()
                        ? Numbers.between(value.lower(), value.upper())
                        : "no prediction"),
                Stream.of(more))
            .toList());
  }

  private static String name(PlotEstimate plot) {
    return plot.stratum().equals(ALL) ? plot.plot() : plot.stratum() + ": " + plot.plot();
  }

  private List<PlotEstimate> plots(String quantity) {
    return sums.plots().stream().filter(plot -> plot.quantity().equals(quantity)).toList();
  }

  /** Adds the plots' table and figure, if there are any. */
  public void addPlots(Report report) {
    List<PlotEstimate> plots = plots(main.quantity());
    if (plots.isEmpty()) {
      return;
    }
    List<Quantity> held =
        sums.massesOfCarbon().stream()
            .map(mass -> Quantity.sumOf(mass).on(main.measure().basis()))
            .filter(mass -> plots(mass.label()).size() == plots.size())
            .toList();
    List<List<PlotEstimate>> masses = held.stream().map(mass -> plots(mass.label())).toList();
    Table table =
        estimates(
            "plot",
            Stream.concat(
                    Stream.of("trees"),
                    held.stream()
                        .map(
                            mass ->
                                Wording.quantity(mass.name()) + " (" + Wording.unit(mass) + ")"))
                .toArray(String[]::new));
    for (int i = 0; i < Math.min(MOST_ROWS, plots.size()); i++) {
      int row = i;
      add(
          table,
          name(plots.get(i)),
          plots.get(i).estimate(),
          Stream.concat(
                  Stream.of(plots.get(i).trees()),
                  masses.stream().map(each -> each.get(row).estimate().mean()))
              .toArray());
    }
    report
        .heading("By plot")
        .paragraph(scope(main, plots.size(), MOST_ROWS, "first", "plots.csv"))
        .table(table);
    if (plots.stream().filter(plot -> plot.estimate().exists()).count() > 1) {
      addPlotFigure(report, interval());
    }
  }

  void addPlotFigure(Report report, String interval) {
    List<PlotEstimate> sorted =
        plots(main.quantity()).stream()
            .filter(plot -> plot.estimate().exists())
            .sorted(Comparator.comparingDouble(plot -> -plot.estimate().mean()))
            .toList();
    if (!sorted.isEmpty()) {
      report.figure(
          new Figure(
              "plots",
              "Plots",
              "Each plot's estimate and "
                  + interval
                  + ", from the heaviest. Errors of the model and the site are common to all plots,"
                  + " so plots differ more surely than their intervals suggest.",
              1,
              () -> List.of(sorted.size() <= MOST_NAMED ? named(sorted) : ranked(sorted))));
    }
  }

  private String axis() {
    return Wording.quantity(main.measure().name()) + " (" + Wording.unit(main.measure()) + ")";
  }

  private Panel named(List<PlotEstimate> plots) {
    Panel panel =
        Panel.ofRows(axis(), plots.stream().map(EstimateSections::name).toList())
            .titled("plots, the heaviest first");
    IntStream.range(0, plots.size())
        .forEach(
            i ->
                panel.segment(
                    "",
                    plots.get(i).estimate().lower(),
                    i,
                    plots.get(i).estimate().upper(),
                    i,
                    Palette.BLUE,
                    Pen.SOLID));
    return panel.points(
        "",
        plots.stream().mapToDouble(plot -> plot.estimate().mean()).toArray(),
        IntStream.range(0, plots.size()).asDoubleStream().toArray(),
        Palette.BLUE);
  }

  private Panel ranked(List<PlotEstimate> plots) {
    int count = Math.min(MOST_DRAWN, plots.size());
    double[] ranks =
        IntStream.range(0, count)
            .mapToDouble(i -> Math.floor((double) i * plots.size() / count) + 1)
            .toArray();
    List<Estimate> shown =
        DoubleStream.of(ranks).mapToObj(rank -> plots.get((int) rank - 1).estimate()).toList();
    return new Panel("rank of the plot, among too many to name", axis())
        .counting()
        .fromZero()
        .bars(
            "",
            ranks,
            FitFigures.column(shown, Estimate::lower),
            FitFigures.column(shown, Estimate::upper),
            Palette.BLUE)
        .points("", ranks, FitFigures.column(shown, Estimate::mean), Palette.BLUE);
  }

  /** Adds the heaviest species, if there are several. */
  public void addSpecies(Report report, List<SpeciesEstimate> species) {
    TotalEstimate whole =
        species.stream().anyMatch(each -> each.estimate().quantity().equals(main.quantity()))
            ? main
            : find(sums.totals(), main.measure().on(Quantity.Basis.SUM)).orElseThrow();
    List<SpeciesEstimate> sorted =
        species.stream()
            .filter(each -> each.estimate().quantity().equals(whole.quantity()))
            .sorted(Comparator.comparingDouble(each -> -each.estimate().mean()))
            .toList();
    if (sorted.size() > 1) {
      boolean alike =
          sorted.stream().map(each -> each.model() + each.match()).distinct().count() == 1;
      Table table =
          alike
              ? estimates("species", "share (%)", "trees")
              : estimates("species", "share (%)", "trees", "model, and level of match");
      for (SpeciesEstimate each : sorted.subList(0, Math.min(MOST_SPECIES, sorted.size()))) {
        List<Object> more =
            List.of(
                Math.rint(1000 * each.estimate().mean() / whole.mean()) / 10,
                each.estimate().trees(),
                each.model() + ", " + each.match().replace('_', ' '));
        add(table, each.species(), each.estimate(), more.subList(0, alike ? 2 : 3).toArray());
      }
      report
          .heading("By species")
          .paragraph(scope(whole, sorted.size(), MOST_SPECIES, "heaviest", "species.csv"))
          .table(table);
    }
  }
}
