package io.treemass.validation;

import io.treemass.model.Range;
import io.treemass.model.Statistics;
import io.treemass.prediction.Estimate;
import io.treemass.prediction.Predictor;
import io.treemass.priors.Stem;
import io.treemass.priors.WorldScope;
import io.treemass.tables.BadInputException;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Variable;
import io.treemass.tables.Words;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.apache.commons.statistics.distribution.FDistribution;

/** A saved model against trees that had no part in it: Table 3 of Saint-André et al. (2005). */
public final class IndependentValidation {
  private static final int MOST_CLASSES = 5;
  private static final int TREES_PER_CLASS = 10;

  private final String quantity;
  private final Outcomes outcomes;

  /** The trees whose size lies in a range, and how the model did on them. */
  public record SizeClass(Range sizes, Outcomes outcomes) {}

  private IndependentValidation(String quantity, Outcomes outcomes) {
    this.quantity = quantity;
    this.outcomes = outcomes;
  }

  /** Predicts a quantity for the trees that have it and all predictors. */
  public static IndependentValidation run(Predictor predictor, String quantity, TreeTable trees) {
    Outcomes outcomes =
        Outcomes.of(
                predictor,
                quantity,
                trees
                    .complete(
                        Stream.concat(needed(predictor, trees).stream(), Stream.of(quantity))
                            .toList())
                    .requireTrees())
            .withMeans();
    if (outcomes.size() < 3) {
      throw new BadInputException(
          trees.name()
              + ": only "
              + Words.count(outcomes.size(), "tree")
              + " can be compared with the model of "
              + quantity
              + ". Validation needs at least 3.");
    }
    return new IndependentValidation(quantity, outcomes);
  }

  /** Returns the columns that every tested tree must have. The world prior takes any one size. */
  public static List<String> needed(Predictor predictor, TreeTable trees) {
    boolean anySize =
        predictor.system().components().stream()
                .allMatch(
                    model -> model.hierarchy().isPresent() && WorldScope.takesSmallStems(model))
            && IntStream.range(0, trees.size())
                .mapToObj(Stem.in(trees))
                .anyMatch(
                    stem -> !(stem.d() > 0) && stem.isMeasured() && !stem.isTallWithoutGirth());
    return anySize ? List.of() : predictor.system().predictors();
  }

  /** Returns what was predicted. */
  public String quantity() {
    return quantity;
  }

  /** Returns the predictions beside the weighed values. */
  public Outcomes outcomes() {
    return outcomes;
  }

  /**
   * Returns the statistics of n trees. An error e is predicted minus observed, in the quantity's
   * unit, and the line is observed = a + b·predicted, with the residual sum of squares S.
   *
   * <ul>
   *   <li>The modelling efficiency is 1 − Σe² / Σ(observed − its mean)², and the RMSE is √(Σe² /
   *       n).
   *   <li>The slope has F = ((b − 1) / se(b))² and the intercept F = (a / se(a))², each on 1 and n
   *       − 2 degrees of freedom.
   *   <li>The bias tests a = 0 and b = 1 together: F = ((Σe² − S) / 2) / (S / (n − 2)), on 2 and n
   *       − 2.
   * </ul>
   */
  public Map<String, Double> statistics() {
    int n = outcomes.size();
    double[] observed = outcomes.observed();
    double[] predicted = outcomes.estimates().stream().mapToDouble(Estimate::mean).toArray();
    double squares = n * outcomes.average(i -> Math.pow(outcomes.error(i), 2));
    SimpleRegression line = new SimpleRegression();
    IntStream.range(0, n).forEach(i -> line.addData(predicted[i], observed[i]));
    Map<String, Double> statistics = new LinkedHashMap<>();
    statistics.put("trees", (double) n);
    statistics.put("mean_observed", Statistics.mean(observed));
    statistics.put("mean_predicted", Statistics.mean(predicted));
    statistics.put("mean_error", outcomes.average(outcomes::error));
    statistics.put("mean_absolute_error", outcomes.average(i -> Math.abs(outcomes.error(i))));
    statistics.put("modelling_efficiency", 1 - squares / line.getTotalSumSquares());
    statistics.put("rmse", Math.sqrt(squares / n));
    statistics.put("r2", line.getRSquare());
    statistics.put("slope", line.getSlope());
    test(statistics, "slope", Math.pow((line.getSlope() - 1) / line.getSlopeStdErr(), 2), 1);
    statistics.put("intercept", line.getIntercept());
    test(statistics, "intercept", Math.pow(line.getIntercept() / line.getInterceptStdErr(), 2), 1);
    test(
        statistics,
        "bias",
        (squares - line.getSumSquaredErrors()) / 2 / line.getMeanSquareError(),
        2);
    statistics.put("rmspe", outcomes.rmspe());
    statistics.put("coverage_percent", outcomes.coverage());
    statistics.put("width_percent", outcomes.width());
    return statistics;
  }

  private void test(Map<String, Double> statistics, String name, double f, int df) {
    statistics.put(name + "_f", f);
    statistics.put(
        name + "_p",
        Double.isNaN(f) ? f : FDistribution.of(df, outcomes.size() - 2).survivalProbability(f));
  }

  /** Returns the column by which trees are classed: the diameter, or else the prediction. */
  public String sizeColumn() {
    return outcomes.trees().canRead(Variable.D.key())
            && !outcomes.trees().text(Variable.D.key()).contains("")
        ? Variable.D.key()
        : quantity;
  }

  /** Divides the trees by size into up to five classes of equal numbers. */
  public List<SizeClass> sizeClasses() {
    double[] sizes =
        sizeColumn().equals(quantity)
            ? outcomes.estimates().stream().mapToDouble(Estimate::mean).toArray()
            : outcomes.trees().numbers(sizeColumn());
    int[] order =
        IntStream.range(0, sizes.length)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> sizes[i]))
            .mapToInt(Integer::intValue)
            .toArray();
    int count = Math.max(1, Math.min(MOST_CLASSES, order.length / TREES_PER_CLASS));
    return IntStream.range(0, count)
        .mapToObj(
            i ->
                Arrays.copyOfRange(order, i * order.length / count, (i + 1) * order.length / count))
        .map(
            members ->
                new SizeClass(
                    new Range(sizes[members[0]], sizes[members[members.length - 1]]),
                    outcomes.select(members)))
        .toList();
  }
}
