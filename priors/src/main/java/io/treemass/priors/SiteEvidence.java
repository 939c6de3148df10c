package io.treemass.priors;

import io.treemass.model.SmallMatrices;
import io.treemass.model.formula.Columns;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Variable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.BlockRealMatrix;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;

/**
 * What felled trees of one site say, given a world prior. Their deviations from it are r = A·w +
 * B·s + σ·e, where w joins the standard normal vectors of their {@link TaxonCurve}s and stands, s
 * is the site's effect, and e their residuals.
 *
 * <p>Given σ and the site's scale κ all is linear and normal. With A·Aᵗ = U·Λ·Uᵗ worked out once,
 * the likelihood of those two costs one pass over the eigenvalues, and w and s are drawn exactly.
 */
public final class SiteEvidence {
  /** The name of the site's effect among the {@link #draw}n ones. */
  public static final String SITE = "site";

  /** The prior of κ is cut here, as that of a new site is, so that masses keep a mean. */
  public static final double MOST_SCALE = 8;

  private static final double NEGLIGIBLE = 1e-10;

  private final WorldCurves curves;
  private final int count;
  private final int size;
  private final Map<String, Integer> offsets = new LinkedHashMap<>();
  private final List<Map<Integer, Double>> rows = new ArrayList<>();
  private final List<String> labels;
  private final RealMatrix lines;
  private final RealVector deviations;
  private final double ownVariance;
  private final double[] eigenvalues;

  /** The columns of U. */
  private final double[][] axes;

  /** Uᵗ·[B·L, r], and the cross-products of [B·L, r], for the site's root L. */
  private final double[][] turned;

  private final RealMatrix products;
  private int width;

  /** Takes trees with d, any h, density and plot, and their masses. */
  SiteEvidence(
      WorldCurves curves, Basis basis, TreeTable trees, List<Lineage> lineages, double[] masses) {
    this.curves = curves;
    count = trees.size();
    size = curves.siteRoot().getRowDimension();
    labels = IntStream.range(0, count).mapToObj(i -> "felled tree " + trees.row(i)).toList();
    lines = new Array2DRowRealMatrix(count, size);
    deviations = new ArrayRealVector(count);
    double[] diameters = trees.numbers(Variable.D.key());
    double[] heights = trees.numbersIfReadable(Variable.H.key());
    double[] densities = trees.numbersIfReadable(Variable.DENSITY.key());
    List<String> plots = trees.text(Variable.PLOT.key());
    boolean inPlots = !plots.stream().allMatch(String::isEmpty);
    double shared = curves.standSd() * Math.sqrt(WorldCurves.SHARED_WITHOUT_PLOT);
    double own = curves.standSd() * Math.sqrt(1 - WorldCurves.SHARED_WITHOUT_PLOT);
    ownVariance = inPlots ? 0 : own * own;
    Map<Lineage, TaxonCurve> known = new HashMap<>();
    for (int i = 0; i < count; i++) {
      TaxonCurve curve = known.computeIfAbsent(lineages.get(i), curves::curve);
      RealVector z = new ArrayRealVector(TreeSize.line(basis, diameters[i], heights[i]));
      lines.setRowVector(i, z);
      deviations.setEntry(
          i,
          Math.log(masses[i])
              - z.dotProduct(curve.mean())
              - curves.bend(z.toArray())
              - curves.densityShift(lineages.get(i), curve, densities[i]));
      Map<Integer, Double> row = new TreeMap<>();
      curve.loadings().forEach((name, loading) -> put(row, name, loading.preMultiply(z).toArray()));
      if (!plots.get(i).isEmpty()) {
        put(row, "stand " + plots.get(i), new double[] {curves.standSd()});
      } else {
        put(row, WorldCurves.UNNAMED_STAND, new double[] {shared});
        if (inPlots) {
          put(row, "stand of " + labels.get(i), new double[] {own});
        }
      }
      rows.add(row);
    }
    Map.Entry<double[], double[][]> eigen = eigen();
    eigenvalues = eigen.getKey();
    axes = eigen.getValue();
    RealMatrix joined = new Array2DRowRealMatrix(count, size + 1);
    joined.setSubMatrix(lines.multiply(curves.siteRoot()).getData(), 0, 0);
    joined.setColumnVector(size, deviations);
    turned = new Array2DRowRealMatrix(axes, false).multiply(joined).getData();
    products = joined.transpose().multiply(joined);
  }

