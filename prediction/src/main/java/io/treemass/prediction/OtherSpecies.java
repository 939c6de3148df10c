package io.treemass.prediction;

import io.treemass.tables.Notice;
import io.treemass.tables.NoticeCode;
import io.treemass.tables.Words;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/**
 * The share of the mass that trees of another species than their model's hold. It can be merged.
 */
final class OtherSpecies {
  private final Set<String> names = new TreeSet<>();
  private double part;
  private double whole;
  private double weightedPart;
  private double weightedWhole;

  /** Adds a tree, with its name if it is of another species. A weight that is unknown is NaN. */
  void add(double mass, double weight, Optional<String> name) {
    whole += mass;
    weightedWhole += weight * mass;
    if (name.isPresent()) {
      names.add(name.get());
      part += mass;
      weightedPart += weight * mass;
    }
  }

  void add(OtherSpecies other) {
    names.addAll(other.names);
    part += other.part;
    whole += other.whole;
    weightedPart += other.weightedPart;
    weightedWhole += other.weightedWhole;
  }

  /** Adds the names and the share to the warning of their flag, per hectare if that is known. */
  Notice complete(Notice warning, String quantity) {
    double share = Double.isNaN(weightedWhole) ? part / whole : weightedPart / weightedWhole;
    return names.isEmpty()
        ? warning
        : NoticeCode.OTHER_SPECIES.of(
            warning.text()
                + " They hold "
                + Words.percent(share)
                + " of the "
                + quantity
                + ", and are named "
                + Words.list(names.stream().map(Words::quote).toList(), 5)
                + ". Give them models of their own under \"models\", or leave them out with"
                + " --where. If those are codes for the model's species, the result stands.");
  }
}
