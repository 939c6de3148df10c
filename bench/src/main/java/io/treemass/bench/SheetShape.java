package io.treemass.bench;

import io.treemass.bench.UntidyInventory.Gap;
import io.treemass.bench.UntidyInventory.Row;
import io.treemass.jobs.Config;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * A shape that a field sheet may have, beside the plain one of a stem to a row. Each must give what
 * the plain sheet gives.
 */
enum SheetShape {
  RADIUS {
    @Override
    List<Map<String, String>> of(List<Row> rows) {
      return each(
          rows,
          row ->
              replaced(
                  row.cells(), AREA, "plot radius (m)", Math.sqrt(10_000 * row.area() / Math.PI)));
    }
  },
  ANGLE_COUNT(Gap.DIAMETERS, Gap.AREAS, Gap.SMALL_STEMS) {
    @Override
    List<Map<String, String>> of(List<Row> rows) {
      return each(
          rows,
          row ->
              replaced(
                  row.cells(),
                  AREA,
                  "baf (m2/ha)",
                  Math.PI * Math.pow(row.d() / 200, 2) / row.area()));
    }

    @Override
    Config said(Config config) {
      return config.with("predict.trees.columns.count", "count");
    }
  },
  SUBPLOTS(Gap.NESTED_PLOTS, Gap.IDENTIFIERS, Gap.TALLIES) {
    @Override
    List<Map<String, String>> of(List<Row> rows) {
      return each(
          rows,
          row -> {
            long parts =
                rows.stream()
                    .filter(other -> other.year() == row.year() && other.plot() == row.plot())
                    .map(SheetShape::subplot)
                    .distinct()
                    .count();
            Map<String, String> cells = replaced(row.cells(), AREA, AREA, row.area() / parts);
            cells.put("subplot", subplot(row));
            return cells;
          });
    }

    @Override
    Config said(Config config) {
      return config.with("predict.trees.columns.subplot", "subplot");
    }
  },
  TWO_READINGS {
    @Override
    List<Map<String, String>> of(List<Row> rows) {
      return each(
          rows,
          row ->
              replaced(
                  replaced(row.cells(), DBH, "dbh1 (mm)", 10 * row.d() - 4),
                  DBH,
                  "dbh2 (mm)",
                  10 * row.d() + 4));
    }

    @Override
    Config said(Config config) {
      return config.with("predict.trees.several", "mean");
    }
  },
  YEARLY_COLUMNS(Gap.IDENTIFIERS, Gap.TALLIES, Gap.ABSENT_PLOTS, Gap.DIAMETERS, Gap.SMALL_STEMS) {
    @Override
    List<Map<String, String>> of(List<Row> rows) {
      Map<String, Map<String, String>> trees = new LinkedHashMap<>();
      for (Row row : rows) {
        Map<String, String> tree =
            trees.computeIfAbsent(row.plot() + "/" + row.tree(), unused -> new LinkedHashMap<>());
        Map<String, String> cells = row.cells();
        cells.remove("year");
        cells.forEach(
            (header, cell) ->
                tree.put(
                    List.of("plot", "tree", "count").contains(header)
                        ? header
                        : header.replaceFirst("( \\(.*)?$", "_" + row.year() + "$1"),
                    cell));
      }
      return List.copyOf(trees.values());
    }
  },
  STEMS_IN_COLUMNS {
    @Override
    List<Map<String, String>> of(List<Row> rows) {
      return each(rows, row -> replaced(row.cells(), "", "dbh2 (cm)", furtherStem(row)));
    }

    @Override
    Config said(Config config) {
      return config.with("predict.trees.several", "stems");
    }
  },
  STEMS_IN_A_CELL {
    @Override
    List<Map<String, String>> of(List<Row> rows) {
      return each(
          rows,
          row -> {
            Map<String, String> cells = row.cells();
            cells.put(
                DBH,
                cells.get(DBH)
                    + (furtherStem(row) > 0 ? "+" + UntidyInventory.cell(furtherStem(row)) : ""));
            return cells;
          });
    }
  };

  private static final String DBH = "dbh (cm)";
  private static final String AREA = "area (ha)";

  @SuppressWarnings("ImmutableEnumChecker") // Set.of is immutable.
  private final Set<Gap> cannotShow;

  SheetShape(Gap... cannotShow) {
    this.cannotShow = Set.of(cannotShow);
  }

  /** Returns the sheet's rows, each as its cells by their headers. */
  abstract List<Map<String, String>> of(List<Row> rows);

  /** Adds what the user would answer. */
  Config said(Config config) {
    return config;
  }

  boolean suits(UntidyInventory inventory) {
    return Collections.disjoint(inventory.gaps(), cannotShow);
  }

  boolean addsStems() {
    return this == STEMS_IN_COLUMNS || this == STEMS_IN_A_CELL;
  }

  /** Returns the plain rows of the stems that such a shape has. */
  static List<Row> withFurtherStems(List<Row> rows) {
    return rows.stream()
        .flatMap(
            row ->
                furtherStem(row) > 0
                    ? Stream.of(row, row.withSize(furtherStem(row), Double.NaN))
                    : Stream.of(row))
        .toList();
  }

  private static double furtherStem(Row row) {
    return row.d() > 30 ? Math.rint(row.d() / 2) : Double.NaN;
  }

  private static String subplot(Row row) {
    return Integer.parseInt(row.tree()) % 2 == 0 ? "a" : "b";
  }

  private static List<Map<String, String>> each(
      List<Row> rows, Function<Row, Map<String, String>> cells) {
    return rows.stream().map(cells).toList();
  }

  private static Map<String, String> replaced(
      Map<String, String> cells, String old, String header, double value) {
    cells.remove(old);
    cells.put(header, UntidyInventory.cell(value));
    return cells;
  }
}
