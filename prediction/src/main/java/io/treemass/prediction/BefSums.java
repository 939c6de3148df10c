package io.treemass.prediction;

import io.treemass.model.Statistics;
import io.treemass.tables.Variable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.stat.regression.SimpleRegression;

/**
 * Gathers plots' biomass expansion factors, BEF = Σ mass / Σ volume in Mg per m³ (Lehtonen et al.
 * 2007, eq. 1). Sums can be merged.
 */
final class BefSums {
  private static final int CLASS_YEARS = 20;

  /** Lehtonen et al. fit their curve to stands older than this, in years. */
  private static final int YOUNGEST = 30;

  private static final double BIN = 0.002;
  private static final double LEAST = 0.02;
  private static final int BINS = 3000;

  private final Simulation simulation;
  private final List<ExpansionFactors.Factor> plots = new ArrayList<>();

  /** Mass and volume by the first age of the class; the key -1 holds all plots. */
  private final Map<Integer, Sum> classes = new TreeMap<>();

  private final Map<Integer, Integer> counts = new HashMap<>();

  /** For the curve: the factors summed with the weights 1 and x = exp(−0.01·age). */
  private final Sum line;

  /** The x of each plot in the curve. */
  private final List<Double> positions = new ArrayList<>();

  /** All plots' factors in all draws, on a log grid. */
  private final Map<Integer, Long> histogram = new TreeMap<>();

  BefSums(Simulation simulation) {
    this.simulation = simulation;
    line = new Sum(2, simulation.settings.draws());
  }

  static String mass(ModelChoice models) {
    return models.quantities().contains(Variable.AGB.key())
        ? Variable.AGB.key()
        : models.mainQuantity();
  }

  void add(String plot, double age, Sum sum) {
    List<String> quantities = simulation.models.quantities();
    Sum pair = new Sum(2, simulation.settings.draws());
    int mass = quantities.indexOf(mass(simulation.models));
    int volume = quantities.indexOf(Variable.V.key());
    pair.add(0, 0.001, sum.means[mass], sum.draws[mass]);
    pair.add(1, 1, sum.means[volume], sum.draws[volume]);
    if (!(pair.means[1] > 0)) {
      return;
    }
    double[] ratios = ratios(pair);
    plots.add(factor("plot", plot, age, 1, pair));
    long[] bins = new long[BINS];
    DoubleStream.of(ratios)
        .forEach(
            ratio -> bins[(int) Math.max(0, Math.min(BINS - 1, Math.log(ratio / LEAST) / BIN))]++);
    IntStream.range(0, BINS)
        .filter(bin -> bins[bin] > 0)
        .forEach(bin -> histogram.merge(bin, bins[bin], Long::sum));
    addToClass(-1, 1, pair);
    if (age >= 0) {
      addToClass((int) age / CLASS_YEARS * CLASS_YEARS, 1, pair);
    }
    if (age > YOUNGEST) {
      double x = Math.exp(-0.01 * age);
      positions.add(x);
      line.add(0, 1, pair.means[0] / pair.means[1], ratios);
      line.add(1, x, pair.means[0] / pair.means[1], ratios);
    }
  }

  void add(BefSums other) {
    plots.addAll(other.plots);
    other.classes.forEach((key, sum) -> addToClass(key, other.counts.getOrDefault(key, 0), sum));
    line.add(1, other.line);
    positions.addAll(other.positions);
    other.histogram.forEach((bin, count) -> histogram.merge(bin, count, Long::sum));
  }

  private void addToClass(int key, int count, Sum sum) {
    classes.computeIfAbsent(key, unused -> new Sum(2, simulation.settings.draws())).add(1, sum);
    counts.merge(key, count, Integer::sum);
  }

  private static double[] ratios(Sum pair) {
    return new ArrayRealVector(pair.draws[0])
        .ebeDivide(new ArrayRealVector(pair.draws[1]))
        .toArray();
  }

  private ExpansionFactors.Factor factor(
      String level, String name, double age, int count, Sum pair) {
    return new ExpansionFactors.Factor(
        level,
        name,
        age,
        count,
        simulation
            .bounds(mass(simulation.models))
            .estimate(pair.means[0] / pair.means[1], ratios(pair), 0));
  }

  /** Returns the plots' factors, then the age classes', then that of all. */
  List<ExpansionFactors.Factor> factors() {
    List<ExpansionFactors.Factor> factors = new ArrayList<>(plots);
    classes.entrySet().stream()
        .sorted(Comparator.comparing(entry -> entry.getKey() < 0))
        .forEach(
            entry -> {
              int from = entry.getKey();
              int count = counts.getOrDefault(from, 0);
              factors.add(
                  from < 0
                      ? factor("all", "all", Double.NaN, count, entry.getValue())
                      : factor(
                          "age class",
                          from + " to " + (from + CLASS_YEARS - 1),
                          from + CLASS_YEARS / 2.0,
                          count,
                          entry.getValue()));
            });
    return factors;
  }

  /**
   * Fits BEF = a + b·exp(−0.01·age) to the plots' factors by least squares, with the age in years
   * (Lehtonen et al. 2007, eq. 5). A coefficient's squared standard error is that of this
   * regression, from the scatter of the plots, plus its variance over the same fit in every draw.
   */
  Optional<ExpansionFactors.AgeCurve> curve() {
    double[] x = positions.stream().mapToDouble(Double::doubleValue).toArray();
    if (x.length < 3 || !(Statistics.variance(x) > 1e-12)) {
      return Optional.empty();
    }
    SimpleRegression points = new SimpleRegression();
    plots.stream()
        .filter(plot -> plot.age() > YOUNGEST)
        .forEach(plot -> points.addData(Math.exp(-0.01 * plot.age()), plot.estimate().mean()));
    double mean = Statistics.mean(x);
    double[] slopes =
        IntStream.range(0, line.draws[0].length)
            .mapToDouble(
                k -> (line.draws[1][k] - mean * line.draws[0][k]) / points.getXSumSquares())
            .toArray();
    double[] intercepts =
        IntStream.range(0, slopes.length)
            .mapToDouble(k -> line.draws[0][k] / x.length - slopes[k] * mean)
            .toArray();
    return Optional.of(
        new ExpansionFactors.AgeCurve(
            points.getIntercept(),
            Math.hypot(Statistics.sd(intercepts), points.getInterceptStdErr()),
            points.getSlope(),
            Math.hypot(Statistics.sd(slopes), points.getSlopeStdErr()),
            points.getRSquare(),
            x.length));
  }

  /** Returns a quantile of all plots' factors in all draws together, to 0.1 %. */
  double pooledQuantile(double probability) {
    double wanted = probability * histogram.values().stream().mapToLong(Long::longValue).sum();
    long below = 0;
    for (Map.Entry<Integer, Long> bin : histogram.entrySet()) {
      below += bin.getValue();
      if (below >= wanted) {
        return LEAST * Math.exp(BIN * (bin.getKey() + 0.5));
      }
    }
    return Double.NaN;
  }
}
