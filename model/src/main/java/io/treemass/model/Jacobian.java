package io.treemass.model;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.apache.commons.math3.stat.StatUtils;

/** The gradients of an equation with respect to its parameters: a row for each tree. */
public final class Jacobian {
  /** Columns this near to a combination of the others differ from it by rounding alone. */
  private static final double COLLINEAR = 1e-7;

  private Jacobian() {}

  /**
   * Names the parameters whose effects on these trees can be traded against one another exactly, or
   * that have no effect. The result is empty if the trees can tell all of them apart.
   */
  public static List<String> inseparable(RealMatrix gradients, List<String> names) {
    SingularValueDecomposition decomposition = decompose(gradients);
    double[] singular = decomposition.getSingularValues();
    RealMatrix directions = decomposition.getV();
    return IntStream.range(0, names.size())
        .filter(
            i ->
                IntStream.range(0, singular.length)
                    .anyMatch(
                        k -> singular[k] < COLLINEAR && Math.abs(directions.getEntry(i, k)) > 1e-4))
        .mapToObj(names::get)
        .toList();
  }

  /**
   * Goes through the parameters in order, and keeps each one that adds something to those before.
   *
   * @param tolerance the smallest singular value allowed, once each column has length one
   */
  public static List<String> independent(
      RealMatrix gradients, List<String> names, double tolerance) {
    int[] rows = IntStream.range(0, gradients.getRowDimension()).toArray();
    List<Integer> kept = new ArrayList<>();
    for (int column = 0; column < names.size(); column++) {
      int[] trial =
          IntStream.concat(kept.stream().mapToInt(Integer::intValue), IntStream.of(column))
              .toArray();
      if (StatUtils.min(decompose(gradients.getSubMatrix(rows, trial)).getSingularValues())
          >= tolerance) {
        kept.add(column);
      }
    }
    return kept.stream().map(names::get).toList();
  }

  private static SingularValueDecomposition decompose(RealMatrix gradients) {
    int count = gradients.getColumnDimension();
    // Rows of zeros keep the decomposition from dropping the null space when trees are few.
    RealMatrix scaled =
        new Array2DRowRealMatrix(Math.max(count, gradients.getRowDimension()), count);
    for (int column = 0; column < count; column++) {
      double norm = gradients.getColumnVector(column).getNorm();
      for (int row = 0; norm > 0 && row < gradients.getRowDimension(); row++) {
        scaled.setEntry(row, column, gradients.getEntry(row, column) / norm);
      }
    }
    return new SingularValueDecomposition(scaled);
  }
}
