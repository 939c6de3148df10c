package io.treemass.prediction;

import io.treemass.model.Execution;
import io.treemass.model.ModelSpec;
import io.treemass.priors.Taxa;
import io.treemass.tables.Groups;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;

/**
 * Sums one plot after another. A plot's work depends on no other, since every random stream is
 * named after the plot or the tree. It owns its buffers: one for each thread.
 */
final class PlotSimulator {
  final Sum kilograms;
  final Sum perHectare;
  final FlagCounts flags = new FlagCounts();
  final OtherSpecies otherSpecies = new OtherSpecies();

  /** The trees in the last sum. */
  int trees;

  /** Whether all of those had a weight, so that the sum per hectare is whole. */
  boolean weighted;

  private final Simulation simulation;
  private final TreeInputs inputs;
  private final PlotLayout layout;
  private final String occasion;
  private final TreeSimulator simulator;
  private final List<Bounds> bounds;
  private final int[][][] parts;
  private final double[] means;
  private final double[] siteSds;
  private final int mainQuantity;
  private final List<String> names;
  private final double[][] masses;
  private final double[][] own;
  private final double[][] shared;
  private final double[] mixed;
  private final double[] residuals;
  private final Map<ComponentDraws, double[]> studentScales = new HashMap<>();
  private final Set<Flag> treeFlags = new LinkedHashSet<>();

  /** Two occasions share residuals, which persist in a tree, but not errors of measurement. */
  PlotSimulator(Simulation simulation, TreeInputs inputs, PlotLayout layout, String occasion) {
    this.simulation = simulation;
    this.inputs = inputs;
    this.layout = layout;
    this.occasion = occasion;
    simulator = new TreeSimulator(simulation, inputs);
    List<String> quantities = simulation.models.quantities();
    int count = simulation.settings.draws();
    int components =
        simulation.systems.stream()
            .mapToInt(system -> system.components.size())
            .max()
            .orElseThrow();
    bounds = quantities.stream().map(simulation::bounds).toList();
    parts =
        simulation.systems.stream()
            .map(system -> quantities.stream().map(system::parts).toArray(int[][]::new))
            .toArray(int[][][]::new);
    kilograms = new Sum(quantities.size(), count);
    perHectare = new Sum(quantities.size(), count);
    means = new double[components];
    siteSds = new double[components];
    mainQuantity = quantities.indexOf(simulation.models.mainQuantity());
    names = Taxa.names(inputs.trees);
    masses = new double[components][count];
    own = new double[components][count];
    shared = new double[components][count];
    mixed = new double[count];
    residuals = new double[count];
  }

  /** Sums a plot's trees. */
  void sum(PlotLayout.Plot plot) {
    Execution streams = simulation.execution.part("plot " + plot.key, 0);
    Stream.of(shared).forEach(fill(streams.random("shared", 0)));
    studentScales.clear();
    double[] weights =
        IntStream.of(plot.members).mapToDouble(position -> layout.weight(plot, position)).toArray();
    boolean even = DoubleStream.of(weights).allMatch(weight -> weight == weights[0]);
    start();
    for (int i = 0; i < weights.length; i++) {
      String id = layout.id(plot.members[i]);
      if (simulate(plot.members[i], streams, id, id.isEmpty() ? i : -1, true)) {
        add(plot.members[i], 1, kilograms);
        countSpecies(plot.members[i], weights[i]);
        weighted &= !Double.isNaN(weights[i]);
        if (!even && weighted) {
          add(plot.members[i], weights[i], perHectare);
        }
      }
    }
    centre(kilograms);
    if (even && weights.length > 0) {
      perHectare.add(weights[0], kilograms);
    } else {
      centre(perHectare);
    }
  }

  /** Sums trees that are in no plot, each with errors of its own. */
  void sum(int[] loners) {
    start();
    for (int position : loners) {
      studentScales.clear();
      if (simulate(
          position, simulation.execution.part("tree", inputs.trees.row(position)), "", 0, false)) {
        add(position, 1, kilograms);
        countSpecies(position, Double.NaN);
      }
    }
    centre(kilograms);
  }

  private void start() {
    kilograms.clear();
    perHectare.clear();
    trees = 0;
    weighted = true;
  }

