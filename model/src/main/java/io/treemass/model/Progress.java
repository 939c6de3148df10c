package io.treemass.model;

import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntConsumer;

/** Hears how far a long calculation has come. It may be called from several threads. */
@FunctionalInterface
public interface Progress {
  /** Ignores all reports. */
  Progress NONE = (task, done, total) -> {};

  /**
   * Reports the work done on a task. The total may grow, as when chains are extended. A task that
   * begins, or whose length is not known, reports that nothing is done.
   */
  void report(String task, long done, long total);

  /** Returns a counter that threads can add finished work to. */
  default IntConsumer counter(String task, long total) {
    AtomicLong done = new AtomicLong();
    return amount -> report(task, done.addAndGet(amount), total);
  }
}
