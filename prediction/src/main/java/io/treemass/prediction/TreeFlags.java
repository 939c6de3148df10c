package io.treemass.prediction;

import io.treemass.model.BiomassModel;
import io.treemass.model.Range;
import io.treemass.tables.TreeTable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;

/** Flags the trees whose predictors are missing, or outside the range that a model was made on. */
final class TreeFlags {
  private final Map<Flag, IntPredicate> tests = new LinkedHashMap<>();

  TreeFlags(BiomassModel model, TreeTable trees) {
    List<String> numeric = model.spec().numericPredictors(model.means().keySet());
    for (String name : model.predictors()) {
      if (!numeric.contains(name)) {
        List<String> labels = trees.text(name);
        tests.put(new Flag(Flag.Kind.MISSING, name), i -> labels.get(i).isEmpty());
        Optional.ofNullable(model.labels().get(name))
            .map(Set::copyOf)
            .ifPresent(
                seen ->
                    tests.put(
                        new Flag(Flag.Kind.UNSEEN, name),
                        i -> !labels.get(i).isEmpty() && !seen.contains(labels.get(i))));
        continue;
      }
      double[] values = trees.numbers(name);
      tests.put(new Flag(Flag.Kind.MISSING, name), i -> Double.isNaN(values[i]));
      Range range = model.ranges().get(name);
      if (range != null) {
        tests.put(new Flag(Flag.Kind.BELOW_RANGE, name), i -> values[i] < range.min());
        tests.put(new Flag(Flag.Kind.ABOVE_RANGE, name), i -> values[i] > range.max());
      }
    }
  }

  /** Returns a fresh list of the flags of the tree at a position. */
  List<Flag> of(int position) {
    List<Flag> flags = new ArrayList<>();
    tests.forEach(
        (flag, test) -> {
          if (test.test(position)) {
            flags.add(flag);
          }
        });
    return flags;
  }
}
