package io.treemass.model;

import io.treemass.model.formula.Columns;
import io.treemass.model.formula.Evaluator;
import io.treemass.tables.Groups;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.numbers.gamma.LogBeta;
import org.apache.commons.numbers.gamma.LogGamma;

/**
 * The log-likelihood of felled trees on the scale of the residuals. With z = (observed − fitted) /
 * sd for each tree, independent normal residuals give −Σ (½·ln 2π + ln sd + z²/2). That is equation
 * 4 of Zell et al. (2014), where sd = sigma·fitted^delta. It is extended here to any sd, log
 * scales, Student-t residuals and correlation within plots.
 *
 * <p>The standardised residuals of a plot are jointly normal, or jointly Student-t, with one
 * correlation between all pairs. That matrix has a closed-form inverse and determinant, so the cost
 * is linear in the number of trees.
 *
 * <p>A likelihood owns its buffers, so each thread needs its own.
 */
public final class Likelihood {
  private static final double HALF_LOG_TWO_PI = 0.5 * Math.log(2 * Math.PI);

  private final Evaluator evaluator;
  private final double[] observed;
  private final double[] standardised;
  private final double[] squared;
  private final int[][] plots;
  private final int[] loners;
  private final int nuIndex;
  private final int correlationIndex;

  private Likelihood(FelledTrees trees) {
    ModelSpec spec = trees.spec();
    evaluator = trees.evaluator(List.of(spec.equationOnScale(), spec.expandedSd()));
    observed = DoubleStream.of(trees.observed()).map(spec::onScale).toArray();
    standardised = new double[observed.length];
    squared = new double[observed.length];
    Optional<Groups> groups =
        spec.correlatedWithin().map(column -> Groups.by(trees.table(), column));
    plots =
        groups
            .map(
                all -> IntStream.range(0, all.count()).mapToObj(all::members).toArray(int[][]::new))
            .orElse(new int[0][]);
    loners =
        groups.map(Groups::ungrouped).orElseGet(() -> IntStream.range(0, trees.size()).toArray());
    nuIndex = spec.hasStudentResiduals() ? trees.parameters().indexOf(ModelSpec.NU) : -1;
    correlationIndex =
        groups.isPresent() ? trees.parameters().indexOf(ModelSpec.PLOT_CORRELATION) : -1;
  }

  /** Compiles the likelihood of these trees. */
  public static Likelihood of(FelledTrees trees) {
    return new Likelihood(trees);
  }

  /**
   * Returns the log-likelihood, or minus infinity where the model is undefined.
   *
   * @param parameters values in the order of {@link FelledTrees#parameters}
   */
  public double at(double[] parameters) {
    double nu = nuIndex < 0 ? Double.POSITIVE_INFINITY : parameters[nuIndex];
    double correlation = correlationIndex < 0 ? 0 : parameters[correlationIndex];
    if (!(nu > 2 && correlation >= 0 && correlation < 1)) {
      return Double.NEGATIVE_INFINITY;
    }
    standardise(parameters);
    double total = lonersDensity(nu) - sumOfLogs(evaluator.result(1));
    for (int[] plot : plots) {
      total += plotDensity(plot, correlation, nu);
    }
    return Double.isFinite(total) ? total : Double.NEGATIVE_INFINITY;
  }

  /**
   * Returns each tree's log-likelihood given the other trees of its plot, as leaving one out needs:
   * that of the plot, less that of the plot without the tree.
   */
  public double[] pointwise(double[] parameters) {
    double nu = nuIndex < 0 ? Double.POSITIVE_INFINITY : parameters[nuIndex];
    double correlation = correlationIndex < 0 ? 0 : parameters[correlationIndex];
    standardise(parameters);
    double[] each = new double[observed.length];
    for (int tree : loners) {
      each[tree] = jointDensity(1, standardised[tree] * standardised[tree], nu);
    }
    for (int[] plot : plots) {
      double sum = IntStream.of(plot).mapToDouble(tree -> standardised[tree]).sum();
      double squares =
          IntStream.of(plot).mapToDouble(tree -> standardised[tree] * standardised[tree]).sum();
      double whole = plotDensity(plot.length, sum, squares, correlation, nu);
      for (int tree : plot) {
        each[tree] =
            whole
                - (plot.length == 1
                    ? 0
                    : plotDensity(
                        plot.length - 1,
                        sum - standardised[tree],
                        squares - standardised[tree] * standardised[tree],
                        correlation,
                        nu));
      }
    }
    double[] sd = evaluator.result(1);
    Arrays.setAll(each, i -> each[i] - Math.log(sd[i]));
    return each;
  }

