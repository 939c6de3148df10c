package io.treemass.report;

import io.treemass.report.internal.draw.Markup;
import io.treemass.report.internal.draw.Numbers;
import io.treemass.tables.Words;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A small table of results, for the terminal and for the report alike. */
public final class Table {
  private final List<String> header;
  private final List<List<String>> rows = new ArrayList<>();
  private final List<List<?>> values = new ArrayList<>();
  private final BitSet numeric = new BitSet();

  private Table(List<String> header) {
    this.header = header;
  }

  /** Starts a table with its header. */
  public static Table of(String... header) {
    return of(List.of(header));
  }

  /** Starts a table with its header. */
  public static Table of(List<String> header) {
    return new Table(List.copyOf(header));
  }

  /** Adds a row. Numbers are rounded for reading and aligned to the right. */
  public Table row(Object... cells) {
    return row(List.of(cells));
  }

  /** Adds a row. Numbers are rounded for reading and aligned to the right. */
  public Table row(List<?> cells) {
    IntStream.range(0, cells.size())
        .filter(i -> cells.get(i) instanceof Number)
        .forEach(numeric::set);
    values.add(List.copyOf(cells));
    rows.add(
        cells.stream()
            .map(
                cell ->
                    cell instanceof Double number
                        ? Words.number(number)
                        : cell.toString().replaceAll("\\p{Cc}", " "))
            .toList());
    return this;
  }

  /** Returns the header. */
  public List<String> header() {
    return header;
  }

  /** Returns the rows with their values unrounded, as a CSV file wants them. */
  public List<List<?>> values() {
    return List.copyOf(values);
  }

  /** The page has words for the files' column names and codes, and commas between thousands. */
  String html() {
    StringBuilder html = new StringBuilder("<div class=\"scroll\"><table>\n<thead><tr>");
    IntStream.range(0, header.size())
        .forEach(i -> html.append(cell("th", i, Wording.header(header.get(i)))));
    html.append("</tr></thead>\n");
    for (List<?> row : values) {
      html.append("<tr>");
      for (int i = 0; i < row.size(); i++) {
        Object value = row.get(i);
        html.append(
            cell(
                "td",
                i,
                value instanceof Number number
                    ? (Double.isNaN(number.doubleValue()) ? "–" : Numbers.of(number.doubleValue()))
                    : Wording.cell(header.get(i), value.toString().replaceAll("\\p{Cc}", " "))));
      }
      html.append("</tr>\n");
    }
    return html + "</table></div>\n";
  }

  private String cell(String tag, int column, String text) {
    String kind =
        numeric.get(column)
            ? " class=\"number\""
            : text.matches(".*\\S{30}.*") ? " class=\"long\"" : "";
    return "<" + tag + kind + ">" + Markup.escape(text) + "</" + tag + ">";
  }

  /** Aligns columns of text, such as intervals, as numbers are. */
  Table rightAligned(int... columns) {
    IntStream.of(columns).forEach(numeric::set);
    return this;
  }

  /** Returns the table as aligned lines of text. */
  @Override
  public String toString() {
    List<List<String>> all = Stream.concat(Stream.of(header), rows.stream()).toList();
    int[] widths =
        IntStream.range(0, header.size())
            .map(i -> all.stream().mapToInt(row -> row.get(i).length()).max().orElse(0))
            .toArray();
    return all.stream().map(row -> line(row, widths)).collect(Collectors.joining("\n"));
  }

  private String line(List<String> cells, int[] widths) {
    StringJoiner line = new StringJoiner("  ");
    for (int i = 0; i < widths.length; i++) {
      String padding = " ".repeat(widths[i] - cells.get(i).length());
      line.add(numeric.get(i) ? padding + cells.get(i) : cells.get(i) + padding);
    }
    return line.toString().stripTrailing();
  }
}
