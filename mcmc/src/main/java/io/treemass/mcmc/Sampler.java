package io.treemass.mcmc;

import io.treemass.model.Covariance;
import io.treemass.model.Draws;
import io.treemass.model.Execution;
import io.treemass.tables.BadInputException;
import io.treemass.tables.Words;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/**
 * Self-tuning Metropolis-Hastings on any log density.
 *
 * <pre>{@code
 * Target target = Target.of(List.of(Parameter.positive("x")), x -> 2 * Math.log(x[0]) - x[0]);
 * Chains chains = Sampler.run(target, SamplerSettings.defaults(), Execution.withSeed(1));
 * }</pre>
 */
public final class Sampler {
  /** The most values that a run may keep: chains times draws times parameters. */
  static final int MOST_VALUES = 50_000_000;

  private static final int MOST_PARAMETERS = 200;
  private static final int LEAST_FIRST_ROUND = 1500;
  private static final int BURN_IN_WITHOUT_TUNING = 10_000;

  /** A chain that settled where there is e^-30 of the best chain's probability is lost. */
  private static final double LOST = 30;

  private final Target target;
  private final SamplerSettings settings;
  private final Execution execution;

  private Sampler(Target target, SamplerSettings settings, Execution execution) {
    this.target = target;
    this.settings = settings;
    this.execution = execution;
  }

  /** Runs the chains in parallel. Ask the result whether they {@link Chains#converged}. */
  public static Chains run(Target target, SamplerSettings settings, Execution execution) {
    return new Sampler(target, settings, execution).sample();
  }

  private Chains sample() {
    int limit = mostDraws();
    long start = System.nanoTime();
    List<Chain> chains = settings.proposalCovariance().map(this::untuned).orElseGet(this::tuned);
    int length =
        settings
            .draws()
            .orElse(
                Math.min(
                    Math.max(LEAST_FIRST_ROUND, 5 * settings.targetEss() / settings.chains()),
                    limit));
    long nanoseconds = 0;
    while (true) {
      extend(chains, length);
      nanoseconds += System.nanoTime() - start;
      Chains result = collect(chains, nanoseconds / 1e9);
      if (length >= limit || (result.converged() && result.leastEss() >= settings.targetEss())) {
        return result;
      }
      // Aim a little past the target, but do not trust a small ESS to say how far that is.
      double growth = result.leastEss() > 0 ? 1.2 * settings.targetEss() / result.leastEss() : 4;
      length =
          (int) Math.min(limit, 500 * Math.ceil(length * Math.max(1.5, Math.min(4, growth)) / 500));
      start = System.nanoTime();
    }
  }

  private int mostDraws() {
    int parameters = target.parameters().size();
    if (parameters > MOST_PARAMETERS) {
      throw new BadInputException(
          "there are "
              + parameters
              + " parameters, past the limit of "
              + MOST_PARAMETERS
              + ". Simplify the model.");
    }
    int room = MOST_VALUES / (settings.chains() * parameters);
    if (settings.draws().orElse(0) > room) {
      throw new BadInputException(
          "sampler.draws is past the limit of "
              + Words.count(room, "draw")
              + " for this many chains and parameters. Keep fewer, and raise \"thin\".");
    }
    return settings.draws().orElse(Math.min(room, settings.maxDraws()));
  }

  private List<Chain> tuned() {
    long budget = settings.warmup().map(Integer::longValue).orElse(Long.MAX_VALUE);
    IntConsumer done = execution.progress().counter("Warming up", 2L * settings.chains());
    List<Walker> walkers =
        IntStream.range(0, settings.chains())
            .mapToObj(i -> new Walker(target, true, execution.random("chain", i)))
            .toList();
    List<Warmup> warmups =
        execution.map(
            walkers.size(),
            i -> {
              Warmup warmup = new Warmup(walkers.get(i), target, budget);
              warmup.explore(budget / 5 * 3);
              done.accept(1);
              return warmup;
            });
    Warmup best = Collections.max(warmups, Comparator.comparingDouble(Warmup::logMass));
    warmups.stream()
        .filter(warmup -> warmup.logMass() < best.logMass() - LOST)
        .forEach(lost -> lost.join(best));
    return execution.map(
        walkers.size(),
        i -> {
          Kernel kernel =
              warmups.get(i).finish(budget, settings.proposal() == SamplerSettings.Proposal.MIXED);
          Chain chain = new Chain(walkers.get(i), kernel, warmups.get(i).steps());
          chain.burnInTo(settings.warmup().orElse(0));
          done.accept(1);
          return chain;
        });
  }

  private List<Chain> untuned(Covariance given) {
    if (!Set.copyOf(given.names()).equals(Set.copyOf(target.names()))) {
      throw new BadInputException(
          "sampler.proposal_covariance names "
              + Words.list(given.names(), 20)
              + ". It must name the sampled parameters: "
              + Words.list(target.names(), 20)
              + ".");
    }
    Ellipsoid shape = new Ellipsoid(new double[given.names().size()], given.select(target.names()));
    IntConsumer done = execution.progress().counter("Warming up", settings.chains());
    return execution.map(
        settings.chains(),
        i -> {
          Walker walker = new Walker(target, false, execution.random("chain", i));
          Start.place(walker, target);
          Chain chain = new Chain(walker, new Kernel(new RandomWalk(shape), 1, null, 0, 1), 0);
          chain.burnInTo(settings.warmup().orElse(BURN_IN_WITHOUT_TUNING));
          done.accept(1);
          return chain;
        });
  }

  private void extend(List<Chain> chains, int length) {
    long stepsPerDraw = (long) chains.size() * settings.thin();
    AtomicLong steps = new AtomicLong(stepsPerDraw * chains.get(0).draws(0).length);
    execution.forEach(
        chains.size(),
        i ->
            chains
                .get(i)
                .extendTo(
                    length,
                    settings.thin(),
                    more ->
                        execution
                            .progress()
                            .report("Sampling", steps.addAndGet(more), stepsPerDraw * length)));
  }

  private Chains collect(List<Chain> chains, double seconds) {
    List<String> names = target.names();
    int length = chains.get(0).draws(0).length;
    Map<String, double[]> pooled = new LinkedHashMap<>();
    for (int parameter = 0; parameter < names.size(); parameter++) {
      double[] values = new double[length * chains.size()];
      for (int chain = 0; chain < chains.size(); chain++) {
        System.arraycopy(chains.get(chain).draws(parameter), 0, values, chain * length, length);
      }
      pooled.put(names.get(parameter), values);
    }
    Draws draws = Draws.of(pooled, chains.size());
    List<ParameterSummary> summaries =
        execution.map(names.size(), i -> ParameterSummary.of(draws, names.get(i)));
    return new Chains(
        draws, summaries, chains.stream().map(Chain::statistics).toList(), settings, seconds);
  }
}