  /**
   * Returns the mean standardised residual over its sd: Σz / √(n + ρ·Σ m·(m − 1)), for n trees in
   * plots of m trees with the correlation ρ.
   */
  public double meanResidualScore(double[] parameters) {
    double correlation = correlationIndex < 0 ? 0 : parameters[correlationIndex];
    double pairs = Stream.of(plots).mapToDouble(plot -> plot.length * (plot.length - 1.0)).sum();
    return StatUtils.sum(standardisedResiduals(parameters))
        / Math.sqrt(observed.length + correlation * pairs);
  }

  /** Returns each tree's residual over its sd; not finite where the model is undefined. */
  public double[] standardisedResiduals(double[] parameters) {
    standardise(parameters);
    double[] sd = evaluator.result(1);
    return IntStream.range(0, sd.length)
        .mapToDouble(i -> sd[i] > 0 && Double.isFinite(sd[i]) ? standardised[i] : Double.NaN)
        .toArray();
  }

  private void standardise(double[] parameters) {
    evaluator.evaluate(parameters);
    double[] fitted = evaluator.result(0);
    double[] sd = evaluator.result(1);
    for (int i = 0; i < observed.length; i++) {
      standardised[i] = (observed[i] - fitted[i]) / sd[i];
    }
  }

  /** Takes one logarithm of a running product in place of one for each tree. NaN unless all > 0. */
  private static double sumOfLogs(double[] values) {
    double sum = 0;
    double product = 1;
    int i = 0;
    // Four at a time, so that most multiplications need not wait for the running product.
    for (; i + 3 < values.length; i += 4) {
      double four = (values[i] * values[i + 1]) * (values[i + 2] * values[i + 3]);
      if (!(values[i] > 0
          && values[i + 1] > 0
          && values[i + 2] > 0
          && four > 1e-100
          && four < 1e100)) {
        break;
      }
      product *= four;
      if (product < 1e-200 || product > 1e200) {
        sum += Math.log(product);
        product = 1;
      }
    }
    for (; i < values.length; i++) {
      double value = values[i];
      double next = product * value;
      if (next > 1e-280 && next < 1e280) {
        product = next;
      } else if (value > 0) {
        sum += Math.log(product) + Math.log(value);
        product = 1;
      } else {
        return Double.NaN;
      }
    }
    return sum + Math.log(product);
  }

  private double lonersDensity(double nu) {
    double sum = 0;
    if (nuIndex < 0 && plots.length == 0) {
      Columns.multiply(standardised, standardised, squared);
      return jointDensity(loners.length, Columns.sum(squared), nu);
    } else if (nuIndex < 0) {
      for (int tree : loners) {
        sum += standardised[tree] * standardised[tree];
      }
      return jointDensity(loners.length, sum, nu);
    }
    for (int tree : loners) {
      sum += Math.log1p(standardised[tree] * standardised[tree] / (nu - 2));
    }
    return loners.length * jointDensity(1, 0, nu) - (nu + 1) / 2 * sum;
  }

  private double plotDensity(int[] plot, double correlation, double nu) {
    double sum = 0;
    double sumOfSquares = 0;
    for (int tree : plot) {
      sum += standardised[tree];
      sumOfSquares += standardised[tree] * standardised[tree];
    }
    return plotDensity(plot.length, sum, sumOfSquares, correlation, nu);
  }

  /**
   * The log density of a plot's m standardised residuals z at the correlation ρ. With a = 1 + (m −
   * 1)·ρ, their squared distance from zero is (Σz² − ρ·(Σz)² / a) / (1 − ρ), and their correlation
   * matrix has the determinant a·(1 − ρ)^(m − 1).
   */
  private double plotDensity(
      int size, double sum, double sumOfSquares, double correlation, double nu) {
    double alongMean = 1 + (size - 1) * correlation;
    double acrossMean = 1 - correlation;
    double distance = (sumOfSquares - correlation * sum * sum / alongMean) / acrossMean;
    double logDeterminant = Math.log(alongMean) + (size - 1) * Math.log(acrossMean);
    return jointDensity(size, distance, nu) - logDeterminant / 2;
  }

  /**
   * The log density of m uncorrelated residuals of variance one, at a squared distance D² from
   * zero. It is −m/2·ln 2π − D²/2 if they are normal. For Student's t on ν degrees of freedom it is
   * ln Γ((ν + m)/2) − ln Γ(ν/2) − m/2·ln((ν − 2)·π) − (ν + m)/2·ln(1 + D² / (ν − 2)).
   */
  private double jointDensity(int size, double distance, double nu) {
    if (nuIndex < 0) {
      return -size * HALF_LOG_TWO_PI - distance / 2;
    }
    // Through the beta function, the ratio of gammas keeps its precision at a very large nu.
    double logGammaRatio = LogGamma.value(size / 2.0) - LogBeta.value(size / 2.0, nu / 2);
    return logGammaRatio
        - size / 2.0 * Math.log((nu - 2) * Math.PI)
        - (nu + size) / 2 * Math.log1p(distance / (nu - 2));
  }
}
