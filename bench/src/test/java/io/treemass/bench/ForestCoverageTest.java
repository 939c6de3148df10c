package io.treemass.bench;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.util.Arrays;
import org.junit.jupiter.api.Test;

class ForestCoverageTest {
  /**
   * A coverage of 1,000 surveys errs by 0.7 points. The study itself also has rarer clearings,
   * which a sample can miss.
   */
  @Test
  void stockAndChangeAreCovered() {
    double[] coverage = new ForestCoverage(0.2).coverage(1000);
    assertArrayEquals(new double[] {95, 95}, coverage, 2, Arrays.toString(coverage));
  }
}
