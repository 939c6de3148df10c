package io.treemass.regression;

import io.treemass.model.BiomassModel;
import io.treemass.model.Curve;
import io.treemass.model.RandomEffects;
import io.treemass.tables.TreeTable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.stat.StatUtils;

/** Wirth's smearing factors and the three parts of his prediction variance, averaged over trees. */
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
                          group -> DoubleStream.of(z.operate(group.effects()).toArray()))
                      .map(each -> Math.exp(base * each))
                      .average()
                      .orElseThrow());
            });
    return statistics;
  }
}
