package io.treemass.regression;

import io.treemass.model.BiomassModel;
import io.treemass.model.Statistics;
import io.treemass.model.formula.Formula;
import io.treemass.tables.TreeTable;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.statistics.distribution.TDistribution;

/**
 * How one way of predicting a total differs from the weighed total. A tree's difference is
 * 100·(predicted / weighed − 1), in percent.
 *
 * @param estimate T1 for the total's own equation, T2 for the sum of all components, T3 for the sum
 *     of subtotals' equations (Saint-André et al. 2005, section 3.4)
 * @param p that of the two-sided test that the mean difference is zero: t = √n·mean / sd, on n − 1
 *     degrees of freedom for n trees
 */
public record Additivity(
    String total,
    String estimate,
    int trees,
    double meanPercent,
    double minPercent,
    double maxPercent,
    double p) {
  static Optional<Additivity> of(
      String total, String estimate, List<BiomassModel> parts, TreeTable trees) {
    double[] predicted =
        Formula.sum(
                parts.stream()
                    .map(model -> model.expectedValue().times(model.spec().responseFactor())))
            .evaluate(trees);
    double[] observed = trees.numbers(total);
    double[] percents =
        IntStream.range(0, observed.length)
            .mapToDouble(i -> 100 * (predicted[i] / observed[i] - 1))
            .filter(Double::isFinite)
            .toArray();
    if (percents.length < 2) {
      return Optional.empty();
    }
    double t = Statistics.mean(percents) / Statistics.sd(percents) * Math.sqrt(percents.length);
    return Optional.of(
        new Additivity(
            total,
            estimate,
            percents.length,
            Statistics.mean(percents),
            StatUtils.min(percents),
            StatUtils.max(percents),
            2 * TDistribution.of(percents.length - 1).survivalProbability(Math.abs(t))));
  }
}
