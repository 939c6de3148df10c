package io.treemass.mcmc;

import io.treemass.model.BiomassModel;
import io.treemass.model.Draws;
import io.treemass.model.Execution;
import io.treemass.model.FelledTrees;
import io.treemass.model.Likelihood;
import io.treemass.model.Statistics;
import io.treemass.model.formula.Columns;
import io.treemass.model.formula.Formula;
import io.treemass.priors.Prior;
import io.treemass.priors.Priors;
import io.treemass.tables.Notice;
import io.treemass.tables.NoticeCode;
import io.treemass.tables.Words;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.statistics.distribution.NormalDistribution;

/** How a calibration's result depends on its priors and on single trees. */
public final class PriorChecks {
  private static final int MOST_DRAWS = 4000;
  private static final int MOST_VALUES = 4_000_000;
  private static final int PRIOR_DRAWS = 1000;

  /** The threshold of Kallioinen et al. (2024). */
  private static final double SENSITIVE = 0.05;

  /** A shift that a sound prior produces once in five hundred times. */
  private static final double CONFLICT = 3.1;

  /** Trees are called heavy if they outweigh this share of the samples that the priors expect. */
  private static final double CLEAR = 0.95;

  private final Calibration calibration;
  private final FelledTrees trees;
  private final Priors priors;
  private final List<Finding> findings;
  private final List<LeaveOneOut> leaveOneOut;
  private final double priorPredictive;

  /**
   * What the trees did to one parameter.
   *
   * @param learnt the share of the prior's variance that they removed, on the prior's normal scores
   * @param shift how far they moved it, in sds of the shift that the prior itself expects
   */
  public record Finding(
      String parameter,
      double learnt,
      double priorSensitivity,
      double likelihoodSensitivity,
      double shift) {
    /** Whether the data and the prior disagree. */
    public boolean conflicts() {
      return Math.abs(shift) > CONFLICT;
    }

    /** Says what this means, in plain words. */
    public String reading() {
      if (conflicts()) {
        return "the trees and the prior disagree";
      } else if (learnt < 0.25) {
        return "rests mainly on its prior";
      }
      return priorSensitivity > SENSITIVE
          ? "learnt from the trees, but the prior still matters"
          : "learnt from the trees";
    }
  }

  private PriorChecks(Calibration calibration, Execution execution) {
    this.calibration = calibration;
    trees = calibration.trees();
    priors = calibration.priors();
    Draws draws = calibration.chains().draws();
    int count =
        Math.min(draws.size(), Math.max(200, Math.min(MOST_DRAWS, MOST_VALUES / trees.size())));
    double[][] columns =
        priors.free().stream().map(name -> draws.spread(name, count)).toArray(double[][]::new);
    double[] free = new double[columns.length];
    Likelihood likelihood = Likelihood.of(trees);
    double[] logPrior = new double[count];
    double[] logLikelihood = new double[count];
    double[][] pointwise = new double[count][];
    for (int k = 0; k < count; k++) {
      double[] values = priors.complete(Columns.row(columns, 0, k, free));
      logPrior[k] = priors.logDensity(values);
      logLikelihood[k] = likelihood.at(values);
      pointwise[k] = likelihood.pointwise(values);
    }
    findings =
        execution.map(
            columns.length,
            i ->
                finding(
                    priors.free().get(i),
                    priors.marginal(priors.free().get(i)),
                    columns[i],
                    logPrior,
                    logLikelihood));
    leaveOneOut =
        execution.map(
            trees.size(),
            tree -> LeaveOneOut.of(Stream.of(pointwise).mapToDouble(row -> row[tree]).toArray()));
    UniformRandomProvider random = execution.random("prior predictive", 0);
    priorPredictive =
        Stream.generate(() -> priors.complete(priors.sample(random)))
            .limit(PRIOR_DRAWS)
            .mapToDouble(likelihood::meanResidualScore)
            .filter(Double::isFinite)
            .map(NormalDistribution.of(0, 1)::cumulativeProbability)
            .average()
            .orElse(0.5);
  }

  /** Checks a calibration. */
  public static PriorChecks of(Calibration calibration, Execution execution) {
    return new PriorChecks(calibration, execution);
  }

  /** Returns the standard normal value that lies as far out as a value does in its prior. */
  static double score(Prior prior, double value) {
    return Statistics.normalQuantile(Math.max(1e-15, Math.min(1 - 1e-15, prior.cumulative(value))));
  }

