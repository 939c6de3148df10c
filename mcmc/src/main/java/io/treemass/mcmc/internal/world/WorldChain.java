package io.treemass.mcmc.internal.world;

import io.treemass.priors.TreeSize;
import io.treemass.priors.WorldCurves;
import io.treemass.tables.Groups;
import io.treemass.tables.Interruption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/**
 * One chain of the Gibbs sampler that fits a world prior, as {@link WorldCurves} states it. Each
 * zone has its own covariances. Studies' effects are Student's t. So are the residuals, with a
 * scale for each study, which is a device for fitting past odd records.
 */
public final class WorldChain {
  private static final double RESIDUAL_DF = 5;
  private static final int TRADING_ROUNDS = 2;

  /** How alike the studies' residual variances are, in trees. */
  private static final double STUDY_WEIGHT = 4;

  /**
   * The priors' sds of level, slope and slenderness at each {@link WorldData.Level}, for the whole
   * mass.
   */
  private static final double[][] EXPECTED = {
    {0.04, 0.02, 0.04},
    {0.07, 0.04, 0.07},
    {0.07, 0.04, 0.07},
    {0.15, 0.08, 0.2},
    {0.05, 0.03, 0.07},
    {0.06}
  };

  final Effect base;
  final Effect conifer;
  final Effect tropics;
  final Effect density;
  final Effect bend;
  final double[] residuals;

  private final WorldData data;
  private final UniformRandomProvider random;
  private final ContinuousSampler normal;
  private final Map<WorldData.Level, List<Effect>> effects = new EnumMap<>(WorldData.Level.class);
  private final Map<WorldData.Level, List<Effect.Spread>> spreads =
      new EnumMap<>(WorldData.Level.class);
  private final List<Map.Entry<Effect, List<Effect>>> trades = new ArrayList<>();
  private final List<Map.Entry<Effect, List<Effect>>> tradesWithStands = new ArrayList<>();
  private final List<int[]> studies;
  private final double[] weights;
  private final double[] variances;
  private final double[] usualVariances = {0.03, 0.03};

  /** Takes how many times further than the whole mass this quantity is expected to vary. */
  public WorldChain(WorldData data, double variability, UniformRandomProvider random) {
    this.data = data;
    this.random = random;
    normal = ZigguratSampler.NormalizedGaussian.of(random);
    int count = data.logMasses.length;
    int size = data.lines[0].length;
    residuals = data.logMasses.clone();
    weights = DoubleStream.generate(() -> 10).limit(count).toArray();
    studies = data.members(WorldData.Level.STUDY);
    variances = DoubleStream.generate(() -> 0.1).limit(studies.size()).toArray();
    int[] all = IntStream.range(0, count).toArray();
    base = fixed(data.lines, all, 100);
    conifer =
        fixed(
            data.lines,
            IntStream.of(all).filter(i -> data.lineages.get(i).isConifer()).toArray(),
            0.5);
    tropics = fixed(data.lines, data.tropical.stream().toArray(), 0.5);
    density =
        fixed(
            data.lineages.stream()
                .map(each -> new double[] {each.logDensity()})
                .toArray(double[][]::new),
            all,
            1);
    bend = fixed(Stream.of(data.lines).map(TreeSize::bend).toArray(double[][]::new), all, 0.5);
    for (WorldData.Level level : WorldData.Level.values()) {
      double[] sds =
          DoubleStream.of(EXPECTED[WorldData.LEVELS.indexOf(level)])
              .limit(size)
              .map(sd -> variability * sd)
              .toArray();
      Effect.Spread temperate = new Effect.Spread(sds);
      // Tropical studies rarely name their stands.
      List<Effect.Spread> byZone =
          List.of(temperate, level == WorldData.Level.STAND ? temperate : new Effect.Spread(sds));
      spreads.put(level, byZone);
      effects.put(
          level,
          data.members(level).stream()
              .map(members -> new Effect(data.lines, members, byZone.get(data.zoneOf(members))))
              .toList());
      // Chains start apart.
      effects(level)
          .forEach(
              effect ->
                  effect.move(
                      DoubleStream.of(sds).map(sd -> 2 * sd * normal.sample()).toArray(),
                      residuals));
    }
    addTrades();
    addTradeWithStands(base, all);
    addTradeWithStands(tropics, data.tropical.stream().toArray());
    for (WorldData.Level level : EnumSet.complementOf(EnumSet.of(WorldData.Level.STAND))) {
      data.members(level)
          .forEach(members -> addTradeWithStands(effect(level, members[0]), members));
    }
  }

  /** An effect trades with its trees' stands if those hold no others. */
  private void addTradeWithStands(Effect effect, int[] members) {
    int[] stands =
        IntStream.of(members).map(data.groups(WorldData.Level.STAND)::of).distinct().toArray();
    if (IntStream.of(stands)
            .map(stand -> data.members(WorldData.Level.STAND).get(stand).length)
            .sum()
        == members.length) {
      tradesWithStands.add(Map.entry(effect, within(WorldData.Level.STAND, IntStream.of(members))));
    }
  }

  private static Effect fixed(double[][] design, int[] trees, double sd) {
    return new Effect(
        design,
        trees,
        new Effect.Spread(DoubleStream.generate(() -> sd).limit(design[0].length).toArray()));
  }

  List<Effect> effects(WorldData.Level level) {
    return Objects.requireNonNull(effects.get(level));
  }

