package io.treemass.tables;

import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Gives a file's columns the names that formulas use, and settles their units. */
final class ColumnMapping {
  /** No wood is lighter than this in kg/m³, and none is heavier in g/cm³. */
  private static final double DENSITY_DIVIDE = 2;

  private final Grid grid;
  private final List<Header> headers;

  private ColumnMapping(Grid grid) {
    this.grid = grid;
    this.headers = grid.layout().headers().stream().map(Header::of).toList();
  }

  /** Returns every column by its own header, and under the variable that it was matched to. */
  static Map<String, Column> of(Grid grid) {
    return new ColumnMapping(grid).columns();
  }

  private Map<String, Column> columns() {
    Map<String, Column> columns = new LinkedHashMap<>();
    Set<Integer> chosen = new HashSet<>();
    grid.source()
        .columns()
        .forEach(
            (name, choice) -> {
              requireNoSlip(name);
              if (choice.column() != null) {
                int index = indexOf(name, choice.column());
                chosen.add(index);
                columns.put(name, column(name, index, choice.unit()));
              }
            });
    for (Variable variable : Variable.values()) {
      List<Integer> matches =
          indices(i -> headers.get(i).variable() == variable && !chosen.contains(i));
      if (matches.size() > 1) {
        matches = matches.stream().filter(i -> !grid.columns().get(i).isBlank()).toList();
      }
      if (!matches.isEmpty()) {
        columns.putIfAbsent(variable.key(), recognised(variable, matches));
      }
    }
    grid.source().columns().keySet().stream()
        .filter(name -> !columns.containsKey(name))
        .findFirst()
        .ifPresent(
            name -> {
              throw new BadInputException(
                  grid.name()
                      + ": a unit is given for '"
                      + name
                      + "', but no column is recognised as that. Add \"column\" with its header.");
            });
    Column genus = columns.get(Variable.GENUS.key());
    if (genus instanceof FileColumn
        && columns.get(Variable.SPECIES.key()) instanceof FileColumn epithet) {
      columns.put(
          Variable.SPECIES.key(),
          new Column.OfText(
              row -> binomial(genus.text(row), epithet.text(row)),
              epithet.origin() + ", after " + genus.origin() + " where it is only an epithet"));
    }
    for (int i = 0; i < headers.size(); i++) {
      String text = headers.get(i).text();
      // A column headed "h" that the user gave another role must not also pass for the height.
      if (!text.isEmpty() && !columns.containsKey(text) && Variable.named(text).isEmpty()) {
        boolean twice = indices(other -> headers.get(other).text().equals(text)).size() > 1;
        columns.put(
            text,
            twice
                ? new Column.Unusable(repeated(text))
                : new FileColumn(grid, i, FileColumn.Conversion.NONE));
      }
    }
    return columns;
  }

  private static String binomial(String genus, String species) {
    boolean epithet =
        species.isEmpty()
            || Character.isLowerCase(species.charAt(0))
            || species.startsWith("Indet");
    return epithet && !species.regionMatches(true, 0, genus + " ", 0, genus.length() + 1)
        ? (genus + " " + species).strip()
        : species;
  }

  /** A key such as AGB would make a new column, and leave the variable to be taken from another. */
  private void requireNoSlip(String name) {
    List<String> longKeys =
        Stream.of(Variable.values())
            .map(Variable::key)
            // Too many names of other things, such as altitude, lie one slip from these two.
            .filter(
                key ->
                    key.length() > 3
                        && !key.equals(Variable.GENUS.key())
                        && !key.equals(Variable.LATITUDE.key()))
            .toList();
    Variable.headed(name)
        .filter(variable -> variable != Variable.LATITUDE)
        .map(Variable::key)
        .or(() -> Spelling.nearest(name, longKeys))
        .filter(key -> !key.equals(name))
        .ifPresent(
            key -> {
              throw new BadInputException(
                  grid.name()
                      + ": "
                      + Words.quote(name)
                      + " under \"columns\" is not a variable's name. Did you mean '"
                      + key
                      + "'? If not, choose a name less like it.");
            });
  }

