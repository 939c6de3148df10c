package io.treemass.tables;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;

/** Reads the rows of one sheet of an xlsx workbook. */
final class Workbook {
  private static final long MOST_EXPANDED_BYTES = 4L << 30;

  /** The text of all cells is held in memory, and so is everything that is not a sheet. */
  private static final long MOST_HELD_BYTES = 256L << 20;

  /** Real sheets pack to between a fifth and a fiftieth. */
  private static final int MOST_EXPANSION = 300;

  private static final long ALWAYS_ALLOWED_BYTES = 16L << 20;

  private Workbook() {}

  /** Unpacks every part once and counts, since the sizes that an archive declares may be false. */
  private static void requireBoundedExpansion(Path file) throws IOException {
    long limit =
        Math.min(
            MOST_EXPANDED_BYTES, Math.max(ALWAYS_ALLOWED_BYTES, MOST_EXPANSION * Files.size(file)));
    long total = 0;
    long held = 0;
    byte[] buffer = new byte[1 << 16];
    try (ZipFile archive = new ZipFile(file.toFile(), StandardCharsets.ISO_8859_1)) {
      for (ZipEntry entry : Collections.list(archive.entries())) {
        try (InputStream in = archive.getInputStream(entry)) {
          for (int read = in.read(buffer); read >= 0; read = in.read(buffer)) {
            total += read;
            held +=
                entry.getName().endsWith(".xml") && !entry.getName().contains("worksheets/")
                    ? read
                    : 0;
            if (total > limit || held > MOST_HELD_BYTES) {
              throw new BadInputException(
                  file
                      + ": the workbook expands past the limit of "
                      + (Math.min(total > limit ? limit : MOST_HELD_BYTES, limit) >> 20)
                      + " MB for a file of its size. Save the sheet with the trees as CSV.");
            }
          }
        }
      }
    }
  }

  /** Goes by the content, since a file's extension is often wrong. */
  static boolean is(Path file) throws IOException {
    String start = HexFormat.of().formatHex(TextFile.start(file, 4));
    if (start.equals("d0cf11e0")) {
      throw new BadInputException(
          file
              + ": an old .xls or a password-protected workbook. In your spreadsheet choose Save"
              + " As, then .xlsx or CSV, without a password.");
    }
    return start.equals("504b0304");
  }

  static Grid read(TableSource source) {
    Path file = source.file();
    try {
      requireBoundedExpansion(file);
    } catch (IOException | IllegalArgumentException e) {
      throw damaged(file, e);
    }
    try (ReadableWorkbook book =
        new ReadableWorkbook(file.toFile(), new ReadingOptions(false, true))) {
      List<Sheet> sheets = book.getSheets().toList();
      Sheet sheet =
          source.sheet().isPresent()
              ? named(file, sheets, source.sheet().get())
              : withTrees(file, sheets);
      Grid grid = new Grid(file + ", sheet " + Words.quote(sheet.getName()), null, source);
      try (Stream<Row> rows = sheet.openStream()) {
        rows.map(Workbook::row).forEachOrdered(grid::add);
      }
      return grid.finish();
    } catch (BadInputException | CancellationException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      // The workbook library reports damage with many kinds of unchecked exception.
      throw damaged(file, e);
    }
  }

  private static BadInputException damaged(Path file, Exception cause) {
    return new BadInputException(
        file
            + ": a damaged workbook, or not an xlsx workbook at all. Open it in your spreadsheet"
            + " and save it again as .xlsx or CSV.",
        cause);
  }

  private static Sheet named(Path file, List<Sheet> sheets, String name) {
    return sheets.stream()
        .filter(sheet -> sheet.getName().strip().equalsIgnoreCase(name.strip()))
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    file
                        + ": no sheet "
                        + Words.quote(name)
                        + ". "
                        + Spelling.advice(name, names(sheets))));
  }

  /** Picks the only sheet that looks like a table of trees. Between two it does not guess. */
  private static Sheet withTrees(Path file, List<Sheet> sheets) throws IOException {
    List<Sheet> filled = new ArrayList<>();
    List<Sheet> withTrees = new ArrayList<>();
    for (Sheet sheet : sheets) {
      try (Stream<Row> rows = sheet.openStream()) {
        List<RawRow> top =
            rows.map(Workbook::row)
                .filter(row -> row.filled() > 0)
                .limit(Layout.MOST_TITLE_ROWS)
                .toList();
        if (top.stream().anyMatch(row -> row.numbers() > 0)) {
          filled.add(sheet);
          Layout layout = Layout.of(top, List.of());
          if (layout.headers().stream()
              .map(Header::of)
              .anyMatch(header -> header.variable() == Variable.D)) {
            withTrees.add(sheet);
          }
        }
      }
    }
    List<Sheet> candidates = withTrees.isEmpty() ? filled : withTrees;
    if (candidates.size() > 1) {
      throw new BadInputException(
          file
              + ": several sheets could hold the trees ("
              + Words.list(names(candidates), 10)
              + "). Name one with \"sheet\" in the config, or with --sheet.");
    }
    return candidates.isEmpty() ? sheets.get(0) : candidates.get(0);
  }

  private static List<String> names(List<Sheet> sheets) {
    return sheets.stream().map(Sheet::getName).toList();
  }

  private static RawRow row(Row row) {
    List<String> cells = new ArrayList<>(row.getCellCount());
    BitSet typed = new BitSet();
    BitSet padded = new BitSet();
    for (Cell cell : row) {
      if (cell == null || cell.getType() == CellType.EMPTY) {
        cells.add("");
      } else if (cell.getValue() instanceof BigDecimal number) {
        typed.set(cells.size());
        String text = NumberOutput.toString(number.doubleValue(), true);
        boolean whole =
            number.doubleValue() == Math.rint(number.doubleValue())
                && Math.abs(number.doubleValue()) < 1e15;
        cells.add(whole ? Long.toString((long) number.doubleValue()) : text);
      } else if (cell.getValue() == null
          && cell.getRawValue() == null
          && cell.getFormula() != null) {
        cells.add("a formula without a saved value");
      } else {
        Object value = cell.getValue() != null ? cell.getValue() : cell.getRawValue();
        String text = value == null ? "" : value.toString();
        padded.set(cells.size(), !RawRow.trim(text).equals(text));
        cells.add(RawRow.trim(text));
      }
    }
    return new RawRow(row.getRowNum(), cells, typed, padded);
  }
}
