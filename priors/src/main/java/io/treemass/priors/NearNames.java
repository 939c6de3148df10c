package io.treemass.priors;

import io.treemass.tables.Spelling;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/** Finds the name that a misspelt one may stand for. */
final class NearNames {
  /**
   * Epithets that differ within so many first letters are more likely two species than one
   * misspelt.
   */
  private static final int SAME_START = 2;

  private NearNames() {}

  static Optional<String> of(Lineage lineage, Set<String> names) {
    if (lineage.genus().isEmpty()
        || names.contains(lineage.toString())
        || PlantNames.isLatin(lineage.toString())) {
      return Optional.empty();
    }
    return respelt(lineage.toString()).or(() -> among(lineage, names));
  }

  /** Older books write silvestris for sylvestris, and the like. */
  private static Optional<String> respelt(String name) {
    return IntStream.range(1, name.length())
        .filter(i -> name.charAt(i) == 'i' || name.charAt(i) == 'y')
        .mapToObj(
            i -> name.substring(0, i) + (name.charAt(i) == 'i' ? 'y' : 'i') + name.substring(i + 1))
        .filter(PlantNames::isLatin)
        .findFirst();
  }

  private static Optional<String> among(Lineage lineage, Set<String> names) {
    if (!names.contains(lineage.genus())) {
      // A name that comes with its family is only mistaken for another of that family.
      return WoodDensities.pooled()
          .suggestion(lineage.toString())
          .filter(
              near ->
                  !lineage.hasFamily()
                      || WoodDensities.pooled()
                          .familyOf(Taxon.parse(near))
                          .equals(Optional.of(lineage.family())))
          .or(
              () ->
                  lineage.hasFamily()
                      ? Optional.empty()
                      : Spelling.nearest(lineage.toString(), names));
    }
    String prefix = lineage.genus() + " ";
    return Spelling.nearest(
            Taxon.parse(lineage.species()).epithet(),
            names.stream()
                .filter(name -> name.startsWith(prefix))
                .map(name -> name.substring(prefix.length()))
                .toList())
        .map(epithet -> prefix + epithet)
        .filter(near -> near.regionMatches(0, lineage.species(), 0, prefix.length() + SAME_START));
  }
}
