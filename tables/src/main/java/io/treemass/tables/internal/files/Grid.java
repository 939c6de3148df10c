package io.treemass.tables.internal.files;

import io.treemass.tables.BadInputException;
import io.treemass.tables.ColumnChoice;
import io.treemass.tables.Interruption;
import io.treemass.tables.Notice;
import io.treemass.tables.Words;
import io.treemass.tables.internal.text.Numeral;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.function.ToIntFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Collects a file's rows into columns, setting aside titles, footnotes and a totals row. */
public final class Grid {
  private static final Pattern TOTAL =
      Pattern.compile(
          "(?iu)(grand"
              + " |sub-?)?(totals?|totaux|totales|sum|summe|zwischensumme|gesamt|insgesamt|somme|suma|soma):?");

  /** These words could also name a stratum, so they count only at the foot. */
  private static final Pattern MEAN =
      Pattern.compile("(?iu)(mean|average|mittel(wert)?|moyenne|media|média|promedio):?");

  private static final Pattern FOOTNOTE =
      Pattern.compile(
          "(?iu)[#*].*|[\\p{Punct}\\p{Pd}]{3,}|(notes?|sources?|quelle|anmerkung|fuente|fonte|nota)\\b.*");
  private static final int MOST_FOOT_ROWS = 20;

  private final String name;
  private final @Nullable Separator separator;
  private final ReadSettings source;
  private final List<String> notes = new ArrayList<>();
  private final List<Notice> notices = new ArrayList<>();
  private final List<Cells> columns = new ArrayList<>();
  private final List<RawRow> top = new ArrayList<>();
  private final Deque<RawRow> foot = new ArrayDeque<>();
  private @Nullable Layout layout;
  private int[] lines = new int[16];
  private int size;

  /** For each row, that of the file which it was made from, and its sheet if there are several. */
  private IntUnaryOperator fileRows = IntUnaryOperator.identity();

  private IntFunction<String> sheets = row -> "";
  private @Nullable List<String> written;
  private IntPredicate isEarlier = row -> false;
  private Set<String> onlyOnce = Set.of();
  private final Map<String, Fate> merged = new HashMap<>();
  private final List<String> setAside = new ArrayList<>();
  private int setAsideCount;

  /** Starts an empty grid. A workbook has no separator. */
  Grid(String name, @Nullable Separator separator, ReadSettings source) {
    this.name = name;
    this.separator = separator;
    this.source = source;
  }

  /** What became of a column of the file: its role, which may be empty, and the reason. */
  public record Fate(String role, String reason) {}

  /** A column with its header, and its cell in any row of units. */
  public record Headed(String header, String unit, Cells cells) {}

  public Headed column(int index) {
    return new Headed(
        layout().headers().get(index), layout().units().cell(index), columns.get(index));
  }

  /** Returns a grid of other columns, each row of which comes from one of these. */
  public Grid rearranged(List<Headed> others, int[] from, ReadSettings settings) {
    Grid grid = filled(name, others, IntStream.of(from).map(row -> lines[row]).toArray(), settings);
    grid.written = written();
    IntPredicate earlier = isEarlier;
    grid.ofVisits(row -> earlier.test(from[row]), onlyOnce);
    int[] own = IntStream.of(from).map(fileRows).toArray();
    IntFunction<String> places = sheets;
    grid.fileRows = row -> own[row];
    grid.sheets = row -> places.apply(from[row]);
    return grid;
  }

  /** Returns a grid of the rows of several sheets, whose names are in the last column. */
  Grid stacked(String title, List<Headed> others, int[] allLines) {
    Grid grid = filled(title, others, allLines, source);
    grid.sheets = row -> ", sheet " + Words.quote(others.get(others.size() - 1).cells.get(row));
    return grid;
  }

  private Grid filled(String title, List<Headed> others, int[] ownLines, ReadSettings settings) {
    Grid grid = new Grid(title, separator, settings);
    grid.layout =
        layout()
            .with(
                others.stream().map(Headed::header).toList(),
                others.stream().map(Headed::unit).toList());
    others.forEach(each -> grid.columns.add(each.cells));
    grid.lines = ownLines;
    grid.size = ownLines.length;
    grid.notes.addAll(notes);
    grid.notices.addAll(notices);
    grid.merged.putAll(merged);
    return grid;
  }

  /**
   * Says that the rows are visits of the file's trees: which are not the last, and the headers of
   * the columns that a tree has only once.
   */
  public void ofVisits(IntPredicate earlier, Set<String> once) {
    isEarlier = earlier;
    onlyOnce = Set.copyOf(once);
  }

