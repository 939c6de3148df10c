package io.treemass.tables.internal.text;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NumeralTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1.200,5 | 1200.5",
        "1,200.5 | 1200.5",
        "1,200,000 | 1200000",
        "1.200.000 | 1200000",
        "12,5 | 12.5",
        "1.2.3 | NaN"
      })
  void guessGoesByTheShapeOfTheCell(String cell, double value) {
    assertEquals(value, Numeral.guess(cell));
  }
}
