package io.treemass.priors;

import io.treemass.model.Statistics;
import io.treemass.priors.internal.nested.Equations;
import io.treemass.priors.internal.nested.Observation;
import io.treemass.priors.internal.nested.Solution;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;

/**
 * What the trees of one site say, given a world prior. Their deviations from it are r = A·w + B·s +
 * e, where w joins the standard normal vectors of taxa and stands, s is the site's effect with the
 * variance κ, and e holds the residuals. Those of the felled trees have the variance σ².
 *
 * <p>Given σ and κ all is linear and normal. The vectors w are integrated out one by one, from the
 * species up, which leaves a system for s of two or three rows. Thread-safe.
 */
public final class SiteEvidence {
  /** The name of the site's effect. */
  public static final String SITE = "site";

  /** The prior of κ is cut here, as that of a new site is, so that masses keep a mean. */
  public static final double MOST_SCALE = 8;

  /** The step in ln σ between the solutions that {@link #smoothLogPosterior} interpolates. */
  private static final double STEP = 0.1;

  /** The step in ln σ between the solutions that a posterior keeps. */
  private static final double KEPT_STEP = 0.15;

  private final SiteLines lines;
  private final List<Observation> observations;
  private final Equations equations;
  private final int size;
  private final Map<Integer, Reduced> grid = new ConcurrentHashMap<>();

  /** What is left of the likelihood at one σ, once w is integrated out. */
  private record Reduced(double logDeterminant, RealMatrix information) {
    static Reduced of(Solution solution) {
      return new Reduced(
          solution.logDeterminant(), new Array2DRowRealMatrix(solution.information(), false));
    }
  }

  SiteEvidence(SiteLines lines) {
    this.lines = lines;
    size = lines.curves.siteRoot().getRowDimension();
    observations = new SiteObservations(lines).all;
    equations = new Equations(observations, SITE, size);
  }

  /** Returns the number of felled trees. */
  public int trees() {
    return lines.trees.felled.size();
  }

  /** Returns the prior. */
  public WorldCurves curves() {
    return lines.curves;
  }

  /**
   * Returns the log posterior density of σ and κ, up to a constant, with everything else integrated
   * out. The prior of κ is the inverse gamma of mean one that makes the site's effect Student's t.
   */
  public double logPosterior(Prior sigmaPrior, double sigma, double scale) {
    Reduced exact = Reduced.of(equations.solve(sigma));
    return sigmaPrior.logDensity(sigma)
        + logRest(exact.logDeterminant, exact.information.getData(), scale);
  }

  /**
   * As {@link #logPosterior}, at a cost that does not grow with the number of trees. What depends
   * on σ is the cubic through the four nearest solutions on a grid, and errs by under 10⁻⁴ for each
   * tree.
   */
  public double smoothLogPosterior(Prior sigmaPrior, double sigma, double scale) {
    double place = trees() == 0 ? 0 : Math.log(sigma) / STEP;
    int below = (int) Math.floor(place);
    double logDeterminant = 0;
    double[][] information = new double[size + 1][size + 1];
    for (int node = below - 1; node <= below + 2; node++) {
      double weight = 1;
      for (int other = below - 1; other <= below + 2; other++) {
        weight *= other == node ? 1 : (place - other) / (node - other);
      }
      Reduced known =
          grid.computeIfAbsent(node, at -> Reduced.of(equations.solve(Math.exp(at * STEP))));
      logDeterminant += weight * known.logDeterminant;
      for (int row = 0; row <= size; row++) {
        for (int column = 0; column <= row; column++) {
          information[row][column] += weight * known.information.getEntry(row, column);
        }
      }
    }
    return sigmaPrior.logDensity(sigma) + logRest(logDeterminant, information, scale);
  }

  private double logRest(double logDeterminant, double[][] information, double scale) {
    SitePosterior.factorise(information, scale);
    double sum = logDeterminant + size * Math.log(scale) + Math.pow(information[size][size], 2);
    for (int row = 0; row < size; row++) {
      sum += 2 * Math.log(information[row][row]);
    }
    double half = WorldCurves.SITE_DF / 2;
    return -(half + 1) * Math.log(scale) - (half - 1) / scale - sum / 2;
  }

  /** Solves at a few values of σ that span some draws. Many trees fix σ so well that one does. */
  List<Solution> solve(double[] sigmas) {
    double[] span = Statistics.quantiles(sigmas, 0.005, 0.5, 0.995);
    IntUnaryOperator steps =
        end -> trees() == 0 ? 0 : (int) Math.round(Math.log(span[end] / span[1]) / KEPT_STEP);
    return IntStream.rangeClosed(steps.applyAsInt(0), steps.applyAsInt(2))
        .mapToObj(step -> equations.solve(span[1] * Math.exp(step * KEPT_STEP)))
        .toList();
  }

  /**
   * Returns each felled tree's deviation from what the others predict of it, in sds, at some σ and
   * κ.
   */
  public double[] leftOutScores(double sigma, double scale) {
    SitePosterior posterior =
        new SitePosterior(
            lines, List.of(equations.solve(sigma)), new double[] {sigma}, new double[] {scale});
    return IntStream.range(0, trees())
        .mapToDouble(tree -> posterior.leftOut(observations.get(tree), 1).get(0).score())
        .toArray();
  }

  /**
   * Returns the log density of a felled tree's log mass, given all other trees, in some evenly
   * spaced draws of σ and κ. Every effect is integrated out, so one tree hardly sways these draws.
   */
  public double[] leftOutDensities(int tree, SitePosterior posterior, int draws) {
    return posterior.leftOut(observations.get(tree), draws).stream()
        .mapToDouble(
            each -> -(each.score() * each.score() + Math.log(2 * Math.PI * each.variance())) / 2)
        .toArray();
  }

  /** Returns each felled tree's log deviation from the prior's curve. */
  public RealVector deviations() {
    return new ArrayRealVector(
        observations.stream()
            .limit(trees())
            .mapToDouble(each -> each.value() - each.expected().constant())
            .toArray());
  }

  /**
   * Returns how far the prior lets a site's trees lie off its curve together, as a variance of the
   * log mass. Small stems may lie further off.
   */
  public double priorVariance() {
    SiteTrees.Tree first = lines.trees.felled.get(0);
    double ofTrees =
        Math.pow(lines.curves.siteRoot().getEntry(0, 0), 2)
            + lines.curve(first.lineage()).covariance(any -> true).getEntry(0, 0)
            + Math.pow(lines.curves.standSd(), 2);
    return Statistics.median(
        lines.trees.felled.stream()
            .mapToDouble(
                tree ->
                    lines
                        .smallMass(tree, tree.stem())
                        .map(small -> small.log().variance())
                        .orElse(ofTrees))
            .toArray());
  }

  /** Returns the size of each vector that the observations bear on. */
  Map<String, Integer> vectors() {
    Map<String, Integer> sizes = new LinkedHashMap<>();
    observations.forEach(
        each ->
            each.expected().loadings().forEach((name, loading) -> sizes.put(name, loading.length)));
    return sizes;
  }
}
