package io.treemass.prediction;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The worked examples of the standards' own documents. */
class StandardTest {
  private static Precision figure(double mean, double sampling, double all) {
    return new Precision(
        new TotalEstimate("all", "co2_total", "Mg", 30, 900, mean, 0, 0, 0, 0, 0), sampling, all);
  }

  @Test
  void vcsDeductsFromAHundredThousand() {
    Precision.Deduction line = figure(100_000, 0, 1.6449 * 20_000).under(Standard.VCS, false);
    assertEquals(32.9, line.halfWidth(), 0.05);
    assertEquals(8.6, line.deduction(), 0.05);
    assertEquals(91_400, line.creditable(), 50);
  }

  @Test
  void goldStandardDeductsTheExcess() {
    assertEquals(97, figure(100, 23, 60).under(Standard.GOLD_STANDARD, false).creditable(), 1e-9);
  }

  @Test
  void cdmDeductsAQuarterOfNine() {
    assertEquals(57.75, figure(60, 9, 30).under(Standard.CDM, false).creditable(), 1e-9);
    assertEquals(30, figure(60, 9, 30).under(Standard.CDM, true).creditable(), 1e-9);
  }

  @ParameterizedTest
  @CsvSource({
    "VCS, 10, 0",
    "VCS, 100, 26.184",
    "VCS, 100.1, 100",
    "VM0047, 9, 0",
    "VM0047, 35, 25",
    "VM0047, 130, 100",
    "GOLD_STANDARD, 20, 0",
    "CDM, 10, 0",
    "CDM, 20, 10",
    "CDM, 30, 22.5",
    "CDM, 31, 31",
    "CDM, 140, 100"
  })
  void limitsBelongToTheLowerClass(Standard standard, double halfWidth, double deduction) {
    assertEquals(deduction, standard.deduction(halfWidth), 1e-3);
  }

  @Test
  void lossIsNeverCreditable() {
    for (Standard standard : Standard.values()) {
      assertEquals(0, figure(-50, 1, 2).under(standard, false).creditable());
    }
  }
}
