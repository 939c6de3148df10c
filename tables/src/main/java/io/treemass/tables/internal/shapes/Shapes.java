package io.treemass.tables.internal.shapes;

import io.treemass.tables.BadInputException;
import io.treemass.tables.ColumnChoice;
import io.treemass.tables.Variable;
import io.treemass.tables.internal.columns.ColumnChoices;
import io.treemass.tables.internal.columns.ColumnMapping;
import io.treemass.tables.internal.columns.Table;
import io.treemass.tables.internal.files.Cells;
import io.treemass.tables.internal.files.Grid;
import io.treemass.tables.internal.text.Header;
import io.treemass.tables.internal.text.Numeral;
import java.util.OptionalInt;
import java.util.Set;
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
    return CellValues.parted(DiameterColumns.unfolded(DiameterClasses.fromHeaders(grid)));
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
            : grid.rearranged(
                IntStream.range(0, grid.columns().size()).mapToObj(grid::column).toList(),
                IntStream.range(0, grid.size()).toArray(),
                grid.source().withoutColumns(toCome)));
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
}
