package io.treemass.priors;

import io.treemass.model.SmallMatrices;
import io.treemass.model.formula.Columns;
import io.treemass.priors.internal.nested.Linear;
import io.treemass.priors.internal.nested.Observation;
import io.treemass.priors.internal.nested.Solution;
import io.treemass.tables.Interruption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;

/**
 * A site's posterior: draws of σ and κ, and for a few values of σ the solved equations of {@link
 * SiteEvidence}. Each draw takes the solution nearest to its σ. A taxon's line is worked out when
 * it is asked for, from its own lineage alone. Thread-safe.
 */
public final class SitePosterior {
  private final SiteLines lines;
  private final List<Solution> solutions;
  private final double[] sigmas;
  private final int size;

  /**
   * For each draw, its solution, and the Cholesky factor of the site's precision above its mean.
   */
  private final int[] nearest;

  private final double[][][] roots;

  /** For each solution, the sums over its draws of (s, 1)·(s, 1)ᵗ, as shares of all draws. */
  private final double[][][] moments;

  /**
   * How far a tree lies from what the others predict, in sds, and the variance of that prediction.
   */
  record LeftOut(double score, double variance) {}

  SitePosterior(SiteLines lines, List<Solution> solutions, double[] sigmas, double[] scales) {
    this.lines = lines;
    this.solutions = solutions;
    this.sigmas = sigmas;
    List<double[][]> information = solutions.stream().map(Solution::information).toList();
    size = information.get(0).length - 1;
    nearest = new int[sigmas.length];
    roots = new double[sigmas.length][size + 1][];
    moments = new double[solutions.size()][size + 1][size + 1];
    for (int k = 0; k < sigmas.length; k++) {
      while (nearest[k] + 1 < solutions.size()
          && sigmas[k] * sigmas[k]
              > solutions.get(nearest[k]).sigma() * solutions.get(nearest[k] + 1).sigma()) {
        nearest[k]++;
      }
      for (int row = 0; row <= size; row++) {
        roots[k][row] = information.get(nearest[k])[row].clone();
      }
      factorise(roots[k], scales[k]);
      addMoments(roots[k], moments[nearest[k]]);
    }
  }

  /** Adds the prior precision 1/κ of the site's effect, and takes the Cholesky factor in place. */
  static void factorise(double[][] information, double scale) {
    for (int row = 0; row < information.length - 1; row++) {
      information[row][row] += 1 / scale;
    }
    SmallMatrices.cholesky(information);
  }

  /**
   * The site's effect is s = L⁻ᵗ·(c + z), for the factor L, its last row c, and a standard normal
   * z.
   */
  private void addMoments(double[][] root, double[][] sums) {
    for (int term = 0; term <= size; term++) {
      double[] vector = term == size ? Arrays.copyOf(root[size], size) : unit(term, size);
      SmallMatrices.solveTransposed(root, vector);
      vector = Arrays.copyOf(vector, size + 1);
      vector[size] = term == size ? 1 : 0;
      for (int row = 0; row <= size; row++) {
        Columns.addMultiple(vector[row] / sigmas.length, vector, sums[row]);
      }
    }
  }

  static double[] unit(int place, int length) {
    double[] vector = new double[length];
    vector[place] = 1;
    return vector;
  }

  /** Returns σ in each draw. */
  public RealVector sigmas() {
    return new ArrayRealVector(sigmas);
  }

  /**
   * Some numbers at the site, such as the coefficients of a taxon's line. Their moments are exact.
   */
  public final class Learnt {
    /** Each number, given each solution. */
    private final List<List<Linear>> numbers;

    private final RealVector mean;
    private final RealMatrix covariance;

