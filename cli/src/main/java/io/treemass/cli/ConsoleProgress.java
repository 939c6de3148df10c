package io.treemass.cli;

import io.treemass.model.Progress;
import java.io.PrintWriter;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Timer;
import java.util.TimerTask;
import java.util.function.DoubleSupplier;

/**
 * Shows what runs, how far it has come and the time left: on one rewritten line at a terminal, else
 * now and then.
 */
final class ConsoleProgress implements Progress, AutoCloseable {
  private static final double QUIET_SECONDS = 1;
  private static final int TICK_MILLISECONDS = 200;

  private final PrintWriter err;
  private final boolean terminal;
  private final DoubleSupplier clock;
  private final Timer timer = new Timer("progress", true);

  /** How far the task had come at some times, over the later half of its time. */
  private final Deque<Reading> readings = new ArrayDeque<>();

  private String phase = "Starting";
  private double phaseStart;
  private String task = "";
  private double taskStart;
  private long done;
  private long total;
  private boolean closed;
  private String shownTask = "";
  private double lastShown;
  private int shownLength;

  private record Reading(double time, long done) {}

  ConsoleProgress(PrintWriter err, boolean terminal, DoubleSupplier clockInSeconds) {
    this.err = err;
    this.terminal = terminal;
    this.clock = clockInSeconds;
    phaseStart = clock.getAsDouble();
  }

  /** Goes on showing, also while nothing is reported. */
  ConsoleProgress start() {
    timer.schedule(
        new TimerTask() {
          @Override
          public void run() {
            show();
          }
        },
        TICK_MILLISECONDS,
        TICK_MILLISECONDS);
    return this;
  }

  @Override
  public synchronized void report(String name, long finished, long all) {
    double now = clock.getAsDouble();
    if (finished == 0) {
      phaseStart = name.equals(phase) ? phaseStart : now;
      phase = name;
    }
    if (!name.equals(task) || done >= total) {
      task = name;
      taskStart = now;
      done = 0;
      readings.clear();
    }
    done = Math.max(done, finished);
    total = all;
    if (readings.isEmpty() || now - readings.getLast().time > TICK_MILLISECONDS / 1000.0) {
      readings.add(new Reading(now, done));
    }
  }

  /** Java starts slowly and speeds up, so the pace is that of the later half of the time. */
  private String timeLeft(double now) {
    Reading from = readings.removeFirst();
    while (!readings.isEmpty() && readings.getFirst().time <= (taskStart + now) / 2) {
      from = readings.removeFirst();
    }
    readings.addFirst(from);
    if (now - taskStart < QUIET_SECONDS || done == from.done) {
      return "";
    }
    long left = (long) Math.ceil((now - from.time) * (total - done) / (done - from.done));
    return ", about " + (left < 120 ? left + " s" : left / 60 + " min") + " left";
  }

  synchronized void show() {
    double now = clock.getAsDouble();
    boolean counted = done > 0 && done < total;
    String name = counted ? task : phase;
    double running = now - (counted ? taskStart : phaseStart);
    boolean due =
        terminal
            ? shownLength > 0 || running >= QUIET_SECONDS / 2
            : running >= QUIET_SECONDS && (!name.equals(shownTask) || now >= lastShown + 5);
    if (!due || closed) {
      return;
    }
    String line =
        name
            + ": "
            + (counted ? 100 * done / total + " %" + timeLeft(now) : (long) running + " s so far");
    shownTask = name;
    lastShown = now;
    if (terminal) {
      wipe();
      err.print(line);
      shownLength = line.length();
    } else {
      err.println(line);
    }
    err.flush();
  }

  private void wipe() {
    if (shownLength > 0) {
      err.print("\r" + " ".repeat(shownLength) + "\r");
      err.flush();
      shownLength = 0;
    }
  }

  /** Stops, and wipes the line, before anything else is printed. */
  @Override
  public synchronized void close() {
    timer.cancel();
    closed = true;
    wipe();
  }
}
