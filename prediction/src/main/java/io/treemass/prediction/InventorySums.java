package io.treemass.prediction;

import io.treemass.model.Statistics;
import io.treemass.tables.Variable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.IntConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One pass over an inventory, in blocks of plots. It never holds a trees x draws matrix. */
final class InventorySums {
  private static final int BLOCK_TREES = 2048;
  private static final int BLOCK_PLOTS = 128;
  private static final int BLOCKS_PER_BATCH = 32;

  final Map<String, StratumSums> strata = new LinkedHashMap<>();
  final List<PlotEstimate> plots = new ArrayList<>();
  final FlagCounts flags = new FlagCounts();
  final OtherSpecies otherSpecies = new OtherSpecies();

  /** Plots with trees of which none could be predicted, and plots with trees but no area. */
  final List<String> unknown = new ArrayList<>();

  final List<String> withoutArea = new ArrayList<>();
  final BefSums expansion;
  private final Simulation simulation;

  private InventorySums(Simulation simulation) {
    this.simulation = simulation;
    expansion = new BefSums(simulation);
  }

  /** What a pass keeps besides the strata's sums. */
  enum Detail {
    NONE,
    PLOTS,
    EXPANSION
  }

  static InventorySums of(
      Simulation simulation, TreeInputs inputs, PlotLayout layout, String occasion, Detail detail) {
    Outputs outputs = new Outputs(simulation);
    double[] ages =
        detail == Detail.EXPANSION && inputs.trees.has(Variable.AGE.key())
            ? inputs.trees.numbers(Variable.AGE.key())
            : null;
    boolean hasAreas = layout.hasAreas();
    List<BiConsumer<InventorySums, PlotSimulator>> blocks = new ArrayList<>();
    for (List<PlotLayout.Plot> block : inBlocks(layout.plots)) {
      blocks.add(
          (sums, simulator) ->
              block.forEach(
                  plot ->
                      sums.add(
                          plot,
                          simulator,
                          hasAreas,
                          detail == Detail.PLOTS ? outputs.all : List.of(),
                          detail == Detail.EXPANSION,
                          ages)));
    }
    for (int from = 0; from < layout.loners.length; from += BLOCK_TREES) {
      int[] block =
          Arrays.copyOfRange(
              layout.loners, from, Math.min(layout.loners.length, from + BLOCK_TREES));
      blocks.add(
          (sums, simulator) ->
              IntStream.of(block)
                  .boxed()
                  .collect(
                      Collectors.groupingBy(
                          layout::stratum, LinkedHashMap::new, Collectors.toList()))
                  .forEach(
                      (stratum, members) -> {
                        simulator.sum(members.stream().mapToInt(Integer::intValue).toArray());
                        sums.add(stratum, simulator);
                      }));
    }
    InventorySums total = new InventorySums(simulation);
    IntConsumer done = simulation.execution.progress().counter("Summing plots", blocks.size());
    for (int first = 0; first < blocks.size(); first += BLOCKS_PER_BATCH) {
      int start = first;
      simulation
          .execution
          .map(
              Math.min(BLOCKS_PER_BATCH, blocks.size() - first),
              index -> {
                InventorySums part = new InventorySums(simulation);
                PlotSimulator simulator = new PlotSimulator(simulation, inputs, layout, occasion);
                blocks.get(start + index).accept(part, simulator);
                part.flags.add(simulator.flags);
                part.otherSpecies.add(simulator.otherSpecies);
                done.accept(1);
                return part;
              })
          .forEach(total::add);
    }
    return total;
  }

  private static List<List<PlotLayout.Plot>> inBlocks(List<PlotLayout.Plot> plots) {
    List<List<PlotLayout.Plot>> blocks = new ArrayList<>();
    int first = 0;
    int trees = 0;
    for (int i = 0; i < plots.size(); i++) {
      trees += plots.get(i).members.length;
      if (trees >= BLOCK_TREES / 4 || i + 1 - first == BLOCK_PLOTS || i + 1 == plots.size()) {
        blocks.add(plots.subList(first, i + 1));
        first = i + 1;
        trees = 0;
      }
    }
    return blocks;
  }

  private void add(
      PlotLayout.Plot plot,
      PlotSimulator simulator,
      boolean hasAreas,
      List<Outputs.Output> outputs,
      boolean withExpansion,
      double @Nullable [] ages) {
    simulator.sum(plot);
    StratumSums stratum = add(plot.stratum, simulator);
    stratum.plots++;
    boolean known = simulator.trees > 0 || plot.members.length == 0;
    boolean perHectare = known && hasAreas && simulator.weighted;
    if (perHectare) {
      stratum.perHectare.add(1, simulator.perHectare);
      stratum.plotMeans.put(plot.key, simulator.perHectare.means.clone());
      Arrays.setAll(
          stratum.plotVariances,
          i ->
              stratum.plotVariances[i]
                  + (simulation.settings.includesAll()
                      ? 0
                      : Statistics.variance(simulator.perHectare.draws[i])));
    } else if (!known || hasAreas) {
      (known ? withoutArea : unknown).add(plot.key);
    }
    for (Outputs.Output output : outputs) {
      plots.add(
          new PlotEstimate(
              plot.stratum,
              plot.label,
              output.name,
              output.unit(),
              simulator.trees,
              known ? estimate(output, simulator.kilograms, 1) : Estimate.NONE));
      if (perHectare) {
        plots.add(
            new PlotEstimate(
                plot.stratum,
                plot.label,
                output.name + Outputs.PER_HECTARE,
                output.largeUnit() + "/ha",
                simulator.trees,
                estimate(output, simulator.perHectare, output.toLargeUnit())));
      }
    }
    if (withExpansion && simulator.trees > 0) {
      double age =
          ages == null
              ? Double.NaN
              : IntStream.of(plot.members)
                  .mapToDouble(i -> ages[i])
                  .filter(Double::isFinite)
                  .average()
                  .orElse(Double.NaN);
      expansion.add(plot.key, age, perHectare ? simulator.perHectare : simulator.kilograms);
    }
  }

  private static Estimate estimate(Outputs.Output output, Sum sum, double scale) {
    return output.bounds.estimate(
        output.mean(sum.means, scale), output.draws(sum, scale), output.mean(sum.siteSds, scale));
  }

  private StratumSums add(String name, PlotSimulator simulator) {
    StratumSums stratum = stratum(name);
    stratum.kilograms.add(1, simulator.kilograms);
    stratum.trees += simulator.trees;
    return stratum;
  }

  private void add(InventorySums part) {
    part.strata.forEach((name, sums) -> stratum(name).add(sums));
    plots.addAll(part.plots);
    flags.add(part.flags);
    otherSpecies.add(part.otherSpecies);
    unknown.addAll(part.unknown);
    withoutArea.addAll(part.withoutArea);
    expansion.add(part.expansion);
  }

  private StratumSums stratum(String name) {
    return strata.computeIfAbsent(name, unused -> empty());
  }

  StratumSums empty() {
    return new StratumSums(simulation.models.quantities().size(), simulation.settings.draws());
  }

  /** Returns one stratum's sums, or those of all strata together. */
  StratumSums get(String name) {
    StratumSums sums = empty();
    strata.forEach(
        (own, part) -> {
          if (name.equals(PlotLayout.ALL) || name.equals(own)) {
            sums.add(part);
          }
        });
    return sums;
  }
}
