package io.treemass.tables.internal.columns;

import io.treemass.tables.BadInputException;
import io.treemass.tables.Role;
import io.treemass.tables.Unit;
import io.treemass.tables.Variable;
import io.treemass.tables.Words;
import io.treemass.tables.internal.files.Cells;
import io.treemass.tables.internal.files.Grid;
import io.treemass.tables.internal.text.Header;
import io.treemass.tables.internal.text.HeaderWords;
import io.treemass.tables.internal.text.MassHeader;
import io.treemass.tables.internal.text.Numeral;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Settles the unit of a variable's column, from the user, the file, a known layout, or none of
 * them.
 */
final class Conversions {
  /** No wood is lighter than this in kg/m³, and none is heavier in g/cm³. */
  private static final double DENSITY_DIVIDE = 2;

  private final Grid grid;
  private final ColumnChoices choices;

  Conversions(Grid grid, ColumnChoices choices) {
    this.grid = grid;
    this.choices = choices;
  }

  Column column(String name, int index) {
    Header header = grid.layout().header(index);
    Unit configured = choices.units.get(name);
    Optional<Unit> standard = Variable.unitOf(name);
    boolean perArea = name.equals(Variable.PER_HA.key()) || name.equals(Variable.BAF.key());
    if (standard.isEmpty() && configured != null && MassHeader.of(name).isUnderstood()) {
      return mass(name, index);
    } else if (standard.isEmpty() && !perArea && configured != null) {
      throw new BadInputException(
          grid.name()
              + ": '"
              + name
              + "' has no standard unit to convert "
              + configured
              + " to. Remove its \"unit\", and convert it in the formula.");
    }
    try {
      return new FileColumn(
          grid,
          index,
          name.equals(Variable.BAF.key())
              ? basalAreaFactor(header, configured)
              : perArea
                  ? perHectare(header, configured)
                  : standard.isEmpty()
                      ? FileColumn.Conversion.NONE
                      : conversion(name, index, header, standard.get()));
    } catch (BadInputException e) {
      return new Column.Unusable(
          e.problem().at(grid.name() + ", column " + Words.quote(header.text())));
    }
  }

  /** Reads a column as masses in kg, whatever its name. */
  Column mass(String name, int index) {
    Header header = grid.layout().header(index);
    try {
      return new FileColumn(grid, index, conversion(name, index, header, Unit.KG));
    } catch (BadInputException e) {
      return new Column.Unusable(
          e.problem().at(grid.name() + ", column " + Words.quote(header.text())));
    }
  }

  /** The unit of a number of trees per area is that of the area. */
  private FileColumn.Conversion perHectare(Header header, @Nullable Unit configured) {
    Unit stated =
        configured != null
            ? configured
            : choices.converted.contains(Role.PER_ACRE) ? Unit.ACRE : header.perArea();
    Unit unit = Objects.requireNonNullElse(stated, Unit.HA);
    requireKind(Variable.PER_HA.key(), unit, Unit.HA);
    return new FileColumn.Conversion(
        value -> Unit.HA.convert(value, unit),
        unit == Unit.HA ? "" : "per " + unit + ", converted to per ha",
        new Column.Measure(header.text(), unit, stated == null, false));
  }

  /** A factor per acre is in square feet. */
  private static FileColumn.Conversion basalAreaFactor(Header header, @Nullable Unit configured) {
    List<String> words = HeaderWords.of(header.text()).words();
    Unit stated =
        configured != null
            ? configured
            : !Collections.disjoint(words, List.of("ft", "ac", "acre"))
                ? Unit.ACRE
                : !Collections.disjoint(words, List.of("m2", "ha")) ? Unit.HA : null;
    if (stated != null && stated != Unit.HA && stated != Unit.ACRE) {
      throw new BadInputException(
          "a basal area factor is in m2 per ha or in ft2 per acre. Give its unit as ha or acre.");
    }
    double factor =
        stated == Unit.ACRE
            ? Math.pow(Unit.FOOT.convert(1, Unit.M), 2) * Unit.HA.convert(1, Unit.ACRE)
            : 1;
    return new FileColumn.Conversion(
        value -> value * factor,
        stated == Unit.ACRE ? "ft2 per acre, converted to m2 per ha" : "m2 per ha",
        new Column.Measure(
            header.text(), stated == null ? Unit.HA : stated, stated == null, false));
  }

  private static void requireKind(String name, Unit unit, Unit standard) {
    if (!standard.alternatives().contains(unit)) {
      throw new BadInputException(
          "'"
              + name
              + "' cannot be in "
              + unit
              + ". Use one of "
              + Words.list(standard.alternatives(), 10)
              + ", or choose another column.");
    }
  }

  private FileColumn.Conversion conversion(String name, int index, Header header, Unit standard) {
    Unit stated = statedUnit(name, index, header);
    Unit documented = stated == null ? choices.documentedUnits.get(name) : null;
    if (documented != null) {
      choices.requireSpan(name, values(index).toArray(), header.text(), documented);
    }
    boolean relative =
        stated == null
            && documented == null
            && standard == Unit.KG_PER_M3
            && values(index).max().orElse(DENSITY_DIVIDE) < DENSITY_DIVIDE;
    Unit unit =
        stated != null
            ? stated
            : documented != null ? documented : relative ? Unit.G_PER_CM3 : standard;
    requireKind(name, unit, standard);
    String description =
        unit
            + (stated != null
                ? ""
                : documented != null ? " as documented" : relative ? " by its size" : " assumed")
            + (unit == standard ? "" : ", converted to " + standard);
    boolean girth =
        name.equals(Variable.D.key())
            ? header.girth() || choices.converted.contains(Role.GIRTH)
            : name.equals(Variable.BASAL_D.key()) && header.girth();
    Column.Measure measure = new Column.Measure(header.text(), unit, stated == null, girth);
    return girth
        ? new FileColumn.Conversion(
            value -> unit.convert(value, standard) / Math.PI,
            "girth in " + description + ", divided by pi",
            measure)
        : new FileColumn.Conversion(value -> unit.convert(value, standard), description, measure);
  }

  /** The header, the units row, a title and the config may each state the unit, but must agree. */
  private @Nullable Unit statedUnit(String name, int index, Header header) {
    Unit configured = choices.units.get(name);
    String inRow = grid.layout().units().cell(index);
    Map<Unit, String> statements = new LinkedHashMap<>();
    Optional.ofNullable(header.unit())
        .ifPresent(unit -> statements.put(unit, "the header says " + unit));
    if (!Numeral.isMissing(inRow) && (configured == null || Unit.find(inRow).isPresent())) {
      statements.putIfAbsent(Unit.of(inRow), "the units row says " + Unit.of(inRow));
    }
    if (configured != null) {
      statements.putIfAbsent(configured, "you said " + configured);
    }
    if (statements.size() > 1) {
      throw new BadInputException(
          String.join(", but ", statements.values()) + ". Correct the one that is wrong.");
    }
    return statements.keySet().stream().findFirst().orElse(grid.layout().inTitle().get(name));
  }

  private DoubleStream values(int index) {
    Cells cells = grid.columns().get(index);
    return IntStream.range(0, cells.size())
        .mapToObj(cells::get)
        .filter(cell -> Numeral.isNumber(cell) && !grid.source().isMissing(cell))
        .mapToDouble(Numeral::guess);
  }
}
