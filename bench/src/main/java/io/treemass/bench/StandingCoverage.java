package io.treemass.bench;

import io.treemass.mcmc.SamplerSettings;
import io.treemass.mcmc.SiteCalibration;
import io.treemass.mcmc.SiteKnowledge;
import io.treemass.model.Execution;
import io.treemass.model.ModelSystem;
import io.treemass.model.Statistics;
import io.treemass.model.formula.Formula;
import io.treemass.prediction.Inventory;
import io.treemass.prediction.PredictionSettings;
import io.treemass.prediction.Predictor;
import io.treemass.prediction.TotalEstimate;
import io.treemass.priors.Factors;
import io.treemass.priors.Measuring;
import io.treemass.priors.World;
import io.treemass.priors.Zone;
import io.treemass.regression.FactorFit;
import io.treemass.regression.FelledRecords;
import io.treemass.report.Table;
import io.treemass.tables.Groups;
import io.treemass.tables.TreeTable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.Precision;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.ArraySampler;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/**
 * Calibration without felling, on studies that neither the world prior nor the factors have seen.
 *
 * <p>A core is a felled stem's mass over its volume, and a standing volume is that volume, each
 * with the errors that treemass assumes. Ten trees are measured, and the sum of the others is
 * predicted. Few samples are large enough for a hundred, so those are drawn with replacement from
 * all trees of a sample.
 */
final class StandingCoverage {
  private static final int FOLDS = 5;
  private static final int REPEATS = 30;
  private static final int FEW = 10;
  private static final int MANY = 100;
  private static final int LEAST_TESTED = 8;
  private static final int MOST_TESTED = 150;
  private static final String AGB = "agb";
  private static final SamplerSettings QUICK =
      SamplerSettings.defaults().withChains(2).withDraws(300);
  private static final TreeTable NONE = TreeTable.of("no trees", 0);

  private final Map<String, List<double[]>> scores = new ConcurrentSkipListMap<>();

  /** One shuffled sample, with what was fitted without its study. */
  private record Trial(
      World world, Factors factors, Zone zone, TreeTable trees, Execution execution) {}

  private StandingCoverage() {}

  static void run(Consumer<Object> out) {
    StandingCoverage study = new StandingCoverage();
    TreeTable records = Formula.parse("d >= 5").filter(PublicData.felledRecords());
    List<String> names = records.text("study");
    List<String> studies = names.stream().distinct().sorted().toList();
    for (int fold = 0; fold < FOLDS; fold++) {
      int tested = fold;
      IntPredicate isTested =
          i -> Collections.binarySearch(studies, names.get(i)) % FOLDS == tested;
      TreeTable others = records.keep(isTested.negate(), "tested");
      World world = WorldFolds.fitted(others, List.of(AGB), "of-trees-" + fold);
      Factors factors = FactorFit.fit(others);
      List<TreeTable> samples = samples(records.keep(isTested, "fitted"));
      Execution.withSeed(fold)
          .forEach(
              samples.size() * REPEATS,
              i -> {
                Execution own = Execution.withSeed(tested).part("sample", i);
                TreeTable trees = samples.get(i / REPEATS);
                int[] order =
                    ArraySampler.shuffle(
                        own.random("order", 0), IntStream.range(0, trees.size()).toArray());
                Zone zone =
                    trees.text(FelledRecords.ZONE).get(0).equals("tropical")
                        ? Zone.TROPICAL
                        : Zone.TEMPERATE;
                study.test(new Trial(world, factors, zone, trees.select(order), own));
              });
    }
    Table table =
        Table.of(
            "known at the site",
            "samples",
            "median sum error",
            "mean",
            "95th percentile",
            "sums held",
            "median half-width");
    study.scores.forEach(
        (name, all) -> {
          IntFunction<double[]> column =
              place -> all.stream().mapToDouble(score -> score[place]).toArray();
          table.row(
              name,
              all.size() / REPEATS,
              Precision.round(Statistics.median(column.apply(0)), 1),
              Precision.round(Statistics.mean(column.apply(0)), 1),
              Precision.round(Statistics.quantiles(column.apply(0), 0.95)[0], 1),
              Precision.round(Statistics.mean(column.apply(1)), 1),
              Precision.round(Statistics.median(column.apply(2)), 1));
        });
    out.accept(table);
  }

  /**
   * Returns each study's species that have volumes, and the tropical studies that have densities.
   */
  private static List<TreeTable> samples(TreeTable all) {
    List<TreeTable> samples = new ArrayList<>();
    for (TreeTable study : split(all.complete(List.of("h", AGB)), "study")) {
      samples.addAll(
          study.text(FelledRecords.ZONE).get(0).equals("tropical")
              ? List.of(study.complete(List.of("density")))
              : split(study.complete(List.of("v", "stem")), "species"));
    }
    return samples.stream().filter(sample -> sample.size() >= FEW + LEAST_TESTED).toList();
  }