  private void put(Map<Integer, Double> row, String name, double[] values) {
    if (offsets.putIfAbsent(name, width) == null) {
      width += values.length;
    }
    int offset = Objects.requireNonNull(offsets.get(name));
    IntStream.range(0, values.length).forEach(j -> row.put(offset + j, values[j]));
  }

  /** Decomposes the smaller of A·Aᵗ and Aᵗ·A, which have the same eigenvalues. */
  private Map.Entry<double[], double[][]> eigen() {
    RealMatrix design = new BlockRealMatrix(count, width);
    IntStream.range(0, count)
        .forEach(i -> rows.get(i).forEach((column, value) -> design.setEntry(i, column, value)));
    boolean wide = count <= width;
    RealMatrix gram =
        wide ? design.multiply(design.transpose()) : design.transpose().multiply(design);
    // The shift keeps the many zero eigenvalues from stalling the search.
    EigenDecomposition eigen =
        new EigenDecomposition(
            gram.add(MatrixUtils.createRealIdentityMatrix(gram.getRowDimension())));
    double[] values =
        DoubleStream.of(eigen.getRealEigenvalues())
            .map(value -> value - 1)
            .filter(value -> value > NEGLIGIBLE)
            .toArray();
    return Map.entry(
        values,
        IntStream.range(0, values.length)
            .mapToObj(
                j ->
                    (wide
                            ? eigen.getEigenvector(j)
                            : design
                                .operate(eigen.getEigenvector(j))
                                .mapDivide(Math.sqrt(values[j])))
                        .toArray())
            .toArray(double[][]::new));
  }

  /** Returns the number of trees. */
  public int trees() {
    return count;
  }

  /** Returns the prior. */
  public WorldCurves curves() {
    return curves;
  }

  /**
   * Returns [B·L, r]ᵗ·C⁻¹·[B·L, r] for C = A·Aᵗ + noise·I, with 1/κ added where B·L meets itself.
   */
  private double[][] information(double noise, double scale) {
    double[][] sums = products.getData();
    for (int j = 0; j < eigenvalues.length; j++) {
      double share = eigenvalues[j] / (eigenvalues[j] + noise);
      for (int a = 0; a <= size; a++) {
        for (int b = 0; b <= a; b++) {
          sums[a][b] -= share * turned[j][a] * turned[j][b];
        }
      }
    }
    for (int a = 0; a <= size; a++) {
      for (int b = 0; b <= a; b++) {
        sums[a][b] = sums[a][b] / noise + (a == b && a < size ? 1 / scale : 0);
      }
    }
    return sums;
  }

  /**
   * Returns the log posterior density of σ and κ, up to a constant, with everything else integrated
   * out. The prior of κ is the inverse gamma of mean one that makes the site's effect Student's t.
   */
  public double logPosterior(Prior sigmaPrior, double sigma, double scale) {
    double noise = sigma * sigma + ownVariance;
    double[][] root = information(noise, scale);
    SmallMatrices.cholesky(root);
    double logDeterminant = (count - eigenvalues.length) * Math.log(noise) + size * Math.log(scale);
    for (double eigenvalue : eigenvalues) {
      logDeterminant += Math.log(eigenvalue + noise);
    }
    for (int a = 0; a < size; a++) {
      logDeterminant += 2 * Math.log(root[a][a]);
    }
    double half = WorldCurves.SITE_DF / 2;
    return sigmaPrior.logDensity(sigma)
        - (half + 1) * Math.log(scale)
        - (half - 1) / scale
        - (logDeterminant + root[size][size] * root[size][size]) / 2;
  }

