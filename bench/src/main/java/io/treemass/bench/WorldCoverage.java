package io.treemass.bench;

import io.treemass.mcmc.Calibration;
import io.treemass.mcmc.SamplerSettings;
import io.treemass.mcmc.SiteCalibration;
import io.treemass.model.Execution;
import io.treemass.model.ModelSystem;
import io.treemass.model.Statistics;
import io.treemass.model.formula.Formula;
import io.treemass.prediction.Estimate;
import io.treemass.prediction.Inventory;
import io.treemass.prediction.PredictionSettings;
import io.treemass.prediction.Predictor;
import io.treemass.prediction.TotalEstimate;
import io.treemass.priors.Library;
import io.treemass.priors.Recipe;
import io.treemass.priors.WoodDensities;
import io.treemass.priors.World;
import io.treemass.priors.WorldPrior;
import io.treemass.priors.Zone;
import io.treemass.priors.ZoneChoice;
import io.treemass.regression.Estimation;
import io.treemass.regression.FelledRecords;
import io.treemass.regression.Fit;
import io.treemass.report.Table;
import io.treemass.tables.Groups;
import io.treemass.tables.TreeTable;
import io.treemass.validation.Learner;
import io.treemass.validation.Outcomes;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.Precision;
import org.apache.commons.rng.sampling.ArraySampler;

/**
 * The world prior on studies that it has not seen, with nothing felled and after calibration,
 * beside regression and Chave's equation.
 */
final class WorldCoverage {

  private static final int LEAST_TREES = 15;
  private static final int LEAST_TESTED = 8;
  private static final int MOST_TESTED = 150;
  private static final int LEAST_SPECIES = 3;
  private static final List<Integer> REGRESSIONS = List.of(5, 10, 20, 40);
  private static final List<String> AGB = List.of("agb");

  /** The kinds of small stems, each with the sizes that it is predicted from in turn. */
  private static final Map<String, List<String>> SMALL =
      new TreeMap<>(
          Map.of(
              "d < 5",
              List.of("d h", "d"),
              "basal_d >= 0.5 and basal_d <= 15",
              List.of("basal_d h", "basal_d", "h"),
              "basal_d > 15",
              List.of("basal_d h")));

  private static final SamplerSettings QUICK =
      SamplerSettings.defaults().withChains(2).withDraws(300);

  private final Map<String, List<Score>> scores = new ConcurrentSkipListMap<>();

  /** Errors in percent: of single trees, and of their sum. */
  private record Score(
      double rmspe, double treesHeld, double sumError, boolean sumHeld, double halfWidth) {}

  private record Sample(String kind, Zone zone, TreeTable trees) {}

  private WorldCoverage() {}

  static void run(Consumer<Object> out) {
    WorldCoverage study = new WorldCoverage();
    WorldFolds folds = new WorldFolds();
    for (int fold = 0; fold < WorldFolds.COUNT; fold++) {
      int tested = fold;
      World world = folds.without(fold, World.QUANTITIES);
      List<Sample> samples =
          samples(Formula.parse("d >= 5").filter(folds.tested(fold)).complete(List.of("h", "agb")));
      Execution.withSeed(fold)
          .forEach(
              samples.size(),
              i -> study.test(world, samples.get(i), Execution.withSeed(tested).part("sample", i)));
    }
    study.print(out);
  }

  /** The same for small stems, each kind from the sizes that it has. */
  static void runSmall(Consumer<Object> out) {
    WorldCoverage study = new WorldCoverage();
    WorldFolds folds = new WorldFolds();
    for (int fold = 0; fold < WorldFolds.COUNT; fold++) {
      Execution execution = Execution.withSeed(fold);
      ModelSystem prior = folds.without(fold, World.QUANTITIES).system(AGB);
      for (Map.Entry<String, List<String>> kind : SMALL.entrySet()) {
        List<Sample> samples =
            samples(
                Formula.parse(kind.getKey())
                    .filterOrNone(folds.tested(fold).complete(List.of("h", "agb"))));
        execution.forEach(
            samples.size(),
            i -> study.testSmall(prior, samples.get(i), kind, execution.part(kind.getKey(), i)));
      }
    }
    study.print(out);
  }

  private void testSmall(
      ModelSystem prior, Sample sample, Map.Entry<String, List<String>> kind, Execution execution) {
    TreeTable shuffled = shuffled(sample, execution);
    for (String sizes : kind.getValue()) {
      TreeTable plants = only(shuffled, sizes.split(" ", -1));
      String name = kind.getKey() + ", from " + sizes;
      score(sample, name + ", 0 felled", prior, "agb", slice(plants, 0, MOST_TESTED), execution);
      score(
          sample,
          name + ", 5 felled",
          calibrated(prior, slice(plants, 0, 5), sample, execution),
          "agb",
          slice(plants, 5, MOST_TESTED),
          execution);
    }
  }

