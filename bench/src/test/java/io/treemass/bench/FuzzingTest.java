package io.treemass.bench;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import org.junit.jupiter.api.Test;

class FuzzingTest {
  @Test
  void damagedInputsEndInResultsOrMessages() {
    assertEquals(List.of(), Fuzzing.crashes(15_000));
  }
}
