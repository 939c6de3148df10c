package io.treemass.prediction;

import io.treemass.model.Statistics;
import io.treemass.tables.BadInputException;
import io.treemass.tables.Words;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** Turns an inventory's sums into estimates for strata, or two inventories' into their change. */
final class Totals {
  private final Simulation simulation;
  private final Map<String, Double> areas;
  private final Occasion now;
  private final Optional<Occasion> before;
  private final List<String> strata;

  /** An inventory's sums, and those with errors of measurement alone if it has any. */
  record Occasion(InventorySums sums, Optional<InventorySums> measurement) {}

  Totals(
      Simulation simulation, Map<String, Double> areas, Occasion now, Optional<Occasion> before) {
    this.simulation = simulation;
    this.areas = areas;
    this.now = now;
    this.before = before;
    strata =
        Stream.concat(Stream.of(now), before.stream())
            .flatMap(each -> each.sums.strata.keySet().stream())
            .distinct()
            .toList();
    List<String> sampled = strata.stream().filter(this::hasPlots).toList();
    if (!areas.isEmpty() && !Set.copyOf(sampled).equals(areas.keySet())) {
      throw new BadInputException(
          "areas are given for the strata "
              + Words.list(areas.keySet(), 10)
              + ", but "
              + (sampled.isEmpty()
                  ? "no plot has an area"
                  : "those with plots of known area are " + Words.list(sampled, 10))
              + ". Every stratum needs both.");
    }
  }

  private boolean hasPlots(String stratum) {
    return Stream.concat(Stream.of(now), before.stream())
        .allMatch(
            each ->
                stratum.equals(PlotLayout.ALL)
                    ? each.sums.strata.values().stream().anyMatch(sums -> !sums.plotMeans.isEmpty())
                    : each.sums.strata.containsKey(stratum)
                        && !each.sums.strata.get(stratum).plotMeans.isEmpty());
  }

  /** Returns every stratum's rows, and then those of all. */
  List<TotalEstimate> rows() {
    List<TotalEstimate> rows = new ArrayList<>();
    double tail = simulation.settings.tail();
    double floor = before.isPresent() ? Double.NEGATIVE_INFINITY : 0;
    List<Outputs.Output> outputs = new Outputs(simulation).all;
    for (String stratum :
        Stream.concat(strata.stream(), Stream.of(PlotLayout.ALL)).distinct().toList()) {
      StratumSums sums = now.sums.get(stratum);
      for (Outputs.Output output : outputs) {
        rows.add(
            sum(stratum, output)
                .estimate(
                    stratum,
                    output.name,
                    output.unit(),
                    sums,
                    sums.plots,
                    output.bounds,
                    tail,
                    floor));
        if (!hasPlots(stratum)) {
          continue;
        }
        Uncertain perHectare = perHectare(stratum, output);
        rows.add(
            perHectare.estimate(
                stratum,
                output.name + Outputs.PER_HECTARE,
                output.largeUnit() + "/ha",
                sums,
                sums.plotMeans.size(),
                output.bounds,
                tail,
                floor));
        if (!areas.isEmpty()) {
          rows.add(
              zero()
                  .add(area(stratum), perHectare)
                  .estimate(
                      stratum,
                      output.name + "_total",
                      output.largeUnit(),
                      sums,
                      sums.plotMeans.size(),
                      output.bounds,
                      tail,
                      floor));
        }
      }
    }
    return rows;
  }

  /** Returns the sum over the measured trees, which are no sample of anything. */
  Uncertain sum(String stratum, Outputs.Output output) {
    Function<Occasion, Uncertain> of =
        occasion -> Uncertain.of(output, occasion.sums.get(stratum).kilograms, 1);
    return of.apply(now).add(-1, before.map(of).orElseGet(this::zero));
  }

  /**
   * Returns the mean per hectare, or its change. Over strata with the areas Aₕ it is the stratified
   * mean, Σ Aₕ·meanₕ / Σ Aₕ.
   */
  private Uncertain perHectare(String stratum, Outputs.Output output) {
    if (stratum.equals(PlotLayout.ALL) && !areas.isEmpty() && !areas.containsKey(PlotLayout.ALL)) {
      Uncertain stratified = zero();
      areas.forEach(
          (name, area) -> stratified.add(area / area(PlotLayout.ALL), perHectare(name, output)));
      return stratified;
    }
    Uncertain mean = meanOfPlots(now, stratum, output);
    before.ifPresent(
        earlier -> {
          mean.add(-1, meanOfPlots(earlier, stratum, output));
          pair(mean, now.sums.get(stratum).plotMeans, earlier.sums.get(stratum).plotMeans, output);
        });
    if (!simulation.settings.includes(ErrorSource.SAMPLING)) {
      mean.setSampling(0, 1);
    }
    return mean;
  }

  /**
   * Returns the mean of n plots' values per hectare. Its sampling variance is s² / n on n − 1
   * degrees of freedom, where s² is the variance among the plots.
   */
  private static Uncertain meanOfPlots(Occasion occasion, String stratum, Outputs.Output output) {
    StratumSums sums = occasion.sums.get(stratum);
    int count = sums.plotMeans.size();
    double scale = output.toLargeUnit() / count;
    Uncertain mean = Uncertain.of(output, sums.perHectare, scale);
    mean.setSampling(
        Statistics.variance(values(sums.plotMeans, sums.plotMeans.keySet(), output)) / count,
        count - 1);
    double[] ones = DoubleStream.generate(() -> 1).limit(sums.plotVariances.length).toArray();
    mean.countedTwice =
        occasion
            .measurement
            .map(
                only ->
                    only.get(stratum).plotVariances[output.source]
                        * Math.pow(output.mean(ones, scale), 2))
            .orElse(0.0);
    return mean;
  }

  /**
   * Takes out twice the covariance of the two means, r·s₁·s₂·m / (n₁·n₂), which m remeasured plots
   * with the correlation r create. The sds s₁ and s₂ are those of all n₁ and n₂ plots, so that the
   * variance cannot turn negative. It then has min(n₁, n₂) − 1 degrees of freedom.
   */
  private static void pair(
      Uncertain change,
      Map<String, double[]> later,
      Map<String, double[]> earlier,
      Outputs.Output output) {
    List<String> paired = later.keySet().stream().filter(earlier::containsKey).toList();
    double correlation =
        paired.size() < 2
            ? Double.NaN
            : Statistics.correlation(
                values(later, paired, output), values(earlier, paired, output));
    if (!Double.isNaN(correlation)) {
      double covariance =
          correlation
              * Statistics.sd(values(later, later.keySet(), output))
              * Statistics.sd(values(earlier, earlier.keySet(), output));
      change.setSampling(
          Math.max(
              0, change.sampling - 2 * covariance * paired.size() / later.size() / earlier.size()),
          Math.min(later.size(), earlier.size()) - 1);
    }
  }

  private static double[] values(
      Map<String, double[]> plots, Collection<String> keys, Outputs.Output output) {
    return keys.stream()
        .mapToDouble(
            key -> output.mean(Objects.requireNonNull(plots.get(key)), output.toLargeUnit()))
        .toArray();
  }

  private double area(String stratum) {
    return areas.getOrDefault(
        stratum, areas.values().stream().mapToDouble(Double::doubleValue).sum());
  }

  private Uncertain zero() {
    return new Uncertain(0, new double[simulation.settings.draws()]);
  }
}
