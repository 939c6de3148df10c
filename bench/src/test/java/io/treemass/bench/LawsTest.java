package io.treemass.bench;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.treemass.model.Execution;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;

/** The first of the inventories that {@code bench/run laws} checks. */
class LawsTest {
  private static final int INVENTORIES = 40;

  @Test
  void lawsHoldOnUntidyInventories() {
    List<Map<Laws.Law, List<String>>> checked =
        Execution.withSeed(0).map(INVENTORIES, Laws::breaches).stream()
            .flatMap(Optional::stream)
            .toList();
    assertEquals(List.of(), checked.stream().filter(each -> !each.isEmpty()).toList());
    assertTrue(checked.size() > INVENTORIES / 2, "too many were refused to test the laws");
  }

  /**
   * In this one, the trees that a condition cuts out have a doubtful equation, and decide the root
   * ratio.
   */
  @Test
  void aRootRatioGoesByAllTreesOfASheet() {
    assertEquals(Optional.of(Map.of()), Laws.breaches(79));
  }

  /** In this one, a plot has nothing but lianas. */
  @Test
  void plotOfLianasObeysTheLaws() {
    assertEquals(Optional.of(Map.of()), Laws.breaches(192));
  }

  /** In these, a condition cuts out the palm that is a plot's only tree. */
  @Test
  void plotOfOnePalmStaysInTheSampleUnderACut() {
    for (int seed : new int[] {383, 423}) {
      assertEquals(Optional.of(Map.of()), Laws.breaches(seed));
    }
  }

  /** In this one, no beech has both of the sizes that the recovered equation reads. */
  @Test
  void cutThatLeavesARecoveryNoTreeIsRefused() {
    assertEquals(Optional.of(Map.of()), Laws.breaches(577));
  }
}
