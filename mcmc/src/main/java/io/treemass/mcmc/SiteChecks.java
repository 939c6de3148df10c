package io.treemass.mcmc;

import io.treemass.model.BiomassModel;
import io.treemass.model.Execution;
import io.treemass.model.Statistics;
import io.treemass.priors.Basis;
import io.treemass.priors.Lineage;
import io.treemass.priors.Prior;
import io.treemass.priors.SiteEvidence;
import io.treemass.priors.SitePosterior;
import io.treemass.priors.WorldModel;
import io.treemass.tables.Notice;
import io.treemass.tables.NoticeCode;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.RealVector;

/** How one quantity's calibration at a site depends on its priors and on single trees. */
final class SiteChecks {
  /** A tree or a site so many sds from what is expected of it is named. */
  private static final double ODD = 4;

  private static final int MOST_DRAWS = 1000;
  private static final int LEAST_DRAWS = 100;
  private static final int MOST_VALUES = 100_000;

  private final WorldModel world;
  private final String quantity;
  private final SiteEvidence evidence;
  private final SitePosterior posterior;

  /** The felled trees of this run, which follow those of any earlier one. */
  private final TreeTable latest;

  private final int earlier;

  SiteChecks(BiomassModel calibrated, TreeTable latest) {
    world = WorldModel.of(calibrated).orElseThrow();
    quantity = calibrated.spec().response();
    Basis basis = world.basesToCalibrate().get(0);
    evidence = world.evidence(basis);
    posterior = world.posterior(basis).orElseThrow();
    this.latest = latest;
    earlier = evidence.trees() - latest.size();
  }

  /** Returns how well the others predict each felled tree's log mass. */
  List<LeaveOneOut> leaveOneOut(Execution execution) {
    int draws =
        Math.min(
            posterior.sigmas().getDimension(),
            Math.max(LEAST_DRAWS, Math.min(MOST_DRAWS, MOST_VALUES / Math.max(1, latest.size()))));
    IntConsumer done = execution.progress().counter("Leaving out each tree", latest.size());
    return execution.map(
        latest.size(),
        tree -> {
          LeaveOneOut result =
              LeaveOneOut.of(evidence.leftOutDensities(earlier + tree, posterior, draws));
          done.accept(1);
          return result;
        });
  }

  /** Names trees that are far from all others, and a site that is far from all others. */
  List<Notice> notices() {
    List<Notice> notices = new ArrayList<>();
    if (latest.size() == 0) {
      return notices;
    }
    // The prior's sd, since one wild tree inflates the posterior's until it looks ordinary.
    double sigma =
        Math.min(
            Statistics.median(posterior.sigmas().toArray()),
            evidence.curves().sigma().quantile(0.99));
    double[] scores = evidence.leftOutScores(sigma, 1);
    double worst = DoubleStream.of(scores).map(Math::abs).max().orElseThrow();
    List<Integer> odd =
        IntStream.range(0, latest.size())
            .filter(i -> Math.abs(scores[earlier + i]) > Math.max(ODD, worst / 2))
            .mapToObj(latest::line)
            .toList();
    if (!odd.isEmpty()) {
      notices.add(
          NoticeCode.ODD_FELLED_TREES.of(
              latest.name()
                  + ", "
                  + Words.rows(odd)
                  + ": the "
                  + quantity
                  + " may hold a typing error, as it is far from what the other trees and the prior"
                  + " expect. The trees are used as they stand."));
    }
    // A palm or a banana may lie anywhere.
    List<Lineage> lineages = world.lineages(world.trees());
    RealVector deviations = evidence.deviations();
    double shift =
        Statistics.median(
            IntStream.range(0, deviations.getDimension())
                .filter(i -> !lineages.get(i).isNotWoody())
                .mapToDouble(deviations::getEntry)
                .toArray());
    double variance = evidence.priorVariance() + sigma * sigma / scores.length;
    if (Math.abs(shift) > (ODD - 1) * Math.sqrt(variance)) {
      notices.add(
          NoticeCode.PRIOR_CONFLICT.of(
              "The felled trees have "
                  + Words.number(Math.exp(shift), 2)
                  + " times the "
                  + quantity
                  + " that the world prior expects, and few real sites differ so much. Check the"
                  + " units, and that the masses are dry, not fresh."));
    }
    return notices;
  }

  /**
   * Returns what the trees did to one number. On its prior's normal scores z the posterior is
   * nearly normal, so the log prior is −z²/2, and the log likelihood is what that lacks of the
   * posterior's.
   */
  static PriorChecks.Finding finding(String name, Prior prior, double[] values) {
    double[] scores =
        DoubleStream.of(values).map(value -> PriorChecks.score(prior, value)).toArray();
    double mean = Statistics.mean(scores);
    double variance = Math.max(Double.MIN_NORMAL, Statistics.variance(scores));
    return PriorChecks.finding(
        name,
        prior,
        values,
        DoubleStream.of(scores).map(z -> -z * z / 2).toArray(),
        DoubleStream.of(scores)
            .map(z -> (z * z - (z - mean) * (z - mean) / variance) / 2)
            .toArray());
  }
}