  public boolean isOfVisits() {
    return !onlyOnce.isEmpty();
  }

  /** Whether a cell only repeats, at an earlier visit, what the file says once of a tree. */
  public boolean isRepeated(String header, int row) {
    return onlyOnce.contains(header) && isEarlier.test(row);
  }

  /** Returns the headers that the file has. */
  public List<String> written() {
    return written == null ? layout().headers() : written;
  }

  /** Returns by header why a column of the file is no longer one of the grid, or is not used. */
  public Map<String, Fate> merged() {
    return merged;
  }

  /** Returns the file's row of data, from 0, that a row was made from. */
  public int fileRow(int row) {
    return fileRows.applyAsInt(row);
  }

  public void add(RawRow row) {
    Interruption.check();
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
    while (foot.size() > 1
        && (!source.isAsWritten() || foot.getLast().filled() == 1)
        && isFooter(foot.getLast())) {
      layout = layout().withUnitsIn(foot.getLast());
      setAside(foot.removeLast());
    }
    foot.forEach(this::store);
    if (setAsideCount > 0) {
      note(
          Words.count(setAsideCount, "row")
              + " skipped as totals or notes, not trees: "
              + String.join(", ", setAside)
              + (setAsideCount > setAside.size() ? ", ..." : ""));
    }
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
    Layout found = source.isAsWritten() ? Layout.plain(top) : Layout.of(top, named);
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
    int column = row.firstFilled();
    String first = row.cell(column);
    if (TOTAL.matcher(first).matches() || MEAN.matcher(first).matches()) {
      return foot.stream().filter(other -> other.cell(column).equals(first)).count() == 1;
    }
    boolean textAmongNumbers =
        !Numeral.isNumber(first)
            && first.contains(" ")
            && Numeral.isNumber(foot.getFirst().cell(column));
    return (row.filled() == 1 && (textAmongNumbers || isSentence(first, column)))
        || (row.numbers() == 0 && FOOTNOTE.matcher(first).matches());
  }

  /** Whether a text has several words more than any label of a fuller row above it. */
  private boolean isSentence(String text, int column) {
    ToIntFunction<String> words = cell -> cell.split("\\s+", -1).length;
    OptionalInt longest =
        foot.stream()
            .filter(other -> other.filled() > 1)
            .map(other -> other.cell(column))
            .mapToInt(words)
            .max();
    return longest.isPresent() && words.applyAsInt(text) >= longest.getAsInt() + 2;
  }

  private void store(RawRow row) {
    String first = row.cell(row.firstFilled());
    boolean comment =
        first.startsWith("#")
            && row.filled() == 1
            && columns.size() > 1
            && !Numeral.isMissing(first)
            && !SheetRows.isError(first);
    if (comment
        || (!source.isAsWritten()
            && Character.isLetter(first.charAt(0))
            && TOTAL.matcher(first).matches())) {
      setAside(row);
      return;
    }
    if (separator != null) {
      requireAligned(row, separator.character());
    }
    for (int i = 0; i < columns.size(); i++) {
      columns.get(i).add(Objects.requireNonNullElse(row.unmerged(), row), i);
    }
    if (size == lines.length) {
      lines = Arrays.copyOf(lines, size + size / 2);
    }
    lines[size++] = row.line();
  }

  private void setAside(RawRow row) {
    if (setAside.size() < MOST_FOOT_ROWS) {
      setAside.add("row " + row.line() + " " + Words.quote(String.join(" ", row.cells()).strip()));
    }
    setAsideCount++;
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
              + ", row "
              + row.line()
              + ": "
              + Words.count(width, "cell")
              + " under "
              + Words.count(columns.size(), "header")
              + ". "
              + remedy);
    }
  }

  void note(String note) {
    notes.add(note);
  }

  public void notice(Notice notice) {
    notices.add(notice);
  }

  public List<Notice> notices() {
    return notices;
  }

  public String name() {
    return name;
  }

  public ReadSettings source() {
    return source;
  }

  public List<String> notes() {
    return notes;
  }

  public Layout layout() {
    return Objects.requireNonNull(layout);
  }

  public List<Cells> columns() {
    return columns;
  }

  public int size() {
    return size;
  }

  /** Whether a decimal comma is to be expected, as it is beside semicolons. */
  public boolean isContinental() {
    return separator != null && separator.character() == ';';
  }

  /** Returns the number that the user sees beside a data row. */
  public int line(int row) {
    return source.isDataFrame() ? fileRow(row) + 1 : lines[row];
  }

  public String locate(int row) {
    return name + sheets.apply(row) + ", row " + line(row);
  }
}
