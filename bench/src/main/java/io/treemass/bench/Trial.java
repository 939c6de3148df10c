package io.treemass.bench;

import io.treemass.model.BiomassModel;
import io.treemass.model.Execution;
import io.treemass.model.Range;
import io.treemass.model.Statistics;
import io.treemass.prediction.Inventory;
import io.treemass.prediction.PredictionSettings;
import io.treemass.prediction.Predictor;
import io.treemass.prediction.TotalEstimate;
import io.treemass.report.Table;
import io.treemass.tables.TreeTable;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;

/**
 * One model tried on one set of weighed trees.
 *
 * @param total the interval of their sum
 * @param truth the weighed sum
 * @param treesHeld the share of single trees that lie in their intervals
 */
record Trial(TotalEstimate total, double truth, double treesHeld) {
  private static final double COVERAGE = 0.95;

  /** The columns that {@link #summary} fills. */
  static final List<String> COLUMNS =
      List.of("cases", "totals held", "trees held", "half-width", "width over needed");

  static Trial of(
      BiomassModel model, TreeTable trees, PredictionSettings settings, Execution execution) {
    Predictor predictor = Predictor.of(model, settings.withDraws(2000), execution);
    double[] weighed = trees.numbers(model.spec().response());
    return new Trial(
        predictor.sum(Inventory.of(trees)).headline(),
        StatUtils.sum(weighed),
        predictor.predict(trees).stream()
            .mapToDouble(tree -> tree.estimate().covers(weighed[tree.position()]) ? 1 : 0)
            .average()
            .orElseThrow());
  }

  boolean holds() {
    return truth >= total.lower() && truth <= total.upper();
  }

  double width() {
    return total.upper() - total.lower();
  }

  /**
   * Returns the factor on the log distance from the mean to a bound at which that bound meets the
   * truth.
   */
  private double reach() {
    return Math.log(truth / total.mean())
        / Math.log((truth > total.mean() ? total.upper() : total.lower()) / total.mean());
  }

  /**
   * Returns the number of trials, the percentages held, the median half-width in percent of the
   * mean, and the ratio of the intervals' log width to that which would have held 95 % of these
   * totals.
   */
  static List<Object> summary(List<Trial> trials) {
    return List.of(
        trials.size(),
        percent(trials.stream().filter(Trial::holds).count() / (double) trials.size()),
        percent(trials.stream().mapToDouble(Trial::treesHeld).average().orElseThrow()),
        percent(
            Statistics.median(
                trials.stream()
                    .mapToDouble(each -> each.width() / 2 / each.total.mean())
                    .toArray())),
        Math.rint(
                100
                    / Statistics.quantiles(
                        trials.stream().mapToDouble(Trial::reach).toArray(), COVERAGE)[0])
            / 100);
  }

  private static double percent(double share) {
    return Math.rint(1000 * share) / 10;
  }

  /** Starts a table whose rows are some labels and a summary. */
  static Table table(String... labels) {
    return Table.of(Stream.concat(Stream.of(labels), COLUMNS.stream()).toList());
  }

  /** Adds a row to such a table, if there are trials. */
  static void add(Table table, List<Trial> trials, Object... labels) {
    if (!trials.isEmpty()) {
      table.row(Stream.concat(Stream.of(labels), summary(trials).stream()).toList());
    }
  }

  /** Returns the trees that have the response and lie inside all of a model's ranges. */
  static TreeTable inRange(BiomassModel model, TreeTable trees) {
    TreeTable inside =
        trees.complete(List.of(model.spec().response())).complete(model.predictors());
    for (Map.Entry<String, Range> range : model.ranges().entrySet()) {
      double[] values = inside.numbers(range.getKey());
      inside = inside.keep(i -> range.getValue().contains(values[i]), "outside the range");
    }
    return inside;
  }
}
