package io.treemass.tables;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Collects a file's rows into columns, setting aside titles, footnotes and a totals row. */
final class Grid {
  private static final Pattern TOTAL =
      Pattern.compile(
          "(?iu)(grand"
              + " )?(totals?|totaux|totales|sum|summe|gesamt|insgesamt|somme|suma|soma|mean|average|mittel(wert)?|moyenne|media|média|promedio):?");
  private static final Pattern FOOTNOTE =
      Pattern.compile("(?iu)[#*].*|(notes?|sources?|quelle|anmerkung|fuente|fonte|nota)\\b.*");
  private static final int MOST_FOOT_ROWS = 20;

  private final String name;
  private final @Nullable Separator separator;
  private final TableSource source;
  private final List<String> notes = new ArrayList<>();
  private final List<Cells> columns = new ArrayList<>();
  private final List<RawRow> top = new ArrayList<>();
  private final Deque<RawRow> foot = new ArrayDeque<>();
  private @Nullable Layout layout;
  private int[] lines = new int[16];
  private int size;

  /** Starts an empty grid. A workbook has no separator. */
  Grid(String name, @Nullable Separator separator, TableSource source) {
    this.name = name;
    this.separator = separator;
    this.source = source;
  }

  void add(RawRow row) {
    if (row.filled() == 0) {
      return;
    }
    if (layout == null) {
      top.add(row);
      if (top.size() == Layout.MOST_TITLE_ROWS) {
        settleLayout();
      }
    } else {
      foot.addLast(row);
      if (foot.size() > MOST_FOOT_ROWS) {
        store(foot.removeFirst());
      }
    }
  }

  Grid finish() {
    if (top.isEmpty()) {
      throw new BadInputException(
          name + ": the table is empty. It needs a header row and a row for each tree.");
    }
    if (layout == null) {
      settleLayout();
    }
    while (foot.size() > 1 && isFooter(foot.getLast())) {
      RawRow footer = foot.removeLast();
      note(
          lineWord()
              + footer.line()
              + " is a total or a footnote, not a tree: "
              + Words.quote(String.join(" ", footer.cells()).strip()));
    }
    foot.forEach(this::store);
    if (size == 0) {
      throw new BadInputException(
          name + ": there are no rows under the header. Add a row for each tree.");
    }
    return this;
  }

  private void settleLayout() {
    List<String> named =
        source.columns().values().stream()
            .map(ColumnChoice::column)
            .filter(Objects::nonNull)
            .toList();
    Layout found = Layout.of(top, named);
    RawRow header = RawRow.ofText(0, found.headers());
    if (header.recognised() == 0 && 2 * header.numbers() >= header.filled()) {
      throw new BadInputException(
          name
              + ": there is no header row. Put the columns' names, such as d, h and agb, above the"
              + " data.");
    }
    if (found.titleRows() > 0) {
      note(Words.count(found.titleRows(), "title row") + " above the header skipped");
    }
    layout = found;
    found.headers().forEach(unused -> columns.add(new Cells()));
    top.subList(found.firstData(), top.size()).forEach(this::add);
  }

  private boolean isFooter(RawRow row) {
    int column =
        IntStream.range(0, row.cells().size())
            .filter(i -> !row.cell(i).isEmpty())
            .findFirst()
            .orElseThrow();
    String first = row.cell(column);
    if (TOTAL.matcher(first).matches()) {
      // "Total" may also be an ordinary value of its column.
      return foot.stream().filter(other -> other.cell(column).equals(first)).count() == 1;
    }
    boolean textAmongNumbers =
        !Numeral.isNumber(first)
            && first.contains(" ")
            && Numeral.isNumber(foot.getFirst().cell(column));
    return (row.filled() == 1 && textAmongNumbers)
        || (row.numbers() == 0 && FOOTNOTE.matcher(first).matches());
  }

  private void store(RawRow row) {
    if (row.cell(0).startsWith("#") && row.filled() == 1 && columns.size() > 1) {
      note(lineWord() + row.line() + " is a comment, not a tree");
      return;
    }
    if (separator != null) {
      requireAligned(row, separator.character());
    }
    for (int i = 0; i < columns.size(); i++) {
      columns.get(i).add(row, i);
    }
    if (size == lines.length) {
      lines = Arrays.copyOf(lines, size + size / 2);
    }
    lines[size++] = row.line();
  }

  private void requireAligned(RawRow row, char between) {
    int width = row.cells().size();
    while (width > columns.size() && row.cell(width - 1).isEmpty()) {
      width--;
    }
    // With spaces an empty cell leaves no trace, so a short row cannot be lined up either.
    if (width > columns.size() || (between == ' ' && width < columns.size())) {
      String remedy =
          between == ' '
              ? "Write NA in empty cells, and quote text that holds spaces."
              : "Quote any cell that holds the separator, such as a decimal comma, and give every"
                  + " column a header.";
      throw new BadInputException(
          name
              + ", line "
              + row.line()
              + ": "
              + Words.count(width, "cell")
              + " under "
              + Words.count(columns.size(), "header")
              + ". "
              + remedy);
    }
  }

  private String lineWord() {
    return separator == null ? "sheet row " : "line ";
  }

  void note(String note) {
    notes.add(note);
  }

  String name() {
    return name;
  }

  TableSource source() {
    return source;
  }

  List<String> notes() {
    return notes;
  }

  Layout layout() {
    return Objects.requireNonNull(layout);
  }

  List<Cells> columns() {
    return columns;
  }

  int size() {
    return size;
  }

  /** Whether a decimal comma is to be expected, as it is beside semicolons. */
  boolean isContinental() {
    return separator != null && separator.character() == ';';
  }

  /** Names a data row by its number, and by the line where the user will find it. */
  String locate(int row) {
    return name + ", row " + (row + 1) + " (" + lineWord() + lines[row] + ")";
  }
}
