package io.treemass.prediction;

import io.treemass.model.RandomEffects;
import io.treemass.tables.Groups;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Variable;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What one model reads from a table, gathered once for all threads. */
final class ComponentData {
  final ComponentDraws draws;
  final Map<String, double[]> columns;
  final TreeFlags flags;
  final boolean groupsMayBeKnown;
  private final TreeTable trees;
  private final @Nullable Groups groups;
  private final boolean groupedByPlot;

  ComponentData(ComponentDraws draws, TreeTable trees, PredictionSettings settings) {
    this.draws = draws;
    this.trees = trees;
    columns = draws.data(trees);
    flags = new TreeFlags(draws.model, trees);
    groupsMayBeKnown = !settings.newGroups();
    Optional<String> column = draws.model.randomEffects().map(RandomEffects::group);
    groups = column.filter(trees::has).map(name -> Groups.by(trees, name)).orElse(null);
    groupedByPlot = column.equals(Optional.of(Variable.PLOT.key()));
  }

  /** Trees without a study are all one new study. A tree without a plot is alone in its own. */
  String group(int position) {
    int group = groups == null ? Groups.NONE : groups.of(position);
    if (groups != null && group != Groups.NONE) {
      return groups.key(group);
    }
    return groupedByPlot ? "\n" + trees.row(position) : "";
  }

  /** Counts the trees whose group the model was fitted to. */
  long inKnownGroups() {
    Set<String> known =
        draws
            .model
            .randomEffects()
            .filter(unused -> groupsMayBeKnown)
            .map(effects -> effects.known().keySet())
            .orElse(Set.of());
    return known.isEmpty()
        ? 0
        : IntStream.range(0, trees.size()).filter(i -> known.contains(group(i))).count();
  }
}
