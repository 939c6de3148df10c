package io.treemass.tables;

import io.treemass.tables.internal.checks.PlotStocking;
import java.util.Optional;
import java.util.stream.DoubleStream;

/**
 * How densely an inventory's plots are stocked, on average.
 *
 * @param plotArea the median, in ha; NaN if trees have their own numbers per hectare
 * @param stems per hectare, of all rows that were read of these plots
 * @param basalArea in m² per ha
 */
public record Stocking(double plotArea, double stems, double basalArea) {
  /** Returns that of a table with plots, and their areas or each tree's number per hectare. */
  public static Optional<Stocking> of(TreeTable table) {
    return PlotStocking.of(table.table())
        .map(found -> new Stocking(found.plotArea(), found.stems(), found.basalArea()));
  }

  /** Whether the plots are so large and so bare that their areas are more likely in m². */
  public boolean isTooSparse() {
    return new PlotStocking(plotArea, stems, basalArea).isTooSparse();
  }

  /** Whether many trees stand so thinly that each plot may have been given the area of all. */
  public boolean isThin(int trees) {
    return trees >= 100
        && basalArea > 0
        && basalArea < 2
        && plotArea >= 0.2
        && trees > 3 * stems * plotArea;
  }

  /**
   * Says what is beyond any forest: twice the basal area of the heaviest redwoods, or a tree on
   * twenty hectares.
   */
  public Optional<String> impossibility() {
    // One large tree may stand in a very small plot, but it cannot cover more than all of it.
    boolean chance = plotArea < 0.01 && stems * plotArea < 3 && basalArea < 10_000;
    return basalArea > 700 && !chance
        ? Optional.of("the basal area is " + Words.number(basalArea, 3) + " m2/ha")
        : plotArea >= 20 && stems < 0.05
            ? Optional.of("there are " + Words.number(stems, 2) + " trees per hectare")
            : Optional.empty();
  }

  /**
   * As {@link #impossibility()}, but goes by the trees' sizes too: only stands of giants, such as
   * redwoods, have more than 200 m² per hectare. Nor does anyone measure several plots of many
   * hectares for a few thin trees.
   */
  public Optional<String> impossibility(TreeTable trees) {
    return impossibility()
        .or(
            () ->
                Optional.of(
                        "the basal area is "
                            + Words.number(basalArea, 3)
                            + " m2/ha without giant trees")
                    .filter(unused -> basalArea > 200 && isHeavy(trees)))
        .or(
            () ->
                Optional.of(
                        "the basal area is "
                            + Words.number(basalArea, 2)
                            + " m2/ha on plots of "
                            + Words.number(plotArea)
                            + " ha")
                    .filter(
                        unused ->
                            isTooSparse()
                                && basalArea > 0
                                && basalArea < 0.05
                                && trees.size() > 1.5 * stems * plotArea));
  }

  /** Whether enough trees to rule out chance stand more densely than any but giants do. */
  public boolean isHeavy(TreeTable trees) {
    double[] diameters =
        DoubleStream.of(trees.numbersIfReadable(Variable.D.key())).filter(d -> d > 0).toArray();
    // The diameter that goes with the average square metre of basal area.
    double typical =
        DoubleStream.of(diameters).map(d -> d * d * d).sum()
            / DoubleStream.of(diameters).map(d -> d * d).sum();
    return basalArea > 120 && diameters.length >= 100 && typical < 150;
  }

  @Override
  public String toString() {
    return new PlotStocking(plotArea, stems, basalArea).toString();
  }
}
