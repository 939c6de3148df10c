package io.treemass.tables;

import io.treemass.tables.internal.columns.Column;
import io.treemass.tables.internal.columns.Omission;
import io.treemass.tables.internal.columns.Table;
import io.treemass.tables.internal.plots.PlotAreas;
import java.nio.file.Path;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntPredicate;

/**
 * An immutable table with one row for each tree. Known {@link Variable}s are held in their standard
 * units. A table remembers the rows that were left out of it, and why.
 */
public final class TreeTable {
  private final Table table;

  /**
   * Rows that were left out for one reason.
   *
   * @param reason why, in words
   * @param count how many
   * @param firstRows the numbers of the first few
   */
  public record LeftOut(String reason, int count, List<Integer> firstRows) {
    @Override
    public String toString() {
      return new Omission(reason, count, firstRows, firstRows).toString();
    }
  }

  TreeTable(Table table) {
    this.table = table;
  }

  /** Reads a CSV, TSV or xlsx file. {@link TableSource} has the settings. */
  public static TreeTable read(Path file) {
    return TableSource.of(file).read();
  }

  /** Starts a table in memory, without columns. The name appears in messages. */
  public static TreeTable of(String name, int size) {
    return new TreeTable(Table.of(name, size));
  }

  /** Returns this table with a column of numbers added or replaced. NaN is missing. */
  public TreeTable with(String column, double... values) {
    return wrap(table.with(column, values));
  }

  /** Returns this table with one number in every row, also in those that were left out. */
  public TreeTable withConstant(String column, double value) {
    return wrap(table.withConstant(column, value));
  }

  /**
   * Returns this table with a smaller area for thin trees, also in the rows that were left out: for
   * each diameter in cm, that in ha on which the trees under it were counted.
   */
  public TreeTable withAreasUnder(NavigableMap<Double, Double> areas) {
    return wrap(PlotAreas.nested(table, new TreeMap<>(areas)));
  }

  /** Returns this table with a column of labels added or replaced. An empty one is missing. */
  public TreeTable with(String column, List<String> labels) {
    return wrap(table.with(column, labels));
  }

  /** Returns what the user should know of how the rows were read and chosen. */
  public List<Notice> notices() {
    return table.notices();
  }

  /** Returns the trees at these positions, in this order. They keep their row numbers. */
  public TreeTable select(int... positions) {
    return wrap(table.select(positions));
  }

  /** Returns the trees whose position passes a test, and records why the others were left out. */
  public TreeTable keep(IntPredicate test, String reasonForOthers) {
    return wrap(table.keep(test, reasonForOthers));
  }

  /**
   * Returns these trees as a selection within some rows of the same table. A plot that has rows
   * there but none here was surveyed, and an inventory counts it as zero. {@link #keep} and {@link
   * #select} forget this again.
   */
  public TreeTable within(TreeTable surveyed) {
    return wrap(table.within(surveyed.table()));
  }

  /**
   * Returns the rows that these trees were selected {@link #within}, or else the trees themselves.
   */
  public TreeTable surveyed() {
    return wrap(table.surveyed());
  }

  /**
   * Returns the standing trees of the surveyed plots, with those that a condition on trees left
   * out. A table that has since been given a column for its own rows alone has no others.
   */
  public TreeTable uncut() {
    return wrap(table.uncut());
  }

  /** Returns these trees, followed by those of the {@link #uncut} ones that are not among them. */
  public TreeTable withTreesCutOut() {
    return wrap(table.withTreesCutOut());
  }

  /** Returns these trees with the columns of another selection from the same rows. */
  public TreeTable withColumnsOf(TreeTable other) {
    return wrap(table.withColumnsOf(other.table()));
  }

  /** Returns all rows that were read, with those that were left out since. */
  public TreeTable asRead() {
    return wrap(table.asRead());
  }

  /** Returns the trees that have a value in each of these columns. */
  public TreeTable complete(Collection<String> needed) {
    return wrap(table.complete(needed));
  }

  /** Returns this table, or refuses it with the reasons if no tree is left. */
  public TreeTable requireTrees() {
    return wrap(table.requireTrees());
  }

  /** Returns the number of trees. */
  public int size() {
    return table.size();
  }

  /** Returns the file, and sheet, that the table came from. */
  public String name() {
    return table.name();
  }