    private Learnt(List<Linear> priors) {
      numbers =
          priors.stream()
              .map(prior -> solutions.stream().map(each -> each.condition(prior)).toList())
              .toList();
      int count = priors.size();
      mean = new ArrayRealVector(count);
      RealMatrix squares = new Array2DRowRealMatrix(count, count);
      for (int node = 0; node < solutions.size(); node++) {
        RealMatrix sums = new Array2DRowRealMatrix(moments[node], false);
        for (int a = 0; a < count; a++) {
          Linear first = numbers.get(a).get(node);
          RealVector weighted = sums.operate(onSite(first));
          mean.addToEntry(a, weighted.getEntry(size));
          for (int b = 0; b < count; b++) {
            Linear second = numbers.get(b).get(node);
            double own =
                first.covariance(second)
                    - MathArrays.linearCombination(ofSite(first), ofSite(second));
            squares.addToEntry(
                a, b, moments[node][size][size] * own + weighted.dotProduct(onSite(second)));
          }
        }
      }
      covariance = squares.subtract(mean.outerProduct(mean));
    }

    private RealVector onSite(Linear number) {
      return new ArrayRealVector(ofSite(number)).append(number.constant());
    }

    /** Returns their means. */
    public RealVector mean() {
      return mean.copy();
    }

    /** Returns their covariance. */
    public RealMatrix covariance() {
      return covariance.copy();
    }
  }

  private static double[] ofSite(Linear number) {
    return Objects.requireNonNull(number.loadings().get(SiteEvidence.SITE));
  }

  Learnt learn(List<Linear> priors) {
    return new Learnt(priors);
  }

  /** Returns the coefficients of a taxon's line at the site, given its curve in the prior. */
  public Learnt line(Lineage lineage, TaxonCurve curve) {
    return learn(
        IntStream.range(0, size)
            .mapToObj(row -> lines.along(lineage, curve, unit(row, size)))
            .toList());
  }

  /** The same for the line that joins small stems to trees. */
  public Learnt line(Lineage lineage, TaxonCurve curve, JoinedCurves joined) {
    RealMatrix onSite = joined.siteRoot();
    int length = onSite.getRowDimension();
    return learn(
        IntStream.range(0, length)
            .mapToObj(row -> lines.along(lineage, curve, onSite, unit(row, length)))
            .toList());
  }

  /** Returns the log mass of a typical tree of the commonest taxon here. */
  public Learnt level() {
    Lineage commonest =
        lines.trees.byTaxon.keySet().stream()
            .findFirst()
            .orElse(new Lineage("", "", "", Double.NaN));
    return learn(
        List.of(
            lines
                .mass(commonest, lines.trees.typical(lines.basis, commonest))
                .plus(1, lines.stand(""))));
  }

  /**
   * Returns what a tree's own density and volume say, if cores, volumes or the user's priors were
   * counted.
   */
  public Optional<OwnMeasures> ownMeasures(Lineage lineage, TaxonCurve curve) {
    return lines.sample.hasFactors()
        ? Optional.of(new OwnMeasures(lines, lineage, learn(lines.factors(lineage, curve))))
        : Optional.empty();
  }

  /**
   * Starts some joint draws.
   *
   * @param normals gives a name's standard normal draws, and always the same
   */
  public Joint draws(int count, Function<String, double[]> normals) {
    return new Joint(count, normals);
  }

  /** Returns every draw of some vectors of given sizes, and of the site's effect on the line. */
  Map<String, double[][]> vectors(Map<String, Integer> sizes, Function<String, double[]> normals) {
    Joint joint = draws(sigmas.length, normals);
    Map<String, double[][]> drawn = new LinkedHashMap<>();
    BiConsumer<String, List<Linear>> add =
        (name, rows) -> drawn.put(name, joint.of(learn(rows)).toArray(double[][]::new));
    sizes.forEach(
        (name, length) ->
            add.accept(
                name,
                IntStream.range(0, length)
                    .mapToObj(row -> Linear.of(0).plus(name, unit(row, length)))
                    .toList()));
    add.accept(
        SiteEvidence.SITE,
        IntStream.range(0, size).mapToObj(row -> lines.site(unit(row, size))).toList());
    return drawn;
  }

