package io.treemass.validation;

import io.treemass.tables.Groups;
import io.treemass.tables.TreeTable;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.ArraySampler;

/** Trees divided into those that make a model and those that test it. */
public record Split(TreeTable training, TreeTable test) {
  /** Takes so many trees at random for training. */
  public static Split random(TreeTable trees, int training, UniformRandomProvider random) {
    int[] order = ArraySampler.shuffle(random, IntStream.range(0, trees.size()).toArray());
    return new Split(
        trees.select(Arrays.copyOf(order, training)),
        trees.select(Arrays.copyOfRange(order, training, order.length)));
  }

  /** Leaves one group out for testing. */
  public static Split without(TreeTable trees, Groups groups, int group) {
    return new Split(
        trees.select(IntStream.range(0, trees.size()).filter(i -> groups.of(i) != group).toArray()),
        trees.select(groups.members(group)));
  }
}
