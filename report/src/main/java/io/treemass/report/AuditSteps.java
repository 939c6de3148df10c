package io.treemass.report;

import io.treemass.model.ModelSystem;
import io.treemass.model.Quantity;
import io.treemass.prediction.InventoryPrediction;
import io.treemass.prediction.PlotEstimate;
import io.treemass.prediction.Predictor;
import io.treemass.prediction.TotalEstimate;
import io.treemass.priors.CarbonFraction;
import io.treemass.report.internal.draw.Numbers;
import io.treemass.tables.Variable;
import io.treemass.tables.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/** The arithmetic that leads from trees.csv to an inventory's main figure, step by step. */
final class AuditSteps {

  private final Predictor predictor;
  private final InventoryPrediction sums;

  AuditSteps(Predictor predictor, InventoryPrediction sums) {
    this.predictor = predictor;
    this.sums = sums;
  }

  Optional<TotalEstimate> total(String quantity) {
    return EstimateSections.find(sums.totals(), Quantity.sumOf(quantity));
  }

  String fraction() {
    return Words.number(sums.carbonFraction(), 5);
  }

  List<String> list(Optional<CarbonFraction> carbon) {
    Quantity.Basis basis = sums.headline().measure().basis();
    boolean ratio = predictor.settings().roots().isPresent();
    List<String> masses =
        (sums.massesOfCarbon().isEmpty()
                ? List.of(sums.headline().measure().name())
                : sums.massesOfCarbon())
            .stream().filter(predictor.models().quantities()::contains).toList();
    UnaryOperator<String> gives =
        quantity ->
            EstimateSections.find(sums.totals(), Quantity.sumOf(quantity).on(basis))
                .map(
                    row ->
                        Numbers.of(
                                row.plots() == sums.headline().plots()
                                        || basis == Quantity.Basis.SUM
                                    ? row.mean()
                                    : meanOfCounted(row.quantity()),
                                6)
                            + " "
                            + Wording.unit(row.measure()))
                .orElse("no figure");
    String results =
        masses.stream()
            .map(mass -> gives.apply(mass) + " of " + Wording.quantity(mass))
            .collect(Collectors.joining(" and "));
    List<String> steps =
        new ArrayList<>(
            List.of(
                "In trees.csv, take the rows whose quantity is "
                    + String.join(" or ", masses)
                    + ". The column mean is each tree's value, in "
                    + total(masses.get(0)).map(TotalEstimate::unit).orElse("kg")
                    + ". It follows from its equation below and the columns that end in _used. A"
                    + " tree without a mean adds nothing."));
    if (basis == Quantity.Basis.SUM) {
      steps.add("Add them up: " + results + ".");
    } else {
      steps.add(
          "Multiply each by per_ha_used, the trees per hectare that it stands for, and add them up"
              + " by plot"
              + (ModelSystem.isMass(masses.get(0)) ? ". Divide by 1,000 for t/ha." : "."));
      steps.add(
          (sums.stratumAreas().size() > 1
                  ? "Average the plots of each stratum, and weight the strata by their areas"
                  : "Average the " + Words.count(sums.headline().plots(), "plot"))
              + ", with any empty one as zero"
              + uncounted()
              + ": "
              + results
              + ".");
    }
    if (ratio) {
      steps.add(
          "For the roots, multiply "
              + (predictor.settings().roots().orElseThrow().dependsOnMass()
                  ? "each plot by its own root ratio before averaging"
                  : "that by the root ratio")
              + ": "
              + gives.apply(Variable.ROOTS.key())
              + ".");
    }
    if (carbon.isPresent()) {
      steps.add(
          "Multiply "
              + (sums.massesOfCarbon().size() > 1 ? "the sum of the " : "the ")
              + sums.massesOfCarbon().stream()
                  .map(Wording::quantity)
                  .collect(Collectors.joining(" and "))
              + " by the carbon fraction, "
              + fraction()
              + ": "
              + gives.apply("carbon")
              + ".");
      steps.add("Multiply that by 44/12: " + gives.apply("co2") + ".");
    }
    return steps;
  }

  private static String key(PlotEstimate plot) {
    return plot.stratum().equals(EstimateSections.ALL)
        ? plot.plot()
        : plot.stratum() + ": " + plot.plot();
  }

  /** Returns the plots that have the main figure. */
  private Set<String> counted() {
    String main = sums.headline().quantity();
    return sums.plots().stream()
        .filter(plot -> plot.quantity().equals(main))
        .map(AuditSteps::key)
        .collect(Collectors.toSet());
  }

  private String uncounted() {
    Set<String> counted = counted();
    List<String> others =
        sums.plots().stream()
            .map(AuditSteps::key)
            .distinct()
            .filter(key -> !counted.contains(key))
            .toList();
    return others.isEmpty()
        ? ""
        : ", and without those that lack an area or a prediction (" + Words.list(others, 50) + ")";
  }

  /** A mass may be known in more plots than the carbon is. */
  private double meanOfCounted(String quantity) {
    Set<String> counted = counted();
    Map<String, Double> areas =
        sums.stratumAreas().size() > 1 ? sums.stratumAreas() : Map.of("", 1.0);
    Map<String, Double> means =
        sums.plots().stream()
            .filter(plot -> plot.quantity().equals(quantity) && counted.contains(key(plot)))
            .collect(
                Collectors.groupingBy(
                    plot -> areas.size() > 1 ? plot.stratum() : "",
                    Collectors.averagingDouble(plot -> plot.estimate().mean())));
    return areas.entrySet().stream()
            .mapToDouble(each -> each.getValue() * means.getOrDefault(each.getKey(), Double.NaN))
            .sum()
        / areas.values().stream().mapToDouble(Double::doubleValue).sum();
  }
}
