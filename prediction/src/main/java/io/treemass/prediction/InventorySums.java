package io.treemass.prediction;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What an inventory's plots add up to in each stratum. */
final class InventorySums implements PlotBlocks.Gatherer<InventorySums> {
  /** The most draws that are kept of all strata together. */
  private static final int MOST_KEPT = 500_000;

  final Map<String, StratumSums> strata = new LinkedHashMap<>();
  final List<PlotEstimate> plots = new ArrayList<>();
  final FlagCounts flags = new FlagCounts();
  final OtherSpecies otherSpecies = new OtherSpecies();
  final ModelShares shares = new ModelShares();

  /** For each quantity, the plots with trees of which none has a prediction of it. */
  final List<List<String>> unknown;

  /** The plots with trees but no area. */
  final List<String> withoutArea = new ArrayList<>();

  private final int draws;
  private final boolean hasAreas;
  private final List<Outputs.Output> outputs;
  private @Nullable StratumSums whole;

  /** The draws of all strata, where each keeps none. */
  private final @Nullable StratumSums together;

  /** Where the strata are too many to keep the draws of each: what sums one of them again. */
  private final Optional<Function<String, StratumSums>> again;

  private Map<String, StratumSums> last = Map.of();

  private InventorySums(
      int quantities,
      int draws,
      boolean hasAreas,
      List<Outputs.Output> outputs,
      Optional<Function<String, StratumSums>> again) {
    this.again = again;
    together = again.isPresent() ? new StratumSums(quantities, draws) : null;
    unknown = Stream.<List<String>>generate(ArrayList::new).limit(quantities).toList();
    this.draws = draws;
    this.hasAreas = hasAreas;
    this.outputs = outputs;
  }

  /** Sums an inventory, and keeps each plot's estimates of some outputs. */
  static InventorySums of(
      Simulation simulation, TreeInputs inputs, PlotLayout layout, List<Outputs.Output> outputs) {
    List<Summed> quantities = Summed.reported(simulation);
    boolean hasAreas = layout.hasAreas();
    long count = layout.strata().size();
    Map<String, PlotLayout> strata =
        count > 1 && count * quantities.size() * simulation.settings.draws() > MOST_KEPT
            ? layout.byStratum()
            : Map.of();
    Optional<Function<String, StratumSums>> again =
        strata.isEmpty()
            ? Optional.empty()
            : Optional.of(
                name ->
                    of(simulation, inputs, Objects.requireNonNull(strata.get(name)), List.of())
                        .get(name));
    return PlotBlocks.gather(
        simulation,
        inputs,
        layout,
        quantities,
        () ->
            new InventorySums(
                quantities.size(), simulation.settings.draws(), hasAreas, outputs, again));
  }

  @Override
  public void addPlot(PlotLayout.Plot plot, TreeSums sums) {
    addLoners(plot.stratum, sums);
    StratumSums stratum = stratum(plot.stratum);
    stratum.plots++;
    IntPredicate known = quantity -> plot.members.length == 0 || sums.isKnown(quantity);
    double[] perHectare = new double[unknown.size()];
    boolean lacksArea = false;
    for (int quantity = 0; quantity < perHectare.length; quantity++) {
      perHectare[quantity] = Double.NaN;
      if (!known.test(quantity)) {
        unknown.get(quantity).add(plot.key);
      } else if (hasAreas && sums.weighted[quantity]) {
        stratum.perHectare.add(quantity, 1, sums.perHectare);
        if (together != null) {
          together.perHectare.addDraws(quantity, sums.perHectare);
        }
        perHectare[quantity] = sums.perHectare.means[quantity];
      } else {
        lacksArea = hasAreas;
      }
    }
    if (lacksArea) {
      withoutArea.add(plot.key);
    }
    if (!DoubleStream.of(perHectare).allMatch(Double::isNaN)) {
      stratum.plotMeans.put(plot.key, perHectare);
      DoubleStream.of(plot.area).filter(area -> area > 0).forEach(stratum.plotAreas);
    }
    for (Outputs.Output output : outputs) {
      int trees = sums.trees[output.source];
      plots.add(
          new PlotEstimate(
              plot.stratum,
              plot.label,
              output.name,
              output.unit(),
              trees,
              known.test(output.source) ? estimate(output, sums.kilograms, 1) : Estimate.NONE));
      if (!Double.isNaN(perHectare[output.source])) {
        plots.add(
            new PlotEstimate(
                plot.stratum,
                plot.label,
                output.name + Outputs.PER_HECTARE,
                output.largeUnit() + "/ha",
                trees,
                estimate(output, sums.perHectare, output.toLargeUnit())));
      }
    }
  }

  private static Estimate estimate(Outputs.Output output, Sum sum, double scale) {
    return output.bounds.estimate(
        output.mean(sum.means, scale), output.draws(sum, scale), output.shares(sum, scale));
  }

  @Override
  public void addLoners(String name, TreeSums sums) {
    StratumSums stratum = stratum(name);
    stratum.kilograms.add(1, sums.kilograms);
    for (int quantity = 0; together != null && quantity < unknown.size(); quantity++) {
      together.kilograms.addDraws(quantity, sums.kilograms);
    }
    Arrays.setAll(stratum.trees, i -> stratum.trees[i] + sums.trees[i]);
  }

  @Override
  public void finish(PlotSimulator simulator) {
    flags.add(simulator.flags);
    otherSpecies.add(simulator.otherSpecies);
    shares.add(simulator.shares);
  }

  @Override
  public void merge(InventorySums later) {
    later.strata.forEach((name, sums) -> stratum(name).add(sums));
    if (together != null && later.together != null) {
      together.add(later.together);
    }
    plots.addAll(later.plots);
    flags.add(later.flags);
    otherSpecies.add(later.otherSpecies);
    shares.add(later.shares);
    IntStream.range(0, unknown.size()).forEach(i -> unknown.get(i).addAll(later.unknown.get(i)));
    withoutArea.addAll(later.withoutArea);
  }

  private StratumSums stratum(String name) {
    return strata.computeIfAbsent(
        name, unused -> new StratumSums(unknown.size(), again.isPresent() ? 0 : draws));
  }

  /**
   * Returns one stratum's sums, or those of all strata together, once all plots are in. Only {@link
   * #withDraws} is sure to have a stratum's draws. Do not change them.
   */
  synchronized StratumSums get(String name) {
    if (!name.equals(PlotLayout.ALL)) {
      return Objects.requireNonNullElseGet(
          strata.get(name), () -> new StratumSums(unknown.size(), draws));
    } else if (whole == null) {
      whole = together == null ? new StratumSums(unknown.size(), draws) : together;
      strata.values().forEach(whole::add);
    }
    return whole;
  }

  /**
   * As {@link #get}, with the draws. Every stream is named for its plot or tree, so summing a
   * stratum again gives the same ones.
   */
  synchronized StratumSums withDraws(String name) {
    if (again.isEmpty() || name.equals(PlotLayout.ALL) || !strata.containsKey(name)) {
      return get(name);
    } else if (!last.containsKey(name)) {
      last = Map.of(name, again.get().apply(name));
    }
    return Objects.requireNonNull(last.get(name));
  }
}
