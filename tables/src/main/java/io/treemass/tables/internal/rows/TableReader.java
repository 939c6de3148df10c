package io.treemass.tables.internal.rows;

import io.treemass.tables.BadInputException;
import io.treemass.tables.Notice;
import io.treemass.tables.Role;
import io.treemass.tables.Variable;
import io.treemass.tables.internal.columns.ColumnMapping;
import io.treemass.tables.internal.columns.Table;
import io.treemass.tables.internal.files.DelimitedFile;
import io.treemass.tables.internal.files.Grid;
import io.treemass.tables.internal.files.ReadSettings;
import io.treemass.tables.internal.files.Workbook;
import io.treemass.tables.internal.masses.Derivation;
import io.treemass.tables.internal.masses.MassColumns;
import io.treemass.tables.internal.plots.PlotAreas;
import io.treemass.tables.internal.plots.Sites;
import io.treemass.tables.internal.shapes.Shapes;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** Takes a file through the steps that make it a table: cells, columns, rows and plots. */
public final class TableReader {
  private TableReader() {}

  public static Table read(ReadSettings source) {
    return table(grid(source), List.of());
  }

  /** Reads the cells of a workbook or a text file. */
  public static Grid grid(ReadSettings source) {
    try {
      return Workbook.is(source.file()) ? Workbook.read(source) : DelimitedFile.read(source);
    } catch (IOException e) {
      throw BadInputException.unreadable(source.file(), e);
    } catch (UncheckedIOException e) {
      throw BadInputException.unreadable(source.file(), Objects.requireNonNull(e.getCause()));
    }
  }

  /**
   * Gives each stem and visit of an inventory its own row. Where a formula gives the diameter, it
   * says how the columns are meant.
   */
  public static Grid reshaped(Grid grid, List<Derivation> toCome) {
    boolean ownFormula =
        toCome.stream()
            .anyMatch(
                each ->
                    each.name().equals(Variable.D.key())
                        && !each.inputs().contains(Variable.D.key()));
    return grid.source().isInventory() && !ownFormula ? Shapes.oneStemToARow(grid) : grid;
  }

  /**
   * Names the columns, leaves out subtotals, dries fresh weights, and numbers the plots within
   * their sites.
   */
  public static Table table(Grid grid, List<Derivation> toCome) {
    boolean diameterToCome = toCome.stream().anyMatch(each -> each.name().equals(Variable.D.key()));
    return Sites.of(
        MassColumns.of(
            grid,
            SummaryRows.without(LayoutRows.inUse(ColumnMapping.table(grid)), diameterToCome)));
  }

  /**
   * Adds the derived columns in their order and then any areas, and says how each column was worked
   * out.
   */
  public static Table derive(Table read, List<Derivation> rules, ReadSettings source) {
    Table trees = read;
    for (Derivation rule : rules) {
      trees = rule.apply(trees, source);
    }
    boolean newPlots =
        rules.stream()
            .map(Derivation::name)
            .anyMatch(List.of(Variable.PLOT.key(), Role.SITE.key())::contains);
    trees = PlotAreas.of(newPlots ? Sites.of(trees) : trees);
    List<Notice> workings =
        trees.columns().stream()
            .map(trees::column)
            .flatMap(column -> Stream.concat(column.upstream(), Stream.of(column)))
            .distinct()
            .flatMap(column -> column.working().stream())
            .distinct()
            .toList();
    for (Notice working : workings) {
      trees = trees.with(trees.census().with(working));
    }
    return trees;
  }
}
