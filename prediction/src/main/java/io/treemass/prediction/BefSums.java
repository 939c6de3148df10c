package io.treemass.prediction;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Gathers plots' biomass expansion factors, BEF = Σ mass / Σ volume in Mg per m³ (Lehtonen et al.
 * 2007, eq. 1).
 */
final class BefSums implements PlotBlocks.Gatherer<BefSums> {
  /** The key of all plots, among those of the age classes. */
  static final int ALL = Integer.MAX_VALUE;

  static final int CLASS_YEARS = 20;

  /** Lehtonen et al. fit their curve to stands older than this, in years. */
  static final int YOUNGEST = 30;

  private static final int MASS = 0;
  private static final int VOLUME = 1;
  private static final double MG_PER_KG = 0.001;

  final List<Stand> stands = new ArrayList<>();

  /** Mass and volume with the plots' weights, by the first age of the class. */
  final Map<Integer, Sum> classes = new TreeMap<>();

  final Map<Integer, FactorSpread> spreads = new TreeMap<>();

  /** For the curve: the factors summed with the weights 1 and x = exp(−0.01·age). */
  final Sum line;

  private final Expansion design;
  private final Simulation simulation;

  /**
   * A plot's factor, with its mass in Mg and volume as they enter its class; zero if they enter
   * none.
   */
  record Stand(ExpansionFactors.Factor factor, String stratum, double mass, double volume) {
    boolean isIn(int key) {
      return volume > 0 && (key == ALL || (factor.age() >= 0 && classOf(factor.age()) == key));
    }
  }

  BefSums(Expansion design, Simulation simulation) {
    this.design = design;
    this.simulation = simulation;
    line = new Sum(2, simulation.settings.draws());
  }

  private static int classOf(double age) {
    return (int) Math.max(0, age) / CLASS_YEARS * CLASS_YEARS;
  }

  @Override
  public void addPlot(PlotLayout.Plot plot, TreeSums sums) {
    boolean perHectare = design.hasAreas && sums.weighted[MASS];
    Sum pair = perHectare ? sums.perHectare : sums.kilograms;
    if (!(pair.means[VOLUME] > 0)) {
      return;
    }
    double age = design.age(plot);
    double weight = perHectare ? design.weight(plot) : design.hasAreas ? 0 : 1;
    stands.add(
        new Stand(
            new ExpansionFactors.Factor("plot", plot.key, age, 1, estimate(pair, design.bounds)),
            plot.stratum,
            weight * MG_PER_KG * pair.means[MASS],
            weight * pair.means[VOLUME]));
    for (int key : age >= 0 ? List.of(ALL, classOf(age)) : List.of(ALL)) {
      if (weight > 0) {
        ofClass(key).add(weight, pair);
      }
    }
    double[] ratios = ratios(pair);
    double[] ages = design.drawnAges(plot, simulation);
    for (int k = 0; k < ratios.length; k++) {
      spread(ALL).add(ratios[k]);
      if (age >= 0) {
        spread(classOf(ages[k])).add(ratios[k]);
      }
    }
    if (age > YOUNGEST) {
      line.add(0, 1, 0, ratios);
      line.add(1, Math.exp(-0.01 * age), 0, ratios);
    }
  }

  @Override
  public void merge(BefSums later) {
    stands.addAll(later.stands);
    later.classes.forEach((key, sum) -> ofClass(key).add(1, sum));
    later.spreads.forEach((key, spread) -> spread(key).add(spread));
    line.add(1, later.line);
  }

  private Sum ofClass(int key) {
    return classes.computeIfAbsent(key, unused -> new Sum(2, simulation.settings.draws()));
  }

  private FactorSpread spread(int key) {
    return spreads.computeIfAbsent(key, unused -> new FactorSpread());
  }

  private static double[] ratios(Sum pair) {
    return IntStream.range(0, pair.draws[MASS].length)
        .mapToDouble(k -> MG_PER_KG * pair.draws[MASS][k] / pair.draws[VOLUME][k])
        .toArray();
  }

  /** Returns the factor of a mass and a volume, with the errors that their draws hold. */
  static Estimate estimate(Sum pair, Bounds bounds) {
    double scale = MG_PER_KG / pair.means[VOLUME];
    return bounds.estimate(
        scale * pair.means[MASS], ratios(pair), new ErrorShares().add(scale, pair.shares[MASS]));
  }
}
