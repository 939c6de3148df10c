package io.treemass.priors;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.treemass.model.Statistics;
import io.treemass.model.json.JsonText;
import io.treemass.tables.Plausibility;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Variable;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;

/**
 * Partially pools wood density records: species within genera within families. A genus with few
 * species leans on its family, and a family with few genera on all wood.
 */
public final class DensityPooling {
  /** Estimates are made only for taxa with this many records, so that none gives a record away. */
  private static final int LEAST_RECORDS = 3;

  private DensityPooling() {}

  /** A taxon's members' means, and the records behind them. */
  private static final class Node {
    final Map<String, Node> children = new TreeMap<>();
    final DoubleSummaryStatistics records = new DoubleSummaryStatistics();

    Node child(String name, double density) {
      Node child = children.computeIfAbsent(name, unused -> new Node());
      child.records.accept(density);
      return child;
    }

    double mean() {
      return children.isEmpty() ? records.getAverage() : Statistics.mean(childMeans());
    }

    double[] childMeans() {
      return children.values().stream().mapToDouble(Node::mean).toArray();
    }
  }

  /**
   * Pools a table with the columns species, density and, optionally, family.
   *
   * @param withSpecies whether to list each species too, which the shipped library does not
   * @return the estimates, in the form of the library's densities.json
   */
  public static ObjectNode pool(TreeTable table, boolean withSpecies) {
    TreeTable complete =
        table.complete(List.of(Variable.SPECIES.key(), Variable.DENSITY.key())).requireTrees();
    Plausibility.check(complete, List.of(Variable.DENSITY.key()));
    double[] densities = complete.numbers(Variable.DENSITY.key());
    Node all = new Node();
    for (int i = 0; i < densities.length; i++) {
      Taxon taxon = PlantNames.accepted(complete.text(Variable.SPECIES.key()).get(i));
      all.child(
              PlantNames.familyOf(taxon.genus())
                  .orElse(
                      complete.has(Variable.FAMILY.key())
                          ? Taxon.capitalised(complete.text(Variable.FAMILY.key()).get(i))
                          : ""),
              densities[i])
          .child(taxon.genus(), densities[i])
          .child(taxon.toString(), densities[i]);
    }
    double withinGenus =
        pooledVariance(
            all.children.values().stream().flatMap(family -> family.children.values().stream()),
            94);
    double withinFamily = pooledVariance(all.children.values().stream(), 80);
    double betweenFamilies = pooledVariance(Stream.of(all), 100);
    ObjectNode root = JsonText.object();
    Stream.of("families", "genera").forEach(root::putObject);
    all.children.forEach(
        (name, family) -> {
          ObjectNode node =
              name.isEmpty()
                  ? JsonText.object()
                  : root.withObjectProperty("families").putObject(name);
          double familyMean =
              estimate(family, all.mean(), betweenFamilies, withinFamily, withinGenus, node);
          node.put("genera", String.join(" ", family.children.keySet()));
          family.children.forEach(
              (genusName, genus) -> {
                ObjectNode genusNode = JsonText.object();
                estimate(genus, familyMean, withinFamily, withinGenus, 0, genusNode);
                if (!genusNode.isEmpty()) {
                  root.withObjectProperty("genera").set(genusName, genusNode.get("estimate"));
                }
                genus.children.forEach(
                    (speciesName, species) -> {
                      if (withSpecies && !speciesName.equals(genusName)) {
                        root.withObjectProperty("species")
                            .set(
                                speciesName,
                                JsonText.array(
                                    species.mean(), 0, (double) species.records.getCount()));
                      }
                    });
              });
        });
    return root;
  }

  /**
   * The variance of members about their taxon's mean: (Σ (m − 1)·s² + 2u²) / (Σ (m − 1) + 2), over
   * taxa whose m members have the variance s². The usual sd u, in kg/m³, counts as two degrees of
   * freedom.
   */
  private static double pooledVariance(Stream<Node> taxa, double usualSd) {
    List<double[]> groups = taxa.map(Node::childMeans).filter(means -> means.length > 1).toList();
    double squares =
        groups.stream().mapToDouble(means -> (means.length - 1) * Statistics.variance(means)).sum();
    return (squares + 2 * usualSd * usualSd)
        / (groups.stream().mapToInt(means -> means.length - 1).sum() + 2);
  }

  /**
   * Shrinks a taxon's mean and spread, writes them for a species not yet seen, and returns the
   * mean. Densities are in kg/m³.
   *
   * <p>From m members' means x with the variance s², the mean is (Σx / within + parentMean /
   * between) / P, with the precision P = m / within + 1 / between. A new species has the variance
   * ((m − 1)·s² + 4·within) / (m + 3) + below + 1 / P.
   *
   * @param between the variance of such taxa about their parent
   * @param within the pooled variance of members about their taxon
   * @param below the variance of species about a member; zero if the members are species
   */
  private static double estimate(
      Node taxon, double parentMean, double between, double within, double below, ObjectNode out) {
    double[] means = taxon.childMeans();
    double precision = means.length / within + 1 / between;
    double mean = (StatUtils.sum(means) / within + parentMean / between) / precision;
    double spread =
        ((means.length > 1 ? (means.length - 1) * Statistics.variance(means) : 0) + 4 * within)
            / (means.length + 3);
    if (taxon.records.getCount() >= LEAST_RECORDS) {
      out.putArray("estimate")
          .add(Math.round(mean))
          .add(Math.round(Math.sqrt(spread + below + 1 / precision)))
          .add(taxon.records.getCount());
    }
    return mean;
  }
}
