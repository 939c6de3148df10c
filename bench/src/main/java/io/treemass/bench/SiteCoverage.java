package io.treemass.bench;

import io.treemass.mcmc.Calibration;
import io.treemass.mcmc.SamplerSettings;
import io.treemass.model.BiomassModel;
import io.treemass.model.Execution;
import io.treemass.model.ModelSpec;
import io.treemass.model.Range;
import io.treemass.model.Scale;
import io.treemass.model.Statistics;
import io.treemass.prediction.PredictionSettings;
import io.treemass.priors.ModelPrior;
import io.treemass.priors.Recipe;
import io.treemass.priors.Site;
import io.treemass.priors.SiteErrors;
import io.treemass.priors.Zone;
import io.treemass.recovery.Published;
import io.treemass.recovery.PublishedEquation;
import io.treemass.recovery.Recovery;
import io.treemass.recovery.RecoverySettings;
import io.treemass.regression.FelledRecords;
import io.treemass.report.Table;
import io.treemass.tables.BadInputException;
import io.treemass.tables.Notice;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Variable;
import io.treemass.validation.Split;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.SingularMatrixException;
import org.apache.commons.math3.stat.regression.OLSMultipleLinearRegression;

/**
 * Fits a power law to one study's trees of a species, forgets all but its coefficients, R², n and
 * range, recovers it, and tries it on each other study's trees of that species inside that range.
 */
final class SiteCoverage {
  private static final int LEAST_FITTED = 10;
  private static final int LEAST_TRIED = 5;
  private static final int LOCAL_TREES = 5;
  private static final Execution EXECUTION = Execution.withSeed(Execution.DEFAULT_SEED);
  private static final List<String> D = List.of("d");
  private static final List<String> D_AND_H = List.of("d", "h");

  private final StudyFolds folds = new StudyFolds();

  /** An equation, and another study's trees inside its range. */
  private record Pair(
      BiomassModel model, TreeTable trees, String species, Zone zone, SiteErrors errors) {
    PredictionSettings settings() {
      return PredictionSettings.defaults().withZone(zone).withSiteErrors(errors);
    }
  }

  private SiteCoverage() {}

  static void run(Consumer<Object> out) {
    SiteCoverage study = new SiteCoverage();
    Table table = Trial.table("quantity", "from", "pairs", "site");
    Table cure = Trial.table("from", "felled trees' plots", "width after over before");
    for (List<String> predictors : List.of(D, D_AND_H)) {
      String from = String.join(", ", predictors);
      for (Variable quantity : FelledRecords.QUANTITIES) {
        List<Pair> pairs = study.pairs(quantity.key(), predictors);
        for (Site site : List.of(Site.NEW, Site.SAME)) {
          List<Trial> trials = trials(pairs, site, true);
          Trial.add(table, trials, quantity.key(), from, "all", site);
          if (quantity == Variable.AGB && site == Site.NEW) {
            Trial.add(
                table,
                trials(pairs, site, false),
                quantity.key(),
                from,
                "all, without plots",
                site);
            subsets(pairs)
                .forEach(
                    (name, test) ->
                        Trial.add(
                            table,
                            IntStream.range(0, pairs.size())
                                .filter(i -> test.test(pairs.get(i)))
                                .mapToObj(trials::get)
                                .toList(),
                            quantity.key(),
                            from,
                            name,
                            site));
            cure(cure, from, pairs);
          }
        }
      }
    }
    out.accept(table);
    out.accept(
        "After calibrating on five of the other study's trees, for the rest of them\n" + cure);
  }

  /** One species, with dozens of studies, makes up a large share of all pairs. */
  private static Map<String, Predicate<Pair>> subsets(List<Pair> pairs) {
    String commonest =
        Collections.max(
                pairs.stream()
                    .collect(Collectors.groupingBy(Pair::species, Collectors.counting()))
                    .entrySet(),
                Map.Entry.comparingByValue())
            .getKey();
    return new TreeMap<>(
        Map.of(
            "not " + commonest,
            pair -> !pair.species.equals(commonest),
            "tropical",
            pair -> pair.zone == Zone.TROPICAL));
  }

  private static List<Trial> trials(List<Pair> pairs, Site site, boolean withPlots) {
    return EXECUTION.map(
        pairs.size(),
        i -> {
          Pair pair = pairs.get(i);
          return Trial.of(
              pair.model,
              withPlots ? pair.trees : withoutPlots(pair.trees),
              pair.settings().withSite(site),
              EXECUTION.part("pair", i));
        });
  }

