package io.treemass.bench;

import io.treemass.model.Curve;
import io.treemass.model.Execution;
import io.treemass.model.LeastSquares;
import io.treemass.model.ModelSpec;
import io.treemass.model.Scale;
import io.treemass.model.Statistics;
import io.treemass.recovery.Method;
import io.treemass.recovery.MethodResult;
import io.treemass.recovery.Published;
import io.treemass.recovery.PublishedEquation;
import io.treemass.recovery.Recovery;
import io.treemass.recovery.RecoverySettings;
import io.treemass.report.Table;
import io.treemass.tables.TreeTable;
import io.treemass.validation.Split;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * Fits a power law to a random sample of real trees, forgets all but its coefficients, R² and n,
 * recovers, and asks whether the 95 % interval holds the true mean mass of the other trees.
 */
final class RecoveryCoverage {
  private static final List<String> SPECIES =
      List.of("Pinus sylvestris", "Picea abies", "Betula alba", "Populus tremula");
  private static final int SAMPLES = 500;

  /** The recovered errors settle long before the paper's 800, and coverage averages the rest. */
  private static final int REPLICATES = 200;

  private RecoveryCoverage() {}

  static void run(Consumer<Object> out) {
    TreeTable all = PublicData.eurasia();
    Execution execution = Execution.withSeed(Execution.DEFAULT_SEED);
    List<Method> methods = Method.recovering();
    Table table =
        Table.of(
            Stream.concat(
                    Stream.of("scale", "n", "species", "trees"),
                    methods.stream().map(Method::toString))
                .toList());
    for (Scale scale : List.of(Scale.ORIGINAL, Scale.LOG)) {
      for (int n : List.of(15, 50)) {
        List<Set<Method>> pooled = new ArrayList<>();
        for (String species : SPECIES) {
          TreeTable trees = PublicData.species(all.complete(List.of("h", "v")), species);
          List<Set<Method>> hits = hits(trees, species, scale, n, execution);
          pooled.addAll(hits);
          table.row(row(List.of(scale, n, species, trees.size()), hits));
        }
        table.row(row(List.of(scale, n, "pooled", ""), pooled));
        // These include a series of giants without heights, which a power law does not describe.
        TreeTable spruce = PublicData.species(all, "Picea abies");
        table.row(
            row(
                List.of(scale, n, "Picea abies, all rows", spruce.size()),
                hits(spruce, "Picea abies", scale, n, execution)));
      }
    }
    out.accept(table);
  }

  private static List<Set<Method>> hits(
      TreeTable read, String species, Scale scale, int n, Execution execution) {
    TreeTable trees =
        TreeTable.of(species, read.size())
            .with("d", read.numbers("d"))
            .with("agb", read.numbers("agb"));
    return execution.map(SAMPLES, i -> covering(trees, scale, n, execution.part(species + n, i)));
  }

  private static List<Object> row(List<Object> labels, List<Set<Method>> hits) {
    return Stream.concat(
            labels.stream(),
            Method.recovering().stream()
                .map(
                    method ->
                        Math.rint(
                                1000.0
                                    * hits.stream().filter(hit -> hit.contains(method)).count()
                                    / hits.size())
                            / 10))
        .toList();
  }

  /** Returns the methods whose interval holds the truth. One that fails counts as a miss. */
  private static Set<Method> covering(TreeTable trees, Scale scale, int n, Execution execution) {
    // The errors are those of new trees, so the felled ones are no part of the inventory.
    Split parts = Split.random(trees, n, execution.random("sample", 0));
    TreeTable felled = parts.training();
    ModelSpec spec = ModelSpec.of("agb", "a * d^b").withScale(scale);
    double[] observed = DoubleStream.of(felled.numbers("agb")).map(spec::onScale).toArray();
    LeastSquares.Solution fit =
        LeastSquares.fit(
                Curve.of(spec.equationOnScale(), List.of("a", "b"), felled),
                observed,
                DoubleStream.generate(() -> 1).limit(n).toArray(),
                new double[] {0.1, 2.4})
            .orElseThrow();
    double r2 = 1 - fit.sumOfSquares() / ((n - 1) * Statistics.variance(observed));
    Map<String, Double> coefficients =
        new TreeMap<>(Map.of("a", fit.estimates().getEntry(0), "b", fit.estimates().getEntry(1)));
    Recovery recovery =
        Recovery.run(
            PublishedEquation.of(spec, coefficients, Published.of(r2, n)),
            parts.test(),
            RecoverySettings.defaults().withReplicates(REPLICATES),
            execution);
    double truth = Statistics.mean(parts.test().numbers("agb"));
    return recovery.results().stream()
        .filter(each -> each.error().interval(0.95).contains(truth))
        .map(MethodResult::method)
        .collect(Collectors.toSet());
  }
}
