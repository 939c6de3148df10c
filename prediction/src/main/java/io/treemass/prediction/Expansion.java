package io.treemass.prediction;

import io.treemass.model.ModelSystem;
import io.treemass.model.Statistics;
import io.treemass.model.formula.Columns;
import io.treemass.tables.BadInputException;
import io.treemass.tables.Variable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.regression.SimpleRegression;

/** Works out an inventory's {@link ExpansionFactors}. */
final class Expansion {
  private static final String V = Variable.V.key();
  private static final String AGE = Variable.AGE.key();
  private static final double[] SCHEMES = {0, 0.4, 0.6, 1};

  final boolean hasAreas;
  final Bounds bounds;

  private final Simulation simulation;
  private final TreeInputs inputs;
  private final PlotLayout layout;
  private final List<Summed> quantities;
  private final double[] ages;
  private final double[] ageSds;
  private final Map<String, Long> plotCounts;

  Expansion(Simulation simulation, TreeInputs inputs, PlotLayout layout) {
    this.simulation = simulation;
    this.inputs = inputs;
    this.layout = layout;
    ModelChoice models = simulation.models;
    String mass =
        models.quantities().contains(Variable.AGB.key())
            ? Variable.AGB.key()
            : models.mainQuantity();
    if (!(models.quantities().contains(V) || inputs.trees.has(V))
        || !ModelSystem.isMass(mass)
        || layout.plots.isEmpty()) {
      throw new BadInputException(
          "expansion factors need plots, a model of mass, and measured volumes or one of volume."
              + " Add a plot column, and a column v or \"v\" under \"models\", such as"
              + " lehtonen-spruce-volume.");
    }
    // A mass that was expanded from measured volumes is divided by those same volumes.
    boolean fromColumn = inputs.models().anyMatch(model -> model.predictors().contains(V));
    quantities = Summed.expansion(mass, fromColumn ? Summed.MEASURED_VOLUME : V);
    hasAreas = layout.hasAreas();
    bounds = simulation.bounds(List.of(mass), List.of(inputs));
    ages = inputs.trees.has(AGE) ? inputs.trees.numbers(AGE) : inputs.trees.numbersIfReadable(AGE);
    ageSds =
        inputs.inventory.errors().stream()
            .filter(
                error ->
                    error.predictor().equals(AGE)
                        && error.sharedBy().isPresent()
                        && inputs.trees.has(AGE))
            .findFirst()
            .map(error -> error.sd().evaluate(inputs.trees))
            .orElseGet(() -> new double[ages.length]);
    plotCounts =
        layout.plots.stream()
            .collect(Collectors.groupingBy(plot -> plot.stratum, Collectors.counting()));
  }

  /** Returns the hectares that a plot stands for, or one if the strata have no areas. */
  double weight(PlotLayout.Plot plot) {
    Double area = inputs.inventory.stratumAreas().get(plot.stratum);
    return area == null ? 1 : area / plotCounts.getOrDefault(plot.stratum, 1L);
  }

  double age(PlotLayout.Plot plot) {
    return average(ages, plot);
  }

  /** Returns a stand's age in each draw, with the error that its trees' models see. */
  double[] drawnAges(PlotLayout.Plot plot, Simulation pass) {
    double[] drawn = new double[pass.settings.draws()];
    Arrays.fill(drawn, age(plot));
    double sd = average(ageSds, plot);
    if (sd > 0) {
      Columns.addMultiple(sd, pass.normals(AGE + " of " + plot.key), drawn);
    }
    return drawn;
  }

  private static double average(double[] values, PlotLayout.Plot plot) {
    return IntStream.of(plot.members)
        .mapToDouble(i -> values[i])
        .filter(Double::isFinite)
        .average()
        .orElse(Double.NaN);
  }

  private BefSums pass(PredictionSettings settings) {
    Simulation each = simulation.with(settings);
    return PlotBlocks.gather(each, inputs, layout, quantities, () -> new BefSums(this, each));
  }

  ExpansionFactors factors() {
    BefSums plots = pass(simulation.settings);
    if (plots.classes.isEmpty()) {
      throw new BadInputException(
          "no plot has a tree with both a mass and a volume, so there is no expansion factor.");
    }
    BefSums forest = pass(simulation.settings.forForest());
    List<ExpansionFactors.Factor> factors =
        new ArrayList<>(plots.stands.stream().map(BefSums.Stand::factor).toList());
    plots.classes.forEach(
        (key, sum) -> factors.add(ofClass(key, plots, sum, forest.classes.getOrDefault(key, sum))));
    List<ExpansionFactors.Scheme> schemes = new ArrayList<>();
    List<ExpansionFactors.Spread> byAge = new ArrayList<>();
    for (double correlation : SCHEMES) {
      pass(simulation.settings.withPlotCorrelation(correlation))
          .spreads
          .forEach(
              (key, spread) -> {
                ExpansionFactors.Scheme scheme =
                    spread.summary(correlation, simulation.settings.tail());
                if (key == BefSums.ALL) {
                  schemes.add(scheme);
                } else if (plots.classes.containsKey(key)) {
                  byAge.add(new ExpansionFactors.Spread(name(key), scheme));
                }
              });
    }
    return new ExpansionFactors(factors, curve(forest), schemes, byAge);
  }

