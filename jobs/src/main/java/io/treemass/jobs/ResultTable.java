package io.treemass.jobs;

import io.treemass.report.Table;
import io.treemass.tables.CsvOutput;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * One table of a result, with its values unrounded. Its rows are made when they are asked for, so
 * the table of ten million trees takes no memory, and each pass over it predicts them again.
 */
public final class ResultTable {
  private final String file;
  private final List<String> header;
  private final Consumer<Consumer<List<?>>> rows;

  /** Takes a source that hands each row to a receiver, and can do so any number of times. */
  ResultTable(String file, List<String> header, Consumer<Consumer<List<?>>> rows) {
    this.file = file;
    this.header = List.copyOf(header);
    this.rows = rows;
  }

  static ResultTable of(String file, Table table) {
    return new ResultTable(file, table.header(), table.values()::forEach);
  }

  /** Returns the name of the table's file, such as {@code totals.csv}. */
  public String file() {
    return file;
  }

  /** Returns the columns' names. */
  public List<String> header() {
    return header;
  }

  /** Hands over one row after another. A missing number is NaN. */
  public void forEachRow(Consumer<List<?>> receiver) {
    rows.accept(receiver);
  }

  /** Returns all rows at once. For a large inventory's trees, use {@link #forEachRow}. */
  public List<List<?>> rows() {
    List<List<?>> all = new ArrayList<>();
    forEachRow(all::add);
    return all;
  }

  /** Writes the bytes of the table's file, and closes the writer. */
  public void writeCsv(Writer out) {
    try (CsvOutput csv = CsvOutput.of(out, header)) {
      forEachRow(csv::row);
    }
  }
}
