package io.treemass.regression;

import io.treemass.model.SmallMatrices;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;

/**
 * The cross-products of each group's columns A = (X, y) and Z in a {@link MixedModel}. With the
 * effects' covariance σ²·L·Lᵗ, a group has the covariance σ²·V, where V = I + Z·L·Lᵗ·Zᵗ. By
 * Woodbury's identity, Aᵗ·V⁻¹·A = Aᵗ·A − Wᵗ·W, where W = C⁻¹·Lᵗ·Zᵗ·A and C·Cᵗ = I + Lᵗ·Zᵗ·Z·L. A
 * search asks for that sum some hundred times over thousands of groups, so it makes no object for a
 * group.
 *
 * <p>The columns of A are first made orthonormal. Otherwise the rounding error of that difference
 * would hide the curvature that the search goes by.
 */
final class GroupProducts {
  private final int width;
  private final int q;

  /** For each group, the q rows of Zᵗ·(A, Z), with A made orthonormal. */
  private final double[][][] ofEffects;

  /** The Cholesky factor of Σ Aᵗ·A. */
  private final RealMatrix plain;

  /** The Cholesky factor of Σ Aᵗ·V⁻¹·A, and Σ ln |V|. */
  record Reduced(RealMatrix root, double logDeterminant) {}

  /** Takes each group's cross-products, of which the last q rows and columns are those of Z. */
  GroupProducts(List<RealMatrix> products, int q) {
    this.q = q;
    width = products.get(0).getRowDimension() - q;
    ofEffects =
        products.stream()
            .map(each -> each.getSubMatrix(width, width + q - 1, 0, width + q - 1).getData())
            .toArray(double[][][]::new);
    plain =
        root(
            products.stream()
                .reduce(RealMatrix::add)
                .orElseThrow()
                .getSubMatrix(0, width - 1, 0, width - 1)
                .getData());
    double[][] root = plain.getData();
    for (double[][] group : ofEffects) {
      for (double[] row : group) {
        double[] ofA = Arrays.copyOf(row, width);
        SmallMatrices.solve(root, ofA);
        System.arraycopy(ofA, 0, row, 0, width);
      }
    }
  }

  private static RealMatrix root(double[][] lowerTriangle) {
    SmallMatrices.cholesky(lowerTriangle);
    IntStream.range(0, lowerTriangle.length)
        .forEach(row -> Arrays.fill(lowerTriangle[row], row + 1, lowerTriangle.length, 0));
    return new Array2DRowRealMatrix(lowerTriangle, false);
  }

  /** Takes L, which is lower triangular. */
  Reduced reduce(RealMatrix factor) {
    double[][] root = factor.getData();
    double[][] left = MatrixUtils.createRealIdentityMatrix(width).getData();
    double[][] columns = new double[width + q][q];
    double[][] inner = new double[q][q];
    double logDeterminant = 0;
    for (double[][] group : ofEffects) {
      logDeterminant += whiten(group, root, columns, inner);
      subtractProducts(columns, left);
    }
    return new Reduced(plain.multiply(root(left)), logDeterminant);
  }

  /** Puts W into the first columns, and returns ln |V|. */
  private double whiten(double[][] group, double[][] root, double[][] columns, double[][] inner) {
    for (int column = 0; column < columns.length; column++) {
      for (int effect = 0; effect < q; effect++) {
        double sum = 0;
        for (int k = effect; k < q; k++) {
          sum += root[k][effect] * group[k][column];
        }
        columns[column][effect] = sum;
      }
    }
    for (int row = 0; row < q; row++) {
      for (int column = 0; column <= row; column++) {
        inner[row][column] = row == column ? 1 : 0;
        for (int k = column; k < q; k++) {
          inner[row][column] += columns[width + k][row] * root[k][column];
        }
      }
    }
    SmallMatrices.cholesky(inner);
    for (int column = 0; column < width; column++) {
      SmallMatrices.solve(inner, columns[column]);
    }
    double determinant = 1;
    for (int row = 0; row < q; row++) {
      determinant *= inner[row][row];
    }
    return 2 * Math.log(determinant);
  }

  private void subtractProducts(double[][] columns, double[][] sums) {
    for (int row = 0; row < width; row++) {
      for (int column = 0; column <= row; column++) {
        for (int k = 0; k < q; k++) {
          sums[row][column] -= columns[row][k] * columns[column][k];
        }
      }
    }
  }
}
