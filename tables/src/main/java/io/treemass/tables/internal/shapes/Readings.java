package io.treemass.tables.internal.shapes;

import io.treemass.tables.internal.files.Cells;
import io.treemass.tables.internal.files.DecimalMark;
import io.treemass.tables.internal.files.Grid;
import io.treemass.tables.internal.text.Numeral;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Turns several readings of one measurement into their mean. */
final class Readings {
  private Readings() {}

  /** One number as it is written. A typed one is stored by a workbook as a number. */
  record Reading(String text, boolean isTyped) {
    static Reading of(Cells cells, int row) {
      return new Reading(cells.get(row), cells.isTypedNumber(row));
    }
  }

  /**
   * Returns a column with the mean of each row's readings. One that is no number is left as it
   * stands, to be refused where it is read.
   */
  static Grid.Headed means(Grid grid, Grid.Headed like, IntFunction<List<Reading>> ofRow) {
    DecimalMark mark =
        DecimalMark.among(
            grid,
            like.header(),
            () ->
                IntStream.range(0, grid.size())
                    .mapToObj(ofRow)
                    .flatMap(List::stream)
                    .filter(each -> !each.isTyped)
                    .map(Reading::text));
    Cells means = new Cells();
    for (int row = 0; row < grid.size(); row++) {
      int own = row;
      List<Reading> all = ofRow.apply(row);
      List<Reading> filled = all.stream().filter(each -> Shapes.holds(grid, each.text)).toList();
      Optional<Reading> odd =
          filled.stream().filter(each -> !(Shapes.number(grid, each.text) > 0)).findFirst();
      if (filled.isEmpty() || odd.isPresent()) {
        Reading kept = odd.orElse(all.get(0));
        means.add(kept.text, kept.isTyped);
      } else {
        means.add(
            Numeral.format(
                filled.stream()
                    .mapToDouble(each -> mark.read(own, each.text, each.isTyped))
                    .average()
                    .orElseThrow()),
            true);
      }
    }
    return new Grid.Headed(like.header(), like.unit(), means);
  }
}
