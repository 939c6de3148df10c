package io.treemass.tables;

import io.treemass.tables.internal.columns.ColumnMapping;
import io.treemass.tables.internal.columns.Table;
import io.treemass.tables.internal.files.Grid;
import io.treemass.tables.internal.files.ReadSettings;
import io.treemass.tables.internal.files.Several;
import io.treemass.tables.internal.masses.Derivation;
import io.treemass.tables.internal.rows.TableReader;
import io.treemass.tables.internal.shapes.Shapes;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** A table's file and what the user has said about reading it. Immutable. */
public final class TableSource {
  private final ReadSettings settings;
  private final List<Derivation> derivations;

  private TableSource(ReadSettings settings, List<Derivation> derivations) {
    this.settings = settings;
    this.derivations = derivations;
  }

  private TableSource with(ReadSettings other) {
    return new TableSource(other, derivations);
  }

  /** Starts from a CSV, TSV or xlsx file, with everything else to be recognised. */
  public static TableSource of(Path file) {
    return new TableSource(ReadSettings.of(file), List.of());
  }

  /** Returns the same settings for another file. */
  public TableSource withFile(Path other) {
    return with(settings.withFile(other));
  }

  /** Sets what messages and results call the file, in place of its path. */
  public TableSource withName(String shown) {
    return with(settings.withName(shown));
  }

  /**
   * Says under which key a config has the table, so that each {@link Remedy} names the right one.
   */
  public TableSource withKey(String inConfig) {
    return with(settings.withKey(inConfig));
  }

  /**
   * Says that a program wrote the file from a data frame. Messages then number its rows from 1, and
   * a label such as NA is a label.
   */
  public TableSource asDataFrame() {
    return with(settings.asDataFrame());
  }

  /**
   * Says that the rows are standing trees. Further stems, diameter classes and a column for each
   * visit are then turned into one row for each stem and visit.
   */
  public TableSource asInventory() {
    return with(settings.asInventory());
  }

  /**
   * Says that several diameters in an inventory's cell, or in numbered columns, are those of
   * several stems.
   */
  public TableSource withSeveralAsStems() {
    return with(settings.withSeveral(Several.STEMS));
  }

  /** Says that they are readings of one stem, whose mean counts. */
  public TableSource withSeveralAsReadings() {
    return with(settings.withSeveral(Several.READINGS));
  }

  /** Says that numbered columns of diameters are visits, the earliest first. */
  public TableSource withSeveralAsVisits() {
    return with(settings.withSeveral(Several.VISITS));
  }

  /**
   * Says that a list of plots or of species has been named, so that the workbook's other sheets
   * raise no question.
   */
  public TableSource withListsNamed() {
    return with(settings.withListsNamed());
  }

  /**
   * Says which codes of the status mean living, dead, removed or missing. The code "blank" stands
   * for an empty cell.
   */
  public TableSource withCodes(String state, List<String> codes) {
    return with(settings.withCodes(state, codes));
  }

  /**
   * Names the workbook's sheet. "all" takes every sheet of trees, and adds the column {@code
   * sheet}.
   */
  public TableSource withSheet(String title) {
    return with(settings.withSheet(title));
  }

  /**
   * Says which column holds a variable or a {@link Role}, in which unit, or both. The header "none"
   * says that none does.
   */
  public TableSource withColumn(String name, ColumnChoice choice) {
    return with(settings.withColumn(name, choice));
  }

  /** Sets the decimal mark, "." or ",", for numbers such as 1,234 that could be read two ways. */
  public TableSource withDecimal(String mark) {
    return with(settings.withDecimal(mark));
  }

  /** Sets the encoding of a text file, such as windows-1250. */
  public TableSource withEncoding(String name) {
    return with(settings.withEncoding(name));
  }

  /** Adds codes, such as -999, that stand for a missing value. */
  public TableSource withMissing(List<String> codes) {
    return with(settings.withMissing(codes));
  }

