package io.treemass.tables.internal.checks;

import io.treemass.tables.Remedy;
import io.treemass.tables.Role;
import io.treemass.tables.Unit;
import io.treemass.tables.Variable;
import io.treemass.tables.internal.columns.Column;
import io.treemass.tables.internal.columns.Table;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/**
 * Makes the answers to a question about units. Each states all the units in doubt, so it settles
 * it.
 */
final class UnitChoices {
  private static final Set<Unit> USUAL =
      EnumSet.complementOf(EnumSet.of(Unit.KM2, Unit.CM3, Unit.MONTHS, Unit.YEARS));

  private UnitChoices() {}

  static boolean isAssumed(Table trees, String name) {
    return trees.measure(name).filter(Column.Measure::assumed).isPresent();
  }

  /** Returns the choice that a column is in a unit. */
  static Remedy in(Table trees, String name, Unit unit) {
    Column.Measure own = trees.measure(name).orElseThrow();
    return Remedy.column(
        own.girth() && name.equals(Variable.D.key()) ? Role.GIRTH.key() : name, own.header(), unit);
  }

  /** Returns the choice that a column is in the unit that was assumed. */
  static Remedy asAssumed(Table trees, String name) {
    return in(trees, name, trees.measure(name).orElseThrow().unit());
  }

  /** Returns the unit that comes nearest for a column whose values seem too large by a factor. */
  static Optional<Remedy> nearest(Table trees, String name, double factor) {
    Unit own = trees.measure(name).orElseThrow().unit();
    return own.alternatives().stream()
        .filter(
            unit ->
                unit != own
                    && USUAL.contains(unit)
                    && (unit != Unit.DM || !name.equals(Variable.D.key())))
        .min(Comparator.comparingDouble(unit -> Math.abs(Math.log(own.convert(1, unit) / factor))))
        .map(unit -> in(trees, name, unit));
  }

  /** Returns one choice for all of some columns. */
  static Remedy all(List<String> names, Function<String, Remedy> choice) {
    return names.stream().map(choice).reduce(Remedy::and).orElseThrow();
  }
}
