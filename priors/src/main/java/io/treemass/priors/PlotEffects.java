package io.treemass.priors;

import io.treemass.model.BiomassModel;
import io.treemass.model.Range;
import io.treemass.tables.TreeTable;
import java.util.List;
import java.util.Optional;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealVector;

/**
 * A mixed model's variation between plots, blocks or stands, as a calibration can hold it: in the
 * residual. New trees come from many such groups, so they do not share one effect, as those of a
 * new study or species do.
 *
 * @param share τ² / (τ² + σ²) for a tree in the middle of the model's range, with the variance τ²
 *     between groups
 */
record PlotEffects(double share) {
  /** The prior of the plot correlation weighs as much as so many plots. */
  private static final double CONCENTRATION = 8;

  private static final double MOST_SHARE = 0.95;
  private static final double LEAST_SHARE = 0.05;

  static Optional<PlotEffects> of(BiomassModel model) {
    return model
        .randomEffects()
        .filter(
            effects ->
                !model.variesBySite()
                    && !effects.group().matches("(?i)(species|genus|family|taxon|clone).*"))
        .map(
            effects -> {
              TreeTable tree = middle(model);
              RealVector slopes =
                  new ArrayRealVector(
                      effects.covariance().names().stream()
                          .mapToDouble(
                              name ->
                                  model
                                      .spec()
                                      .equationOnScale()
                                      .derivative(name)
                                      .fix(model.means())
                                      .evaluate(tree)[0])
                          .toArray());
              double between = effects.covariance().variance(slopes);
              return new PlotEffects(
                  between / (between + Math.pow(model.residualSd().evaluate(tree)[0], 2)));
            })
        .filter(effects -> effects.share >= 0 && effects.share < 1);
  }

  private static TreeTable middle(BiomassModel model) {
    TreeTable tree = TreeTable.of("a middling tree", 1);
    for (String name : model.predictors()) {
      Range range = model.ranges().get(name);
      List<String> labels = model.labels().getOrDefault(name, List.of());
      tree =
          labels.isEmpty()
              ? tree.with(name, range == null ? Double.NaN : (range.min() + range.max()) / 2)
              : tree.with(name, labels.subList(0, 1));
    }
    return tree;
  }

  /** Returns what the residual sd is multiplied by when it takes the groups' variation in. */
  double sdFactor() {
    return 1 / Math.sqrt(1 - share);
  }

  Prior correlation() {
    double mean = Math.max(LEAST_SHARE, Math.min(MOST_SHARE, share));
    return Prior.beta(1 + CONCENTRATION * mean, 1 + CONCENTRATION * (1 - mean));
  }
}