  /** Fills a tree's means and masses. A tree enters the sums only if all its parts can. */
  private boolean simulate(int position, Execution streams, String id, int order, boolean inPlot) {
    SystemDraws system = simulation.systems.get(inputs.routes[position]);
    UniformRandomProvider errors =
        streams.random(occasion + id, order < 0 ? inputs.trees.row(position) : order);
    SimulatedTree tree =
        simulator.moveTo(
            position,
            (error, unused) ->
                error == null
                        || error.groups.isEmpty()
                        || error.groups.get().of(position) == Groups.NONE
                    ? NormalTable.fill(mixed, errors)
                    : sharedNormals(error, error.groups.get(), position));
    Stream.of(own)
        .limit(system.components.size())
        .forEach(fill(streams.random("residual " + id, order)));
    treeFlags.clear();
    boolean usable = true;
    for (int i = 0; i < system.components.size(); i++) {
      Optional<SimulatedTree.Component> part =
          tree.simulate(i, residuals(system, i, streams, inPlot), masses[i], treeFlags);
      means[i] = part.map(SimulatedTree.Component::mean).orElse(Double.NaN);
      siteSds[i] = part.map(SimulatedTree.Component::siteSd).orElse(0.0);
      usable &= !Double.isNaN(means[i]);
    }
    flags.add(treeFlags, inputs.trees.row(position));
    trees += usable ? 1 : 0;
    return usable;
  }

  private double[] sharedNormals(TreeInputs.Uncertainty error, Groups groups, int position) {
    return simulation.normals(error.error.predictor() + " of " + groups.key(groups.of(position)));
  }

  private Consumer<double[]> fill(UniformRandomProvider random) {
    return row -> {
      if (simulation.settings.includes(ErrorSource.RESIDUALS)) {
        NormalTable.fill(row, random);
      }
    };
  }

  /**
   * A tree's residual is √φ·u + √(1 − φ)·e, where u is its plot's, e is its own, and φ is the plot
   * correlation (Lehtonen et al. 2007, eq. 6, with the weights that make φ their Table IV's).
   */
  private double[] residuals(SystemDraws system, int component, Execution streams, boolean inPlot) {
    double[] root = system.residualRoot[component];
    double[] plotWeights = system.plotWeights[component];
    double[] ownWeights = system.ownWeights[component];
    Arrays.fill(residuals, 0);
    for (int j = 0; j < root.length; j++) {
      if (inPlot) {
        blend(root[j], plotWeights, shared[j], ownWeights, own[j]);
      } else {
        NormalDraws.add(root[j], own[j], residuals);
      }
    }
    ComponentDraws draws = system.components.get(component);
    if (draws.model.spec().hasStudentResiduals()) {
      double[] scales =
          studentScales.computeIfAbsent(
              draws,
              unused ->
                  studentScales(draws.parameter(ModelSpec.NU), streams.random("scale", component)));
      Arrays.setAll(residuals, k -> residuals[k] * scales[k]);
    }
    return residuals;
  }

  private void blend(
      double factor, double[] plotWeights, double[] ofPlot, double[] ownWeights, double[] ofTree) {
    double[] out = residuals;
    for (int k = 0; k < out.length; k++) {
      out[k] += factor * (plotWeights[k] * ofPlot[k] + ownWeights[k] * ofTree[k]);
    }
  }

  /** The factor that makes a plot's normal residuals multivariate t, with the same variance. */
  private static double[] studentScales(double[] nu, UniformRandomProvider random) {
    return DoubleStream.of(nu)
        .map(
            df ->
                Math.sqrt(
                    (df - 2)
                        / AhrensDieterMarsagliaTsangGammaSampler.of(random, df / 2, 2).sample()))
        .toArray();
  }

  private void countSpecies(int position, double weight) {
    double mass = 0;
    for (int part : parts[inputs.routes[position]][mainQuantity]) {
      mass += means[part];
    }
    boolean other = treeFlags.contains(Flag.of(Flag.Kind.OTHER_SPECIES));
    otherSpecies.add(mass, weight, other ? Optional.of(names.get(position)) : Optional.empty());
  }

  private void add(int position, double weight, Sum sum) {
    int[][] ofQuantity = parts[inputs.routes[position]];
    for (int quantity = 0; quantity < ofQuantity.length; quantity++) {
      for (int part : ofQuantity[quantity]) {
        sum.add(quantity, weight, means[part], masses[part]);
        sum.siteSds[quantity] += weight * siteSds[part];
      }
    }
  }

  /**
   * A measured size already holds its error, so drawing another inflates a convex equation twice.
   * That is taken out again, and a total is summed anew so that its parts still add up.
   */
  private void centre(Sum sum) {
    if (!simulator.hasUncertainPredictors() && simulation.settings.includesAll()) {
      return;
    }
    List<String> quantities = simulation.models.quantities();
    for (int i = 0; i < quantities.size(); i++) {
      List<String> ofTotal = simulation.systems.get(0).system.totals().get(quantities.get(i));
      if (ofTotal != null && quantities.containsAll(ofTotal)) {
        double[] total = sum.draws[i];
        Arrays.fill(total, 0);
        ofTotal.forEach(part -> NormalDraws.add(1, sum.draws[quantities.indexOf(part)], total));
      } else {
        bounds.get(i).centre(sum.draws[i], sum.means[i]);
      }
    }
  }
}
