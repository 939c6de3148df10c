package io.treemass.bench;

import io.treemass.mcmc.SamplerSettings;
import io.treemass.model.Execution;
import io.treemass.model.Statistics;
import io.treemass.model.formula.Formula;
import io.treemass.model.json.Setting;
import io.treemass.prediction.PredictionSettings;
import io.treemass.priors.Priors;
import io.treemass.priors.Recipe;
import io.treemass.priors.WoodDensities;
import io.treemass.regression.Candidate;
import io.treemass.regression.Estimation;
import io.treemass.regression.SpeciesPrior;
import io.treemass.report.Table;
import io.treemass.tables.BadInputException;
import io.treemass.tables.TextFile;
import io.treemass.tables.TreeTable;
import io.treemass.validation.Learner;
import io.treemass.validation.LearningCurve;
import io.treemass.validation.Split;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;

/**
 * The one-command calibration with stem volumes, on real species, each left out of the priors,
 * against log-log regression on the same felled trees.
 */
final class LibraryStudy {
  private static final int SPLITS = 50;
  private static final List<Integer> SIZES = List.of(5, 40);
  private static final List<Integer> REGRESSION_SIZES = List.of(5, 6, 8, 10, 15, 20, 30, 40, 60);
  private static final PredictionSettings SETTINGS = PredictionSettings.defaults().withDraws(1000);
  private static final Execution EXECUTION = Execution.withSeed(Execution.DEFAULT_SEED);

  /** Keeps the cost of predicting the most common species in bounds. */
  private static final int MOST_TEST_TREES = 400;

  private final TreeTable eurasia = PublicData.eurasia();

  private final WoodDensities densities = WoodDensities.shipped();
  private final Map<String, Priors> leftOutPriors = new HashMap<>();

  private LibraryStudy() {}

  static void eurasia(Consumer<Object> out) {
    LibraryStudy study = new LibraryStudy();
    List<String> species =
        List.of(
            "Pinus sylvestris",
            "Betula alba",
            "Populus tremula",
            "Picea abies",
            "Tilia cordata",
            "Picea obovata",
            "Pinus pallasiana",
            "Larix sibirica");
    out.accept(
        study.run(study.eurasia.complete(List.of("h", "v")), species, List.of("d", "h", "v")));
  }

  private String run(TreeTable all, List<String> species, List<String> columns) {
    Table table =
        Table.of(
            "species",
            "felled",
            "calibration RMSPE",
            "regression RMSPE",
            "ratio",
            "coverage",
            "regression's coverage",
            "failed",
            "trees regression needs");
    Map<Integer, List<LearningCurve.Point[]>> points = new TreeMap<>();
    Learner regression =
        Learner.regression(
            Learner.logLog("agb", columns.stream().filter(name -> !name.equals("v")).toList()),
            Estimation.ML);
    for (String name : species) {
      TreeTable trees = only(PublicData.species(all, name), columns);
      Recipe recipe =
          Recipe.choose(
              densities.lookUp(name),
              Optional.of(trees),
              Optional.empty(),
              entry -> without(name, entry));
      Predicate<Integer> leavesTestTrees = size -> size + 8 <= trees.size();
      LearningCurve curve =
          LearningCurve.run(
              trees,
              Learner.calibration(recipe.spec(), recipe.priors(), SamplerSettings.defaults()),
              regression,
              SIZES.stream().filter(leavesTestTrees).toList(),
              SPLITS,
              SETTINGS,
              EXECUTION);
      for (int size : curve.sizes()) {
        LearningCurve.Point ours = curve.point(size, LearningCurve.Contestant.CALIBRATION);
        LearningCurve.Point theirs = curve.point(size, LearningCurve.Contestant.REGRESSION);
        points
            .computeIfAbsent(size, unused -> new ArrayList<>())
            .add(new LearningCurve.Point[] {ours, theirs});
        table.row(
            name,
            size,
            ours.rmspe(),
            theirs.rmspe(),
            ours.rmspe() / theirs.rmspe(),
            ours.coverage(),
            theirs.coverage(),
            ours.failed(),
            size == SIZES.get(0) ? match(trees, regression, ours.rmspe(), leavesTestTrees) : "");
      }
    }
    points.forEach(
        (size, pairs) ->
            table.row(
                "median, or mean coverage",
                size,
                "",
                "",
                Statistics.median(
                    pairs.stream()
                        .mapToDouble(pair -> pair[0].rmspe() / pair[1].rmspe())
                        .toArray()),
                pairs.stream().mapToDouble(pair -> pair[0].coverage()).average().orElseThrow(),
                pairs.stream().mapToDouble(pair -> pair[1].coverage()).average().orElseThrow(),
                pairs.stream().mapToInt(pair -> pair[0].failed()).sum(),
                ""));
    return "From " + String.join(", ", columns) + "\n" + table;
  }

  /** Finds the first size at which regression's median error is as small as a given one. */
  private static String match(
      TreeTable trees, Learner regression, double rmspe, Predicate<Integer> possible) {
    Learner absent =
        (felled, execution) -> {
          throw new BadInputException("not needed");
        };
    List<Integer> sizes = REGRESSION_SIZES.stream().filter(possible).toList();
    return sizes.stream()
        .filter(
            size ->
                LearningCurve.run(
                            trees,
                            absent,
                            regression,
                            List.of(size),
                            SPLITS,
                            SETTINGS.withDraws(2),
                            EXECUTION)
                        .point(size, LearningCurve.Contestant.REGRESSION)
                        .rmspe()
                    <= rmspe)
        .findFirst()
        .map(String::valueOf)
        .orElse("over " + Collections.max(sizes));
  }

  private static TreeTable only(TreeTable all, List<String> columns) {
    TreeTable trees =
        all.size() > MOST_TEST_TREES
            ? Split.random(all, MOST_TEST_TREES, EXECUTION.random("subset", 0)).training()
            : all;
    TreeTable table = TreeTable.of(trees.name(), trees.size()).with("agb", trees.numbers("agb"));
    for (String column : columns) {
      table = table.with(column, trees.numbers(column));
    }
    return table;
  }

  /** Rebuilds a pooled prior from its config, without one species. */
  private Priors without(String species, String entry) {
    return leftOutPriors.computeIfAbsent(
        species + entry,
        unused -> {
          Path file =
              Path.of(
                  System.getProperty("treemass.root", "."), "priors", "library", entry + ".json");
          Setting config = Setting.parse(TextFile.read(file, 1 << 20), file.toString());
          Candidate candidate = Candidate.read(config.get("model"));
          Map<String, TreeTable> bySpecies = new TreeMap<>();
          for (Setting source :
              config.get("trees").isList()
                  ? config.get("trees").list()
                  : List.of(config.get("trees"))) {
            TreeTable trees =
                source
                    .get("where")
                    .text(Formula::parse)
                    .filter(
                        source.get("file").text().contains("eurasia")
                            ? densities.identified(eurasia)
                            : PublicData.tropics());
            bySpecies.putAll(
                SpeciesPrior.bySpecies(
                    trees, candidate, config.get("fit").get("min_trees").count(3)));
          }
          bySpecies.remove(species);
          return SpeciesPrior.fit(
                  candidate,
                  bySpecies,
                  config.get("fit").find("keep").map(Setting::texts).orElse(List.of()))
              .priors();
        });
  }
}
