package io.treemass.prediction;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * One quantity of a pass over an inventory.
 *
 * @param terms the models' quantities that it adds up, each over the trees that have it. The volume
 *     may be a measured one.
 * @param needs quantities without which a tree is left out altogether
 * @param ratio what a root ratio makes of each plot's sum
 */
record Summed(List<String> terms, List<String> needs, Ratio ratio) {
  /** What a root ratio makes of a sum of agb. */
  enum Ratio {
    NONE,
    ROOTS,
    WITH_ROOTS
  }

  static Summed of(String quantity) {
    return new Summed(List.of(quantity), List.of(), Ratio.NONE);
  }

  /** Returns the roots, if they come from a ratio. */
  static Optional<Summed> roots(Simulation simulation) {
    return simulation.roots.map(unused -> new Summed(List.of(Roots.ABOVE), List.of(), Ratio.ROOTS));
  }

  /** Returns the mass that holds the carbon, if that is reported. */
  static Optional<Summed> carbon(Simulation simulation) {
    return simulation.carbonMasses.map(
        masses ->
            new Summed(
                masses, List.of(), simulation.carbonHoldsRatio ? Ratio.WITH_ROOTS : Ratio.NONE));
  }

  String name() {
    return ratio == Ratio.ROOTS
        ? Roots.NAME
        : ratio == Ratio.WITH_ROOTS || terms.size() > 1 ? "carbon" : terms.get(0);
  }

  /** Stands for the column of volumes, even where they have a model too. */
  static final String MEASURED_VOLUME = "measured v";

  /**
   * Returns the models' own quantities, any roots, and then, if it is none of them, the mass that
   * holds the carbon.
   */
  static List<Summed> reported(Simulation simulation) {
    return Stream.of(
            simulation.models.quantities().stream().map(Summed::of),
            roots(simulation).stream(),
            carbon(simulation).stream())
        .flatMap(each -> each)
        .distinct()
        .toList();
  }

  /** Returns a mass and a volume, both of the trees that have both. */
  static List<Summed> expansion(String mass, String volume) {
    List<String> both = List.of(mass, volume);
    return both.stream().map(term -> new Summed(List.of(term), both, Ratio.NONE)).toList();
  }
}
