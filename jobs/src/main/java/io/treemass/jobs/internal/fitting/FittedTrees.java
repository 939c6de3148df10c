package io.treemass.jobs.internal.fitting;

import io.treemass.jobs.internal.results.Findings;
import io.treemass.jobs.internal.results.TreeCsv;
import io.treemass.model.Range;
import io.treemass.model.Statistics;
import io.treemass.prediction.PredictionSettings;
import io.treemass.prediction.Predictor;
import io.treemass.priors.Stem;
import io.treemass.report.Table;
import io.treemass.tables.Notice;
import io.treemass.tables.NoticeCode;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Variable;
import io.treemass.tables.Words;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/** Sets each felled tree's weighed mass beside the mean that a model predicts for it. */
public final class FittedTrees {
  /** With fewer trees none can be called odd, and among more one tree moves nothing. */
  private static final Range SAMPLES_JUDGED = new Range(5, 200);

  /** An odd tree is off by at least this factor, and by so many robust sds of the log ratios. */
  private static final double LEAST_FACTOR = 2.5;

  private static final double LEAST_SDS = 5;

  /** The sd of a normal distribution over its median absolute deviation. */
  private static final double SD_PER_MAD = 1.4826;

  private static final int MOST_NAMED = 3;

  private record Weighed(int position, double observed, double fitted) {
    double logRatio() {
      return Math.log(observed / fitted);
    }
  }

  private FittedTrees() {}

  /**
   * Returns {@code fitted.csv}, and a warning of any tree that may hold a typing error.
   *
   * @param felled gives the trees of each response
   */
  public static Findings of(Predictor predictor, Function<String, Optional<TreeTable>> felled) {
    Findings findings = new Findings();
    Table table = Table.of("row", "quantity", "observed", "fitted", "residual", TreeCsv.SHEET_ROW);
    for (String quantity : predictor.system().responses()) {
      Optional<TreeTable> own = felled.apply(quantity);
      if (own.isPresent()) {
        TreeTable trees = own.get();
        List<Weighed> all = weighed(predictor, quantity, trees);
        for (Weighed each : all) {
          table.row(
              trees.row(each.position),
              quantity,
              each.observed,
              each.fitted,
              each.observed - each.fitted,
              trees.line(each.position));
        }
        odd(trees, quantity, all).ifPresent(findings::notice);
      }
    }
    return findings.table("fitted.csv", table);
  }

  private static List<Weighed> weighed(Predictor predictor, String quantity, TreeTable trees) {
    PredictionSettings settings = predictor.settings().massesOnly();
    // The mean of a world prior, or of a model with a covariance matrix, takes no draws.
    boolean exact =
        predictor.system().components().stream()
            .allMatch(model -> model.draws().isEmpty() && model.randomEffects().isEmpty());
    Predictor means =
        exact ? predictor.only(quantity).with(settings.withDraws(2)) : predictor.with(settings);
    double[] observed = trees.numbers(quantity);
    return means.predict(trees).stream()
        .filter(tree -> tree.quantity().equals(quantity))
        .map(
            tree -> new Weighed(tree.position(), observed[tree.position()], tree.estimate().mean()))
        .toList();
  }

  /**
   * A typing error pulls the model towards itself and widens its scatter, so trees are judged by
   * the median ratio of weighed to predicted, and by the median deviation from that.
   */
  private static Optional<Notice> odd(TreeTable trees, String quantity, List<Weighed> all) {
    // No power of the diameter holds for a sapling.
    double[] diameters = trees.numbersIfReadable(Variable.D.key());
    List<Weighed> judged =
        all.stream()
            .filter(
                each -> Double.isFinite(each.logRatio()) && !(diameters[each.position] < Stem.TREE))
            .toList();
    if (!SAMPLES_JUDGED.contains(judged.size())) {
      return Optional.empty();
    }
    double middle = Statistics.median(judged.stream().mapToDouble(Weighed::logRatio).toArray());
    ToDoubleFunction<Weighed> distance = each -> Math.abs(each.logRatio() - middle);
    double sd = SD_PER_MAD * Statistics.median(judged.stream().mapToDouble(distance).toArray());
    String unit = Variable.unitOf(quantity).map(known -> " " + known).orElse("");
    List<String> odd =
        judged.stream()
            .filter(
                each ->
                    distance.applyAsDouble(each) > Math.max(Math.log(LEAST_FACTOR), LEAST_SDS * sd))
            .sorted(Comparator.comparingDouble(distance).reversed())
            .map(
                each ->
                    "row "
                        + trees.line(each.position)
                        + " has "
                        + Words.number(each.observed)
                        + unit
                        + " where about "
                        + Words.number(each.fitted * Math.exp(middle), 2)
                        + " is expected")
            .toList();
    return odd.isEmpty()
        ? Optional.empty()
        : Optional.of(
            NoticeCode.ODD_FELLED_TREES.of(
                trees.name()
                    + " may hold a typing error in "
                    + quantity
                    + " or in a size: "
                    + Words.list(odd, MOST_NAMED)
                    + ". One such tree can move the equation and widen every interval."));
  }
}