  static Finding finding(
      String name, Prior prior, double[] values, double[] logPrior, double[] logLikelihood) {
    // Quantiles on the prior's normal scores serve any shape of prior, and any tail.
    double[] scores =
        DoubleStream.of(Statistics.quantiles(values, 0.1587, 0.5, 0.8413))
            .map(value -> score(prior, value))
            .toArray();
    double learnt = Math.max(0, 1 - Math.pow((scores[2] - scores[0]) / 2, 2));
    PowerScaling scaling = new PowerScaling(values);
    return new Finding(
        name,
        learnt,
        scaling.sensitivity(logPrior),
        scaling.sensitivity(logLikelihood),
        scores[1] / Math.sqrt(Math.max(0.25, learnt)));
  }

  /** Returns what the trees did to each parameter. */
  public List<Finding> findings() {
    return findings;
  }

  /** Returns how well the other trees predict each felled tree, on the scale of the residuals. */
  public List<LeaveOneOut> leaveOneOut() {
    return leaveOneOut;
  }

  /** Says in a sentence whether the priors alone would have expected these trees. */
  public String priorPredictive() {
    return "Under the priors alone, "
        + Words.percent(Math.rint(1000 * priorPredictive) / 1000)
        + " of samples of trees of these sizes would be lighter than the felled trees.";
  }

  /** Returns what the user should know. */
  public List<Notice> notices() {
    List<Notice> notices = new ArrayList<>();
    List<String> conflicts =
        findings.stream()
            .filter(Finding::conflicts)
            .map(
                each ->
                    each.parameter
                        + " ("
                        + Words.number(calibration.chains().summary(each.parameter).median())
                        + " where about "
                        + Words.number(priors.marginal(each.parameter).quantile(0.5), 3)
                        + " was expected)")
            .toList();
    if (!conflicts.isEmpty() || Math.min(priorPredictive, 1 - priorPredictive) < 0.002) {
      notices.add(
          NoticeCode.PRIOR_CONFLICT.of(
              "The felled trees "
                  + (priorPredictive > CLEAR
                      ? "are heavier than expected for their size, and "
                      : priorPredictive < 1 - CLEAR
                          ? "are lighter than expected for their size, and "
                          : "")
                  + "conflict with the priors"
                  + (conflicts.isEmpty()
                      ? ". " + priorPredictive()
                      : " for " + Words.list(conflicts, 6) + ".")
                  + " Check that the masses are oven-dry and not fresh, and then the units, the"
                  + " species and each row. If all is right, give wider priors, since one that"
                  + " conflicts with the trees biases the intervals."));
    }
    List<Integer> influential =
        IntStream.range(0, trees.size())
            .filter(i -> leaveOneOut.get(i).paretoK() > LeaveOneOut.INFLUENTIAL)
            .mapToObj(trees.table()::line)
            .toList();
    if (!influential.isEmpty() && calibration.chains().converged()) {
      notices.add(
          NoticeCode.INFLUENTIAL_TREE.of(
              "The result leans heavily on the felled "
                  + (influential.size() == 1 ? "tree in " : "trees in ")
                  + Words.rows(influential)
                  + ". Check those values for errors. If they are right, keep them: among few"
                  + " trees, one that is unusually thick, thin, tall or short often has much"
                  + " influence."));
    }
    expansionBound().map(NoticeCode.EXPANSION_BOUND::of).ifPresent(notices::add);
    return notices;
  }

  /** Returns the texts of the warnings among the {@link #notices}. */
  public List<String> warnings() {
    return Notice.warnings(notices());
  }

  /** Returns the calibrated model with whatever these checks found doubtful saved in it. */
  public BiomassModel model() {
    return calibration.model().withNotices(notices());
  }

  /** Zell's expansion, 1 + logistic(...), cannot pass 2 however heavy the crowns are. */
  private Optional<String> expansionBound() {
    Formula equation = trees.spec().expandedEquation();
    if (equation.saturated().equals(equation)) {
      return Optional.empty();
    }
    Map<String, Double> medians = new HashMap<>(priors.fixed());
    calibration.chains().summaries().forEach(each -> medians.put(each.name(), each.median()));
    double[] ceiling = equation.saturated().evaluate(trees.table(), medians);
    double[] fitted = equation.evaluate(trees.table(), medians);
    double[] observed = trees.observed();
    List<Integer> pressing =
        IntStream.range(0, ceiling.length)
            .filter(i -> ceiling[i] >= fitted[i] && observed[i] > ceiling[i])
            .mapToObj(trees.table()::line)
            .toList();
    return pressing.size() < Math.max(1, 0.05 * ceiling.length)
        ? Optional.empty()
        : Optional.of(
            "The expansion factor from stem to whole tree has an upper bound of 2 in this model,"
                + " which is too low: "
                + Words.count(pressing.size(), "felled tree")
                + " ("
                + Words.rows(pressing)
                + ") weigh more than that allows, so trees like them are underestimated. Replace"
                + " logistic by exp in the model.");
  }
}
