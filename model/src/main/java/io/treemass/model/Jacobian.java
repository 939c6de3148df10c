package io.treemass.model;

import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;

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
    int count = names.size();
    // Rows of zeros keep the decomposition from dropping the null space when trees are few.
    RealMatrix scaled =
        new Array2DRowRealMatrix(Math.max(count, gradients.getRowDimension()), count);
    for (int column = 0; column < count; column++) {
      double norm = gradients.getColumnVector(column).getNorm();
      for (int row = 0; norm > 0 && row < gradients.getRowDimension(); row++) {
        scaled.setEntry(row, column, gradients.getEntry(row, column) / norm);
      }
    }
    SingularValueDecomposition decomposition = new SingularValueDecomposition(scaled);
    double[] singular = decomposition.getSingularValues();
    RealMatrix directions = decomposition.getV();
    return IntStream.range(0, count)
        .filter(
            i ->
                IntStream.range(0, count)
                    .anyMatch(
                        k -> singular[k] < COLLINEAR && Math.abs(directions.getEntry(i, k)) > 1e-4))
        .mapToObj(names::get)
        .toList();
  }
}
