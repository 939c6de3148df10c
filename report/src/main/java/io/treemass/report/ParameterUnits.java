package io.treemass.report;

import io.treemass.model.ModelSpec;
import io.treemass.model.formula.Formula;
import io.treemass.tables.Unit;
import io.treemass.tables.Variable;
import java.util.Optional;

/** Labels a parameter with its unit, in the two cases where the model's form settles it. */
final class ParameterUnits {
  private ParameterUnits() {}

  static String label(ModelSpec spec, String parameter) {
    Optional<Unit> response =
        Optional.ofNullable(spec.units().get(spec.response()))
            .or(() -> Variable.unitOf(spec.response()));
    if (spec.sd().equals(Formula.name(parameter))) {
      return parameter
          + (spec.scale().isLog()
              ? " (" + spec.scale() + " scale)"
              : response.map(unit -> " (" + unit + ")").orElse(""));
    }
    // In Zell's expansion procedure rho is the wood density.
    boolean density =
        parameter.matches("rho_?0?")
            && spec.units().isEmpty()
            && response.equals(Optional.of(Unit.KG));
    return density ? parameter + " (kg/m³)" : parameter;
  }
}
