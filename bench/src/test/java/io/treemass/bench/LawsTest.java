package io.treemass.bench;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.treemass.model.Execution;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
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

  /** Each is the first inventory in which a plot has nothing but such plants. */
  @Test
  void plotsOfOtherLifeFormsObeyTheLaws() {
    for (String species : UntidyInventory.OTHER_FORMS) {
      int seed =
          IntStream.iterate(0, each -> each + 1)
              .filter(each -> hasPlotOf(species, each))
              .findFirst()
              .orElseThrow();
      assertEquals(Optional.of(Map.of()), Laws.breaches(seed), species);
    }
  }

  private static boolean hasPlotOf(String species, int seed) {
    UntidyInventory inventory = UntidyInventory.of(LawCase.random(seed));
    return inventory.rows().stream()
        .filter(row -> row.year() == inventory.last() && row.alive())
        .collect(Collectors.groupingBy(UntidyInventory.Row::plot))
        .values()
        .stream()
        .anyMatch(
            rows -> rows.stream().allMatch(row -> row.species().equals(species) && row.d() > 0));
  }

  /** In this one, no beech has both of the sizes that the recovered equation reads. */
  @Test
  void cutThatLeavesARecoveryNoTreeIsRefused() {
    assertEquals(Optional.of(Map.of()), Laws.breaches(577));
  }
}