  /** Reads it by the layout in a properties file, in place of any known one. */
  public TableSource withLayout(Path definition) {
    return with(settings.withLayout(definition));
  }

  /** Reads it as a plain table, even if it has the headers of a known layout. */
  public TableSource withoutLayout() {
    return with(settings.withoutLayout());
  }

  /**
   * Gives the dry mass over the fresh mass of a part, for fresh weights that the table has no
   * moisture for. That of {@code agb} holds for every part without its own.
   */
  public TableSource withDryFraction(String part, double fraction) {
    return with(settings.withDryFraction(part, fraction));
  }

  /** Says that a moisture content m is water over fresh mass, so that dry = fresh × (1 − m). */
  public TableSource withMoistureOnWetBasis() {
    return with(settings.withMoistureOnWetBasis(true));
  }

  /** Says that a moisture content m is water over dry mass, so that dry = fresh / (1 + m). */
  public TableSource withMoistureOnDryBasis() {
    return with(settings.withMoistureOnWetBasis(false));
  }

  /**
   * Adds a column that is worked out from others, after those that were added before it. It takes
   * the place of any column of that name. A {@link Variable} is read, and given, in its standard
   * unit.
   *
   * @param formula as messages should show it
   * @param inputs the names of the columns that it reads
   * @param values gives one number for each row of a table, NaN where there is none
   */
  public TableSource withDerived(
      String name,
      String formula,
      Collection<String> inputs,
      Function<TreeTable, double[]> values) {
    Derivation rule =
        new Derivation(
            name, formula, List.copyOf(inputs), rows -> values.apply(new TreeTable(rows)));
    return new TableSource(settings, Stream.concat(derivations.stream(), Stream.of(rule)).toList());
  }

  /** Reads the table. */
  public TreeTable read() {
    return read(UnaryOperator.identity(), Optional.empty());
  }

  /** Reads the table, and first shows someone what its columns are taken for. */
  public TreeTable read(Consumer<SheetView> viewer) {
    return read(viewer, UnaryOperator.identity());
  }

  /**
   * Reads the table and changes it, as a species list does. Someone is shown its columns after each
   * step, so that a step that fails leaves something to look at. Derived columns come last.
   */
  public TreeTable read(Consumer<SheetView> viewer, UnaryOperator<TreeTable> change) {
    return read(change, Optional.of(viewer));
  }

  /** As {@link #read(Consumer, UnaryOperator)}, where there may be nobody to show it to. */
  public TreeTable read(UnaryOperator<TreeTable> change, Optional<Consumer<SheetView>> viewer) {
    Grid written =
        TableReader.grid(
            settings.withoutColumns(
                choice -> derivations.stream().anyMatch(rule -> rule.isMeantBy(choice))));
    viewer.ifPresent(each -> each.accept(SheetView.of(written, Table.of(written.name(), 0))));
    viewer
        .filter(unused -> settings.isInventory())
        .ifPresent(each -> each.accept(SheetView.of(written, Shapes.mapped(written))));
    Grid grid = TableReader.reshaped(written, derivations);
    Consumer<Table> show =
        seen -> viewer.ifPresent(each -> each.accept(SheetView.of(written, seen)));
    Table table = TableReader.table(grid, derivations);
    show.accept(table);
    TreeTable changed = change.apply(new TreeTable(table));
    TreeTable whole = changed.wrap(TableReader.derive(changed.table(), derivations, settings));
    show.accept(whole.table());
    return whole;
  }

  /**
   * Reads a table whose rows are not trees, such as a sheet of equations. Every column keeps its
   * header and its values.
   */
  public TreeTable readAsWritten() {
    return new TreeTable(ColumnMapping.asWritten(TableReader.grid(settings.asWritten())));
  }

  ReadSettings settings() {
    return settings;
  }

  /** Returns the file. */
  public Path file() {
    return settings.file();
  }
}
