package io.treemass.regression;

import io.treemass.priors.PlantNames;
import io.treemass.priors.Taxon;
import io.treemass.priors.Zone;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Variable;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Finds the zone where most species of each genus grow. */
final class GenusZones {
  /** The regions of the Global Wood Density Database. Those that span both zones have no vote. */
  private static final Pattern TEMPERATE =
      Pattern.compile("(?i).*(extratropical|temperate|boreal|europe|north ?america|china).*");

  private static final Pattern TROPICAL =
      Pattern.compile("(?i).*(tropical|india|madagascar|oceania).*");

  private GenusZones() {}

  /** Each species votes once for each zone that it was felled in or is listed for. */
  static Map<String, Zone> of(TreeTable records, Optional<TreeTable> regions) {
    Set<Map.Entry<Taxon, Zone>> votes = new HashSet<>();
    addVotes(records, FelledRecords.ZONE, votes);
    regions.ifPresent(
        table ->
            addVotes(
                table,
                table.columns().stream()
                    .filter("region"::equalsIgnoreCase)
                    .findFirst()
                    .orElse("region"),
                votes));
    Map<String, Zone> zones = new TreeMap<>();
    votes.stream()
        .collect(
            Collectors.groupingBy(
                vote -> vote.getKey().genus(),
                Collectors.mapping(Map.Entry::getValue, Collectors.toList())))
        .forEach((genus, own) -> zones.put(genus, Zone.commonest(own.stream()).orElseThrow()));
    return zones;
  }

  private static void addVotes(TreeTable table, String column, Set<Map.Entry<Taxon, Zone>> votes) {
    List<String> names = table.text(Variable.SPECIES.key());
    List<String> places = table.text(column);
    for (int i = 0; i < table.size(); i++) {
      Taxon taxon = PlantNames.accepted(names.get(i).replaceAll("\\d+", " "));
      boolean temperate = TEMPERATE.matcher(places.get(i)).matches();
      // A word without an epithet may be no genus at all, but "Tree" or "Mixed".
      if (!taxon.epithet().isEmpty() && (temperate || TROPICAL.matcher(places.get(i)).matches())) {
        votes.add(Map.entry(taxon, temperate ? Zone.TEMPERATE : Zone.TROPICAL));
      }
    }
  }
}
