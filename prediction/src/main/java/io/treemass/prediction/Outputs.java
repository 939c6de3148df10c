package io.treemass.prediction;

import io.treemass.model.ModelSystem;
import io.treemass.model.Statistics;
import io.treemass.tables.Unit;
import io.treemass.tables.Variable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** The quantities that plots and totals report: the models' own, then carbon and CO₂. */
final class Outputs {
  static final String PER_HECTARE = "_per_ha";

  private static final double CO2_PER_CARBON = 44.0 / 12;

  final List<Output> all = new ArrayList<>();

  /** One of the models' quantities, perhaps times a factor that varies between draws. */
  static final class Output {
    final String name;
    final int source;
    final Bounds bounds;
    private final String modelled;
    private final double factor;
    private final double @Nullable [] factors;

    Output(
        String name,
        String modelled,
        Simulation simulation,
        double factor,
        double @Nullable [] factors) {
      this.name = name;
      this.modelled = modelled;
      this.source = simulation.models.quantities().indexOf(modelled);
      this.bounds = simulation.bounds(modelled);
      this.factor = factor;
      this.factors = factors;
    }

    double mean(double[] means, double scale) {
      return scale * factor * means[source];
    }

    double[] draws(Sum sum, double scale) {
      double[] scaled = new double[sum.draws[source].length];
      NormalDraws.add(factors == null ? scale * factor : scale, sum.draws[source], scaled);
      for (int k = 0; factors != null && k < scaled.length; k++) {
        scaled[k] *= factors[k];
      }
      return scaled;
    }

    String unit() {
      return Variable.unitOf(modelled).orElse(Unit.KG).toString();
    }

    /** Masses on an area are in Mg. */
    String largeUnit() {
      return ModelSystem.isMass(modelled) ? "Mg" : unit();
    }

    double toLargeUnit() {
      return ModelSystem.isMass(modelled) ? 0.001 : 1;
    }
  }

  Outputs(Simulation simulation) {
    simulation
        .models
        .quantities()
        .forEach(quantity -> all.add(new Output(quantity, quantity, simulation, 1, null)));
    simulation
        .settings
        .carbonFraction()
        .ifPresent(
            fraction -> {
              double[] drawn =
                  DoubleStream.of(
                          NormalDraws.stratifiedShares(
                              simulation.settings.draws(),
                              simulation.execution.random("carbon", 0)))
                      .map(fraction::quantile)
                      .toArray();
              double mean = Statistics.mean(drawn);
              boolean varies = simulation.settings.includes(ErrorSource.CARBON_FRACTION);
              all.add(
                  new Output(
                      "carbon",
                      simulation.models.mainQuantity(),
                      simulation,
                      mean,
                      varies ? drawn : null));
              all.add(
                  new Output(
                      "co2",
                      simulation.models.mainQuantity(),
                      simulation,
                      CO2_PER_CARBON * mean,
                      varies
                          ? DoubleStream.of(drawn).map(each -> CO2_PER_CARBON * each).toArray()
                          : null));
            });
  }
}
