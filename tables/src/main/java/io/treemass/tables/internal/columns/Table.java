package io.treemass.tables.internal.columns;

import io.treemass.tables.BadInputException;
import io.treemass.tables.Notice;
import io.treemass.tables.ProblemCode;
import io.treemass.tables.Remedy;
import io.treemass.tables.Words;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The rows that are in use of some named columns. Immutable. {@code TreeTable} wraps it, and
 * documents the methods that the two share.
 */
public final class Table {

  private final String name;
  private final Origin origin;
  private final int rowsRead;
  private final Map<String, Column> columns;
  private final List<String> notes;
  private final Census census;
  private final int[] rows;
  private final List<Omission> leftOut;

  private final Frame frame;

  /**
   * What a condition chose the trees from.
   *
   * @param surveyed the rows whose plots were surveyed, with any dead or removed trees
   * @param uncut those that are standing trees, or that mark an empty plot
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared, and never handed out.
  private record Frame(int[] surveyed, int[] uncut) {}

  Table(
      String name,
      Origin origin,
      int size,
      Map<String, Column> columns,
      List<String> notes,
      Census census) {
    this.census = census;
    this.name = name;
    this.origin = origin;
    this.rowsRead = size;
    this.columns = columns;
    this.notes = List.copyOf(notes);
    this.rows = IntStream.range(0, size).toArray();
    this.leftOut = List.of();
    this.frame = new Frame(rows, rows);
  }

  private Table(Table from, int[] rows, List<Omission> leftOut) {
    this(from, from.columns, rows, leftOut, new Frame(rows, rows));
  }

  private Table(
      Table from, Map<String, Column> columns, int[] rows, List<Omission> leftOut, Frame frame) {
    this(from, columns, rows, leftOut, frame, from.census);
  }

  private Table(
      Table from,
      Map<String, Column> columns,
      int[] rows,
      List<Omission> leftOut,
      Frame frame,
      Census census) {
    this.census = census;
    this.name = from.name;
    this.origin = from.origin;
    this.rowsRead = from.rowsRead;
    this.columns = columns;
    this.notes = from.notes;
    this.rows = rows;
    this.leftOut = leftOut;
    this.frame = frame;
  }

  public static Table of(String name, int size) {
    return new Table(name, Origin.NONE, size, Map.of(), List.of(), Census.NONE);
  }

  public Table with(String column, double... values) {
    requireSize(values.length);
    double[] bySourceRow = new double[rowsRead];
    Arrays.fill(bySourceRow, Double.NaN);
    for (int i = 0; i < rows.length; i++) {
      bySourceRow[rows[i]] = values[i];
    }
    return with(column, new Column.OfNumbers(row -> bySourceRow[row], "computed")).withUncut(this);
  }

  public Table withConstant(String column, double value) {
    return with(column, new Column.OfNumbers(row -> value, "given"));
  }

  public Table with(String column, List<String> labels) {
    requireSize(labels.size());
    String[] bySourceRow = new String[rowsRead];
    Arrays.fill(bySourceRow, "");
    for (int i = 0; i < rows.length; i++) {
      bySourceRow[rows[i]] = labels.get(i);
    }
    return with(column, new Column.OfText(row -> bySourceRow[row], "computed")).withUncut(this);
  }

  public Table with(String column, Column values) {
    Map<String, Column> extended = new LinkedHashMap<>(columns);
    extended.put(column, values);
    return new Table(this, extended, rows, leftOut, frame);
  }

  public Table without(String column) {
    Map<String, Column> fewer = new LinkedHashMap<>(columns);
    fewer.remove(column);
    return new Table(this, fewer, rows, leftOut, frame);
  }

  /** Returns this table with a column under another name. */
  public Table renamed(String column, String newName) {
    Map<String, Column> changed = new LinkedHashMap<>(columns);
    changed.put(newName, Objects.requireNonNull(changed.remove(column)));
    return new Table(this, changed, rows, leftOut, frame);
  }

  public Table with(Census other) {
    return new Table(this, columns, rows, leftOut, frame, other);
  }

  public Census census() {
    return census;
  }

  public List<Notice> notices() {
    return census.notices();
  }

  private void requireSize(int size) {
    if (size != rows.length) {
      throw new IllegalArgumentException(size + " values for a table of " + rows.length + " rows");
    }
  }

  public Table select(int... positions) {
    return new Table(this, IntStream.of(positions).map(i -> rows[i]).toArray(), leftOut);
  }

  public Table keep(IntPredicate test, String reasonForOthers) {
    int[] kept = IntStream.range(0, size()).filter(test).map(i -> rows[i]).toArray();
    if (kept.length == size()) {
      return this;
    }
    int[] first = IntStream.range(0, size()).filter(test.negate()).limit(5).toArray();
    List<Omission> all = new ArrayList<>(leftOut);
    all.add(
        new Omission(
            reasonForOthers,
            size() - kept.length,
            IntStream.of(first).mapToObj(this::row).toList(),
            IntStream.of(first).mapToObj(this::line).toList()));
    return new Table(this, kept, List.copyOf(all));
  }

