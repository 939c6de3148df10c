package io.treemass.tables.internal.files;

import io.treemass.tables.ProblemCode;
import io.treemass.tables.Remedy;
import io.treemass.tables.Words;
import io.treemass.tables.internal.text.Numeral;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Decides the decimal mark of a column's numbers. Every number of a file that counts is read
 * through it.
 */
public final class DecimalMark {
  private final Grid grid;
  private final String header;
  private final Supplier<Set<Numeral.Shape>> ofColumn;
  private @Nullable Set<Numeral.Shape> shapes;
  private char settled;

  /** Takes the shapes of the column's numbers, which are only asked for if one is doubtful. */
  public DecimalMark(Grid grid, String header, Supplier<Set<Numeral.Shape>> ofColumn) {
    this.grid = grid;
    this.header = header;
    this.ofColumn = ofColumn;
  }

  /** Returns the mark of numbers that are parts of a column's cells. */
  public static DecimalMark among(Grid grid, String header, Supplier<Stream<String>> numbers) {
    return new DecimalMark(
        grid, header, () -> numbers.get().map(Numeral::shape).collect(Collectors.toSet()));
  }

  /**
   * Returns the value of a text in a row, or NaN if it is no number. A number that a workbook
   * stores as one has a point.
   */
  public double read(int row, String text, boolean isTyped) {
    return isTyped
        ? Numeral.value(text, '.')
        : switch (Numeral.shape(text)) {
          case WHOLE, POINT -> Numeral.value(text, '.');
          case COMMA -> Numeral.value(text, ',');
          case DOUBTFUL_POINT -> Numeral.value(text, settle(row, text, '.'));
          case DOUBTFUL_COMMA -> Numeral.value(text, settle(row, text, ','));
          case NOT_A_NUMBER -> Double.NaN;
        };
  }

  /** Decides the decimal mark of a number like 1,234, or asks. */
  private char settle(int row, String cell, char written) {
    if (grid.source().decimal().isPresent()) {
      return grid.source().decimal().get();
    }
    if (shapes == null) {
      shapes = ofColumn.get();
    }
    boolean point = shapes.contains(Numeral.Shape.POINT);
    if (point != shapes.contains(Numeral.Shape.COMMA)) {
      return point ? '.' : ',';
    }
    if (settled != written && (point || !fileUses(written))) {
      throw grid.source()
          .ask(
              ProblemCode.DECIMAL_MARK,
              grid.locate(row)
                  + ", column "
                  + Words.quote(header)
                  + ": "
                  + Words.quote(cell)
                  + " could be a decimal or a number of thousands. Say which is the decimal mark.",
              List.of(
                  Remedy.of("The comma marks decimals", "decimal", ","),
                  Remedy.of("The point marks decimals", "decimal", ".")));
    }
    settled = written;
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
}
