package io.treemass.model;

/**
 * Linear algebra in place, for loops that solve millions of systems of three or four rows and
 * cannot afford an object for each.
 */
public final class SmallMatrices {
  private SmallMatrices() {}

  /** Replaces the lower triangle of a positive definite matrix by its Cholesky factor L. */
  public static void cholesky(double[]... matrix) {
    for (int row = 0; row < matrix.length; row++) {
      for (int column = 0; column <= row; column++) {
        double rest = matrix[row][column];
        for (int k = 0; k < column; k++) {
          rest -= matrix[row][k] * matrix[column][k];
        }
        matrix[row][column] =
            row == column
                ? Math.sqrt(Math.max(0, rest))
                : matrix[column][column] > 0 ? rest / matrix[column][column] : 0;
      }
    }
  }

  /** Replaces a vector v by L⁻¹·v. */
  public static void solve(double[][] root, double[] vector) {
    for (int row = 0; row < vector.length; row++) {
      for (int k = 0; k < row; k++) {
        vector[row] -= root[row][k] * vector[k];
      }
      vector[row] /= root[row][row];
    }
  }

  /** Replaces a vector v by L⁻ᵗ·v, with as many rows of L as it has entries. */
  public static void solveTransposed(double[][] root, double[] vector) {
    for (int row = vector.length - 1; row >= 0; row--) {
      for (int k = row + 1; k < vector.length; k++) {
        vector[row] -= root[k][row] * vector[k];
      }
      vector[row] /= root[row][row];
    }
  }
}
