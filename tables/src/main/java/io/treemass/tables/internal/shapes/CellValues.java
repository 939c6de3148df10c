package io.treemass.tables.internal.shapes;

import io.treemass.tables.BadInputException;
import io.treemass.tables.NoticeCode;
import io.treemass.tables.ProblemCode;
import io.treemass.tables.Remedy;
import io.treemass.tables.Variable;
import io.treemass.tables.Words;
import io.treemass.tables.internal.doubts.Doubt;
import io.treemass.tables.internal.doubts.Yardstick;
import io.treemass.tables.internal.files.Cells;
import io.treemass.tables.internal.files.Grid;
import io.treemass.tables.internal.files.Several;
import io.treemass.tables.internal.text.Numeral;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Reads cells that hold several numbers: stems as in 16+10, and two readings of one height. */
final class CellValues {
  private static final Pattern BETWEEN =
      Pattern.compile("\\s*[+;/&|]\\s*|,\\s+|(?<=\\.\\d),(?=\\d+\\.\\d)");

  private CellValues() {}

  /** Returns a cell's numbers, or the cell alone if it is not a list of them. */
  private static List<String> parts(String cell) {
    List<String> parts = List.of(BETWEEN.split(cell, -1));
    return parts.stream().allMatch(Numeral::isNumber) ? parts : List.of(cell);
  }

  static Grid parted(Grid grid) {
    OptionalInt d = Shapes.placeOf(grid, Variable.D);
    Grid stems =
        d.isEmpty() || grid.columns().get(d.getAsInt()).isPlain()
            ? grid
            : stems(DiameterClasses.fromCells(grid, d.getAsInt()), d.getAsInt());
    OptionalInt h = Shapes.placeOf(stems, Variable.H);
    return h.isEmpty() || stems.columns().get(h.getAsInt()).isPlain()
        ? stems
        : means(stems, h.getAsInt());
  }

  private static int[] several(Grid grid, int place) {
    return IntStream.range(0, grid.size())
        .filter(row -> parts(grid.columns().get(place).get(row)).size() > 1)
        .toArray();
  }

  private static Grid means(Grid grid, int place) {
    int[] several = several(grid, place);
    if (several.length == 0) {
      return grid;
    }
    Grid.Headed column = grid.column(place);
    Cells cells = column.cells();
    Grid result =
        Shapes.replaced(
            grid,
            place,
            Readings.means(
                grid,
                column,
                row ->
                    parts(cells.get(row)).stream()
                        .map(part -> new Readings.Reading(part, cells.isTypedNumber(row)))
                        .toList()));
    result.notice(
        NoticeCode.TABLE_RESHAPED.of(
            Words.quote(column.header())
                + " has several numbers in "
                + Words.rows(IntStream.of(several).mapToObj(grid::line).toList())
                + ". Their mean is taken."));
    return result;
  }

  private static Grid stems(Grid grid, int place) {
    int[] several = several(grid, place);
    Cells cells = grid.columns().get(place);
    if (several.length == 0) {
      return grid;
    } else if (grid.source().several() == Several.READINGS
        || (grid.source().several() != Several.STEMS && !areStems(grid, place, several))) {
      if (IntStream.of(several).anyMatch(row -> cells.get(row).contains("+"))) {
        throw new BadInputException(
            grid.name()
                + ": some cells of "
                + Words.quote(grid.column(place).header())
                + " join stems with a plus, so the cells cannot all be readings of one stem."
                + " Replace each pair of readings by its mean.");
      }
      return means(grid, place);
    }
    int[] rows =
        IntStream.range(0, grid.size())
            .flatMap(row -> IntStream.generate(() -> row).limit(parts(cells.get(row)).size()))
            .toArray();
    Set<Integer> ofOne = Shapes.ofOneStem(grid);
    OptionalInt base = Shapes.placeOf(grid, Variable.BASAL_D);
    List<Grid.Headed> columns =
        IntStream.range(0, grid.columns().size())
            .mapToObj(
                i ->
                    i == place || ofOne.contains(i) || base.equals(OptionalInt.of(i))
                        ? shared(grid.column(i), cells, i == place || ofOne.contains(i))
                        : Shapes.picked(grid.column(i), rows))
            .toList();
    Grid result = grid.rearranged(columns, rows, grid.source());
    result.notice(
        NoticeCode.TABLE_RESHAPED.of(
            "Several numbers in a cell of "
                + Words.quote(grid.column(place).header())
                + " are read as the stems of a tree. That adds "
                + Words.count((long) rows.length - grid.size(), "further stem")
                + "."));
    return result;
  }

  /**
   * Gives each stem its own value if a cell has one for each, and otherwise gives the cell to the
   * first.
   */
  private static Grid.Headed shared(Grid.Headed column, Cells diameters, boolean ofFirst) {
    Cells cells = new Cells();
    for (int row = 0; row < diameters.size(); row++) {
      int stems = parts(diameters.get(row)).size();
      List<String> own = parts(column.cells().get(row));
      if (stems > 1 && own.size() == stems) {
        own.forEach(part -> cells.add(part, false));
      } else if (stems > 1 && !ofFirst) {
        // A collar that carries several stems is the size of none of them.
        IntStream.range(0, stems).forEach(unused -> cells.add("", false));
      } else {
        cells.add(column.cells(), row);
        IntStream.range(1, stems).forEach(unused -> cells.add("", false));
      }
    }
    return new Grid.Headed(column.header(), column.unit(), cells);
  }

  /** A plus can only mean stems. Any other sign may also part two readings with a calliper. */
  private static boolean areStems(Grid grid, int place, int[] several) {
    Cells cells = grid.columns().get(place);
    OptionalInt unclear =
        IntStream.of(several).filter(row -> !cells.get(row).contains("+")).findFirst();
    if (unclear.isEmpty()) {
      return true;
    }
    List<double[]> sizes =
        IntStream.range(0, grid.size())
            .mapToObj(
                row ->
                    parts(cells.get(row)).stream()
                        .mapToDouble(each -> Shapes.number(grid, each))
                        .toArray())
            .toList();
    double asStems = sizes.stream().flatMapToDouble(DoubleStream::of).map(Yardstick::size).sum();
    double asMeans =
        sizes.stream()
            .mapToDouble(each -> Yardstick.size(DoubleStream.of(each).average().orElse(0)))
            .sum();
    Doubt doubt =
        new Doubt(
            ProblemCode.SEVERAL_DIAMETERS,
            Words.quote(grid.column(place).header())
                + " has several numbers in a cell, such as "
                + Words.quote(cells.get(unclear.getAsInt()))
                + " in row "
                + grid.line(unclear.getAsInt())
                + ".",
            "What are they?",
            List.of(
                new Doubt.Reading(
                    Remedy.of("They are the stems of one tree", "several", "stems"), 1),
                new Doubt.Reading(
                    Remedy.of("They are two or more readings of one stem", "several", "mean"),
                    asMeans / asStems)));
    if (doubt.matters()) {
      throw doubt.ask(grid);
    }
    return true;
  }
}
