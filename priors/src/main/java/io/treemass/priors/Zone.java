package io.treemass.priors;

import io.treemass.model.json.Setting;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Variable;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** Where trees grow. Equations travel worse in the tropics. */
public enum Zone {
  /** Includes the boreal forests. */
  TEMPERATE,
  TROPICAL;

  private static final double TROPIC = 23.5;

  /** Returns the zone of a latitude in degrees. */
  public static Zone at(double latitude) {
    return Math.abs(latitude) < TROPIC ? TROPICAL : TEMPERATE;
  }

  /** Returns the zone of most of a table's latitudes, if it has any in decimal degrees. */
  public static Optional<Zone> ofLatitudes(TreeTable trees) {
    return commonest(
        DoubleStream.of(trees.numbersIfReadable(Variable.LATITUDE.key()))
            .filter(latitude -> Math.abs(latitude) <= 90)
            .mapToObj(Zone::at));
  }

  /** Returns the zone that most votes name. A tie goes to the tropics, whose error is the wider. */
  public static Optional<Zone> commonest(Stream<Zone> votes) {
    long[] counts = new long[values().length];
    votes.forEach(zone -> counts[zone == TROPICAL ? 1 : 0]++);
    return counts[0] + counts[1] == 0
        ? Optional.empty()
        : Optional.of(counts[0] > counts[1] ? TEMPERATE : TROPICAL);
  }

  /** Reads "temperate" or "tropical". */
  public static Zone read(Setting value) {
    return value.choice(List.of(values()));
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
