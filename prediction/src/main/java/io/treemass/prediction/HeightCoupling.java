package io.treemass.prediction;

import io.treemass.model.BiomassModel;
import io.treemass.model.Covariance;
import io.treemass.model.StratifiedDraws;
import io.treemass.model.formula.Columns;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Makes the errors of two visits' height curves go together, whatever their shapes. Both draw from
 * one stream, along axes of which the first is the mean height of the imputed trees.
 *
 * @param correlation that of this curve's errors with those of the present visit's
 * @param slopes how that mean height moves with each parameter
 */
record HeightCoupling(double correlation, Map<String, Double> slopes) {
  static final HeightCoupling NONE = new HeightCoupling(1, Map.of());

  private static final int MOST_TREES = 2000;

  /** Weighs the imputed trees by d², as their masses are. */
  static HeightCoupling of(BiomassModel model, TreeInputs inputs) {
    List<String> names =
        model.covariance().names().stream()
            .filter(model.spec().expandedEquation().names()::contains)
            .toList();
    int stride = inputs.imputed.cardinality() / MOST_TREES + 1;
    int[] all = inputs.imputed.stream().toArray();
    int[] some =
        IntStream.range(0, all.length).filter(i -> i % stride == 0).map(i -> all[i]).toArray();
    Map<String, Double> slopes = new HashMap<>();
    for (String name : some.length == 0 ? List.<String>of() : names) {
      double[] each =
          model
              .spec()
              .equationOnScale()
              .derivative(name)
              .fix(model.means())
              .evaluate(inputs.trees.select(some));
      slopes.put(
          name,
          IntStream.range(0, some.length)
              .mapToDouble(i -> each[i] * Math.pow(inputs.diameter(some[i]), 2))
              .filter(Double::isFinite)
              .sum());
    }
    return new HeightCoupling(1, slopes);
  }

  /** Draws deviations of some of the curve's parameters. */
  Map<String, double[]> deviations(
      Covariance covariance, int count, UniformRandomProvider common, UniformRandomProvider own) {
    List<String> names = covariance.names();
    if (names.isEmpty()) {
      return Map.of();
    }
    double[][] rows = new double[names.size()][count];
    for (double[] row : rows) {
      Columns.addMultiple(correlation, StratifiedDraws.normals(count, common), row);
      if (correlation < 1) {
        Columns.addMultiple(
            Math.sqrt(1 - correlation * correlation), StratifiedDraws.normals(count, own), row);
      }
    }
    RealMatrix root = covariance.isDefinite() ? covariance.cholesky() : covariance.root();
    RealVector direction =
        root.preMultiply(
            new ArrayRealVector(
                names.stream().mapToDouble(name -> slopes.getOrDefault(name, 0.0)).toArray()));
    return NormalDraws.named(names, root.multiply(turnedTo(direction)), rows);
  }

  /** Returns Householder's reflection that takes the first axis to a direction. */
  private static RealMatrix turnedTo(RealVector direction) {
    RealMatrix identity = MatrixUtils.createRealIdentityMatrix(direction.getDimension());
    RealVector normal =
        direction.mapDivide(direction.getNorm()).subtract(identity.getColumnVector(0));
    double squared = normal.dotProduct(normal);
    return squared > 1e-20
        ? identity.subtract(normal.outerProduct(normal).scalarMultiply(2 / squared))
        : identity;
  }
}
