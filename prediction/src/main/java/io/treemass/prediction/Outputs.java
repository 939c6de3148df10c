package io.treemass.prediction;

import io.treemass.model.ModelSystem;
import io.treemass.model.Statistics;
import io.treemass.model.StratifiedDraws;
import io.treemass.model.formula.Columns;
import io.treemass.tables.Unit;
import io.treemass.tables.Variable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** The quantities that plots and totals report: the models' own, then carbon and CO₂. */
final class Outputs {
  static final String PER_HECTARE = "_per_ha";
  private static final double CO2_PER_CARBON = 44.0 / 12;

  final List<Output> all = new ArrayList<>();

  /** What the headline reports: carbon if it was asked for, or else the main mass. */
  final Output main;

  /** One of the summed quantities, perhaps times a factor that varies between draws. */
  static final class Output {
    final String name;
    final int source;
    final Bounds bounds;
    private final String modelled;
    final double factor;
    private final double @Nullable [] factors;

    private Output(
        String name,
        int source,
        Bounds bounds,
        String modelled,
        double factor,
        double @Nullable [] factors) {
      this.name = name;
      this.source = source;
      this.bounds = bounds;
      this.modelled = modelled;
      this.factor = factor;
      this.factors = factors;
    }

    private Output times(String newName, double mean, double @Nullable [] eachDraw) {
      return new Output(newName, source, bounds, modelled, mean, eachDraw);
    }

    double mean(double[] means, double scale) {
      return scale * factor * means[source];
    }

    double[] draws(Sum sum, double scale) {
      double[] scaled = new double[sum.draws[source].length];
      Columns.addMultiple(factors == null ? scale * factor : scale, sum.draws[source], scaled);
      for (int k = 0; factors != null && k < scaled.length; k++) {
        scaled[k] *= factors[k];
      }
      return scaled;
    }

    ErrorShares shares(Sum sum, double scale) {
      return new ErrorShares().add(scale * factor, sum.shares[source]);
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

  /** Takes the tables whose trees are summed, since only their models bear on the bounds. */
  Outputs(Simulation simulation, List<TreeInputs> tables) {
    List<Summed> summed = Summed.reported(simulation);
    Function<Summed, Output> plain =
        each ->
            new Output(
                each.name(),
                summed.indexOf(each),
                simulation.bounds(each.terms(), tables),
                each.terms().get(0),
                1,
                null);
    simulation.models.quantities().forEach(quantity -> all.add(plain.apply(Summed.of(quantity))));
    Summed.roots(simulation).map(plain).ifPresent(all::add);
    if (simulation.carbonMasses.isEmpty()) {
      main = all.get(simulation.models.quantities().indexOf(simulation.models.mainQuantity()));
      return;
    }
    double[] drawn =
        DoubleStream.of(
                StratifiedDraws.shares(
                    simulation.settings.draws(), simulation.execution.random("carbon", 0)))
            .map(simulation.settings.carbonFraction().orElseThrow()::quantile)
            .toArray();
    double mean = Statistics.mean(drawn);
    boolean varies = simulation.settings.includes(ErrorSource.CARBON_FRACTION);
    Output mass = plain.apply(Summed.carbon(simulation).orElseThrow());
    main = mass.times("carbon", mean, varies ? drawn : null);
    all.add(main);
    all.add(
        mass.times(
            "co2",
            CO2_PER_CARBON * mean,
            varies ? DoubleStream.of(drawn).map(each -> CO2_PER_CARBON * each).toArray() : null));
  }
}
