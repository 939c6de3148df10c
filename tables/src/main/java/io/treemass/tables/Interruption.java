package io.treemass.tables;

import java.util.concurrent.CancellationException;

/** Lets a long calculation stop when its thread is interrupted, which is how a job is cancelled. */
public final class Interruption {
  private Interruption() {}

  /**
   * Does nothing unless the thread has been interrupted. It leaves the thread's status as it is.
   *
   * @throws CancellationException if it has
   */
  public static void check() {
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException("the calculation was cancelled");
    }
  }
}