  private int[] evenly(int count) {
    return IntStream.range(0, count)
        .map(k -> (int) ((2L * k + 1) * sigmas.length / (2L * count)))
        .toArray();
  }

  /** Draws that all numbers share, at evenly spaced draws of σ and κ. Thread-safe. */
  public final class Joint {
    private final Function<String, double[]> normals;
    private final Map<String, double[]> common = new ConcurrentHashMap<>();
    private final int[] nodes;
    private final double[][] site;

    private Joint(int count, Function<String, double[]> normals) {
      this.normals = normals;
      int[] picked = evenly(count);
      nodes = IntStream.of(picked).map(k -> nearest[k]).toArray();
      site =
          IntStream.range(0, size)
              .mapToObj(row -> normals.apply(SiteEvidence.SITE + " " + row))
              .toArray(double[][]::new);
      double[] vector = new double[size];
      for (int k = 0; k < count; k++) {
        for (int row = 0; row < size; row++) {
          vector[row] = roots[picked[k]][size][row] + site[row][k];
        }
        SmallMatrices.solveTransposed(roots[picked[k]], vector);
        for (int row = 0; row < size; row++) {
          site[row][k] = vector[row];
        }
      }
    }

    /** Returns each of some numbers in every draw. */
    public List<double[]> of(Learnt learnt) {
      List<double[]> drawn = new ArrayList<>();
      Map<String, double[]> own = new HashMap<>();
      for (List<Linear> number : learnt.numbers) {
        double[] sum =
            IntStream.of(nodes).mapToDouble(node -> number.get(node).constant()).toArray();
        for (Map.Entry<String, double[]> term : number.get(0).loadings().entrySet()) {
          String name = term.getKey();
          for (int column = 0; column < term.getValue().length; column++) {
            double[] standard =
                name.equals(SiteEvidence.SITE)
                    ? site[column]
                    : (solutions.get(0).isCommon(name) ? common : own)
                        .computeIfAbsent(name + " " + column, normals);
            add(number, name, column, standard, sum);
          }
        }
        drawn.add(sum);
      }
      return drawn;
    }

    private void add(
        List<Linear> number, String name, int column, double[] standard, double[] sum) {
      double[] loadings = new double[number.size()];
      Arrays.setAll(
          loadings, node -> Objects.requireNonNull(number.get(node).loadings().get(name))[column]);
      if (loadings.length == 1) {
        Columns.addMultiple(loadings[0], standard, sum);
        return;
      }
      for (int k = 0; k < sum.length; k++) {
        sum[k] += loadings[nodes[k]] * standard[k];
      }
    }
  }

  /**
   * Takes one observation out again, in some draws. If its expectation has the posterior mean μ and
   * variance v, and its noise the variance n, then h = v/n is its leverage. The others miss it by
   * (y − μ)/(1 − h), and their prediction has the variance v/(1 − h) before the noise.
   */
  List<LeftOut> leftOut(Observation observation, int count) {
    Interruption.check();
    List<Linear> given =
        solutions.stream().map(each -> each.condition(observation.expected())).toList();
    double[] apartFromSite =
        given.stream()
            .mapToDouble(each -> each.variance() - StatUtils.sumSq(ofSite(each)))
            .toArray();
    List<LeftOut> all = new ArrayList<>();
    for (int k : evenly(count)) {
      double[] whitened = ofSite(given.get(nearest[k])).clone();
      SmallMatrices.solve(roots[k], whitened);
      double mean = given.get(nearest[k]).constant();
      double variance = apartFromSite[nearest[k]];
      for (int row = 0; row < size; row++) {
        mean += whitened[row] * roots[k][size][row];
        variance += whitened[row] * whitened[row];
      }
      double rest = 1 - variance / observation.noise(solutions.get(nearest[k]).sigma());
      double spread = variance / rest + observation.noise(sigmas[k]);
      all.add(new LeftOut((observation.value() - mean) / rest / Math.sqrt(spread), spread));
    }
    return all;
  }
}
