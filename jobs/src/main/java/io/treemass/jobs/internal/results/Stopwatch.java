package io.treemass.jobs.internal.results;

import io.treemass.model.Progress;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Shares a job's time out among its phases, and announces each. Every moment counts for the open
 * phase that began last, so the phases add up to the total even where they nest or run side by
 * side.
 */
public final class Stopwatch {
  /** The threads that a job starts work for that job. */
  private static final ThreadLocal<@Nullable Stopwatch> CURRENT = new InheritableThreadLocal<>();

  private final Progress progress;
  private final Deque<Phase> open = new ArrayDeque<>(List.of(Phase.OTHER));
  private final Map<Phase, Double> seconds = new EnumMap<>(Phase.class);
  private long last = System.nanoTime();

  private Stopwatch(Progress progress) {
    this.progress = progress;
  }

  /** Does some work, and adds the seconds of its phases and their total to what it has found. */
  public static Findings run(Progress progress, Supplier<Findings> work) {
    Stopwatch outer = CURRENT.get();
    Stopwatch own = new Stopwatch(progress);
    CURRENT.set(own);
    try {
      return work.get().add(own.stop());
    } finally {
      CURRENT.set(outer);
    }
  }

  private synchronized Findings stop() {
    lap();
    Findings findings = new Findings();
    seconds.forEach((phase, time) -> findings.add(new Finding.Took(phase.key(), time)));
    return findings.add(
        new Finding.Took(
            "total", seconds.values().stream().mapToDouble(Double::doubleValue).sum()));
  }

  private void lap() {
    long now = System.nanoTime();
    seconds.merge(open.getFirst(), (now - last) / 1e9, Double::sum);
    last = now;
  }

  private synchronized void turn(Consumer<Deque<Phase>> change) {
    lap();
    change.accept(open);
    progress.report(open.getFirst().label, 0, 1);
  }

  static <T> T timed(Phase phase, Supplier<T> work) {
    Stopwatch watch = CURRENT.get();
    if (watch == null) {
      return work.get();
    }
    watch.turn(phases -> phases.addFirst(phase));
    try {
      return work.get();
    } finally {
      watch.turn(phases -> phases.removeFirstOccurrence(phase));
    }
  }

  static void move(Phase from, Phase to, double time) {
    Optional.ofNullable(CURRENT.get()).ifPresent(watch -> watch.shift(from, to, time));
  }

  private synchronized void shift(Phase from, Phase to, double time) {
    double moved = Math.min(time, seconds.getOrDefault(from, 0.0));
    seconds.merge(from, -moved, Double::sum);
    seconds.merge(to, moved, Double::sum);
  }
}
