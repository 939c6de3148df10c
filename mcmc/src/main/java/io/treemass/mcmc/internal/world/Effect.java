package io.treemass.mcmc.internal.world;

import io.treemass.model.SmallMatrices;
import io.treemass.model.formula.Columns;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.util.MathArrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;

/**
 * One normal vector of a linear hierarchical model, such as a genus's or a study's, with its exact
 * Gibbs steps.
 */
final class Effect {
  final double[] value;
  final Spread spread;

  /** What its spread's covariance is multiplied by. */
  double scale = 1;

  private final double[][] design;
  private final int[] trees;
  private final double[][] precision;
  private final double[] step;

  /**
   * The covariance that some effects share, with an inverse Wishart prior of the least degrees of
   * freedom that give it a mean.
   */
  static final class Spread {
    final List<Effect> members = new ArrayList<>();
    RealMatrix covariance;
    private final RealMatrix expected;
    private double[][] precision;

    Spread(double... sds) {
      expected =
          MatrixUtils.createRealDiagonalMatrix(DoubleStream.of(sds).map(sd -> sd * sd).toArray());
      covariance = expected;
      precision = MatrixUtils.inverse(expected).getData();
    }

    /**
     * Draws the variance of the level alone. The other terms keep their prior's variances, and are
     * independent of it.
     */
    void updateLevel(UniformRandomProvider random) {
      double squares =
          expected.getEntry(0, 0)
              + members.stream()
                  .mapToDouble(member -> member.value[0] * member.value[0] / member.scale)
                  .sum();
      precision[0][0] = chiSquared(members.size() + 3.0, random) / squares;
      covariance = expected.copy();
      covariance.setEntry(0, 0, 1 / precision[0][0]);
    }

    /** Draws the precision from its Wishart distribution, by Bartlett's decomposition. */
    void update(UniformRandomProvider random, ContinuousSampler normal) {
      int size = expected.getRowDimension();
      double[][] squares = expected.getData();
      for (Effect member : members) {
        for (int a = 0; a < size; a++) {
          Columns.addMultiple(member.value[a] / member.scale, member.value, squares[a]);
        }
      }
      SmallMatrices.cholesky(squares);
      double[][] columns = new double[size][size];
      for (int b = 0; b < size; b++) {
        columns[b][b] = Math.sqrt(chiSquared(members.size() + size + 2.0 - b, random));
        for (int a = b + 1; a < size; a++) {
          columns[b][a] = normal.sample();
        }
        SmallMatrices.solveTransposed(squares, columns[b]);
      }
      RealMatrix root = new Array2DRowRealMatrix(columns, false);
      RealMatrix drawn = root.transpose().multiply(root);
      precision = drawn.getData();
      covariance = MatrixUtils.inverse(drawn);
    }
  }

  /** Takes every tree's row of a design, and the trees that this effect bears on. */
  Effect(double[][] design, int[] trees, Spread spread) {
    this.design = design;
    this.trees = trees;
    this.spread = spread;
    int size = spread.precision.length;
    value = new double[size];
    precision = new double[size][size];
    step = new double[size];
    spread.members.add(this);
  }

  static double chiSquared(double df, UniformRandomProvider random) {
    return AhrensDieterMarsagliaTsangGammaSampler.of(random, df / 2, 2).sample();
  }

  /** Draws the effect given all else, and keeps the trees' residuals in step. */
  void update(double[] residuals, double[] weights, ContinuousSampler normal) {
    clear();
    addPrior(this, 1);
    int size = step.length;
    for (int tree : trees) {
      double[] z = design[tree];
      for (int a = 0; a < size; a++) {
        double weighted = weights[tree] * z[a];
        step[a] += weighted * residuals[tree];
        for (int b = 0; b <= a; b++) {
          precision[a][b] += weighted * z[b];
        }
      }
    }
    drawStep(normal);
    move(step, residuals);
  }

  /** Adds to the effect, and takes as much from the residuals. */
  void move(double[] by, double[] residuals) {
    for (int a = 0; a < by.length; a++) {
      value[a] += by[a];
    }
    for (int tree : trees) {
      double[] z = design[tree];
      for (int a = 0; a < by.length; a++) {
        residuals[tree] -= z[a] * by[a];
      }
    }
  }

