package io.treemass.tables;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A table's file and what the user has said about reading it. Immutable. */
public final class TableSource {
  private final Path file;
  private @Nullable String name;
  private @Nullable String sheet;
  private Map<String, ColumnChoice> columns = Map.of();
  private @Nullable Character decimal;
  private @Nullable Charset encoding;
  private List<String> missing = List.of();
  private Function<List<String>, Optional<KnownLayout>> layout = KnownLayout::of;

  private TableSource(Path file) {
    this.file = file;
  }

  /** Starts from a CSV, TSV or xlsx file, with everything else to be recognised. */
  public static TableSource of(Path file) {
    return new TableSource(file);
  }

  /** Returns the same settings for another file. */
  public TableSource withFile(Path other) {
    TableSource copy = new TableSource(other);
    copy.name = other.equals(file) ? name : null;
    copy.sheet = sheet;
    copy.columns = columns;
    copy.decimal = decimal;
    copy.encoding = encoding;
    copy.missing = missing;
    copy.layout = layout;
    return copy;
  }

  /** Sets what messages and results call the file, in place of its path. */
  public TableSource withName(String shown) {
    TableSource copy = withFile(file);
    copy.name = shown;
    return copy;
  }

  String name() {
    return name == null ? file.toString() : name;
  }

  /** Names the workbook's sheet. */
  public TableSource withSheet(String title) {
    TableSource copy = withFile(file);
    copy.sheet = title;
    return copy;
  }

  /**
   * Says which column holds a variable or a {@link Role}, in which unit, or both. The header "none"
   * says that none does.
   */
  public TableSource withColumn(String name, ColumnChoice choice) {
    TableSource copy = withFile(file);
    copy.columns = new LinkedHashMap<>(columns);
    copy.columns.put(name, choice);
    return copy;
  }

  /** Sets the decimal mark, "." or ",", for numbers such as 1,234 that could be read two ways. */
  public TableSource withDecimal(String mark) {
    if (!mark.equals(".") && !mark.equals(",")) {
      throw new BadInputException(
          "the decimal mark cannot be " + Words.quote(mark) + ". Use \".\" or \",\".");
    }
    TableSource copy = withFile(file);
    copy.decimal = mark.charAt(0);
    return copy;
  }

  /** Sets the encoding of a text file, such as windows-1250. */
  public TableSource withEncoding(String name) {
    TableSource copy = withFile(file);
    try {
      copy.encoding = Charset.forName(name);
    } catch (IllegalArgumentException e) {
      throw new BadInputException(
          "unknown encoding " + Words.quote(name) + ". Use a name such as UTF-8 or windows-1250.",
          e);
    }
    return copy;
  }

  /** Adds codes, such as -999, that stand for a missing value. */
  public TableSource withMissing(List<String> codes) {
    TableSource copy = withFile(file);
    copy.missing = List.copyOf(codes);
    return copy;
  }

  /** Reads it by the layout in a properties file, in place of any known one. */
  public TableSource withLayout(Path definition) {
    Optional<KnownLayout> own = Optional.of(KnownLayout.read(definition));
    TableSource copy = withFile(file);
    copy.layout = headers -> own;
    return copy;
  }

  /** Reads it as a plain table, even if it has the headers of a known layout. */
  public TableSource withoutLayout() {
    TableSource copy = withFile(file);
    copy.layout = headers -> Optional.empty();
    return copy;
  }

  Optional<KnownLayout> layout(List<String> headers) {
    return layout.apply(headers);
  }

  /** Reads the table. */
  public TreeTable read() {
    return ColumnMapping.table(grid());
  }

  /** Reads the table, and first shows someone what its columns are taken for. */
  public TreeTable read(Consumer<SheetView> viewer) {
    Grid grid = grid();
    TreeTable table = ColumnMapping.table(grid);
    viewer.accept(SheetView.of(grid, table));
    return table;
  }

  private Grid grid() {
    try {
      return Workbook.is(file) ? Workbook.read(this) : DelimitedFile.read(this);
    } catch (IOException e) {
      throw BadInputException.unreadable(file, e);
    } catch (UncheckedIOException e) {
      throw BadInputException.unreadable(file, Objects.requireNonNull(e.getCause()));
    }
  }

  /** Returns the file. */
  public Path file() {
    return file;
  }

  Optional<String> sheet() {
    return Optional.ofNullable(sheet);
  }

  Map<String, ColumnChoice> columns() {
    return columns;
  }

  Optional<Character> decimal() {
    return Optional.ofNullable(decimal);
  }

  Optional<Charset> encoding() {
    return Optional.ofNullable(encoding);
  }

  /** A code of -999 also matches -999.0 and -999,00. */
  boolean isMissing(String cell) {
    for (String code : missing) {
      if (cell.startsWith(code)
          && (cell.length() == code.length()
              || cell.substring(code.length()).matches("[.,]0{1,2}"))) {
        return true;
      }
    }
    return false;
  }
}
