package io.treemass.model;

import io.treemass.tables.BadInputException;
import io.treemass.tables.Interruption;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.apache.commons.rng.core.source64.XoShiRo256PlusPlus;

/**
 * How a calculation runs: its seed, its threads and who hears of its progress. Random streams come
 * from the seed and the unit of work, never from a thread, so the thread count changes no result.
 */
public record Execution(long seed, int threads, Progress progress) {
  /** The seed that applies unless another is given. */
  public static final long DEFAULT_SEED = 1;

  /** Checks the thread count. */
  public Execution {
    if (threads < 1) {
      throw new BadInputException("the number of threads must be at least 1, not " + threads + ".");
    }
  }

  /** Runs on all processors, silently. */
  public static Execution withSeed(long seed) {
    return new Execution(seed, Runtime.getRuntime().availableProcessors(), Progress.NONE);
  }

  /** Returns the stream that belongs to one unit of one kind of work, such as chain 2. */
  public UniformRandomProvider random(String work, long unit) {
    long key = seed;
    for (int i = 0; i < work.length(); i++) {
      key = mix(key) + work.charAt(i);
    }
    SplitMix64 seeds = new SplitMix64(mix(mix(key) + unit));
    return new XoShiRo256PlusPlus(
        seeds.nextLong(), seeds.nextLong(), seeds.nextLong(), seeds.nextLong());
  }

  /** Returns a silent, single-threaded execution of its own for one unit of a larger job. */
  public Execution part(String work, long unit) {
    return new Execution(random(work, unit).nextLong(), 1, Progress.NONE);
  }

  /** One step of SplitMix64, which turns neighbouring keys into unrelated ones. */
  private static long mix(long key) {
    return new SplitMix64(key).nextLong();
  }

  /**
   * Computes units 0 to count - 1 in parallel, and returns their results in that order.
   *
   * @throws CancellationException if this thread is interrupted, which it passes on to the others
   */
  public <T> List<T> map(int count, IntFunction<T> unit) {
    if (threads == 1 || count < 2) {
      return IntStream.range(0, count)
          .mapToObj(
              i -> {
                Interruption.check();
                return unit.apply(i);
              })
          .toList();
    }
    ExecutorService pool = Executors.newFixedThreadPool(Math.min(threads, count));
    try {
      List<Future<T>> futures =
          IntStream.range(0, count).mapToObj(i -> pool.submit(() -> unit.apply(i))).toList();
      List<T> results = new ArrayList<>();
      for (Future<T> future : futures) {
        results.add(future.get());
      }
      return results;
    } catch (ExecutionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw (CancellationException)
          new CancellationException("the calculation was cancelled").initCause(e);
    } finally {
      pool.shutdownNow();
    }
  }

  /** Runs units 0 to count - 1 in parallel, for their effects. */
  public void forEach(int count, IntConsumer unit) {
    map(
        count,
        i -> {
          unit.accept(i);
          return i;
        });
  }
}