  private static TreeTable shuffled(Sample sample, Execution execution) {
    return sample.trees.select(
        ArraySampler.shuffle(
            execution.random("order", 0), IntStream.range(0, sample.trees.size()).toArray()));
  }

  private void print(Consumer<Object> out) {
    Table table =
        Table.of(
            "case",
            "samples",
            "median RMSPE",
            "trees held",
            "median sum error",
            "sums held",
            "median half-width");
    scores.forEach(
        (name, all) ->
            table.row(
                name,
                all.size(),
                median(all, Score::rmspe),
                mean(all, Score::treesHeld),
                median(all, Score::sumError),
                mean(all, score -> score.sumHeld ? 100 : 0),
                median(all, Score::halfWidth)));
    out.accept(table);
  }

  private static double median(List<Score> all, ToDoubleFunction<Score> part) {
    return Precision.round(Statistics.median(all.stream().mapToDouble(part).toArray()), 1);
  }

  private static double mean(List<Score> all, ToDoubleFunction<Score> part) {
    return Precision.round(all.stream().mapToDouble(part).average().orElseThrow(), 1);
  }

  /** Returns each study's trees of one species, and each study of several species. */
  private static List<Sample> samples(TreeTable trees) {
    List<Sample> samples = new ArrayList<>();
    Groups studies = Groups.by(trees, "study");
    for (int study = 0; study < studies.count(); study++) {
      TreeTable own = trees.select(studies.members(study));
      Zone zone =
          Zone.commonest(
                  own.text(FelledRecords.ZONE).stream()
                      .map(name -> name.equals("tropical") ? Zone.TROPICAL : Zone.TEMPERATE))
              .orElseThrow();
      Groups species = Groups.by(own, "species");
      IntStream.range(0, species.count())
          .filter(each -> species.label(each).contains(" "))
          .forEach(
              each -> samples.add(new Sample("single", zone, own.select(species.members(each)))));
      if (species.count() >= LEAST_SPECIES) {
        samples.add(new Sample("mixed", zone, own));
      }
    }
    return samples.stream().filter(sample -> sample.trees.size() >= LEAST_TREES).toList();
  }

  private static TreeTable only(TreeTable all, String... columns) {
    TreeTable table =
        TreeTable.of("trees", all.size())
            .with("species", all.text("species"))
            .with("family", all.text("family"));
    for (String column : Stream.concat(Stream.of(columns), World.QUANTITIES.stream()).toList()) {
      table =
          column.equals("plot")
              ? table.with(column, all.text(column))
              : table.with(column, all.numbers(column));
    }
    return table;
  }

  private static TreeTable slice(TreeTable trees, int from, int count) {
    return trees.select(IntStream.range(from, Math.min(trees.size(), from + count)).toArray());
  }

  private void test(World world, Sample sample, Execution execution) {
    TreeTable shuffled = shuffled(sample, execution);
    TreeTable some = slice(shuffled, 0, MOST_TESTED);
    ModelSystem prior = world.system(AGB);
    Tester tester =
        (name, system, quantity, trees) -> score(sample, name, system, quantity, trees, execution);
    tester.test("d h, 0 felled", prior, "agb", only(some, "d", "h"));
    tester.test("d h plot, 0 felled", prior, "agb", only(some, "d", "h", "plot"));
    tester.test("d, 0 felled", prior, "agb", only(some, "d"));
    if (sample.zone == Zone.TROPICAL && sample.kind.equals("mixed")) {
      TreeTable measured = only(some, "d", "h", "density").complete(List.of("density"));
      tester.test(
          "d h, Chave with pooled densities",
          Library.model("chave-2014"),
          "agb",
          WoodDensities.shipped().attach(only(some, "d", "h")));
      tester.test("d h density, 0 felled", prior, "agb", measured);
      tester.test("d h density, Chave", Library.model("chave-2014"), "agb", measured);
    }
    for (int count : List.of(5, 10)) {
      for (String[] columns :
          List.of(new String[] {"d", "h"}, new String[] {"d", "h", "plot"}, new String[] {"d"})) {
        TreeTable trees = only(shuffled, columns);
        if (trees.size() >= count + LEAST_TESTED) {
          tester.test(
              String.join(" ", columns) + ", " + count + " felled",
              calibrated(prior, slice(trees, 0, count), sample, execution),
              "agb",
              slice(trees, count, MOST_TESTED));
        }
      }
    }
    compareWithRegression(prior, only(shuffled, "d", "h"), sample, tester, execution);
    if (sample.kind.equals("single")) {
      testNamed(world, only(shuffled, "d", "h"), sample, tester, execution);
      testParts(world, only(shuffled, "d", "h"), sample, tester, execution);
    }
  }

  private interface Tester {
    void test(String name, ModelSystem system, String quantity, TreeTable trees);
  }

