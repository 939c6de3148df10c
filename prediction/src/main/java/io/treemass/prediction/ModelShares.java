package io.treemass.prediction;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * The mass that each system of models predicts, and how much of it lies outside their ranges. It
 * can be merged.
 */
final class ModelShares {
  private final Map<Integer, Mass> byRoute = new TreeMap<>();

  private static final class Mass {
    long trees;
    double plain;
    double plainOutside;
    double weighted;
    double weightedOutside;
  }

  /** Adds a tree. A weight that is unknown is NaN. */
  void add(int route, double mass, double weight, Collection<Flag> flags) {
    Mass own = byRoute.computeIfAbsent(route, unused -> new Mass());
    own.trees++;
    own.plain += mass;
    own.weighted += weight * mass;
    for (Flag flag : flags) {
      if (flag.kind() == Flag.Kind.BELOW_RANGE || flag.kind() == Flag.Kind.ABOVE_RANGE) {
        own.plainOutside += mass;
        own.weightedOutside += weight * mass;
        break;
      }
    }
  }

  void add(ModelShares other) {
    other.byRoute.forEach(
        (route, more) -> {
          Mass own = byRoute.computeIfAbsent(route, unused -> new Mass());
          own.trees += more.trees;
          own.plain += more.plain;
          own.plainOutside += more.plainOutside;
          own.weighted += more.weighted;
          own.weightedOutside += more.weightedOutside;
        });
  }

  List<ModelUse> uses(ModelChoice models) {
    double weighted = byRoute.values().stream().mapToDouble(each -> each.weighted).sum();
    double plain = byRoute.values().stream().mapToDouble(each -> each.plain).sum();
    boolean perHectare = !Double.isNaN(weighted);
    return byRoute.entrySet().stream()
        .map(
            each -> {
              Mass own = each.getValue();
              return new ModelUse(
                  models.keys().get(each.getKey()),
                  models.systems().get(each.getKey()),
                  own.trees,
                  perHectare ? own.weighted / weighted : own.plain / plain,
                  perHectare ? own.weightedOutside / own.weighted : own.plainOutside / own.plain);
            })
        .toList();
  }
}
