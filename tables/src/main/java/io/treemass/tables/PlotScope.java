package io.treemass.tables;

import io.treemass.tables.internal.columns.Table;
import io.treemass.tables.internal.doubts.PlotDoubts;
import io.treemass.tables.internal.plots.Grouping;
import io.treemass.tables.internal.plots.PlotAreas;
import io.treemass.tables.internal.plots.Sites;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Tells apart the plots that have one number at different sites. */
public final class PlotScope {
  private PlotScope() {}

  /**
   * Returns a table with its plots named as those of another are, so that the two can be paired.
   */
  public static TreeTable alike(TreeTable table, TreeTable other) {
    return table.wrap(Sites.alike(table.table(), other.table()));
  }

  /**
   * Returns a list of plots in which each has the area of all its subplots, if it has a row for
   * each of those.
   *
   * @throws BadInputException with a question, if nobody has said whose area it gives
   */
  public static TreeTable withWholeAreas(TreeTable list) {
    PlotDoubts.ofList(list.table()).ifPresent(doubt -> doubt.settle(list.table()));
    return list.wrap(PlotAreas.withSubplots(list.table(), list.table()));
  }

  /**
   * Gives each tree its plot's area or basal area factor from a list of plots, and works out what
   * it then stands for.
   */
  public static TreeTable withDesign(TreeTable trees, TreeTable list, String column) {
    TreeTable written =
        list.with(
            column,
            DoubleStream.of(list.numbers(column))
                .mapToObj(value -> Double.isNaN(value) ? "" : Double.toString(value))
                .toList());
    double[] values =
        withColumns(trees, written, List.of(column)).text(column).stream()
            .mapToDouble(text -> text.isEmpty() ? Double.NaN : Double.parseDouble(text))
            .toArray();
    return trees.wrap(PlotAreas.of(trees.with(column, values).table()));
  }

  /**
   * Gives each tree its plot's value of some columns of a list of plots. It is blank where the list
   * lacks the plot.
   */
  public static TreeTable withColumns(TreeTable trees, TreeTable list, List<String> columns) {
    String stratum = Variable.STRATUM.key();
    Table listed = Sites.alike(list.table(), trees.table());
    IntFunction<String> keys =
        Grouping.plotKeys(trees.has(stratum) ? listed : listed.without(stratum));
    IntFunction<String> own = Grouping.plotKeys(trees.table());
    TreeTable joined = trees;
    for (String column : columns) {
      List<String> cells = list.text(column);
      Map<String, String> values = new HashMap<>();
      for (int i = 0; i < cells.size(); i++) {
        String before = values.put(keys.apply(i), cells.get(i));
        if (before != null && !before.equals(cells.get(i))) {
          throw new BadInputException(
              list.locate(i)
                  + ": the plot "
                  + Words.quote(keys.apply(i))
                  + " is listed twice, with a different "
                  + list.header(column)
                  + ". Give each plot a name of its own, or add that column to "
                  + trees.name()
                  + ".");
        }
      }
      joined =
          joined.with(
              column,
              IntStream.range(0, trees.size())
                  .mapToObj(i -> values.getOrDefault(own.apply(i), ""))
                  .toList());
    }
    return joined;
  }
}
