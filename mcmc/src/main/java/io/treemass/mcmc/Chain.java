package io.treemass.mcmc;

import io.treemass.tables.Interruption;
import java.util.Arrays;
import java.util.function.IntConsumer;

/** One Markov chain after tuning: it burns in, then keeps draws for as long as it is asked to. */
final class Chain {
  private static final int STEPS_PER_REPORT = 2048;

  private final Walker walker;
  private final Kernel kernel;
  private final double[][] draws;
  private long warmupSteps;
  private long walks;
  private long acceptedWalks;
  private long jumps;
  private long acceptedJumps;

  Chain(Walker walker, Kernel kernel, long tuningSteps) {
    this.walker = walker;
    this.kernel = kernel;
    this.warmupSteps = tuningSteps;
    this.draws = new double[walker.dimension()][0];
  }

  /** Discards steps until warm-up has lasted this long. */
  void burnInTo(long steps) {
    for (; warmupSteps < steps; warmupSteps++) {
      Interruption.check();
      step();
    }
    walks = 0;
    acceptedWalks = 0;
    jumps = 0;
    acceptedJumps = 0;
  }

  /** Samples until the chain holds this many draws, and reports the steps as they are taken. */
  void extendTo(int length, int thin, IntConsumer stepsDone) {
    int from = draws[0].length;
    Arrays.setAll(draws, i -> Arrays.copyOf(draws[i], length));
    int unreported = 0;
    for (int draw = from; draw < length; draw++) {
      for (int skip = 0; skip < thin; skip++) {
        step();
        if (++unreported == STEPS_PER_REPORT) {
          Interruption.check();
          stepsDone.accept(unreported);
          unreported = 0;
        }
      }
      for (int i = 0; i < draws.length; i++) {
        draws[i][draw] = walker.value(i);
      }
    }
    stepsDone.accept(unreported);
  }

  private void step() {
    for (int i = 0; i < kernel.moves(); i++) {
      move();
    }
  }

  private void move() {
    IndependenceMove independence = kernel.independence();
    if (independence != null && walker.random().nextDouble() < kernel.share()) {
      jumps++;
      acceptedJumps += independence.step() ? 1 : 0;
    } else {
      walks++;
      acceptedWalks += kernel.walk().step(walker, kernel.stepSize()) ? 1 : 0;
    }
  }

  double[] draws(int parameter) {
    return draws[parameter];
  }

  ChainStatistics statistics() {
    return new ChainStatistics(
        warmupSteps,
        kernel.share(),
        (double) acceptedWalks / walks,
        (double) acceptedJumps / jumps);
  }
}