  private Column recognised(Variable variable, List<Integer> matches) {
    String name = variable.key();
    if (matches.size() == 1) {
      ColumnChoice choice = grid.source().columns().get(name);
      return column(name, matches.get(0), choice == null ? null : choice.unit());
    }
    List<String> rivals = matches.stream().map(i -> headers.get(i).text()).distinct().toList();
    if (rivals.size() == 1) {
      return new Column.Unusable(repeated(rivals.get(0)));
    }
    return new Column.Unusable(
        grid.name()
            + ": the columns "
            + rivals.stream().map(Words::quote).collect(Collectors.joining(" and "))
            + " could each be the "
            + variable.meaning()
            + ". Choose one with \"columns\": {\""
            + name
            + "\": \""
            + rivals.get(0)
            + "\"} in the config, or --column "
            + name
            + "=HEADER.");
  }

  private String repeated(String header) {
    return grid.name()
        + ": more than one column is headed "
        + Words.quote(header)
        + ". Rename all but one.";
  }

  private int indexOf(String name, String header) {
    List<Integer> matches = indices(i -> headers.get(i).text().equals(header.strip()));
    if (matches.isEmpty()) {
      matches = indices(i -> Header.squeeze(headers.get(i).text()).equals(Header.squeeze(header)));
    }
    if (matches.isEmpty()) {
      throw new BadInputException(
          grid.name()
              + ": no column "
              + Words.quote(header)
              + " for '"
              + name
              + "'. "
              + Spelling.advice(
                  header,
                  grid.layout().headers().stream().filter(text -> !text.isEmpty()).toList()));
    } else if (matches.size() > 1) {
      throw new BadInputException(repeated(header));
    }
    return matches.get(0);
  }

  private List<Integer> indices(IntPredicate test) {
    return IntStream.range(0, headers.size()).filter(test).boxed().toList();
  }

  private Column column(String name, int index, @Nullable Unit configured) {
    Optional<Unit> standard = Variable.unitOf(name);
    if (standard.isEmpty() && configured != null) {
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
          standard.isEmpty()
              ? FileColumn.Conversion.NONE
              : conversion(name, index, standard.get(), configured));
    } catch (BadInputException e) {
      return new Column.Unusable(
          grid.name()
              + ", column "
              + Words.quote(headers.get(index).text())
              + ": "
              + e.getMessage());
    }
  }

  private FileColumn.Conversion conversion(
      String name, int index, Unit standard, @Nullable Unit configured) {
    Unit stated = statedUnit(index, configured);
    boolean relative = stated == null && standard == Unit.KG_PER_M3 && isRelativeDensity(index);
    Unit unit = stated != null ? stated : relative ? Unit.G_PER_CM3 : standard;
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
    String description =
        unit
            + (stated != null ? "" : relative ? " by its size" : " assumed")
            + (unit == standard ? "" : ", converted to " + standard);
    if (headers.get(index).girth() && name.equals(Variable.D.key())) {
      return new FileColumn.Conversion(
          girth -> unit.convert(girth, standard) / Math.PI,
          "girth in " + description + ", divided by pi",
          stated == null);
    }
    return new FileColumn.Conversion(
        value -> unit.convert(value, standard), description, stated == null);
  }

  /** The header, the units row and the config may each state the unit, but must agree. */
  private @Nullable Unit statedUnit(int index, @Nullable Unit configured) {
    String inRow = grid.layout().units().cell(index);
    Map<Unit, String> statements = new LinkedHashMap<>();
    Optional.ofNullable(headers.get(index).unit())
        .ifPresent(unit -> statements.put(unit, "the header says " + unit));
    if (!Numeral.isMissing(inRow) && (configured == null || Unit.find(inRow).isPresent())) {
      statements.putIfAbsent(Unit.of(inRow), "the units row says " + Unit.of(inRow));
    }
    if (configured != null) {
      statements.putIfAbsent(configured, "the config says " + configured);
    }
    if (statements.size() > 1) {
      throw new BadInputException(
          String.join(", but ", statements.values()) + ". Correct the one that is wrong.");
    }
    return statements.keySet().stream().findFirst().orElse(null);
  }

  private boolean isRelativeDensity(int index) {
    Cells cells = grid.columns().get(index);
    DoubleSummaryStatistics values =
        IntStream.range(0, cells.size())
            .mapToObj(cells::get)
            .filter(cell -> Numeral.isNumber(cell) && !grid.source().isMissing(cell))
            .mapToDouble(cell -> Numeral.value(cell, cell.indexOf('.') >= 0 ? '.' : ','))
            .summaryStatistics();
    return values.getCount() > 0 && values.getMax() < DENSITY_DIVIDE;
  }
}