  private static ModelSystem calibrated(
      ModelSystem prior, TreeTable felled, Sample sample, Execution execution) {
    return SiteCalibration.run(
            prior,
            prior.responses().stream().collect(Collectors.toMap(name -> name, name -> felled)),
            sample.zone,
            QUICK,
            execution)
        .system();
  }

  /**
   * All methods are tested on the same trees of the samples that are large enough for the largest
   * regression.
   */
  private static void compareWithRegression(
      ModelSystem prior, TreeTable trees, Sample sample, Tester tester, Execution execution) {
    IntFunction<ModelSystem> regression =
        count ->
            ModelSystem.of(
                Fit.run(
                        Learner.logLog("agb", List.of("d", "h")),
                        slice(trees, 0, count),
                        Estimation.ML)
                    .model());
    if (trees.size() >= 10 + LEAST_TESTED) {
      tester.test(
          "d h, regression on 10", regression.apply(10), "agb", slice(trees, 10, MOST_TESTED));
    }
    int most = Collections.max(REGRESSIONS);
    if (trees.size() >= most + LEAST_TESTED) {
      TreeTable rest = slice(trees, most, MOST_TESTED);
      REGRESSIONS.forEach(
          count ->
              tester.test("large, regression on " + count, regression.apply(count), "agb", rest));
      tester.test("large, 0 felled", prior, "agb", rest);
      Stream.of(5, 10)
          .forEach(
              count ->
                  tester.test(
                      "large, " + count + " felled",
                      calibrated(prior, slice(trees, 0, count), sample, execution),
                      "agb",
                      rest));
    }
  }

  /** The model that calibrate makes when it is given the species' name. */
  private static void testNamed(
      World world, TreeTable trees, Sample sample, Tester tester, Execution execution) {
    String name = trees.text("species").get(0);
    TreeTable felled = slice(trees, 0, 5);
    WoodDensities.shipped()
        .find(name, "")
        .ifPresent(
            density -> {
              Recipe recipe =
                  Recipe.choose(
                      density,
                      Optional.of(felled),
                      Optional.empty(),
                      new WorldPrior(
                          world, name, new ZoneChoice(sample.zone, ZoneChoice.Evidence.STATED)));
              tester.test(
                  "d h --species, 5 felled",
                  ModelSystem.of(
                      Calibration.run(
                              recipe.spec(),
                              recipe.priors(),
                              felled,
                              QUICK.withDraws(600),
                              execution)
                          .model()),
                  "agb",
                  slice(trees, 5, MOST_TESTED));
            });
  }

  private static void testParts(
      World world, TreeTable all, Sample sample, Tester tester, Execution execution) {
    for (List<String> parts : List.of(World.PARTS, List.of("roots"))) {
      TreeTable trees = all.complete(parts);
      ModelSystem prior = world.system(parts);
      if (trees.size() >= 5 + LEAST_TESTED) {
        ModelSystem local = calibrated(prior, slice(trees, 0, 5), sample, execution);
        for (String quantity : prior.quantities()) {
          tester.test(
              "parts: " + quantity + ", 0 felled", prior, quantity, slice(trees, 0, MOST_TESTED));
          tester.test(
              "parts: " + quantity + ", 5 felled", local, quantity, slice(trees, 5, MOST_TESTED));
        }
      }
    }
  }

  private void score(
      Sample sample,
      String name,
      ModelSystem system,
      String quantity,
      TreeTable trees,
      Execution execution) {
    if (trees.size() < LEAST_TESTED) {
      return;
    }
    Predictor predictor =
        Predictor.of(
            system, PredictionSettings.defaults().withDraws(600).withZone(sample.zone), execution);
    List<Estimate> each = Outcomes.of(predictor, quantity, trees).estimates();
    double[] masses = trees.numbers(quantity);
    TotalEstimate sum =
        predictor.sum(Inventory.of(trees)).totals().stream()
            .filter(row -> row.quantity().equals(quantity))
            .findFirst()
            .orElseThrow();
    double truth = StatUtils.sum(masses);
    Score score =
        new Score(
            100
                * Math.sqrt(
                    IntStream.range(0, masses.length)
                        .mapToDouble(i -> Math.pow(each.get(i).mean() / masses[i] - 1, 2))
                        .average()
                        .orElseThrow()),
            100.0
                * IntStream.range(0, masses.length)
                    .filter(i -> each.get(i).covers(masses[i]))
                    .count()
                / masses.length,
            100 * Math.abs(sum.mean() / truth - 1),
            sum.lower() <= truth && truth <= sum.upper(),
            50 * (sum.upper() - sum.lower()) / sum.mean());
    for (String zone : List.of("all", sample.zone.toString())) {
      scores
          .computeIfAbsent(
              sample.kind + ": " + name + " (" + zone + ")",
              unused -> Collections.synchronizedList(new ArrayList<>()))
          .add(score);
    }
  }
}
