package io.treemass.tables.internal.checks;

import io.treemass.tables.Remedy;
import io.treemass.tables.Role;
import io.treemass.tables.Unit;
import io.treemass.tables.Variable;
import io.treemass.tables.Words;
import io.treemass.tables.internal.columns.Column;
import io.treemass.tables.internal.columns.Table;
import io.treemass.tables.internal.text.HeaderWords;
import io.treemass.tables.internal.text.Topic;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Tries every unit of the diameters with every unit of the heights, and offers those that give a
 * forest.
 */
final class UnitReadings {
  private static final String D = Variable.D.key();
  private static final String H = Variable.H.key();
  private static final int MOST_OFFERED = 8;

  /** How much a unit's rarity counts against it, in squared standard deviations. */
  private static final Map<Unit, Double> OF_DIAMETERS =
      Map.of(Unit.CM, 0.0, Unit.MM, 1.0, Unit.M, 2.0, Unit.INCH, 3.0, Unit.FOOT, 9.0);

  private static final Map<Unit, Double> OF_HEIGHTS =
      Map.of(Unit.M, 0.0, Unit.FOOT, 2.0, Unit.CM, 2.0, Unit.DM, 3.0);
  private static final double OF_GIRTHS = 2;

  /** A way to read one column, and the factor that it puts on its values. */
  private record Way(Optional<Remedy> choice, double factor, double rarity, boolean imperial) {}

  private record Pair(Way d, Way h) {
    boolean isAsRead() {
      return d.factor == 1 && h.factor == 1;
    }
  }

  private final double diameter;
  private final double height;
  private final double stature;
  private final double basalArea;

  private UnitReadings(Table trees) {
    double[] d = trees.numbersIfReadable(D);
    double[] h = trees.numbersIfReadable(H);
    diameter = median(DoubleStream.of(d));
    height = median(DoubleStream.of(h));
    stature =
        median(
            IntStream.range(0, d.length).mapToDouble(i -> h[i] / ValueLimits.middlingHeight(d[i])));
    basalArea =
        PlotStocking.of(trees)
            .filter(each -> !each.isTooSparse())
            .map(PlotStocking::basalArea)
            .orElse(Double.NaN);
  }

  private static double median(DoubleStream values) {
    double[] sorted =
        values.filter(value -> value > 0 && Double.isFinite(value)).sorted().toArray();
    return sorted.length == 0 ? Double.NaN : sorted[sorted.length / 2];
  }

  /**
   * Returns the choices, the likeliest first and those that were assumed last. Each states both
   * units, and there are none if all that are used were stated. Heights that no model reads still
   * count, since a second opinion reads them.
   */
  static List<Remedy> of(Table trees, Collection<String> used) {
    if (Stream.of(D, H)
        .noneMatch(name -> used.contains(name) && UnitChoices.isAssumed(trees, name))) {
      return List.of();
    }
    UnitReadings stand = new UnitReadings(trees);
    List<Way> ofHeights = ways(trees, H, OF_HEIGHTS);
    List<Pair> pairs =
        ways(trees, D, OF_DIAMETERS).stream()
            .flatMap(d -> ofHeights.stream().map(h -> new Pair(d, h)))
            .sorted(Comparator.comparingDouble(stand::misfit))
            .toList();

    List<Pair> fitting =
        pairs.stream()
            .filter(pair -> !pair.isAsRead() && stand.fits(pair))
            .limit(MOST_OFFERED)
            .toList();
    return Stream.concat(
            fitting.isEmpty()
                ? pairs.stream().filter(pair -> !pair.isAsRead()).limit(1)
                : fitting.stream(),
            pairs.stream().filter(Pair::isAsRead))
        .flatMap(
            pair ->
                Stream.concat(pair.d.choice.stream(), pair.h.choice.stream())
                    .reduce(Remedy::and)
                    .map(choice -> choice.labelled(choice.label() + stand.describe(pair)))
                    .stream())
        .toList();
  }

  private static List<Way> ways(Table trees, String name, Map<Unit, Double> units) {
    if (!UnitChoices.isAssumed(trees, name)) {
      return List.of(new Way(Optional.empty(), 1, 0, false));
    }
    Column.Measure own = trees.measure(name).orElseThrow();
    List<Way> ways = new ArrayList<>();
    for (Unit unit :
        own.unit().alternatives().stream()
            .filter(each -> units.containsKey(each) || each == own.unit())
            .toList()) {
      double factor = unit.convert(1, own.unit());
      boolean imperial = unit == Unit.INCH || unit == Unit.FOOT;
      ways.add(
          new Way(
              Optional.of(UnitChoices.in(trees, name, unit)),
              factor,
              units.getOrDefault(unit, 0.0),
              imperial));
      if (name.equals(D) && !own.girth() && unit != Unit.FOOT) {
        ways.add(
            new Way(
                Optional.of(Remedy.column(Role.GIRTH.key(), own.header(), unit)),
                factor / Math.PI,
                OF_GIRTHS
                        * (HeaderWords.of(own.header()).has(Topic.DIAMETER) && unit != own.unit()
                            ? 3
                            : 1)
                    + 2 * units.getOrDefault(unit, 0.0),
                imperial));
      }
    }
    return ways;
  }

  private double stature(Pair pair) {
    return stature
        * pair.h.factor
        * ValueLimits.middlingHeight(1)
        / ValueLimits.middlingHeight(pair.d.factor);
  }

  private boolean fits(Pair pair) {
    double d = diameter * pair.d.factor;

    return !(d < 0.9
        || d > 120
        || height * pair.h.factor > 60
        || stature(pair) < 0.25
        || stature(pair) > 2.4);
  }

  /** Returns how far the trees would be from those of a middling forest. Feet go with inches. */
  private double misfit(Pair pair) {
    double[] distances = {
      Math.log(stature(pair)) / 0.3,
      Math.log(diameter * pair.d.factor / 20) / 0.8,
      Math.log(basalArea * pair.d.factor * pair.d.factor / 20) / 1.5
    };
    return DoubleStream.of(distances).filter(Double::isFinite).map(each -> each * each).sum()
        + (pair.d.imperial && pair.h.imperial ? pair.d.rarity - 1 : pair.d.rarity + pair.h.rarity);
  }

  private String describe(Pair pair) {
    return Double.isNaN(diameter)
        ? ""
        : ": trees of typically "
            + Words.number(diameter * pair.d.factor, 2)
            + " cm"
            + (Double.isNaN(height) ? "" : " and " + Words.number(height * pair.h.factor, 2) + " m")
            + (basalArea > 0
                ? ", with " + Words.number(basalArea * pair.d.factor * pair.d.factor, 2) + " m2/ha"
                : "");
  }
}
