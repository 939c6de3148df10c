package io.treemass.prediction;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One visit to an inventory's plots, summed with all errors and, when first needed, with those that
 * a forest shares.
 */
final class Visit {
  final Simulation simulation;
  final TreeInputs inputs;
  final PlotLayout layout;
  final InventorySums sums;
  private @Nullable InventorySums forest;

  Visit(Simulation simulation, TreeInputs inputs, PlotLayout layout, boolean withPlots) {
    this.simulation = simulation;
    this.inputs = inputs;
    this.layout = layout;
    sums =
        InventorySums.of(
            simulation,
            inputs,
            layout,
            withPlots ? new Outputs(simulation, List.of(inputs)).all : List.of());
  }

  /** Returns the sums without the errors of single trees and plots, in the same draws. */
  synchronized InventorySums forest() {
    if (forest == null) {
      forest = InventorySums.of(simulation.forest(), inputs, layout, List.of());
    }
    return forest;
  }

  /**
   * Returns the visit with its draws centred, as those of a visit with uncertain predictors are.
   */
  Visit centred() {
    return isCentred()
        ? this
        : new Visit(simulation.with(simulation.settings.centred()), inputs, layout, false);
  }

  boolean isCentred() {
    return simulation.settings.isCentred()
        || new TreeSimulator(simulation, inputs, true).hasUncertainPredictors();
  }

  /** Returns the visit with other plots. */
  Visit of(List<PlotLayout.Plot> plots) {
    return plots.equals(layout.plots)
        ? this
        : new Visit(simulation, inputs, new PlotLayout(layout, plots, layout.loners), false);
  }
}
