package io.treemass.prediction;

import io.treemass.model.formula.Columns;
import io.treemass.tables.Interruption;
import io.treemass.tables.Variable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Simulates all components of one tree after another, with the errors of its predictors. */
final class TreeSimulator {
  /** A drawn size never falls below this share of the measured one. */
  private static final double LEAST_SHARE = 0.05;

  private final TreeInputs inputs;
  private final Simulation simulation;
  private final boolean inPlots;
  private final Map<String, double[]> predictors = new LinkedHashMap<>();
  private final Map<Integer, List<SimulatedTree.Part>> simulators = new HashMap<>();
  private final @Nullable ComponentSimulator heights;
  private final List<TreeInputs.Uncertainty> errors;

  /** Where the normal draws behind a tree's predictor errors come from. */
  interface Noise {
    /** Returns draws for one error, or for an imputed height's residual if there is none. */
    double[] normals(TreeInputs.@Nullable Uncertainty error, int position);
  }

  /** Takes whether the trees come plot by plot, to be summed. */
  TreeSimulator(Simulation simulation, TreeInputs inputs, boolean inPlots) {
    this.inPlots = inPlots;
    this.simulation = simulation;
    this.inputs = inputs;
    PredictionSettings settings = simulation.settings;
    errors =
        inputs.errors.stream()
            .filter(each -> settings.includes(each.error.source()))
            .filter(each -> !settings.isForForest() || each.error.isSharedByForest())
            .toList();
    errors.forEach(
        each -> predictors.putIfAbsent(each.error.predictor(), new double[settings.draws()]));
    heights =
        inputs
            .heights
            .filter(unused -> settings.includes(ErrorSource.HEIGHTS) && !inputs.imputed.isEmpty())
            .map(
                data ->
                    simulation
                        .heightDraws(data.model, inputs.heightCoupling)
                        .simulator(data, Map.copyOf(predictors), simulation.execution))
            .orElse(null);
    if (heights != null) {
      predictors.putIfAbsent(Variable.H.key(), new double[settings.draws()]);
    }
  }

  boolean hasUncertainPredictors() {
    return !predictors.isEmpty();
  }

  /** Returns the simulators of the components of a tree's system. */
  private List<SimulatedTree.Part> components(int position) {
    return simulators.computeIfAbsent(
        inputs.routes[position],
        route -> {
          SystemDraws system = simulation.systems.get(route);
          return IntStream.range(0, system.components.size())
              .mapToObj(
                  i ->
                      new SimulatedTree.Part(
                          simulator(system.components.get(i), inputs.data(position).get(i)),
                          simulation
                              .siteDraws(system, i, inputs)
                              .map(
                                  site ->
                                      new SiteFactor(
                                          site, simulation.settings.includes(ErrorSource.SITE)))))
              .toList();
        });
  }

  private ComponentSimulator simulator(ComponentDraws draws, ComponentData data) {
    ComponentSimulator simulator = draws.simulator(data, predictors, simulation.execution);
    if (inPlots) {
      simulator.sumInPlots();
    }
    return simulator;
  }

  /** Draws a tree's uncertain predictors, which all its components then share. */
  SimulatedTree moveTo(int position, Noise noise) {
    Interruption.check();
    predictors.forEach((name, drawn) -> Arrays.fill(drawn, measured(name, position)));
    for (TreeInputs.Uncertainty each : errors) {
      // The sd of a value that was not measured is missing, and it has no error of measurement.
      if (each.sds[position] > 0
          && !(inputs.imputed.get(position) && each.error.predictor().equals(Variable.H.key()))) {
        double value = measured(each.error.predictor(), position);
        perturb(
            Objects.requireNonNull(predictors.get(each.error.predictor())),
            each.sds[position],
            noise.normals(each, position),
            value > 0 ? LEAST_SHARE * value : Double.NEGATIVE_INFINITY);
      }
    }
    if (heights != null && inputs.imputed.get(position)) {
      double[] drawn = Objects.requireNonNull(predictors.get(Variable.H.key()));
      ComponentSimulator.MeasuredTree height = heights.moveTo(position);
      if (simulation.settings.isForForest()) {
        height.load().expect(drawn);
      } else {
        height.load().draw(noise.normals(null, position), drawn);
      }
      perturb(drawn, 0, drawn, LEAST_SHARE * height.centre.mean());
    }
    return new SimulatedTree(inputs, position, components(position));
  }

  private static void perturb(double[] values, double sd, double[] normals, double least) {
    Columns.addMultiple(sd, normals, values);
    for (int k = 0; k < values.length; k++) {
      if (values[k] < least) {
        values[k] = least;
      }
    }
  }

  private double measured(String predictor, int position) {
    return Objects.requireNonNull(inputs.columns.get(predictor))[position];
  }
}
