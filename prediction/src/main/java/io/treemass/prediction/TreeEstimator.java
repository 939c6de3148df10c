package io.treemass.prediction;

import io.treemass.model.Execution;
import io.treemass.model.Statistics;
import java.util.ArrayList;
import java.util.Arrays;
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

  private final SystemDraws system;
  private final List<ComponentData> data;
  private final List<ComponentSimulator> simulators;
  private final List<Bounds> bounds;
  private final double[][] masses;
  private final double[] scratch;

  TreeEstimator(
      SystemDraws system,
      List<ComponentData> data,
      PredictionSettings settings,
      Execution execution) {
    this.system = system;
    this.data = data;
    simulators =
        data.stream().map(each -> new ComponentSimulator(each, Map.of(), execution)).toList();
    bounds =
        system.system.quantities().stream()
            .map(quantity -> new Bounds(system.models(quantity), settings))
            .toList();
    masses = new double[data.size()][settings.draws()];
    scratch = new double[settings.draws()];
  }

  /** Returns the tree's components and then its totals. */
  List<TreePrediction> predict(int position) {
    List<String> quantities = system.system.quantities();
    List<TreePrediction> predictions = new ArrayList<>();
    for (int i = 0; i < quantities.size(); i++) {
      Set<Flag> flags = new LinkedHashSet<>();
      Estimate estimate =
          i < data.size() ? component(i, position, flags) : total(i, predictions, flags);
      predictions.add(
          new TreePrediction(position, quantities.get(i), estimate, List.copyOf(flags)));
    }
    return predictions;
  }

  private Estimate component(int index, int position, Set<Flag> flags) {
    flags.addAll(data.get(index).flags.of(position));
    if (flags.stream().anyMatch(flag -> flag.kind() == Flag.Kind.MISSING)) {
      return Estimate.NONE;
    }
    ComponentSimulator simulator = simulators.get(index);
    double mean = simulator.load(position);
    simulator.draw(system.stratifiedResiduals[index], masses[index]);
    boolean overflows = Double.isInfinite(Statistics.median(masses[index]));
    if (mean < 0 || overflows || DoubleStream.of(masses[index]).anyMatch(Double::isNaN)) {
      flags.add(Flag.of(mean < 0 ? Flag.Kind.NEGATIVE : Flag.Kind.UNDEFINED));
      return Estimate.NONE;
    }
    simulator.variances(scratch);
    double sum = StatUtils.sum(scratch);
    if (!Double.isFinite(mean + sum)
        || (scratch.length >= DRAWS_TO_JUDGE
            && StatUtils.max(scratch) > DOMINANT_SHARE * sum + 1e-18 * mean * mean)) {
      flags.add(Flag.of(Flag.Kind.UNSTABLE_MEAN));
    }
    return estimate(index, mean, Math.sqrt(sum / scratch.length), masses[index], flags);
  }

  private Estimate total(int index, List<TreePrediction> components, Set<Flag> flags) {
    Arrays.fill(scratch, 0);
    double mean = 0;
    boolean complete = true;
    for (int part : system.parts(system.system.quantities().get(index))) {
      TreePrediction component = components.get(part);
      component.flags().stream()
          .filter(flag -> flag.kind() != Flag.Kind.CUT_AT_ZERO)
          .forEach(flags::add);
      complete &= component.estimate().exists();
      mean += component.estimate().mean();
      NormalDraws.add(1, masses[part], scratch);
    }
    return complete ? estimate(index, mean, Statistics.sd(scratch), scratch, flags) : Estimate.NONE;
  }

  private Estimate estimate(int index, double mean, double sd, double[] draws, Set<Flag> flags) {
    double[] ends = bounds.get(index).of(draws);
    if (ends[0] < 0) {
      flags.add(Flag.of(Flag.Kind.CUT_AT_ZERO));
    }
    return Bounds.estimate(mean, sd, ends);
  }
}
