package io.treemass.tables.internal.shapes;

import io.treemass.tables.BadInputException;
import io.treemass.tables.ColumnChoice;
import io.treemass.tables.Role;
import io.treemass.tables.Variable;
import io.treemass.tables.internal.columns.ColumnChoices;
import io.treemass.tables.internal.columns.ColumnMapping;
import io.treemass.tables.internal.columns.Hints;
import io.treemass.tables.internal.columns.Table;
import io.treemass.tables.internal.files.Cells;
import io.treemass.tables.internal.files.Grid;
import io.treemass.tables.internal.files.ReadSettings;
import io.treemass.tables.internal.text.Header;
import io.treemass.tables.internal.text.HeaderWords;
import io.treemass.tables.internal.text.Numeral;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Gives each stem of an inventory a row of its own at each visit. */
public final class Shapes {
  private Shapes() {}

  /** Returns the grid itself if it has that shape already. A known layout has. */
  public static Grid oneStemToARow(Grid grid) {
    if (grid.source().layout(grid.layout().headers()).isPresent()) {
      return grid;
    }
    return withoutCountOfStems(
        CellValues.parted(DiameterColumns.unfolded(DiameterClasses.fromHeaders(grid))), grid);
  }

  /**
   * Returns the columns as they are written. A choice may name a column that only the reshaped
   * table has, and does not count yet.
   */
  public static Table mapped(Grid grid) {
    Set<String> headers =
        grid.layout().headers().stream().map(Header::squeeze).collect(Collectors.toSet());
    Predicate<ColumnChoice> toCome =
        choice ->
            choice.column() != null
                && !choice.column().isBlank()
                && !choice.column().equals(ColumnChoices.NONE)
                && !headers.contains(Header.squeeze(choice.column()))
                && !choice.column().contains("+");
    return ColumnMapping.table(
        grid.source().columns().values().stream().noneMatch(toCome)
            ? grid
            : with(grid, grid.source().withoutColumns(toCome)));
  }

  /** Returns the place of the column that holds a variable, if one does beyond doubt. */
  static OptionalInt placeOf(Grid grid, Variable variable) {
    try {
      return mapped(grid).measure(variable.key()).stream()
          .mapToInt(each -> grid.layout().headers().indexOf(each.header()))
          .filter(i -> i >= 0)
          .findFirst();
    } catch (BadInputException refusedWhenItIsMapped) {
      return OptionalInt.empty();
    }
  }

  /**
   * Returns the places of the columns that are of one stem alone: its height, volume and masses.
   */
  static Set<Integer> ofOneStem(Grid grid) {
    return Stream.of(Variable.H, Variable.D7, Variable.V, Variable.AGB, Variable.STEM)
        .flatMap(each -> placeOf(grid, each).stream().boxed())
        .collect(Collectors.toSet());
  }

  /** Returns a cell's number, or NaN. */
  static double number(Grid grid, String cell) {
    return grid.source().isMissing(cell) ? Double.NaN : Numeral.guess(cell);
  }

  /** Whether a cell has anything but a zero or a sign for a missing value. */
  static boolean holds(Grid grid, String cell) {
    return !Numeral.isMissing(cell) && !grid.source().isMissing(cell) && number(grid, cell) != 0;
  }

  /** Returns a column whose cells come from some rows, and are empty where the row is negative. */
  static Grid.Headed picked(Grid.Headed column, int[] rows) {
    Cells cells = new Cells();
    for (int row : rows) {
      if (row < 0) {
        cells.add("", false);
      } else {
        cells.add(column.cells(), row);
      }
    }
    return new Grid.Headed(column.header(), column.unit(), cells);
  }

  /** Returns a column of texts. */
  static Grid.Headed written(String header, Stream<String> texts) {
    Cells cells = new Cells();
    texts.forEachOrdered(text -> cells.add(text, false));
    return new Grid.Headed(header, "", cells);
  }

  /** Returns a header that the grid does not have yet. */
  static String unused(Grid grid, String header) {
    return grid.layout().headers().contains(header) ? unused(grid, header + "'") : header;
  }

  /** Returns a grid with one column in the place of another. */
  static Grid replaced(Grid grid, int place, Grid.Headed column) {
    return grid.rearranged(
        IntStream.range(0, grid.columns().size())
            .mapToObj(i -> i == place ? column : grid.column(i))
            .toList(),
        IntStream.range(0, grid.size()).toArray(),
        grid.source());
  }

  /** Returns each row's label under a name, or blanks if no column has that name. */
  static List<String> labels(Grid grid, String name) {
    return labels(grid, table -> Optional.of(name).filter(table::canRead));
  }

  /** The same for the column that some search finds. */
  static List<String> labels(Grid grid, Function<Table, Optional<String>> search) {
    try {
      Table table = mapped(grid);
      return search
          .apply(table)
          .map(name -> Hints.text(table, name))
          .orElse(Collections.nCopies(grid.size(), ""));
    } catch (BadInputException refusedWhenItIsMapped) {
      return Collections.nCopies(grid.size(), "");
    }
  }

  /** Whether a column gives a tree's state without saying at which visit. */
  static boolean isBareStatus(Grid grid, Numbered column) {
    ColumnChoice chosen = grid.source().columns().get(Role.STATUS.key());
    return column.number().isEmpty()
        && (chosen != null
            ? column.header().equals(chosen.column())
            : HeaderWords.of(column.header()).names(Role.STATUS));
  }

  /** Whether no two rows of a plot have the same label. */
  static boolean tellRowsApart(Grid grid, List<String> labels) {
    List<String> plots = labels(grid, Variable.PLOT.key());
    return IntStream.range(0, grid.size())
            .mapToObj(row -> List.of(plots.get(row), labels.get(row)))
            .distinct()
            .count()
        == grid.size();
  }

  /** Returns the settings with a name given no column, unless the user gave it one. */
  static ReadSettings unlessChosen(ReadSettings settings, String name) {
    return settings.columns().containsKey(name)
        ? settings
        : settings.withColumn(name, new ColumnChoice(ColumnChoices.NONE, null));
  }

  /** Returns the same columns and rows under other settings. */
  static Grid with(Grid grid, ReadSettings settings) {
    return grid.rearranged(
        IntStream.range(0, grid.columns().size()).mapToObj(grid::column).toList(),
        IntStream.range(0, grid.size()).toArray(),
        settings);
  }

  /** A column that gives just the number of stems in each row must not multiply those stems. */
  private static Grid withoutCountOfStems(Grid stems, Grid written) {
    if (stems.size() == written.size()
        || stems.isOfVisits()
        || stems.source().columns().containsKey(Role.COUNT.key())) {
      return stems;
    }
    int[] counts = new int[written.size()];
    IntStream.range(0, stems.size()).forEach(row -> counts[stems.fileRow(row)]++);
    List<String> counters =
        Numbered.all(written).stream()
            .filter(
                column ->
                    IntStream.range(0, counts.length)
                        .allMatch(
                            row -> {
                              double value =
                                  number(written, written.columns().get(column.place()).get(row));
                              return value == counts[row] || (counts[row] == 1 && !(value > 1));
                            }))
            .map(Numbered::header)
            .toList();
    if (counters.isEmpty()) {
      return stems;
    }
    counters.forEach(
        header ->
            stems
                .merged()
                .put(header, new Grid.Fate("", "It counts the stems that the row lists.")));
    return with(stems, unlessChosen(stems.source(), Role.COUNT.key()));
  }
}
