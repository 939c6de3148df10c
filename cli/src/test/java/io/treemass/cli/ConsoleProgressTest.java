package io.treemass.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.PrintWriter;
import java.io.StringWriter;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class ConsoleProgressTest {
  private final StringWriter err = new StringWriter();
  private double now;
  private final ConsoleProgress progress =
      new ConsoleProgress(new PrintWriter(err), false, () -> now);

  @AfterEach
  void close() {
    progress.close();
  }

  @Test
  void timeLeftFollowsThePaceAfterASlowStart() {
    for (int second = 0; second <= 10; second++) {
      now = second;
      progress.report("Sampling", second < 5 ? 1 : 5 * (second - 5) + 1, 101);
    }
    progress.show();
    assertEquals("Sampling: 25 %, about 15 s left", err.toString().strip());
  }

  @Test
  void phaseOfUnknownLengthShowsItsNameAndItsTime() {
    progress.report("Fitting the height curve", 0, 1);
    now = 0.5;
    progress.show();
    progress.report("Summing plots", 7, 7);
    now = 3;
    progress.show();
    assertEquals("Fitting the height curve: 3 s so far", err.toString().strip());
  }
}