  /**
   * Draws s, and then w = w₀ + Aᵗ·C⁻¹·(r − B·s − A·w₀ − σ·e₀), which turns draws w₀ and e₀ from the
   * prior into the posterior's.
   *
   * @param sigmas σ in each draw
   * @param scales κ in each draw
   * @param normals gives a name's standard normal draws
   * @return by name, the rows of each vector
   */
  Map<String, double[][]> draw(
      double[] sigmas, double[] scales, Function<String, double[]> normals) {
    int draws = sigmas.length;
    double[] noise = DoubleStream.of(sigmas).map(sigma -> sigma * sigma + ownVariance).toArray();
    double[][] site = drawSite(noise, scales, normals);
    Map<String, double[][]> drawn = new LinkedHashMap<>();
    double[][] all = new double[width][];
    offsets.forEach(
        (name, offset) -> {
          double[][] vector =
              IntStream.range(0, name.startsWith("stand ") ? 1 : size)
                  .mapToObj(j -> normals.apply(name + " " + j))
                  .toArray(double[][]::new);
          System.arraycopy(vector, 0, all, offset, vector.length);
          drawn.put(name, vector);
        });
    double[][] misfit = new double[count][];
    for (int i = 0; i < count; i++) {
      double deviation = deviations.getEntry(i);
      double[] own = normals.apply(labels.get(i));
      Arrays.setAll(own, k -> deviation - Math.sqrt(noise[k]) * own[k]);
      for (int a = 0; a < size; a++) {
        Columns.addMultiple(-lines.getEntry(i, a), site[a], own);
      }
      rows.get(i).forEach((column, value) -> Columns.addMultiple(-value, all[column], own));
      misfit[i] = own;
    }
    double[][] solved = new double[count][draws];
    for (int j = 0; j < axes.length; j++) {
      double[] along = new double[draws];
      for (int i = 0; i < count; i++) {
        Columns.addMultiple(axes[j][i], misfit[i], along);
      }
      for (int k = 0; k < draws; k++) {
        along[k] /= eigenvalues[j] + noise[k];
      }
      for (int i = 0; i < count; i++) {
        Columns.addMultiple(axes[j][i], along, solved[i]);
      }
    }
    IntStream.range(0, count)
        .forEach(
            i ->
                rows.get(i)
                    .forEach(
                        (column, value) -> Columns.addMultiple(value, solved[i], all[column])));
    drawn.put(SITE, site);
    return drawn;
  }

  private double[][] drawSite(double[] noise, double[] scales, Function<String, double[]> normals) {
    double[][] site =
        IntStream.range(0, size)
            .mapToObj(j -> normals.apply(SITE + " " + j))
            .toArray(double[][]::new);
    RealMatrix siteRoot = curves.siteRoot();
    double[] vector = new double[size];
    for (int k = 0; k < noise.length; k++) {
      double[][] root = information(noise[k], scales[k]);
      SmallMatrices.cholesky(root);
      for (int a = 0; a < size; a++) {
        vector[a] = root[size][a] + site[a][k];
      }
      SmallMatrices.solveTransposed(root, vector);
      double[] effect = siteRoot.operate(vector);
      for (int a = 0; a < size; a++) {
        site[a][k] = effect[a];
      }
    }
    return site;
  }

  /** Returns each tree's deviation from what the others predict of it, in sds, at some σ and κ. */
  public double[] leftOutScores(double sigma, double scale) {
    double noise = sigma * sigma + ownVariance;
    UnaryOperator<RealVector> solve =
        vector -> {
          RealVector solved = vector.copy();
          for (int j = 0; j < axes.length; j++) {
            RealVector axis = new ArrayRealVector(axes[j], false);
            solved.combineToSelf(
                1, -axis.dotProduct(vector) * eigenvalues[j] / (eigenvalues[j] + noise), axis);
          }
          return solved.mapDivide(noise);
        };
    RealMatrix site = lines.multiply(curves.siteRoot());
    RealMatrix solvedSite = new Array2DRowRealMatrix(count, size);
    IntStream.range(0, size)
        .forEach(a -> solvedSite.setColumnVector(a, solve.apply(site.getColumnVector(a))));
    RealMatrix inner =
        MatrixUtils.inverse(
            site.transpose()
                .multiply(solvedSite)
                .add(MatrixUtils.createRealIdentityMatrix(size).scalarMultiply(1 / scale)));
    RealVector weighted =
        solve
            .apply(deviations)
            .subtract(solvedSite.operate(inner.operate(solvedSite.preMultiply(deviations))));
    return IntStream.range(0, count)
        .mapToDouble(
            i -> {
              double explained =
                  IntStream.range(0, axes.length)
                      .mapToDouble(
                          j -> axes[j][i] * axes[j][i] * eigenvalues[j] / (eigenvalues[j] + noise))
                      .sum();
              double precision =
                  (1 - explained) / noise
                      - inner
                          .operate(solvedSite.getRowVector(i))
                          .dotProduct(solvedSite.getRowVector(i));
              return weighted.getEntry(i) / Math.sqrt(precision);
            })
        .toArray();
  }

  /** Returns each tree's log deviation from the prior's curve. */
  public RealVector deviations() {
    return deviations.copy();
  }
}