  public Table within(Table surveyed) {
    return new Table(this, columns, rows, leftOut, new Frame(surveyed.rows, surveyed.rows));
  }

  public Table surveyed() {
    return new Table(this, frame.surveyed, leftOut);
  }

  public Table uncut() {
    return Arrays.equals(frame.uncut, rows) ? this : new Table(this, frame.uncut, leftOut);
  }

  public Table withUncut(Table standing) {
    return new Table(this, columns, rows, leftOut, new Frame(frame.surveyed, standing.rows));
  }

  public Table withTreesCutOut() {
    BitSet own = IntStream.of(rows).collect(BitSet::new, BitSet::set, BitSet::or);
    int[] all =
        IntStream.concat(IntStream.of(rows), IntStream.of(frame.uncut).filter(row -> !own.get(row)))
            .toArray();
    return all.length == rows.length ? this : new Table(this, all, leftOut);
  }

  public Table withColumnsOf(Table other) {
    return new Table(this, other.columns, rows, leftOut, frame);
  }

  public Table asRead() {
    return new Table(this, IntStream.range(0, rowsRead).toArray(), List.of());
  }

  public Table complete(Collection<String> needed) {
    Table table = this;
    for (String column : needed) {
      List<String> cells = table.text(column);
      table = table.keep(i -> !cells.get(i).isEmpty(), column + " is missing");
    }
    return table;
  }

  public Table requireTrees() {
    if (size() == 0) {
      throw new BadInputException(
          name
              + ": no tree is left to use. "
              + leftOut.stream().map(part -> part + ". ").collect(Collectors.joining())
              + "Check the columns, and any condition on the rows.");
    }
    return this;
  }

  public int size() {
    return rows.length;
  }

  public String name() {
    return name;
  }

  public Set<String> columns() {
    return Collections.unmodifiableSet(columns.keySet());
  }

  public boolean has(String column) {
    return columns.containsKey(column);
  }

  public boolean canRead(String column) {
    return has(column) && !(columns.get(column) instanceof Column.Unusable);
  }

  public double[] numbers(String column) {
    return column(column).numbers(rows);
  }

  public double[] numbersIfReadable(String column) {
    try {
      return canRead(column) ? numbers(column) : blanks();
    } catch (BadInputException unreadable) {
      return blanks();
    }
  }

  private double[] blanks() {
    double[] values = new double[size()];
    Arrays.fill(values, Double.NaN);
    return values;
  }

  public List<String> text(String column) {
    Column values = column(column);
    return new AbstractList<>() {
      @Override
      public String get(int position) {
        return values.text(rows[position]);
      }

      @Override
      public int size() {
        return rows.length;
      }
    };
  }

  public String header(String column) {
    return column(column).fileHeader().orElse(column);
  }

  public Optional<String> assumedUnit(String column) {
    return measure(column).filter(Column.Measure::assumed).map(Column.Measure::header);
  }

  public boolean isPadded(String column, int position) {
    return column(column).isPadded(rows[position]);
  }

  public int row(int position) {
    return rows[position] + 1;
  }

  public String locate(int position) {
    return name + ", row " + line(position);
  }

  public int line(int position) {
    return origin.lines().applyAsInt(rows[position]);
  }

  public Origin origin() {
    return origin;
  }

  public Remedy own(Remedy remedy) {
    return remedy.inTable(origin.key());
  }

  /** Returns a question about the table, to throw. */
  public BadInputException ask(ProblemCode code, String finding, List<Remedy> remedies) {
    return ask(code, name, finding, remedies);
  }

  /** Returns a question about a place in the table, to throw. */
  public BadInputException ask(
      ProblemCode code, String place, String finding, List<Remedy> remedies) {
    return new BadInputException(
        code.of(finding, remedies.stream().map(this::own).toList()).at(place));
  }

  public List<Omission> leftOut() {
    return leftOut;
  }

  public List<String> account(Collection<String> used) {
    List<String> lines = new ArrayList<>();

    lines.add(
        name + ": " + Words.grouped(rowsInUse()) + " of " + Words.count(rowsRead, "row") + " used");
    leftOut.forEach(part -> lines.add(part.toString()));
    lines.addAll(notes);
    used.forEach(column -> lines.add(column + " = " + column(column).origin()));
    return lines;
  }

  public int rowsInUse() {
    return IntStream.of(rows).collect(BitSet::new, BitSet::set, BitSet::or).cardinality();
  }

  public List<String> notes() {
    return notes;
  }

  public Column column(String wanted) {
    Column column = columns.get(wanted);
    if (column == null) {
      throw absent(wanted);
    }
    return column;
  }

  public void requireNoUnreadDiameter() {
    MissingColumn.requireNoDiameter(this);
  }

  public BadInputException absent(String wanted) {
    return MissingColumn.ask(this, wanted);
  }

  /** Returns how its file holds a column, if that is a readable measurement. */
  public Optional<Column.Measure> measure(String column) {
    return canRead(column) ? column(column).measure() : Optional.empty();
  }
}
