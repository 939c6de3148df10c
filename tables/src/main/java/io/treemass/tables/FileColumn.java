package io.treemass.tables;

import java.util.EnumSet;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/** A column of a file, read as numbers in a standard unit when asked. */
final class FileColumn implements Column {
  private final Grid grid;
  private final Cells cells;
  private final String header;
  private final Conversion conversion;
  private @Nullable Set<Numeral.Shape> shapes;
  private char settledMark;

  /** How the file's values become the variable's, with a few words that say so. */
  record Conversion(DoubleUnaryOperator function, String description, boolean assumed) {
    static final Conversion NONE = new Conversion(value -> value, "", false);
  }

  FileColumn(Grid grid, int index, Conversion conversion) {
    this.grid = grid;
    this.cells = grid.columns().get(index);
    this.header = grid.layout().headers().get(index);
    this.conversion = conversion;
  }

  @Override
  public synchronized double[] numbers(int[] rows) {
    double[] values = new double[rows.length];
    for (int i = 0; i < rows.length; i++) {
      String cell = text(rows[i]);
      values[i] =
          cell.isEmpty() ? Double.NaN : conversion.function.applyAsDouble(number(rows[i], cell));
    }
    return values;
  }

  @Override
  public String text(int row) {
    String cell = cells.get(row);
    return Numeral.isMissing(cell) || grid.source().isMissing(cell) ? "" : cell;
  }

  @Override
  public String origin() {
    return Words.quote(header)
        + (conversion.description.isEmpty() ? "" : " (" + conversion.description + ")");
  }

  @Override
  public boolean isUnitAssumed() {
    return conversion.assumed;
  }

  @Override
  public boolean isPadded(int row) {
    return cells.isPadded(row);
  }

  private double number(int row, String cell) {
    char mark = cells.isTypedNumber(row) ? '.' : decimalMark(row, cell);
    double value = Numeral.value(cell, mark);
    if (Double.isInfinite(value)) {
      throw problem(row, Words.quote(cell) + " is too large to be a measurement. Correct it.");
    }
    return value;
  }

  private char decimalMark(int row, String cell) {
    return switch (Numeral.shape(cell)) {
      case WHOLE, POINT -> '.';
      case COMMA -> ',';
      case DOUBTFUL_POINT -> settle(row, cell, '.');
      case DOUBTFUL_COMMA -> settle(row, cell, ',');
      case NOT_A_NUMBER ->
          throw problem(
              row,
              Words.quote(cell)
                  + " is not a number. Correct it, empty the cell, or list it under \"missing\" in"
                  + " the config.");
    };
  }

  /** Decides the decimal mark of a number like 1,234, or asks. */
  private char settle(int row, String cell, char written) {
    if (grid.source().decimal().isPresent()) {
      return grid.source().decimal().get();
    }
    if (shapes == null) {
      shapes = cells.shapes();
    }
    boolean point = shapes.contains(Numeral.Shape.POINT);
    if (point != shapes.contains(Numeral.Shape.COMMA)) {
      return point ? '.' : ',';
    }
    if (settledMark != written && (point || !fileUses(written))) {
      throw problem(
          row,
          Words.quote(cell)
              + " could be a decimal or a number of thousands. Set \"decimal\": \",\" or \".\""
              + " beside \"file\" in the config, or give --decimal.");
    }
    settledMark = written;
    return written;
  }

  /** Other columns may show that a mark is decimal. They never turn it into thousands. */
  private boolean fileUses(char mark) {
    Set<Numeral.Shape> all = EnumSet.noneOf(Numeral.Shape.class);
    grid.columns().forEach(column -> all.addAll(column.shapes()));
    boolean point = all.contains(Numeral.Shape.POINT);
    boolean comma = all.contains(Numeral.Shape.COMMA);
    return mark == ',' ? comma && !point : !comma && (point || !grid.isContinental());
  }

  private BadInputException problem(int row, String cause) {
    return new BadInputException(
        grid.locate(row) + ", column " + Words.quote(header) + ": " + cause);
  }
}