  /** Returns the effect of a tree's group. */
  Effect effect(WorldData.Level level, int tree) {
    return effects(level).get(data.groups(level).of(tree));
  }

  RealMatrix covariance(WorldData.Level level, int zone) {
    return Objects.requireNonNull(spreads.get(level)).get(zone).covariance;
  }

  private List<Effect> within(WorldData.Level level, IntStream trees) {
    return trees.mapToObj(tree -> effect(level, tree)).distinct().toList();
  }

  private void addTrades() {
    int count = residuals.length;
    trades.add(Map.entry(base, effects(WorldData.Level.FAMILY)));
    trades.add(Map.entry(base, effects(WorldData.Level.STUDY)));
    trades.add(
        Map.entry(
            conifer,
            within(
                WorldData.Level.FAMILY,
                IntStream.range(0, count).filter(i -> data.lineages.get(i).isConifer()))));
    trades.add(Map.entry(tropics, within(WorldData.Level.STUDY, data.tropical.stream())));
    List<WorldData.Level> below =
        List.of(
            WorldData.Level.GENUS,
            WorldData.Level.SPECIES,
            WorldData.Level.CELL,
            WorldData.Level.CELL);
    for (int rank = 0; rank < below.size(); rank++) {
      WorldData.Level level = WorldData.LEVELS.get(rank);
      for (int[] members : data.members(level)) {
        trades.add(
            Map.entry(effect(level, members[0]), within(below.get(rank), IntStream.of(members))));
        if (level != WorldData.Level.STUDY) {
          tradeWithStudies(effect(level, members[0]), members);
        }
      }
    }
    tradeWithStudies(
        conifer, IntStream.range(0, count).filter(i -> data.lineages.get(i).isConifer()).toArray());
  }

  /** A taxon trades with the studies that felled nothing else, and with its part of the others. */
  private void tradeWithStudies(Effect taxon, int[] members) {
    Groups byStudy = data.groups(WorldData.Level.STUDY);
    Map<Integer, Long> counts =
        IntStream.of(members)
            .boxed()
            .collect(Collectors.groupingBy(byStudy::of, Collectors.counting()));
    IntPredicate alone =
        tree -> counts.getOrDefault(byStudy.of(tree), 0L) == studies.get(byStudy.of(tree)).length;
    if (IntStream.of(members).anyMatch(alone)) {
      trades.add(
          Map.entry(
              taxon,
              IntStream.of(members)
                  .mapToObj(
                      tree ->
                          effect(
                              alone.test(tree) ? WorldData.Level.STUDY : WorldData.Level.CELL,
                              tree))
                  .distinct()
                  .toList()));
    }
  }

  /** Draws everything once. */
  public void sweep() {
    Interruption.check();
    Stream.of(base, conifer, tropics, density, bend)
        .forEach(effect -> effect.update(residuals, weights, normal));
    effects
        .values()
        .forEach(level -> level.forEach(effect -> effect.update(residuals, weights, normal)));
    if (data.isOfSmallStems) {
      bend.updateWithin(effects(WorldData.Level.STAND), residuals, weights, normal);
      bend.updateWithin(effects(WorldData.Level.STUDY), residuals, weights, normal);
    }
    // These steps touch no tree, so they are cheap, and it is they that move the variances.
    for (int round = 0; round < TRADING_ROUNDS; round++) {
      tradesWithStands.forEach(trade -> trade.getKey().tradeLevel(trade.getValue(), normal));
      trades.forEach(trade -> trade.getKey().trade(trade.getValue(), normal));
      density.tradeTrait(effects(WorldData.Level.GENUS), normal);
      effects(WorldData.Level.STUDY)
          .forEach(study -> study.updateScale(WorldCurves.SITE_DF, random));
      spreads.values().stream()
          .flatMap(List::stream)
          .distinct()
          .forEach(
              spread -> {
                if (data.isOfSmallStems) {
                  spread.updateLevel(random);
                } else {
                  spread.update(random, normal);
                }
              });
    }
    updateResiduals();
  }

  /**
   * A tree's weight is ω / σ², where ω makes its residual Student's t, and its study's σ² is pooled
   * with the others of its zone.
   */
  private void updateResiduals() {
    ContinuousSampler ofTree =
        AhrensDieterMarsagliaTsangGammaSampler.of(random, (RESIDUAL_DF + 1) / 2, 2);
    double[] precisions = {1, 1};
    int[] counts = {0, 0};
    for (int study = 0; study < variances.length; study++) {
      int[] members = studies.get(study);
      int zone = data.tropical.get(members[0]) ? 1 : 0;
      double squares = STUDY_WEIGHT * usualVariances[zone];
      for (int tree : members) {
        double squared = residuals[tree] * residuals[tree];
        weights[tree] = ofTree.sample() / (RESIDUAL_DF + squared / variances[study]);
        squares += weights[tree] * squared;
      }
      variances[study] = squares / Effect.chiSquared(STUDY_WEIGHT + members.length, random);
      for (int tree : members) {
        weights[tree] /= variances[study];
      }
      precisions[zone] += STUDY_WEIGHT / variances[study];
      counts[zone]++;
    }
    Arrays.setAll(
        usualVariances,
        zone -> Effect.chiSquared(1 + STUDY_WEIGHT * counts[zone], random) / precisions[zone]);
  }
}
