package io.treemass.prediction;

import io.treemass.model.Statistics;
import io.treemass.model.formula.Columns;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Gives one tree after another its own intervals. It owns its buffers: one for each thread. */
final class TreeEstimator {

  private final Simulation simulation;
  private final TreeInputs inputs;
  private final TreeSimulator simulator;
  private final Map<List<Object>, Bounds> bounds = new HashMap<>();
  private final Map<SystemDraws, List<String>> quantities = new HashMap<>();
  private final double[][] masses;
  private final double[] scratch;
  private final List<Optional<SimulatedTree.Component>> parts = new ArrayList<>();

  TreeEstimator(Simulation simulation, TreeInputs inputs) {
    this.simulation = simulation;
    this.inputs = inputs;
    simulator = new TreeSimulator(simulation, inputs, false);
    scratch = new double[simulation.settings.draws()];
    masses =
        new double
            [simulation.systems.stream()
                .mapToInt(system -> system.components.size())
                .max()
                .orElseThrow()]
            [scratch.length];
  }

  /** Returns the tree's components and then its totals. */
  List<TreePrediction> predict(int position) {
    SystemDraws system = simulation.systems.get(inputs.routes[position]);
    SimulatedTree tree =
        simulator.moveTo(
            position,
            (error, unused) ->
                simulation.normals("error " + (error == null ? -1 : inputs.errors.indexOf(error))));
    List<TreePrediction> predictions = new ArrayList<>();
    parts.clear();
    for (String quantity :
        quantities.computeIfAbsent(system, unused -> system.system.quantities())) {
      Set<Flag> flags = new LinkedHashSet<>();
      Bounds own =
          bounds.computeIfAbsent(
              List.of(system, quantity),
              unused -> new Bounds(system.models(quantity), simulation.settings));
      int index = predictions.size();
      Estimate estimate =
          index < system.components.size()
              ? component(tree, index, system.stratifiedResiduals[index], own, flags)
              : total(system.parts(quantity), system.df(quantity), predictions, own, flags);
      predictions.add(new TreePrediction(position, quantity, estimate, List.copyOf(flags)));
    }
    return predictions.stream()
        .filter(each -> simulation.models.quantities().contains(each.quantity()))
        .toList();
  }

  private Estimate component(
      SimulatedTree tree, int index, double[] residuals, Bounds own, Set<Flag> flags) {
    Optional<SimulatedTree.Component> found = tree.simulate(index, residuals, masses[index], flags);
    parts.add(found);
    if (found.isEmpty() || found.get().negative()) {
      return Estimate.NONE;
    }
    double mean = found.get().mean();
    double sd = found.get().draws().sd(mean);
    ErrorShares shares = new ErrorShares();
    shares.add(1, found.get(), found.get().model().degreesOfFreedom());
    return estimate(mean, sd, own.of(masses[index], sd, shares), flags);
  }

  private Estimate total(
      int[] indices, double df, List<TreePrediction> components, Bounds own, Set<Flag> flags) {
    Arrays.fill(scratch, 0);
    double mean = 0;
    ErrorShares shares = new ErrorShares();
    boolean complete = true;
    boolean any = false;
    for (int index : indices) {
      components.get(index).flags().stream()
          .filter(flag -> flag.kind() != Flag.Kind.CUT_AT_ZERO)
          .forEach(flags::add);
      Optional<SimulatedTree.Component> part = parts.get(index);
      complete &= part.isPresent();
      if (part.isPresent() && !part.get().negative()) {
        any = true;
        mean += part.get().mean();
        shares.add(1, part.get(), df);
        Columns.addMultiple(1, masses[index], scratch);
      }
    }
    double sd = Statistics.sd(scratch);
    return complete && any ? estimate(mean, sd, own.of(scratch, sd, shares), flags) : Estimate.NONE;
  }

  private static Estimate estimate(double mean, double sd, double[] ends, Set<Flag> flags) {
    if (ends[0] < 0) {
      flags.add(Flag.of(Flag.Kind.CUT_AT_ZERO));
    }
    return Bounds.estimate(mean, sd, ends);
  }
}
