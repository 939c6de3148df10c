package io.treemass.prediction;

import io.treemass.model.Statistics;
import io.treemass.model.formula.Columns;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;

/**
 * One tree whose uncertain predictors have been drawn. The rule for whether a tree has a prediction
 * is here alone, and serves both its own interval and the sums.
 */
final class SimulatedTree {
  private final TreeInputs inputs;
  private final int position;
  private final List<Part> components;

  /** What simulates one component: its model, and the site's factor if it has one. */
  record Part(ComponentSimulator model, Optional<SiteFactor> site) {}

  /**
   * A component that has a prediction.
   *
   * @param mean NaN if it overflows; the tree then has bounds, but no part in any sum
   * @param draws valid until the next tree is simulated
   */
  record Component(double mean, DrawnTree draws) {
    /** Returns the sd that the site error alone gives it. */
    double siteSd() {
      return mean * draws.factorSd();
    }
  }

  SimulatedTree(TreeInputs inputs, int position, List<Part> components) {
    this.inputs = inputs;
    this.position = position;
    this.components = components;
  }

  /**
   * Writes a component's value in each draw, and adds its flags.
   *
   * @param residuals one for each draw, of variance one
   * @return empty if the component has no prediction, for a reason that is among the flags
   */
  Optional<Component> simulate(
      int index, double[] residuals, double[] out, Collection<Flag> flags) {
    if (!inputs.addFlags(position, index, flags)) {
      return Optional.empty();
    }
    ComponentSimulator.MeasuredTree measured = components.get(index).model.moveTo(position);
    double mean = measured.centre.mean();
    if (mean < 0) {
      flags.add(Flag.of(Flag.Kind.NEGATIVE));
      return Optional.empty();
    }
    DrawnTree draws = atSite(index, measured);
    draws.draw(residuals, out);
    boolean finite = Double.isFinite(mean + Columns.sum(out));
    if (!finite
        && (DoubleStream.of(out).anyMatch(Double::isNaN)
            || Double.isInfinite(Statistics.median(out)))) {
      flags.add(Flag.of(Flag.Kind.UNDEFINED));
      return Optional.empty();
    }
    if (!finite || measured.centre.unstable()) {
      flags.add(Flag.of(Flag.Kind.UNSTABLE_MEAN));
    }
    return Optional.of(new Component(finite ? mean : Double.NaN, draws));
  }

  /** Returns a component, whether or not it has a prediction. */
  Component unchecked(int index) {
    ComponentSimulator.MeasuredTree measured = components.get(index).model.moveTo(position);
    return new Component(measured.centre.mean(), atSite(index, measured));
  }

  private DrawnTree atSite(int index, ComponentSimulator.MeasuredTree measured) {
    DrawnTree draws = measured.load();
    components
        .get(index)
        .site
        .ifPresent(site -> site.apply(draws, inputs.diameter(position), measured.centre));
    return draws;
  }
}