  private static TreeTable withoutPlots(TreeTable trees) {
    return trees.with("plot", Collections.nCopies(trees.size(), ""));
  }

  private List<Pair> pairs(String quantity, List<String> predictors) {
    List<StudyFolds.Sample> samples =
        folds.samples(Stream.concat(predictors.stream(), Stream.of(quantity)).toList());
    List<Pair> pairs = new ArrayList<>();
    for (StudyFolds.Sample source : samples) {
      List<StudyFolds.Sample> others =
          samples.stream()
              .filter(
                  other ->
                      other.species().equals(source.species())
                          && !other.study().equals(source.study())
                          && other.trees().size() >= LEAST_TRIED)
              .toList();
      if (source.trees().size() >= LEAST_FITTED && !others.isEmpty()) {
        recovered(source.trees(), quantity, predictors)
            .ifPresent(
                model -> {
                  for (StudyFolds.Sample other : others) {
                    TreeTable inside = Trial.inRange(model, other.trees());
                    if (inside.size() >= LEAST_TRIED) {
                      pairs.add(
                          new Pair(
                              model,
                              inside,
                              source.species(),
                              other.zone(),
                              folds.without(source.study(), other.study())));
                    }
                  }
                });
      }
    }
    return pairs;
  }

  /** Returns nothing if the recovery refuses the equation or says that it must not be used. */
  private static Optional<BiomassModel> recovered(
      TreeTable felled, String quantity, List<String> predictors) {
    double[] logs = DoubleStream.of(felled.numbers(quantity)).map(Math::log).toArray();
    OLSMultipleLinearRegression line = new OLSMultipleLinearRegression();
    line.newSampleData(
        logs,
        IntStream.range(0, felled.size())
            .mapToObj(
                i ->
                    predictors.stream()
                        .mapToDouble(name -> Math.log(felled.numbers(name)[i]))
                        .toArray())
            .toArray(double[][]::new));
    try {
      double[] estimates = line.estimateRegressionParameters();
      Map<String, Double> coefficients = new TreeMap<>();
      IntStream.range(0, estimates.length).forEach(j -> coefficients.put("b" + j, estimates[j]));
      Published published = Published.of(line.calculateRSquared(), felled.size());
      for (String name : predictors) {
        published = published.withRange(name, Range.of(felled.numbers(name)));
      }
      ModelSpec spec =
          ModelSpec.of(
                  quantity, "exp(b0 + b1*log(d)" + (predictors.size() > 1 ? " + b2*log(h))" : ")"))
              .withScale(Scale.LOG);
      return Optional.of(
              Recovery.run(
                      PublishedEquation.of(spec, coefficients, published),
                      RecoverySettings.defaults().withComparison(false),
                      EXECUTION)
                  .model())
          .filter(
              model ->
                  model.notices().stream()
                      .noneMatch(notice -> notice.severity() == Notice.Severity.UNTRUSTED));
    } catch (BadInputException | SingularMatrixException e) {
      return Optional.empty();
    }
  }

  private static void cure(Table table, String from, List<Pair> all) {
    List<Pair> pairs =
        all.stream().filter(pair -> pair.trees.size() >= LOCAL_TREES + 2 * LEAST_TRIED).toList();
    for (boolean withPlots : List.of(true, false)) {
      List<List<Trial>> trials =
          EXECUTION.map(
              pairs.size(),
              i -> beforeAndAfter(pairs.get(i), withPlots, EXECUTION.part("local", i)));
      Trial.add(
          table,
          trials.stream().map(both -> both.get(1)).toList(),
          from,
          withPlots ? "given" : "not given",
          Math.rint(
                  100
                      * Statistics.median(
                          trials.stream()
                              .mapToDouble(both -> both.get(1).width() / both.get(0).width())
                              .toArray()))
              / 100);
    }
  }

  private static List<Trial> beforeAndAfter(Pair pair, boolean withPlots, Execution execution) {
    Split split =
        Split.random(
            withPlots ? pair.trees : withoutPlots(pair.trees),
            LOCAL_TREES,
            execution.random("felled", 0));
    Recipe recipe =
        ModelPrior.atNewSite(pair.model, 1, pair.errors.find(pair.model, pair.zone).error())
            .suitedTo(split.training(), Optional.empty());
    BiomassModel local =
        Calibration.run(
                recipe.spec(),
                recipe.priors(),
                split.training(),
                SamplerSettings.defaults(),
                execution)
            .model();
    return Stream.of(pair.model, local)
        .map(model -> Trial.of(model, split.test(), pair.settings(), execution))
        .toList();
  }
}
