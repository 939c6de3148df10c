package io.treemass.tables.internal.columns;

import io.treemass.tables.ColumnChoice;
import io.treemass.tables.internal.files.Grid;
import io.treemass.tables.internal.text.Vitality;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;

/**
 * Where a table's rows and columns stand in their file.
 *
 * @param key the table's key in a config
 * @param lines for each row, the number that the user sees beside it
 * @param fileRows for each row, the file's row of data, from 0. The stems of a tree may share one.
 * @param headers in the file's order
 * @param written the headers before any reshaping
 * @param chosen the headers that were named for a role
 * @param codes what the user's codes of a status mean
 * @param isRepeated whether a header's cell in a row only repeats, at an earlier visit, what the
 *     file says once of a tree
 */
public record Origin(
    String key,
    IntUnaryOperator lines,
    IntUnaryOperator fileRows,
    List<String> headers,
    List<String> written,
    Set<String> chosen,
    Map<String, Vitality> codes,
    BiPredicate<String, Integer> isRepeated,
    boolean hasVisitsInColumns) {
  static final Origin NONE =
      new Origin(
          "",
          row -> row + 1,
          row -> row,
          List.of(),
          List.of(),
          Set.of(),
          Map.of(),
          (header, row) -> false,
          false);

  static Origin of(Grid grid) {
    return new Origin(
        grid.source().key(),
        grid::line,
        grid::fileRow,
        grid.layout().headers(),
        grid.written(),
        grid.source().columns().values().stream()
            .map(ColumnChoice::column)
            .filter(Objects::nonNull)
            .collect(Collectors.toSet()),
        grid.source().codes(),
        grid::isRepeated,
        grid.isOfVisits());
  }
}
