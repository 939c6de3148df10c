package io.treemass.prediction;

import io.treemass.model.BiomassModel;
import io.treemass.model.Execution;
import io.treemass.model.StratifiedDraws;
import io.treemass.priors.Zone;
import io.treemass.tables.BadInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The draws that every tree of a prediction shares, for one set of settings. Thread-safe. */
final class Simulation {
  private static final int MOST_CACHED_VALUES = 4_000_000;

  final ModelChoice models;
  final PredictionSettings settings;
  final Execution execution;
  final List<SystemDraws> systems;

  /** The masses whose carbon is reported, if any is. */
  final Optional<List<String>> carbonMasses;

  final Optional<Roots> roots;
  final EqualTrees equalTrees = new EqualTrees();

  /** Whether the carbon is also that of the roots from a ratio. */
  final boolean carbonHoldsRatio;

  private final Map<List<Object>, ComponentDraws> heights = new ConcurrentHashMap<>();
  private final Map<List<Object>, Optional<SiteDraws>> sites = new ConcurrentHashMap<>();
  private @Nullable Simulation forest;
  private final Map<String, double[]> shared = new ConcurrentHashMap<>();

  Simulation(ModelChoice models, PredictionSettings settings, Execution execution) {
    this.models = models;
    this.settings = settings;
    this.execution = execution;
    roots = settings.roots().map(ratio -> new Roots(ratio, models, settings, execution));
    List<String> named = new ArrayList<>(settings.carbonOf());
    carbonHoldsRatio =
        roots.isPresent()
            && settings.carbonFraction().isPresent()
            && (named.isEmpty() || named.remove(Roots.NAME));
    if (carbonHoldsRatio && !settings.carbonOf().isEmpty() && !named.equals(List.of(Roots.ABOVE))) {
      throw new BadInputException(
          "roots from a ratio enter the carbon only together with agb. Give \"carbon_of\":"
              + " [\"agb\", \"roots\"], or leave it out.");
    }
    carbonMasses =
        settings
            .carbonFraction()
            .map(
                unused -> carbonHoldsRatio ? List.of(Roots.ABOVE) : models.parts().ofCarbon(named));
    systems =
        models.systems().stream()
            .map(system -> new SystemDraws(system, settings, execution))
            .toList();
  }

  /** Returns the same draws with only the errors that a forest shares. */
  synchronized Simulation forest() {
    if (forest == null) {
      forest = with(settings.forForest());
    }
    return forest;
  }

  Simulation with(PredictionSettings other) {
    return new Simulation(models, other, execution);
  }

  /** All of a height model's errors count as those of heights, so no other switch touches them. */
  ComponentDraws heightDraws(BiomassModel model, HeightCoupling coupling) {
    return heights.computeIfAbsent(
        List.of(model, coupling),
        unused -> ComponentDraws.ofHeights(model, coupling, settings.without(Set.of()), execution));
  }

  /** Returns a component's site error for some trees, if it has one. */
  Optional<SiteDraws> siteDraws(SystemDraws system, int component, TreeInputs inputs) {
    BiomassModel model = system.components.get(component).model;
    if (!settings.addsSiteError(model)) {
      return Optional.empty();
    }
    Zone zone = inputs.zone().zone();
    return sites.computeIfAbsent(
        List.of(system, component, zone),
        unused ->
            settings
                .siteError(model, zone)
                .map(error -> new SiteDraws(model, system.source(component), error, this)));
  }

  /** Returns the normal draws that belong to a name, such as a taxon's. Do not change them. */
  double[] normals(String name) {
    double[] draws = shared.get(name);
    if (draws == null) {
      draws = StratifiedDraws.normals(settings.draws(), execution.random(name, 0));
      if ((long) shared.size() * settings.draws() < MOST_CACHED_VALUES) {
        shared.put(name, draws);
      }
    }
    return draws;
  }

  /** Returns the bounds of a sum of quantities, over the trees of some tables. */
  Bounds bounds(List<String> quantities, List<TreeInputs> tables) {
    return new Bounds(
        tables.stream()
            .flatMap(inputs -> inputs.data.keySet().stream())
            .map(systems::get)
            .flatMap(
                system ->
                    quantities.stream()
                        .filter(models.quantities()::contains)
                        .flatMap(each -> system.models(each).stream()))
            .toList(),
        settings);
  }

  /** Returns the reported masses whose sum holds the carbon; none without carbon. */
  List<String> massesOfCarbon() {
    return carbonHoldsRatio ? List.of(Roots.ABOVE, Roots.NAME) : carbonMasses.orElse(List.of());
  }
}
