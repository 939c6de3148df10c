package io.treemass.prediction;

import io.treemass.model.BiomassModel;
import io.treemass.model.Covariance;
import io.treemass.model.Execution;
import io.treemass.model.ModelSpec;
import io.treemass.model.formula.Formula;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * The draws of a model that has a covariance matrix V in place of a posterior.
 *
 * <p>Normal draws of a and b in a·d^b leave the narrow, curved ridge on which the two belong
 * together, and give biased and negative masses. So each draw moves the equation f along its
 * tangent, to f + gᵗδ, where g is the gradient at the estimates and δ ~ N(0, V) is held in the
 * columns. The mean then stays the equation's own value, and the variance is gᵗVg + σ² (Magnussen
 * and Carillo Negrete 2015, eq. 2 and 9).
 */
final class TangentDraws extends ComponentDraws {
  /** The covariance of the parameters that move the equation. */
  final Covariance tangent;

  /** A tree's location in each draw, on the scale of the residuals, and its residual sd. */
  final List<Formula> formulas;

  /** At the estimates: a tree's mean, its residual sd, and its slope for each of the parameters. */
  final List<Formula> atEstimates = new ArrayList<>();

  /** Present for a model of heights. */
  private final Optional<HeightCoupling> coupling;

  TangentDraws(
      BiomassModel model,
      Map<String, double[]> jointDeviations,
      Optional<HeightCoupling> coupling,
      PredictionSettings settings,
      Execution execution) {
    super(model, settings);
    this.coupling = coupling;
    ModelSpec spec = model.spec();
    tangent =
        model
            .covariance()
            .select(
                model.covariance().names().stream()
                    .filter(spec.expandedEquation().names()::contains)
                    .toList());
    Map<String, double[]> deviations =
        jointDeviations.isEmpty() ? deviations(tangent, "parameters", execution) : jointDeviations;
    boolean varies = settings.includes(ErrorSource.PARAMETERS);
    atEstimates.addAll(List.of(model.expectedValue(), model.residualSd()));
    List<Formula> terms = new ArrayList<>(List.of(spec.equationOnScale().fix(model.means())));
    for (String name : tangent.names()) {
      Formula slope = spec.equationOnScale().derivative(name).fix(model.means());
      columns.put(name, varies ? Objects.requireNonNull(deviations.get(name)) : new double[count]);
      atEstimates.add(slope);
      terms.add(Formula.compose("_1 * _2", slope, Formula.name(name)).simplify());
    }
    formulas = List.of(Formula.sum(terms.stream()), model.residualSd());
  }

  /** Draws deviations from the stream of some role, such as that of one group's effects. */
  Map<String, double[]> deviations(Covariance covariance, String role, Execution execution) {
    UniformRandomProvider own = execution.random(role + " of " + key, 0);
    return coupling
        .map(
            each ->
                each.deviations(covariance, count, execution.random(role + " of heights", 0), own))
        .orElseGet(() -> NormalDraws.matching(covariance, count, own));
  }

  @Override
  ComponentSimulator simulator(
      ComponentData data, Map<String, double[]> uncertainPredictors, Execution execution) {
    return new TangentSimulator(this, data, uncertainPredictors, execution);
  }
}
