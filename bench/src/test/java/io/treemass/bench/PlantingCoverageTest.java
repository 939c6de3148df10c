package io.treemass.bench;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.treemass.priors.Zone;
import org.junit.jupiter.api.Test;

class PlantingCoverageTest {
  /** A coverage of 300 plantings errs by 1.3 points, and the tolerance is three times that. */
  @Test
  void changeFromCollarToBreastHeightIsCovered() {
    assertEquals(95, PlantingCoverage.coverage(Zone.TROPICAL, "Tectona grandis", 300), 3.8);
  }
}