  /** Returns the variance of Σ (mᵢ − R·vᵢ), within each stratum if the strata have areas. */
  private double variance(List<BefSums.Stand> stands, double ratio) {
    boolean stratified = inputs.inventory.stratumAreas().size() > 1;
    return stands.stream()
        .collect(
            Collectors.groupingBy(
                stand -> stratified ? stand.stratum() : "", TreeMap::new, Collectors.toList()))
        .entrySet()
        .stream()
        .mapToDouble(
            stratum -> {
              double[] misfits =
                  stratum.getValue().stream()
                      .mapToDouble(stand -> stand.mass() - ratio * stand.volume())
                      .toArray();
              double count =
                  stratified ? plotCounts.getOrDefault(stratum.getKey(), 1L) : misfits.length;
              double squares = StatUtils.sumSq(misfits);
              return count < 2
                  ? squares
                  : count / (count - 1) * (squares - Math.pow(StatUtils.sum(misfits), 2) / count);
            })
        .sum();
  }

  private static String name(int key) {
    return key == BefSums.ALL ? "all" : key + " to " + (key + BefSums.CLASS_YEARS - 1);
  }

  /**
   * Returns R = Σ mᵢ / Σ vᵢ over n plots with the weighted masses m and volumes v. As a sample they
   * give it the variance n/(n − 1)·Σ (mᵢ − R·vᵢ)² / (Σ vᵢ)² (Cochran 1977, section 6.4), which adds
   * to the errors that their forest shares.
   */
  private ExpansionFactors.Factor ofClass(int key, BefSums plots, Sum own, Sum forest) {
    List<BefSums.Stand> stands = plots.stands.stream().filter(stand -> stand.isIn(key)).toList();
    int count = stands.size();
    Estimate estimate = BefSums.estimate(count > 1 ? forest : own, bounds);
    double ratio = estimate.mean();
    double sampling = Double.NaN;
    if (count > 1) {
      sampling =
          Math.sqrt(variance(stands, ratio))
              / stands.stream().mapToDouble(BefSums.Stand::volume).sum();
      double reach = bounds.student(count - 1) * sampling;
      estimate =
          Bounds.estimate(
              ratio,
              Math.hypot(estimate.sd(), sampling),
              new double[] {
                ratio - Math.hypot(reach, ratio - estimate.lower()),
                estimate.median(),
                ratio + Math.hypot(reach, estimate.upper() - ratio)
              });
    }
    boolean all = key == BefSums.ALL;
    return new ExpansionFactors.Factor(
        all ? "all" : "age class",
        name(key),
        all ? Double.NaN : key + BefSums.CLASS_YEARS / 2.0,
        count,
        estimate,
        sampling);
  }

  /**
   * Fits BEF = a + b·exp(−0.01·age) to the plots' factors by least squares, with the age in years
   * (Lehtonen et al. 2007, eq. 5). A coefficient's squared standard error is that of this
   * regression, from the scatter of the plots, plus its variance over the same fit in every draw of
   * the errors that all plots share.
   */
  private static Optional<ExpansionFactors.AgeCurve> curve(BefSums sums) {
    List<ExpansionFactors.Factor> old =
        sums.stands.stream()
            .map(BefSums.Stand::factor)
            .filter(plot -> plot.age() > BefSums.YOUNGEST)
            .toList();
    double[] x = old.stream().mapToDouble(plot -> Math.exp(-0.01 * plot.age())).toArray();
    if (x.length < 3 || !(Statistics.variance(x) > 1e-12)) {
      return Optional.empty();
    }
    SimpleRegression points = new SimpleRegression();
    IntStream.range(0, x.length).forEach(i -> points.addData(x[i], old.get(i).estimate().mean()));
    double mean = Statistics.mean(x);
    double[][] line = sums.line.draws;
    double[] slopes =
        IntStream.range(0, line[0].length)
            .mapToDouble(k -> (line[1][k] - mean * line[0][k]) / points.getXSumSquares())
            .toArray();
    double[] intercepts =
        IntStream.range(0, slopes.length)
            .mapToDouble(k -> line[0][k] / x.length - slopes[k] * mean)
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
}
