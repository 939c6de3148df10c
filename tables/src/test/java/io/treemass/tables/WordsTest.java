package io.treemass.tables;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Locale;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WordsTest {
  @ParameterizedTest
  @ValueSource(
      longs = {
        0,
        7,
        999,
        1000,
        -100,
        -1000,
        123_456,
        -123_456,
        1_234_567,
        Long.MIN_VALUE,
        Long.MAX_VALUE
      })
  void thousandsAreGroupedAsJavaGroupsThem(long number) {
    assertEquals(String.format(Locale.ROOT, "%,d", number), Words.grouped(number));
  }
}
