package io.treemass.tables;

import java.util.BitSet;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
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
    TreeTable trees = table.size() > table.surveyed().size() ? table : table.surveyed();
    double[] areas = trees.numbersIfReadable(Variable.AREA.key());
    double[] perHectare = trees.numbersIfReadable(Variable.PER_HA.key());
    double[] diameters = trees.numbersIfReadable(Variable.D.key());
    IntUnaryOperator plotOf = Hints.plots(trees);
    BitSet plots = new BitSet();
    double stems = 0;
    double basalArea = 0;
    for (int i = 0; i < areas.length; i++) {
      double weight = Double.isNaN(perHectare[i]) ? 1 / areas[i] : perHectare[i];
      if (Double.isFinite(weight) && plotOf.applyAsInt(i) != Groups.NONE) {
        plots.set(plotOf.applyAsInt(i));
        stems += weight;
        basalArea += diameters[i] > 0 ? weight * Math.PI * Math.pow(diameters[i] / 200, 2) : 0;
      }
    }
    double[] sorted = DoubleStream.of(areas).filter(area -> area > 0).sorted().toArray();
    return plots.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new Stocking(
                sorted.length == 0 ? Double.NaN : sorted[sorted.length / 2],
                stems / plots.cardinality(),
                basalArea / plots.cardinality()));
  }

  /** Whether the plots are so large and so bare that their areas are more likely in m². */
  public boolean isTooSparse() {
    return plotArea >= 4 && stems < 5;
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

  @Override
  public String toString() {
    return "plots of "
        + Words.number(plotArea)
        + " ha with "
        + Words.number(stems, 2)
        + " trees per hectare are implausible";
  }
}
