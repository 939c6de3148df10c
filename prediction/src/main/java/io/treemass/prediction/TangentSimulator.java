package io.treemass.prediction;

import io.treemass.model.Execution;
import io.treemass.model.ModelSpec;
import io.treemass.model.formula.Evaluator;
import java.util.Map;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealVector;
import org.jspecify.annotations.Nullable;

/** Simulates a model with a covariance matrix. A tree's mean is the equation's own value. */
final class TangentSimulator extends ComponentSimulator {
  /** Beyond this variance of its logarithm, a lognormal's largest draws decide its sample sd. */
  private static final double UNSTABLE_VARIANCE = 1.5;

  private final TangentDraws draws;
  private final ComponentData data;
  private final ModelSpec spec;
  private final double unit;
  private final Evaluator atEstimates;
  private final @Nullable GroupDeviations group;
  private final DrawnTree drawn;

  TangentSimulator(
      TangentDraws draws,
      ComponentData data,
      Map<String, double[]> uncertainPredictors,
      Execution execution) {
    super(data);
    this.draws = draws;
    this.data = data;
    spec = draws.model.spec();
    unit = spec.responseFactor();
    group =
        draws
            .model
            .randomEffects()
            .map(effects -> new GroupDeviations(draws, effects, execution))
            .orElse(null);
    Map<String, double[]> varying = own(uncertainPredictors);
    varying.putAll(group == null ? Map.of() : group.columns());
    drawn =
        new DrawnTree(
            spec, Evaluator.ofDraws(draws.formulas, draws.count, draws.columns, keys, varying));
    atEstimates = Evaluator.of(draws.atEstimates, 1, Map.of(), keys);
  }

  /**
   * The draws are centred on the equation, as the classical interval is, unless its correction says
   * that the equation is not the median: then they move by log(correction) − σ²/2.
   */
  @Override
  Centre centre(int position, double[] values) {
    atEstimates.evaluate(values);
    double expected = atEstimates.result(0)[0];
    double sd = atEstimates.result(1)[0];
    RealVector slopes = new ArrayRealVector(draws.tangent.names().size());
    for (int i = 0; i < slopes.getDimension(); i++) {
      slopes.setEntry(i, atEstimates.result(2 + i)[0]);
    }
    if (group != null) {
      group.enter(data, position);
    }
    // Where a slope is not finite, as on a log scale at a size of zero, there is no tangent to
    // draw along.
    double start = slopes.isNaN() || slopes.isInfinite() ? Double.NaN : 0;
    double effect = group == null ? 0 : group.effect(slopes);
    double groupVariance = group == null ? 0 : group.variance(slopes);
    if (!spec.scale().isLog()) {
      double mean = unit * (expected + effect);
      return new Centre(mean, start + effect, false, groupVariance / (expected * expected), mean);
    }
    double base = spec.scale().logOfBase();
    double halfVariance = base * base * sd * sd / 2;
    double logCorrection = draws.model.correction().map(Math::log).orElse(halfVariance);
    double parameterVariance =
        slopes.getDimension() > 0 ? base * base * draws.tangent.variance(slopes) : 0;
    boolean known = group != null && group.isKnown();
    double drawnEffect =
        group != null && group.isDrawnAnew() ? base * base * groupVariance / 2 : effect;
    double lift =
        !known && draws.settings.includes(ErrorSource.PARAMETERS) ? parameterVariance / 2 : 0;
    return new Centre(
        unit * (spec.shift() + (expected - spec.shift()) * Math.exp(effect)),
        start + (group != null && !group.isDrawnAnew() ? effect : 0) + logCorrection - halfVariance,
        parameterVariance > UNSTABLE_VARIANCE,
        base * base * groupVariance,
        unit * (spec.shift() + (expected - spec.shift()) * Math.exp(drawnEffect + lift)));
  }

  @Override
  DrawnTree evaluate(double[] values, Centre centre) {
    if (group != null) {
      group.fill();
    }
    drawn.evaluate(values, centre.offset());
    return drawn;
  }
}
