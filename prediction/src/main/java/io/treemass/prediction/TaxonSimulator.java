package io.treemass.prediction;

import io.treemass.model.formula.Columns;
import io.treemass.model.formula.Evaluator;
import io.treemass.model.formula.Formula;
import io.treemass.priors.Basis;
import io.treemass.priors.TreeSize;
import io.treemass.tables.Variable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealVector;
import org.jspecify.annotations.Nullable;

/** Simulates a world prior. A tree's mean is exact, and the same whatever the seed. */
final class TaxonSimulator extends ComponentSimulator {
  private static final String SD = "residual.sd";

  /** Beyond this log variance, the largest draws decide the sd. */
  private static final double UNSTABLE_VARIANCE = 1.5;

  private final TaxonDraws draws;
  private final TaxonTrees trees;
  private final Map<String, double[]> uncertain;
  private final Map<Scatter, DrawnTree> drawn = new HashMap<>();
  private final double[][] coefficients;
  private final int diameter;
  private final int height;

  private boolean sharesStands;
  private TaxonTrees.@Nullable Line line;
  private Optional<String> inPlot = Optional.empty();
  private String plot = "";
  private double[] stand = new double[0];

  /** All known taxa scatter alike, so few of these occur, and each one's sds are computed once. */
  private record Scatter(TaxonTrees.Shared shared, double ownVariance) {}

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
    line = trees.line(tree, trees.basis(height(values)));
    inPlot = trees.plot(tree);
    if (values[diameter] == 0) {
      return new Centre(0, 0, false, 0, 0);
    }
    Basis basis = line.shared.basis;
    RealVector z =
        new ArrayRealVector(TreeSize.line(basis, values[diameter], height(values)), false);
    double shift = trees.densityShift(tree, line);
    double mean = Math.exp(line.logMean(z, inPlot.isPresent()) + shift);
    double variance = line.siteVariance(z);
    return new Centre(mean, shift, variance > UNSTABLE_VARIANCE, variance, mean);
  }

  @Override
  DrawnTree evaluate(double[] values, Centre centre) {
    double[][] rows = draws.of(Objects.requireNonNull(line));
    for (int row = 0; row < rows.length; row++) {
      System.arraycopy(rows[row], 0, coefficients[row], 0, draws.count);
    }
    double own = line.ownVariance;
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
        drawn.computeIfAbsent(
            new Scatter(line.shared, own), scatter -> compile(scatter, rows.length));
    tree.evaluate(new double[] {values[diameter], height(values)}, centre.offset());
    return tree;
  }

  private DrawnTree compile(Scatter scatter, int size) {
    Map<String, double[]> varying = new HashMap<>(uncertain);
    IntStream.range(0, size)
        .forEach(row -> varying.put(TaxonDraws.coefficient(row), coefficients[row]));
    double[] sds = draws.variances(scatter.shared);
    Arrays.setAll(sds, k -> Math.sqrt(sds[k] + scatter.ownVariance));
    List<Formula> formulas = List.of(draws.logMass(scatter.shared, size), Formula.name(SD));
    return new DrawnTree(
        draws.model.spec(),
        Evaluator.ofDraws(
            formulas,
            draws.count,
            Map.of(SD, sds),
            List.of(Variable.D.key(), Variable.H.key()),
            varying));
  }
}