  private static List<TreeTable> split(TreeTable trees, String column) {
    Groups groups = Groups.by(trees, column);
    return IntStream.range(0, groups.count())
        .mapToObj(group -> trees.select(groups.members(group)))
        .toList();
  }

  private void test(Trial trial) {
    TreeTable few = trial.trees.select(IntStream.range(0, FEW).toArray());
    if (trial.zone == Zone.TROPICAL) {
      score("tropical: the name alone", trial, trial.world.system(List.of(AGB)), true);
      TreeTable cores =
          only(few, "d", "h")
              .with("density", misread(few.numbers("density"), Measuring.CORE, trial, "core"));
      score(
          "tropical: 10 listed or measured densities",
          trial,
          calibrated(trial, NONE, Optional.of(cores)),
          true);
      return;
    }
    UniformRandomProvider random = trial.execution.random("many", 0);
    TreeTable many =
        trial.trees.select(
            IntStream.range(0, MANY).map(unused -> random.nextInt(trial.trees.size())).toArray());
    score("the name alone", trial, trial.world.system(List.of(AGB)), true);
    score("without heights: the name alone", trial, trial.world.system(List.of(AGB)), false);
    for (TreeTable trees : List.of(few, many)) {
      double[] densities =
          misread(Formula.parse("stem / v").evaluate(trees), Measuring.CORE, trial, "core");
      double[] volumes = misread(trees.numbers("v"), Measuring.VOLUME, trial, "volume");
      TreeTable sized = only(trees, "d", "h");
      ModelSystem both =
          calibrated(trial, NONE, Optional.of(sized.with("density", densities).with("v", volumes)));
      score(
          trees.size() + " cores",
          trial,
          calibrated(trial, NONE, Optional.of(sized.with("density", densities))),
          true);
      score(
          trees.size() + " volumes",
          trial,
          calibrated(trial, NONE, Optional.of(sized.with("v", volumes))),
          true);
      score(trees.size() + " of both", trial, both, true);
      score("without heights: " + trees.size() + " of both", trial, both, false);
    }
    for (int count : List.of(3, 5)) {
      TreeTable felled = only(few.select(IntStream.range(0, count).toArray()), "d", "h", AGB);
      score(count + " felled", trial, calibrated(trial, felled, Optional.empty()), true);
    }
  }

  private static double[] misread(double[] values, Measuring error, Trial trial, String kind) {
    ContinuousSampler normal =
        ZigguratSampler.NormalizedGaussian.of(trial.execution.random(kind, values.length));
    double shared = error.shared() * normal.sample();
    return DoubleStream.of(values)
        .map(value -> value * Math.exp(shared + error.each() * normal.sample()))
        .toArray();
  }

  private static TreeTable only(TreeTable all, String... columns) {
    TreeTable table =
        TreeTable.of("trees", all.size())
            .with("species", all.text("species"))
            .with("family", all.text("family"));
    for (String column : columns) {
      table = table.with(column, all.numbers(column));
    }
    return table;
  }

  private static ModelSystem calibrated(
      Trial trial, TreeTable felled, Optional<TreeTable> measured) {
    SiteKnowledge known =
        measured
            .map(trees -> SiteKnowledge.NONE.withMeasured(trees, Measuring.CORE, Measuring.VOLUME))
            .orElse(SiteKnowledge.NONE);
    return SiteCalibration.run(
            trial.world.system(List.of(AGB)),
            Map.of(AGB, felled),
            known.withFactors(trial.factors),
            trial.zone,
            QUICK,
            trial.execution)
        .system();
  }

  /** Keeps the error of the sum, whether its interval holds, and its half-width, all in percent. */
  private void score(String name, Trial trial, ModelSystem system, boolean withHeights) {
    TreeTable rest =
        trial.trees.select(
            IntStream.range(FEW, Math.min(trial.trees.size(), FEW + MOST_TESTED)).toArray());
    PredictionSettings settings = PredictionSettings.defaults().withDraws(600).withZone(trial.zone);
    TotalEstimate sum =
        Predictor.of(system, settings, trial.execution)
            .sum(Inventory.of(withHeights ? only(rest, "d", "h") : only(rest, "d")))
            .totals()
            .get(0);
    double truth = StatUtils.sum(rest.numbers(AGB));
    scores
        .computeIfAbsent(name, unused -> Collections.synchronizedList(new ArrayList<>()))
        .add(
            new double[] {
              100 * Math.abs(sum.mean() / truth - 1),
              sum.lower() <= truth && truth <= sum.upper() ? 100 : 0,
              50 * (sum.upper() - sum.lower()) / sum.mean()
            });
  }
}
