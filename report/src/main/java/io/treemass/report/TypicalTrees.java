package io.treemass.report;

import io.treemass.model.ModelSystem;
import io.treemass.model.Range;
import io.treemass.model.Statistics;
import io.treemass.priors.Stem;
import io.treemass.priors.WorldModel;
import io.treemass.priors.WorldScope;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Variable;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.linear.SingularValueDecomposition;

/**
 * A series of trees along one axis, usually the diameter, whose other predictors are typical for
 * their size. A model's band can be drawn along it however many predictors the model has.
 *
 * @param axis the column along which the trees lie
 * @param table the series
 * @param followers the predictors that were made to follow the axis
 */
record TypicalTrees(String axis, TreeTable table, List<String> followers) {
  private static final int POINTS = 60;

  /** Returns the column to draw against: the diameter if the trees have it, or else a predictor. */
  static Optional<String> axis(ModelSystem model, TreeTable trees) {
    return Stream.of(
            Stream.of(Variable.D.key()),
            model.numericPredictors().stream(),
            Stem.SIZES.stream()
                .filter(unused -> WorldScope.takesSmallStems(model.components().get(0))))
        .flatMap(names -> names)
        .filter(name -> DoubleStream.of(trees.numbersIfReadable(name)).anyMatch(Double::isFinite))
        .findFirst();
  }

  static TypicalTrees along(String axis, ModelSystem model, TreeTable trees) {
    double[] sizes = trees.numbers(axis);
    double[] grid = Range.of(sizes).grid(POINTS);
    TreeTable table = TreeTable.of("typical trees", POINTS).with(axis, grid);
    // A world prior is drawn with heights, if the trees have them.
    List<String> heights =
        WorldModel.optionalPredictors(model.components().get(0)).stream()
            .filter(
                name ->
                    name.equals(Variable.H.key())
                        && DoubleStream.of(trees.numbersIfReadable(name)).anyMatch(h -> h > 0))
            .filter(name -> model.components().get(0).hierarchy().isPresent())
            .toList();
    List<String> numeric =
        Stream.concat(model.numericPredictors().stream(), heights.stream()).toList();
    // Small stems may be drawn along another size, and then have no diameter.
    boolean withoutDiameter =
        Stem.SIZES.indexOf(axis) > 0 && WorldScope.takesSmallStems(model.components().get(0));
    List<String> followers =
        Stream.concat(model.predictors().stream(), heights.stream())
            .filter(
                name -> !name.equals(axis) && !(withoutDiameter && name.equals(Variable.D.key())))
            .toList();
    for (String name : followers) {
      table =
          numeric.contains(name)
              ? table.with(name, follow(sizes, trees.numbers(name), grid))
              : table.with(name, Collections.nCopies(POINTS, commonest(trees.text(name))));
    }
    return new TypicalTrees(axis, table, followers);
  }

  /** A power law of the size, bent on the log scale if there are trees enough; else the median. */
  private static double[] follow(double[] sizes, double[] values, double[] grid) {
    int[] known =
        IntStream.range(0, sizes.length)
            .filter(i -> sizes[i] > 0 && Double.isFinite(values[i]))
            .toArray();
    long different = IntStream.of(known).mapToDouble(i -> sizes[i]).distinct().limit(10).count();
    if (different < 2 || IntStream.of(known).anyMatch(i -> values[i] <= 0)) {
      double median = Statistics.median(DoubleStream.of(values).filter(Double::isFinite).toArray());
      return DoubleStream.of(grid).map(size -> median).toArray();
    }
    int terms = different < 10 ? 2 : 3;
    DoubleFunction<double[]> powers =
        size -> IntStream.range(0, terms).mapToDouble(k -> Math.pow(Math.log(size), k)).toArray();
    RealMatrix design =
        new Array2DRowRealMatrix(
            IntStream.of(known).mapToObj(i -> powers.apply(sizes[i])).toArray(double[][]::new),
            false);
    RealVector fit =
        new SingularValueDecomposition(design)
            .getSolver()
            .solve(
                new ArrayRealVector(
                    IntStream.of(known).mapToDouble(i -> Math.log(values[i])).toArray()));
    return DoubleStream.of(grid)
        .map(size -> Math.exp(fit.dotProduct(new ArrayRealVector(powers.apply(size)))))
        .toArray();
  }

  private static String commonest(List<String> labels) {
    Map<String, Integer> counts = new LinkedHashMap<>();
    labels.forEach(label -> counts.merge(label, label.isEmpty() ? 0 : 1, Integer::sum));
    return Collections.max(counts.entrySet(), Map.Entry.comparingByValue()).getKey();
  }
}
