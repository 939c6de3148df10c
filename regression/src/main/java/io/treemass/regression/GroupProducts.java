package io.treemass.regression;

import io.treemass.model.SmallMatrices;
import java.util.List;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.RealMatrix;

/**
 * The cross-products of each group's columns A = (X, y) and Z in a {@link MixedModel}. With the
 * effects' covariance σ²·L·Lᵗ, a group has the covariance σ²·V, where V = I + Z·L·Lᵗ·Zᵗ. By
 * Woodbury's identity, Aᵗ·V⁻¹·A = Aᵗ·A − Wᵗ·W, where W = C⁻¹·Lᵗ·Zᵗ·A and C·Cᵗ = I + Lᵗ·Zᵗ·Z·L. A
 * search asks for that sum some hundred times over thousands of groups, so it makes no object for a
 * group.
 */
final class GroupProducts {
  private final int width;
  private final int q;

  /** For each group, the q rows of Zᵗ·(A, Z). */
  private final double[][][] ofEffects;

  /** Σ Aᵗ·A */
  private final RealMatrix plain;

  /** Σ Aᵗ·V⁻¹·A, and Σ ln |V|. */
  record Reduced(RealMatrix products, double logDeterminant) {}

  /** Takes each group's cross-products, of which the last q rows and columns are those of Z. */
  GroupProducts(List<RealMatrix> products, int q) {
    this.q = q;
    width = products.get(0).getRowDimension() - q;
    ofEffects =
        products.stream()
            .map(each -> each.getSubMatrix(width, width + q - 1, 0, width + q - 1).getData())
            .toArray(double[][][]::new);
    plain =
        products.stream()
            .reduce(RealMatrix::add)
            .orElseThrow()
            .getSubMatrix(0, width - 1, 0, width - 1);
  }

  /** Takes L, which is lower triangular. */
  Reduced reduce(RealMatrix factor) {
    double[][] root = factor.getData();
    double[][] explained = new double[width][width];
    double[][] columns = new double[width + q][q];
    double[][] inner = new double[q][q];
    double logDeterminant = 0;
    for (double[][] group : ofEffects) {
      logDeterminant += whiten(group, root, columns, inner);
      addProducts(columns, explained);
    }
    for (int row = 0; row < width; row++) {
      for (int column = 0; column < row; column++) {
        explained[column][row] = explained[row][column];
      }
    }
    return new Reduced(plain.subtract(new Array2DRowRealMatrix(explained, false)), logDeterminant);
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

  private void addProducts(double[][] columns, double[][] sums) {
    for (int row = 0; row < width; row++) {
      for (int column = 0; column <= row; column++) {
        for (int k = 0; k < q; k++) {
          sums[row][column] += columns[row][k] * columns[column][k];
        }
      }
    }
  }
}
