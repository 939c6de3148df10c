package io.treemass.cli;

import io.treemass.model.Progress;
import java.io.PrintWriter;
import java.util.function.DoubleSupplier;

/** Shows progress and the time left: on one rewritten line at a terminal, else now and then. */
final class ConsoleProgress implements Progress {
  private static final double QUIET_SECONDS = 1;

  private final PrintWriter err;
  private final boolean terminal;
  private final DoubleSupplier clock;
  private String current = "";
  private double taskStart;
  private double lastReport;
  private double nextShown;
  private int shownLength;

  ConsoleProgress(PrintWriter err, boolean terminal, DoubleSupplier clockInSeconds) {
    this.err = err;
    this.terminal = terminal;
    this.clock = clockInSeconds;
    lastReport = clock.getAsDouble();
    nextShown = lastReport + QUIET_SECONDS;
  }

  @Override
  public synchronized void report(String task, long done, long total) {
    double now = clock.getAsDouble();
    if (!task.equals(current)) {
      current = task;
      taskStart = lastReport;
    }
    lastReport = now;
    if (now < nextShown || done <= 0 || done >= total) {
      return;
    }
    nextShown = now + (terminal ? 0.2 : 5);
    long left = (long) Math.ceil((now - taskStart) * (total - done) / done);
    String line =
        task
            + ": "
            + 100 * done / total
            + " %, about "
            + (left < 120 ? left + " s" : left / 60 + " min")
            + " left";
    if (terminal) {
      clear();
      err.print(line);
      shownLength = line.length();
    } else {
      err.println(line);
    }
    err.flush();
  }

  /** Wipes the progress line, before anything else is printed. */
  synchronized void clear() {
    if (shownLength > 0) {
      err.print("\r" + " ".repeat(shownLength) + "\r");
      err.flush();
      shownLength = 0;
    }
  }
}
