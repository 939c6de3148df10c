package io.treemass.model;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.treemass.model.json.JsonText;
import io.treemass.model.json.Setting;
import io.treemass.tables.BadInputException;
import io.treemass.tables.Words;
import java.util.HashSet;
import java.util.List;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.stat.StatUtils;

/** A symmetric, positive semi-definite matrix whose rows and columns have names. Immutable. */
public final class Covariance {
  private static final double ROUNDING = 1e-8;

  private final List<String> names;
  private final RealMatrix matrix;

  private Covariance(List<String> names, RealMatrix matrix) {
    this.names = List.copyOf(names);
    this.matrix = matrix;
  }

  /** Returns the covariance of no parameters. */
  public static Covariance none() {
    return new Covariance(List.of(), new Array2DRowRealMatrix());
  }

  /** Checks a matrix and gives it names. */
  public static Covariance of(List<String> names, RealMatrix matrix) {
    int size = names.size();
    if (new HashSet<>(names).size() != size
        || matrix.getRowDimension() != size
        || !matrix.isSquare()) {
      throw new BadInputException(
          "a covariance matrix needs one row and one column for each name, and no name twice.");
    }
    for (int i = 0; i < size; i++) {
      for (int j = 0; j <= i; j++) {
        double bound = Math.sqrt(matrix.getEntry(i, i)) * Math.sqrt(matrix.getEntry(j, j));
        if (!(Math.abs(matrix.getEntry(i, j) - matrix.getEntry(j, i)) <= 1e-6 * bound)
            || !(Math.abs(matrix.getEntry(i, j)) <= bound * (1 + ROUNDING))) {
          throw new BadInputException(
              "the covariance of "
                  + names.get(i)
                  + " and "
                  + names.get(j)
                  + " is impossible. The matrix must be symmetric, with variances that are not"
                  + " negative and correlations from -1 to 1. Check it for a typing error or too"
                  + " few digits.");
        }
      }
    }
    Covariance covariance =
        new Covariance(names, matrix.add(matrix.transpose()).scalarMultiply(0.5));
    if (covariance.smallestEigenvalue() < -ROUNDING) {
      throw new BadInputException(
          "the covariance matrix gives some combination of "
              + Words.list(names, 10)
              + " a negative variance. Check it for a typing error or too few digits.");
    }
    return covariance;
  }

  /** Builds a covariance from standard deviations and a correlation matrix. */
  public static Covariance of(List<String> names, double[] sds, RealMatrix correlation) {
    RealMatrix scale = MatrixUtils.createRealDiagonalMatrix(sds);
    return of(names, scale.multiply(correlation).multiply(scale));
  }

  /** Returns the sample covariance of named columns; zero if they hold a single value. */
  public static Covariance ofSample(List<String> names, List<double[]> columns) {
    RealMatrix matrix = new Array2DRowRealMatrix(names.size(), names.size());
    double[] means = columns.stream().mapToDouble(Statistics::mean).toArray();
    for (int i = 0; i < names.size(); i++) {
      for (int j = 0; j <= i; j++) {
        double value =
            columns.get(i).length < 2
                ? 0
                : Statistics.covariance(columns.get(i), means[i], columns.get(j), means[j]);
        matrix.setEntry(i, j, value);
        matrix.setEntry(j, i, value);
      }
    }
    return new Covariance(names, matrix);
  }

  /** Reads {@code names} and {@code matrix}. */
  public static Covariance read(Setting block) {
    List<String> names = block.allow("names", "matrix").get("names").texts();
    return names.isEmpty()
        ? none()
        : block.within(() -> of(names, block.get("matrix").matrix(names.size())));
  }

  /** Writes {@code names} and {@code matrix}. */
  public ObjectNode json() {
    ObjectNode block = JsonText.object();
    block.set("names", JsonText.array(names));
    return block.set("matrix", JsonText.array(matrix));
  }

  /** Returns the names of the rows. */
  public List<String> names() {
    return names;
  }

  /** Returns a copy of the matrix. */
  public RealMatrix matrix() {
    return matrix.copy();
  }

  /** Returns one entry; zero for a name that the matrix does not hold. */
  public double get(String first, String second) {
    return names.contains(first) && names.contains(second)
        ? matrix.getEntry(names.indexOf(first), names.indexOf(second))
        : 0;
  }

  /** Returns one standard deviation; zero for a name that the matrix does not hold. */
  public double sd(String name) {
    return Math.sqrt(get(name, name));
  }

  /** Returns the covariance of these names, in this order. */
  public Covariance select(List<String> wanted) {
    if (wanted.isEmpty()) {
      return none();
    }
    double[][] rows =
        wanted.stream()
            .map(a -> wanted.stream().mapToDouble(b -> get(a, b)).toArray())
            .toArray(double[][]::new);
    return new Covariance(wanted, new Array2DRowRealMatrix(rows, false));
  }

  /** Returns the correlation matrix. A name without variance is correlated with nothing. */
  public RealMatrix correlation() {
    RealMatrix correlation = MatrixUtils.createRealIdentityMatrix(names.size());
    double[] sds = names.stream().mapToDouble(this::sd).toArray();
    for (int i = 0; i < sds.length; i++) {
      for (int j = 0; j < i; j++) {
        double value = sds[i] * sds[j] > 0 ? matrix.getEntry(i, j) / (sds[i] * sds[j]) : 0;
        correlation.setEntry(i, j, value);
        correlation.setEntry(j, i, value);
      }
    }
    return correlation;
  }

  /** Whether every combination of the names has a variance that rounding has not swallowed. */
  public boolean isDefinite() {
    return names.stream().allMatch(name -> sd(name) > 0 && Double.isFinite(sd(name)))
        && smallestEigenvalue() > 1e-13;
  }

  /** Returns the lower Cholesky factor of a definite matrix, whatever the scales of its rows. */
  public RealMatrix cholesky() {
    RealMatrix scale =
        MatrixUtils.createRealDiagonalMatrix(names.stream().mapToDouble(this::sd).toArray());
    return scale.multiply(new CholeskyDecomposition(correlation(), 1e-12, 0).getL());
  }

  /** Returns a matrix R with R Rᵗ equal to this one, even if this one is singular. */
  public RealMatrix root() {
    EigenDecomposition eigen = new EigenDecomposition(correlation());
    RealMatrix roots =
        MatrixUtils.createRealDiagonalMatrix(
            DoubleStream.of(eigen.getRealEigenvalues())
                .map(value -> Math.sqrt(Math.max(0, value)))
                .toArray());
    return MatrixUtils.createRealDiagonalMatrix(names.stream().mapToDouble(this::sd).toArray())
        .multiply(eigen.getV())
        .multiply(roots);
  }

  /** Returns the correlation matrix's largest eigenvalue over its smallest. Units do not enter. */
  public double conditionNumber() {
    double[] eigenvalues = new EigenDecomposition(correlation()).getRealEigenvalues();
    return StatUtils.max(eigenvalues) / Math.max(0, StatUtils.min(eigenvalues));
  }

  /** Returns the variance of a linear combination, gᵗ V g. */
  public double variance(RealVector gradient) {
    return gradient.dotProduct(matrix.operate(gradient));
  }

  private double smallestEigenvalue() {
    return names.isEmpty()
        ? 1
        : StatUtils.min(new EigenDecomposition(correlation()).getRealEigenvalues());
  }
}
