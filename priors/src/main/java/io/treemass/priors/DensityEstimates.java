package io.treemass.priors;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.treemass.model.json.JsonText;
import io.treemass.tables.Plausibility;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Variable;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Reads a table that has one estimate for each species, genus or family, with its sd. Unlike
 * records, those are not pooled.
 */
final class DensityEstimates {
  private static final Pattern SD =
      Pattern.compile("(?i)(wsg|wd|density|mean)?[ _.]?(sd|se)[ _.]?(wsg|wd|density)?");

  /** An sd under this is in g/cm³. */
  private static final double MOST_RELATIVE = 1;

  private DensityEstimates() {}

  /**
   * Returns the estimates in the form of the library's densities.json, if the table has sds and no
   * taxon twice.
   */
  static Optional<ObjectNode> of(TreeTable table) {
    Optional<String> column = table.columns().stream().filter(SD.asMatchPredicate()).findFirst();
    List<String> names = Taxa.names(table);
    List<String> named = names.stream().filter(name -> !name.isEmpty()).toList();
    if (column.isEmpty() || named.isEmpty() || 10L * Set.copyOf(named).size() < 9L * named.size()) {
      return Optional.empty();
    }
    Plausibility.check(table, List.of(Variable.DENSITY.key()));
    double[] means = table.numbers(Variable.DENSITY.key());
    double[] sds = table.numbers(column.get());
    List<String> families =
        table.canRead(Variable.FAMILY.key())
            ? table.text(Variable.FAMILY.key())
            : Collections.nCopies(means.length, "");
    ObjectNode root = JsonText.object();
    Stream.of("families", "genera", "species").forEach(root::putObject);
    for (int i = 0; i < means.length; i++) {
      Taxon taxon = PlantNames.accepted(names.get(i).isEmpty() ? families.get(i) : names.get(i));
      if (!(means[i] > 0) || taxon.toString().isEmpty()) {
        continue;
      }
      ArrayNode estimate =
          JsonText.array(
              means[i], !(sds[i] > 0) ? 0 : sds[i] < MOST_RELATIVE ? 1000 * sds[i] : sds[i], 0);
      ObjectNode level =
          root.withObjectProperty(
              taxon.genus().isEmpty()
                  ? "families"
                  : taxon.epithet().isEmpty() ? "genera" : "species");
      // The row of the accepted name comes before that of a synonym.
      if (!level.has(taxon.toString()) || taxon.equals(Taxon.parse(names.get(i)))) {
        level.set(
            taxon.toString(),
            taxon.genus().isEmpty()
                ? JsonText.object().put("genera", "").set("estimate", estimate)
                : estimate);
      }
    }
    return Optional.of(root);
  }
}