  /** Returns the names that formulas can use. */
  public Set<String> columns() {
    return table.columns();
  }

  /** Whether the table has a column of this name. */
  public boolean has(String column) {
    return table.has(column);
  }

  /** Whether the table has this column, and neither its header nor its unit is in doubt. */
  public boolean canRead(String column) {
    return table.canRead(column);
  }

  /** Returns a fresh array of a column's numbers, NaN where missing. */
  public double[] numbers(String column) {
    return table.numbers(column);
  }

  /**
   * As {@link #numbers}, but all NaN for a column that is absent or not numbers: for mere hints.
   */
  public double[] numbersIfReadable(String column) {
    return table.numbersIfReadable(column);
  }

  /** Returns a view of a column's text as written, empty where missing. */
  public List<String> text(String column) {
    return table.text(column);
  }

  /** Returns the header that a column has in its file, or else its name. */
  public String header(String column) {
    return table.header(column);
  }

  /** Returns a column's header if the unit of its values was assumed, not stated. */
  public Optional<String> assumedUnit(String column) {
    return table.assumedUnit(column);
  }

  /** Returns the headers of all columns that a derived or a dried one is worked out from. */
  public Set<String> sourcesOf(String column) {
    Set<String> sources = new LinkedHashSet<>();
    List<Column> upstream = table.column(column).upstream().toList();
    upstream.forEach(each -> each.fileHeader().ifPresent(sources::add));
    columns().stream().filter(name -> upstream.contains(table.column(name))).forEach(sources::add);
    return sources;
  }

  /**
   * Returns the columns of bark or twigs, as dry masses in kg, that belong to a variable and have
   * not been added to it. They are those whose headers say fresh or dry.
   */
  public List<String> minorParts(String variable) {
    return columns().stream()
        .filter(
            name ->
                table.column(name) instanceof Column.MinorPart part
                    && part.variable().equals(variable))
        .toList();
  }

  /**
   * Whether the reader knows that a column is no further dry mass of the tree, such as a fresh
   * weight, a moisture content, or one that a formula replaced.
   */
  public boolean isAccountedFor(String column) {
    return table.census().uses().containsKey(header(column));
  }

  /** Whether a workbook stores this cell with spaces around it, which {@link #text} trims. */
  public boolean isPadded(String column, int position) {
    return table.isPadded(column, position);
  }

  /** Returns the number that the tree at a position has in its file; 1 is the first data row. */
  public int row(int position) {
    return table.row(position);
  }

  /**
   * As {@link #row}, but the same for all stems and visits that one row of an inventory's file
   * holds.
   */
  public int rowInFile(int position) {
    return table.origin().fileRows().applyAsInt(table.row(position) - 1) + 1;
  }

  /** Returns the number that the user sees beside the tree's row in a spreadsheet, for messages. */
  public int line(int position) {
    return table.line(position);
  }

  /** Returns a remedy as one for this table, among the several that a config may have. */
  public Remedy own(Remedy remedy) {
    return table.own(remedy);
  }

  /** Names the file and row of the tree at a position, for messages. */
  public String locate(int position) {
    return table.locate(position);
  }

  /** Returns the rows that were left out on the way to this table. */
  public List<LeftOut> leftOut() {
    return table.leftOut().stream()
        .map(part -> new LeftOut(part.reason(), part.count(), part.firstRows()))
        .toList();
  }

  /** Says in lines of text how many rows are used, why others are not, and how columns are read. */
  public List<String> account(Collection<String> used) {
    return table.account(used);
  }

  /** Returns the same as {@link #account}, in its parts. */
  public TableAccount accountOf(Collection<String> used) {
    Map<String, String> origins = new LinkedHashMap<>();
    used.forEach(column -> origins.put(column, table.column(column).origin()));
    return new TableAccount(
        name(), table.rowsInUse(), table.asRead().size(), leftOut(), table.notes(), origins);
  }

  /** Returns the error for a column that the table lacks, with advice, to throw. */
  public BadInputException absent(String wanted) {
    return table.absent(wanted);
  }

  Table table() {
    return table;
  }

  /** Callers tell by identity that a step changed nothing, so the same table keeps its wrapper. */
  TreeTable wrap(Table result) {
    return result.equals(table) ? this : new TreeTable(result);
  }
}
