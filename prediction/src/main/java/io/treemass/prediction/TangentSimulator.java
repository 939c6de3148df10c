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
            spec, Evaluator.of(draws.formulas, draws.count, draws.columns, keys, varying));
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
    double effect = group == null ? 0 : group.effect(slopes);
    double groupVariance = group == null ? 0 : group.variance(slopes);
    if (!spec.scale().isLog()) {
      return new Centre(
          unit * (expected + effect), effect, false, groupVariance / (expected * expected));
    }
    double base = spec.scale().logOfBase();
    double halfVariance = base * base * sd * sd / 2;
    double logCorrection = draws.model.correction().map(Math::log).orElse(halfVariance);
    return new Centre(
        unit * (spec.shift() + (expected - spec.shift()) * Math.exp(effect)),
        (group != null && group.isKnown() ? effect : 0) + logCorrection - halfVariance,
        slopes.getDimension() > 0
            && base * base * draws.tangent.variance(slopes) > UNSTABLE_VARIANCE,
        base * base * groupVariance);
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
