package io.treemass.regression;

import io.treemass.model.BiomassModel;
import io.treemass.model.Curve;
import io.treemass.model.RandomEffects;
import io.treemass.tables.Interruption;
import io.treemass.tables.TreeTable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.stat.StatUtils;

/**
 * The parts of a mixed model's prediction variance and its smearing factors (Wirth et al. 2004),
 * each averaged over the trees.
 *
 * <p>On the scale of the residuals, a tree of a new group has the variance xᵗCx + zᵗΨz + σ² (their
 * eq. 3): the fixed, random and residual parts. Here x and z are its predictors of the fixed and
 * the random effects, C is the covariance of the fixed estimates, and Ψ that of the random effects.
 *
 * <p>On a log scale its mean is exp(xᵗβ)·cf1·cf2 (their eq. A1), for the fixed effects β. The
 * residual factor cf1 is the mean of exp(residual), and the random factor cf2 is the mean of
 * exp(zᵗb) over the groups' effects b.
 */
final class MixedStatistics {
  /** Bounds the work of averaging every group's effect over every tree. */
  private static final int MOST_TERMS = 10_000_000;

  private MixedStatistics() {}

  static Map<String, Double> of(BiomassModel model, RandomEffects effects, TreeTable trees) {
    List<String> fixed = model.covariance().names();
    RealMatrix x =
        Curve.of(model.spec().equationOnScale(), fixed, trees)
            .at(new double[fixed.size()])
            .gradients();
    int[] rows = IntStream.range(0, trees.size()).toArray();
    RealMatrix z =
        x.getSubMatrix(
            rows, effects.covariance().names().stream().mapToInt(fixed::indexOf).toArray());
    Map<String, Double> statistics = new LinkedHashMap<>();
    statistics.put("groups", (double) effects.known().size());
    statistics.put(
        "variance_fixed",
        IntStream.of(rows)
            .mapToDouble(i -> model.covariance().variance(x.getRowVector(i)))
            .average()
            .orElseThrow());
    statistics.put(
        "variance_random",
        IntStream.of(rows)
            .mapToDouble(i -> effects.covariance().variance(z.getRowVector(i)))
            .average()
            .orElseThrow());
    statistics.put(
        "variance_residual", StatUtils.sumSq(model.residualSd().evaluate(trees)) / trees.size());
    model
        .correction()
        .ifPresent(
            factor -> {
              statistics.put("smearing_residual", factor);
              double base = model.spec().scale().logOfBase();
              statistics.put(
                  "smearing_random",
                  effects.known().values().stream()
                      .limit(Math.max(100, MOST_TERMS / rows.length))
                      .flatMapToDouble(
                          group -> {
                            Interruption.check();
                            return DoubleStream.of(z.operate(group.effects()).toArray());
                          })
                      .map(each -> Math.exp(base * each))
                      .average()
                      .orElseThrow());
            });
    return statistics;
  }
}
