package io.treemass.prediction;

import java.util.List;
import java.util.stream.Stream;

/**
 * One quantity of a pass over an inventory.
 *
 * @param terms the models' quantities that it adds up, each over the trees that have it. The volume
 *     may be a measured one.
 * @param needs quantities without which a tree is left out altogether
 */
record Summed(List<String> terms, List<String> needs) {
  /** Stands for the column of volumes, even where they have a model too. */
  static final String MEASURED_VOLUME = "measured v";

  /**
   * Returns the models' own quantities and then, if it is none of them, the mass that holds the
   * carbon.
   */
  static List<Summed> reported(Simulation simulation) {
    return Stream.concat(
            simulation.models.quantities().stream().map(List::of), simulation.carbonMasses.stream())
        .distinct()
        .map(terms -> new Summed(terms, List.of()))
        .toList();
  }

  /** Returns a mass and a volume, both of the trees that have both. */
  static List<Summed> expansion(String mass, String volume) {
    List<String> both = List.of(mass, volume);
    return both.stream().map(term -> new Summed(List.of(term), both)).toList();
  }
}
