package io.treemass.prediction;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Remembers the expected draws of trees by their predictors. Where a tree has no error of its own,
 * as in a forest's sums, an equal one needs no calculation. Thread-safe.
 */
final class EqualTrees {
  private static final int MOST_VALUES = 2_000_000;

  private final Map<List<Object>, TreeSums.Tree> known = new ConcurrentHashMap<>();

  /** Whether the models read nothing of a tree but its values. */
  static boolean suits(TreeInputs inputs) {
    return inputs
        .models()
        .noneMatch(
            model ->
                model.randomEffects().isPresent()
                    || model.hierarchy().isPresent()
                    || !model
                        .spec()
                        .numericPredictors(model.means().keySet())
                        .equals(model.predictors()));
  }

  /** Returns an equal tree in this one's place, or else simulates this one and returns it. */
  TreeSums.Tree simulated(TreeInputs inputs, TreeSums.Tree tree, Runnable simulation) {
    List<Object> key =
        new ArrayList<>(
            List.of(
                inputs,
                tree.route,
                inputs.diameter(tree.position),
                inputs.lacksSpecies(tree.position)));
    for (ComponentData data : inputs.data(tree.position)) {
      for (double[] column : data.columns.values()) {
        key.add(column[tree.position]);
      }
    }
    TreeSums.Tree equal = known.get(key);
    if (equal != null) {
      return new TreeSums.Tree(equal, tree.position);
    }
    simulation.run();
    if ((long) known.size() * tree.values.length * tree.values[0].length < MOST_VALUES) {
      TreeSums.Tree kept = new TreeSums.Tree(tree.values.length, tree.values[0].length);
      copy(tree, kept);
      known.put(key, kept);
    }
    return tree;
  }

  private static void copy(TreeSums.Tree from, TreeSums.Tree to) {
    to.route = from.route;
    to.parts.addAll(from.parts);
    for (int i = 0; i < from.parts.size(); i++) {
      System.arraycopy(from.values[i], 0, to.values[i], 0, to.values[i].length);
    }
  }
}