  /**
   * Draws a step that this effect gains and others lose, which together bear on the same trees. No
   * tree's fit changes, so only the priors decide it. Without such steps, nested effects would
   * trade places only by tiny amounts.
   */
  void trade(List<Effect> others, ContinuousSampler normal) {
    clear();
    addPrior(this, 1);
    others.forEach(other -> addPrior(other, -1));
    drawStep(normal);
    Columns.addMultiple(1, step, value);
    others.forEach(other -> Columns.addMultiple(-1, step, other.value));
  }

  /** As {@link #trade}, for this effect's level alone, with others that have nothing else. */
  void tradeLevel(List<Effect> others, ContinuousSampler normal) {
    double information = spread.precision[0][0] / scale;
    double pull = -MathArrays.linearCombination(spread.precision[0], value) / scale;
    for (Effect other : others) {
      information += other.spread.precision[0][0];
      pull += other.spread.precision[0][0] * other.value[0];
    }
    double by = pull / information + normal.sample() / Math.sqrt(information);
    value[0] += by;
    others.forEach(other -> other.value[0] -= by);
  }

  /**
   * As {@link #trade}, for the coefficient of a trait that is constant within each of the others,
   * whose levels give way.
   */
  void tradeTrait(List<Effect> others, ContinuousSampler normal) {
    clear();
    addPrior(this, 1);
    for (Effect other : others) {
      double trait = design[other.trees[0]][0];
      precision[0][0] += trait * trait * other.spread.precision[0][0];
      step[0] += trait * MathArrays.linearCombination(other.spread.precision[0], other.value);
    }
    drawStep(normal);
    value[0] += step[0];
    others.forEach(other -> other.value[0] -= step[0] * design[other.trees[0]][0]);
  }

  /**
   * Draws a step for an effect that bears on all trees, for which the level of each of some groups
   * gives way by what the step adds to its mean tree. Where groups differ in size, a slope could
   * otherwise move only as fast as their levels follow.
   */
  void updateWithin(
      List<Effect> groups, double[] residuals, double[] weights, ContinuousSampler normal) {
    clear();
    addPrior(this, 1);
    int size = step.length;
    double[][] means = new double[groups.size()][size];
    double[] z = new double[size];
    for (int group = 0; group < means.length; group++) {
      Effect other = groups.get(group);
      double[] mean = means[group];
      for (int tree : other.trees) {
        Columns.addMultiple(1.0 / other.trees.length, design[tree], mean);
      }
      for (int tree : other.trees) {
        for (int a = 0; a < size; a++) {
          z[a] = design[tree][a] - mean[a];
          step[a] += weights[tree] * z[a] * residuals[tree];
          for (int b = 0; b <= a; b++) {
            precision[a][b] += weights[tree] * z[a] * z[b];
          }
        }
      }
      Columns.addMultiple(
          MathArrays.linearCombination(other.spread.precision[0], other.value) / other.scale,
          mean,
          step);
      for (int a = 0; a < size; a++) {
        Columns.addMultiple(
            mean[a] * other.spread.precision[0][0] / other.scale, mean, precision[a]);
      }
    }
    drawStep(normal);
    move(step, residuals);
    for (int group = 0; group < means.length; group++) {
      double by = 0;
      for (int a = 0; a < size; a++) {
        by -= step[a] * means[group][a];
      }
      groups.get(group).move(new double[] {by}, residuals);
    }
  }

  /** Draws the scale that makes the effect Student's t. */
  void updateScale(double df, UniformRandomProvider random) {
    double squared = 0;
    for (int a = 0; a < value.length; a++) {
      squared += value[a] * MathArrays.linearCombination(spread.precision[a], value);
    }
    scale = (df - 2 + squared) / chiSquared(df + value.length, random);
  }

  private void clear() {
    Arrays.fill(step, 0);
    for (double[] row : precision) {
      Arrays.fill(row, 0);
    }
  }

  private void addPrior(Effect effect, double sign) {
    for (int a = 0; a < step.length; a++) {
      for (int b = 0; b < step.length; b++) {
        double entry = effect.spread.precision[a][b] / effect.scale;
        precision[a][b] += entry;
        step[a] -= sign * entry * effect.value[b];
      }
    }
  }

  private void drawStep(ContinuousSampler normal) {
    SmallMatrices.cholesky(precision);
    SmallMatrices.solve(precision, step);
    for (int a = 0; a < step.length; a++) {
      step[a] += normal.sample();
    }
    SmallMatrices.solveTransposed(precision, step);
  }
}
