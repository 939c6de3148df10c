package io.treemass.prediction;

import io.treemass.model.formula.Columns;
import io.treemass.model.formula.Evaluator;
import io.treemass.model.formula.Formula;
import io.treemass.priors.Basis;
import io.treemass.priors.TreeSize;
import io.treemass.tables.Variable;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealVector;

/** Simulates a world prior. A tree's mean is exact, and the same whatever the seed. */
final class TaxonSimulator extends ComponentSimulator {
  private static final String OWN = "own.variance";
  private static final String RESIDUAL = "residual.variance";

  /** Beyond this log variance, the largest draws decide the sd. */
  private static final double UNSTABLE_VARIANCE = 1.5;

  private final TaxonDraws draws;
  private final TaxonTrees trees;
  private final Map<String, double[]> uncertain;
  private final Map<Basis, DrawnTree> drawn = new EnumMap<>(Basis.class);
  private final double[][] coefficients;
  private final int diameter;
  private final int height;

  private boolean sharesStands;
  private int position;
  private String plot = "";
  private double[] stand = new double[0];

  TaxonSimulator(TaxonDraws draws, ComponentData data, Map<String, double[]> uncertainPredictors) {
    super(data);
    this.draws = draws;
    trees = data.taxa.orElseThrow();
    uncertain = own(uncertainPredictors);
    coefficients = new double[3][draws.count];
    diameter = keys.indexOf(Variable.D.key());
    height = keys.indexOf(Variable.H.key());
  }

  /**
   * Otherwise a stand's effect is a part of each tree's residual: for a tree alone, in a forest, or
   * if a plot correlation is given.
   */
  @Override
  void sumInPlots() {
    PredictionSettings settings = draws.settings;
    sharesStands =
        !settings.isForForest()
            && settings.plotCorrelation().isEmpty()
            && settings.includes(ErrorSource.PLOT_CORRELATION)
            && settings.includes(ErrorSource.RESIDUALS);
  }

  private double height(double[] values) {
    return height < 0 || values[diameter] == 0 ? Double.NaN : values[height];
  }

  @Override
  Centre centre(int tree, double[] values) {
    position = tree;
    if (values[diameter] == 0) {
      return new Centre(0, 0, false, 0, 0);
    }
    Basis basis = trees.basis(height(values));
    TaxonTrees.Line line = trees.line(tree, basis);
    RealVector z =
        new ArrayRealVector(TreeSize.line(basis, values[diameter], height(values)), false);
    double shift = trees.densityShift(tree, line);
    double mean = Math.exp(line.logMean(z, trees.plot(tree).isPresent()) + shift);
    double variance = line.siteVariance(z);
    return new Centre(mean, shift, variance > UNSTABLE_VARIANCE, variance, mean);
  }

  @Override
  DrawnTree evaluate(double[] values, Centre centre) {
    TaxonTrees.Line line = trees.line(position, trees.basis(height(values)));
    double[][] rows = draws.of(line);
    IntStream.range(0, rows.length)
        .forEach(row -> System.arraycopy(rows[row], 0, coefficients[row], 0, draws.count));
    double own = line.ownVariance;
    Optional<String> inPlot = trees.plot(position);
    if (inPlot.isPresent() && sharesStands) {
      if (!inPlot.get().equals(plot)) {
        plot = inPlot.get();
        stand = draws.normals("stand " + plot);
      }
      Columns.addMultiple(Math.sqrt(line.shared.standVariance), stand, coefficients[0]);
    } else if (inPlot.isPresent()) {
      own += line.shared.standVariance;
    }
    DrawnTree tree =
        drawn.computeIfAbsent(line.shared.basis, unused -> compile(line.shared, rows.length));
    tree.evaluate(new double[] {values[diameter], height(values), own}, centre.offset());
    return tree;
  }

  private DrawnTree compile(TaxonTrees.Shared shared, int size) {
    List<String> names = IntStream.range(0, size).mapToObj(row -> "line." + row).toList();
    Map<String, double[]> varying = new HashMap<>(uncertain);
    IntStream.range(0, size).forEach(row -> varying.put(names.get(row), coefficients[row]));
    List<Formula> formulas =
        List.of(
            TreeSize.formula(names.stream().map(Formula::name).toList(), shared.curves.bend()),
            Formula.compose("sqrt(_1 + _2)", Formula.name(RESIDUAL), Formula.name(OWN)));
    return new DrawnTree(
        draws.model.spec(),
        Evaluator.of(
            formulas,
            draws.count,
            Map.of(RESIDUAL, draws.variances(shared)),
            List.of(Variable.D.key(), Variable.H.key(), OWN),
            varying));
  }
}
