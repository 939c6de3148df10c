package io.treemass.prediction;

import io.treemass.model.Execution;
import io.treemass.model.ModelSpec;
import io.treemass.model.Statistics;
import io.treemass.model.formula.ColumnMath;
import io.treemass.model.formula.Columns;
import io.treemass.model.formula.Evaluator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.stat.StatUtils;
import org.jspecify.annotations.Nullable;

/** Simulates one quantity of one tree after another. It owns its buffers: one for each thread. */
final class ComponentSimulator {
  private final ComponentDraws draws;
  private final ComponentData data;
  private final ModelSpec spec;
  private final double unit;
  private final double base;
  private final double[][] columns;
  private final double[] tree;
  private final Evaluator evaluator;
  private final Evaluator nominal;
  private final @Nullable GroupDeviations group;
  private final double[] sds;
  private final double[] scratch;
  private final ColumnMath math;
  private double offset;
  private double mean;

  /** Takes buffers that hold, draw by draw, the predictors that have errors of their own. */
  ComponentSimulator(
      ComponentDraws draws,
      ComponentData data,
      Map<String, double[]> uncertainPredictors,
      Execution execution) {
    this.data = data;
    this.draws = draws;
    spec = draws.model.spec();
    unit = spec.responseFactor();
    base = spec.scale().logOfBase();
    columns = data.columns.values().toArray(double[][]::new);
    tree = new double[columns.length];
    sds = new double[draws.count];
    scratch = new double[draws.count];
    math = new ColumnMath(draws.count);
    group =
        draws
            .model
            .randomEffects()
            .map(effects -> new GroupDeviations(draws, effects, execution))
            .orElse(null);
    List<String> keys = List.copyOf(data.columns.keySet());
    Map<String, double[]> varying = new HashMap<>(uncertainPredictors);
    varying.keySet().retainAll(keys);
    varying.putAll(group == null ? Map.of() : group.columns());
    evaluator = Evaluator.of(draws.formulas, draws.count, draws.columns, keys, varying);
    if (!draws.nominal.isEmpty()) {
      nominal = Evaluator.of(draws.nominal, 1, Map.of(), keys);
    } else {
      nominal =
          varying.isEmpty()
              ? evaluator
              : Evaluator.of(draws.formulas, draws.count, draws.columns, keys);
    }
  }

  /**
   * Moves to a tree, and returns its mean in standard units. The mean is that of the tree as
   * measured: errors in its predictors widen the draws but do not move it.
   */
  double mean(int position) {
    for (int i = 0; i < tree.length; i++) {
      tree[i] = columns[i][position];
    }
    if (group != null) {
      group.enter(data, position);
    }
    nominal.evaluate(tree);
    if (draws.nominal.isEmpty()) {
      mean = posteriorMean();
    } else {
      centreOnEquation();
    }
    return unit * mean;
  }

  /** Evaluates the current tree in every draw, once its uncertain predictors have been drawn. */
  void load() {
    if (group != null) {
      group.fill();
    }
    if (!nominal.equals(evaluator)) {
      evaluator.evaluate(tree);
      cleanSds(evaluator);
    }
  }

  /** Returns the loaded tree's location in each draw, on the scale of the residuals. */
  double[] locations() {
    return evaluator.result(0).clone();
  }

  /** Returns the loaded tree's mean residual variance, on that scale. */
  double residualVariance() {
    return StatUtils.sumSq(sds) / sds.length;
  }

  private double posteriorMean() {
    cleanSds(nominal);
    Columns.multiply(sds, sds, scratch);
    Columns.line(scratch, base / 2, 0, scratch);
    transform(nominal.result(0), 1, scratch);
    return Columns.sum(scratch) / scratch.length;
  }

  /**
   * Sets the mean, and the offset of the draws. They are centred on the equation, as the classical
   * interval is, unless its correction says that the equation is not the median.
   */
  private void centreOnEquation() {
    double expected = nominal.result(0)[0];
    double sd = nominal.result(1)[0];
    RealVector slopes = new ArrayRealVector(draws.tangent.names().size());
    for (int i = 0; i < slopes.getDimension(); i++) {
      slopes.setEntry(i, nominal.result(2 + i)[0]);
    }
    double effect = group == null ? 0 : group.effect(slopes);
    if (!spec.scale().isLog()) {
      mean = expected + effect;
      offset = effect;
      return;
    }
    double logCorrection =
        draws.model.correction().map(Math::log).orElse(base * base * sd * sd / 2);
    mean = spec.shift() + (expected - spec.shift()) * Math.exp(effect);
    offset =
        (group != null && group.isKnown() ? effect : 0) + logCorrection - base * base * sd * sd / 2;
  }

  /** A power of a fitted value below zero has no sd. Such a draw gets no residual. */
  private void cleanSds(Evaluator from) {
    double[] locations = from.result(0);
    double[] raw = from.result(1);
    if (allPositive(raw)) {
      System.arraycopy(raw, 0, sds, 0, sds.length);
      return;
    }
    for (int k = 0; k < sds.length; k++) {
      sds[k] = raw[k] >= 0 ? raw[k] : locations[k] <= 0 && base == 0 ? 0 : Double.NaN;
    }
  }

  private static boolean allPositive(double[] values) {
    for (double value : values) {
      if (!(value > 0)) {
        return false;
      }
    }
    return true;
  }

  /** Turns deviations from locations, on the scale of the residuals, into multiples of values. */
  private void transform(double[] locations, double factor, double[] deviations) {
    Columns.add(locations, deviations, deviations);
    if (base == 0) {
      Columns.line(deviations, factor, factor * offset, deviations);
    } else {
      Columns.line(deviations, base, offset, deviations);
      math.exp(deviations, deviations);
      Columns.line(deviations, factor, factor * spec.shift(), deviations);
    }
  }

  private double expected(double location, double sd) {
    return base == 0
        ? location + offset
        : spec.shift() + Math.exp(base * location + offset + base * base * sd * sd / 2);
  }

  /**
   * Writes the loaded tree's value in each draw, given residuals of variance one. Values below zero
   * stay among the draws, where they keep means and sums unbiased.
   */
  void draw(double[] residuals, double[] out) {
    Columns.multiply(sds, residuals, out);
    transform(evaluator.result(0), unit, out);
  }

  /** Writes what each draw adds to the loaded tree's variance, with the residual averaged out. */
  void variances(double[] out) {
    double[] locations = evaluator.result(0);
    for (int k = 0; k < out.length; k++) {
      out[k] = expected(locations[k], sds[k]);
    }
    double centre = Statistics.mean(out);
    for (int k = 0; k < out.length; k++) {
      double residual =
          base == 0
              ? sds[k] * sds[k]
              : Math.pow(out[k] - spec.shift(), 2) * Math.expm1(base * base * sds[k] * sds[k]);
      out[k] =
          unit
              * unit
              * (residual + (out[k] - centre) * (out[k] - centre) * out.length / (out.length - 1));
    }
  }
}
