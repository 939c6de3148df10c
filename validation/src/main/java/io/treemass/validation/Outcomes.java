package io.treemass.validation;

import io.treemass.model.BiomassModel;
import io.treemass.model.Execution;
import io.treemass.model.Statistics;
import io.treemass.prediction.Estimate;
import io.treemass.prediction.PredictionSettings;
import io.treemass.prediction.Predictor;
import io.treemass.prediction.TreePrediction;
import io.treemass.tables.BadInputException;
import io.treemass.tables.TreeTable;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.BinomialDistribution;

/** A model's predictions beside the weighed values of trees that it has not seen. */
public final class Outcomes {
  private final TreeTable trees;
  private final double[] observed;
  private final List<Estimate> estimates;

  private Outcomes(TreeTable trees, double[] observed, List<Estimate> estimates) {
    this.trees = trees;
    this.observed = observed;
    this.estimates = estimates;
  }

  /** Predicts one quantity of trees that all have a weighed value of it. */
  public static Outcomes of(Predictor predictor, String quantity, TreeTable trees) {
    return new Outcomes(
        trees,
        trees.numbers(quantity),
        predictor.predict(trees).stream()
            .filter(tree -> tree.quantity().equals(quantity))
            .map(TreePrediction::estimate)
            .toList());
  }

  /** Learns from some trees and predicts others. It fails if a test tree gets no prediction. */
  static Outcomes of(
      BiomassModel model, TreeTable test, PredictionSettings settings, Execution execution) {
    Outcomes outcomes = of(Predictor.of(model, settings, execution), model.spec().response(), test);
    if (outcomes.withMeans().size() < test.size()) {
      throw new BadInputException("the model gave no prediction for some test trees.");
    }
    return outcomes;
  }

  /** Returns the outcomes of the trees that got a mean. */
  Outcomes withMeans() {
    IntPredicate hasMean = i -> !Double.isNaN(estimates.get(i).mean());
    int[] kept = IntStream.range(0, size()).filter(hasMean).toArray();
    return new Outcomes(
        trees.keep(hasMean, "the model gives them no prediction"),
        IntStream.of(kept).mapToDouble(i -> observed[i]).toArray(),
        IntStream.of(kept).mapToObj(estimates::get).toList());
  }

  Outcomes select(int... positions) {
    return new Outcomes(
        trees.select(positions),
        IntStream.of(positions).mapToDouble(i -> observed[i]).toArray(),
        IntStream.of(positions).mapToObj(estimates::get).toList());
  }

  /** Returns the trees. */
  public TreeTable trees() {
    return trees;
  }

  /** Returns the number of trees. */
  public int size() {
    return observed.length;
  }

  /** Returns the weighed values. */
  public double[] observed() {
    return observed.clone();
  }

  /** Returns the predictions. */
  public List<Estimate> estimates() {
    return estimates;
  }

  /**
   * Returns the root mean square percentage error, 100·√(Σ ((m − y) / y)² / n), of n trees'
   * predicted means m and weighed values y (Zell et al. 2014, eq. 5).
   */
  public double rmspe() {
    return 100 * Math.sqrt(average(i -> Math.pow(error(i) / observed[i], 2)));
  }

  /** Returns the percentage of trees inside their interval. */
  public double coverage() {
    return 100 * average(i -> estimates.get(i).covers(observed[i]) ? 1 : 0);
  }

  /** Returns the median over trees of 100·(upper bound − lower bound) / weighed value. */
  public double width() {
    return 100
        * Statistics.median(
            IntStream.range(0, size())
                .mapToDouble(
                    i -> (estimates.get(i).upper() - estimates.get(i).lower()) / observed[i])
                .toArray());
  }

  /** Returns the percentage error of the sum, 100·Σ (predicted mean − weighed) / Σ weighed. */
  public double bias() {
    return 100 * average(this::error) / Statistics.mean(observed);
  }

  /**
   * Returns the p of the one-sided sign test that these means are closer than the other's (Zell et
   * al. 2014). If they are closer for k of the n trees that are not tied, p = P(X ≥ k) for a
   * binomial X with n trials of probability ½.
   */
  public double signTest(Outcomes other) {
    double[] gains =
        IntStream.range(0, size())
            .mapToDouble(i -> Math.abs(other.error(i)) - Math.abs(error(i)))
            .filter(gain -> gain != 0)
            .toArray();
    return BinomialDistribution.of(gains.length, 0.5)
        .survivalProbability((int) DoubleStream.of(gains).filter(gain -> gain > 0).count() - 1);
  }

  double error(int position) {
    return estimates.get(position).mean() - observed[position];
  }

  double average(IntToDoubleFunction value) {
    return IntStream.range(0, size()).mapToDouble(value).average().orElse(Double.NaN);
  }
}
