package io.treemass.prediction;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * One pass over an inventory, in blocks of plots whose results are merged in order. It never holds
 * a trees x draws matrix.
 */
final class PlotBlocks {
  private static final int BLOCK_TREES = 2048;
  private static final int BLOCK_PLOTS = 128;
  private static final int BLOCKS_PER_BATCH = 32;
  private static final int ENOUGH_BLOCKS = 64;

  /** What gathers the sums of plots. */
  interface Gatherer<T> {
    void addPlot(PlotLayout.Plot plot, TreeSums sums);

    /** Adds some trees of one stratum that are in no plot. */
    default void addLoners(String stratum, TreeSums sums) {}

    /** Takes what the simulator noted of a block's trees. */
    default void finish(PlotSimulator simulator) {}

    void merge(T later);
  }

  private PlotBlocks() {}

  static <T extends Gatherer<T>> T gather(
      Simulation simulation,
      TreeInputs inputs,
      PlotLayout layout,
      List<Summed> quantities,
      Supplier<T> empty) {
    List<BiConsumer<T, PlotSimulator>> blocks = new ArrayList<>();
    for (List<PlotLayout.Plot> block : inBlocks(layout.plots)) {
      blocks.add(
          (gatherer, simulator) ->
              block.forEach(
                  plot -> {
                    simulator.sum(plot);
                    gatherer.addPlot(plot, simulator.sums);
                  }));
    }
    int loners = simulation.settings.isForForest() ? 0 : layout.loners.length;
    for (int from = 0; from < loners; from += BLOCK_TREES) {
      int[] block = Arrays.copyOfRange(layout.loners, from, Math.min(loners, from + BLOCK_TREES));
      blocks.add(
          (gatherer, simulator) ->
              IntStream.of(block)
                  .boxed()
                  .collect(
                      Collectors.groupingBy(
                          layout::stratum, LinkedHashMap::new, Collectors.toList()))
                  .forEach(
                      (stratum, members) -> {
                        simulator.sum(members.stream().mapToInt(Integer::intValue).toArray());
                        gatherer.addLoners(stratum, simulator.sums);
                      }));
    }
    T total = empty.get();
    IntConsumer done = simulation.execution.progress().counter("Summing plots", blocks.size());
    for (int first = 0; first < blocks.size(); first += BLOCKS_PER_BATCH) {
      int start = first;
      simulation
          .execution
          .map(
              Math.min(BLOCKS_PER_BATCH, blocks.size() - first),
              index -> {
                T part = empty.get();
                PlotSimulator simulator = new PlotSimulator(simulation, inputs, layout, quantities);
                blocks.get(start + index).accept(part, simulator);
                part.finish(simulator);
                done.accept(1);
                return part;
              })
          .forEach(total::merge);
    }
    return total;
  }

  /**
   * Each block compiles its formulas anew, so blocks grow once there are enough to keep the threads
   * busy.
   */
  private static List<List<PlotLayout.Plot>> inBlocks(List<PlotLayout.Plot> plots) {
    int share = plots.stream().mapToInt(plot -> plot.members.length).sum() / ENOUGH_BLOCKS;
    int size = Math.max(BLOCK_TREES / 4, Math.min(2 * BLOCK_TREES, share));
    List<List<PlotLayout.Plot>> blocks = new ArrayList<>();
    int first = 0;
    int trees = 0;
    for (int i = 0; i < plots.size(); i++) {
      trees += plots.get(i).members.length;
      if (trees >= size || i + 1 - first == BLOCK_PLOTS || i + 1 == plots.size()) {
        blocks.add(plots.subList(first, i + 1));
        first = i + 1;
        trees = 0;
      }
    }
    return blocks;
  }
}
