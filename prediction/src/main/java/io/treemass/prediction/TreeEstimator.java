package io.treemass.prediction;

import io.treemass.model.Statistics;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.stat.StatUtils;

/** Gives one tree after another its own intervals. It owns its buffers: one for each thread. */
final class TreeEstimator {
  /** A mean that one draw holds this much of the variance of is noise, not an estimate. */
  private static final double DOMINANT_SHARE = 0.25;

  private static final int DRAWS_TO_JUDGE = 400;

  private final Simulation simulation;
  private final TreeInputs inputs;
  private final TreeSimulator simulator;
  private final Map<List<Object>, Bounds> bounds = new HashMap<>();
  private final double[][] masses;
  private final double[] scratch;

  TreeEstimator(Simulation simulation, TreeInputs inputs) {
    this.simulation = simulation;
    this.inputs = inputs;
    simulator = new TreeSimulator(simulation, inputs);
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
    simulator.drawPredictors(
        position,
        (error, unused) ->
            simulation.normals("error " + (error == null ? -1 : inputs.errors.indexOf(error))));
    List<TreePrediction> predictions = new ArrayList<>();
    for (String quantity : system.system.quantities()) {
      Set<Flag> flags = new LinkedHashSet<>();
      Bounds own =
          bounds.computeIfAbsent(
              List.of(system, quantity),
              unused -> new Bounds(system.models(quantity), simulation.settings));
      int index = predictions.size();
      Estimate estimate =
          index < system.components.size()
              ? component(system, index, position, own, flags)
              : total(system.parts(quantity), predictions, own, flags);
      predictions.add(new TreePrediction(position, quantity, estimate, List.copyOf(flags)));
    }
    return predictions.stream()
        .filter(each -> simulation.models.quantities().contains(each.quantity()))
        .toList();
  }

  private Estimate component(
      SystemDraws system, int index, int position, Bounds own, Set<Flag> flags) {
    if (!inputs.addFlags(position, index, flags)) {
      return Estimate.NONE;
    }
    ComponentSimulator component = simulator.components(position).get(index);
    double mean = component.mean(position);
    component.load();
    component.draw(system.stratifiedResiduals[index], masses[index]);
    component.variances(scratch);
    double sum = StatUtils.sum(scratch);
    boolean undefined =
        !Double.isFinite(sum)
            && (DoubleStream.of(masses[index]).anyMatch(Double::isNaN)
                || Double.isInfinite(Statistics.median(masses[index])));
    if (mean < 0 || undefined) {
      flags.add(Flag.of(mean < 0 ? Flag.Kind.NEGATIVE : Flag.Kind.UNDEFINED));
      return Estimate.NONE;
    }
    if (!Double.isFinite(mean + sum)
        || (scratch.length >= DRAWS_TO_JUDGE
            && StatUtils.max(scratch) > DOMINANT_SHARE * sum + 1e-18 * mean * mean)) {
      flags.add(Flag.of(Flag.Kind.UNSTABLE_MEAN));
    }
    return estimate(mean, Math.sqrt(sum / scratch.length), own.of(masses[index]), flags);
  }

  private Estimate total(
      int[] parts, List<TreePrediction> components, Bounds own, Set<Flag> flags) {
    Arrays.fill(scratch, 0);
    double mean = 0;
    boolean complete = true;
    for (int part : parts) {
      TreePrediction component = components.get(part);
      component.flags().stream()
          .filter(flag -> flag.kind() != Flag.Kind.CUT_AT_ZERO)
          .forEach(flags::add);
      complete &= component.estimate().exists();
      mean += component.estimate().mean();
      NormalDraws.add(1, masses[part], scratch);
    }
    return complete
        ? estimate(mean, Statistics.sd(scratch), own.of(scratch), flags)
        : Estimate.NONE;
  }

  private static Estimate estimate(double mean, double sd, double[] ends, Set<Flag> flags) {
    if (ends[0] < 0) {
      flags.add(Flag.of(Flag.Kind.CUT_AT_ZERO));
    }
    return Bounds.estimate(mean, sd, ends);
  }
}
