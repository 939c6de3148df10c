package io.treemass.regression;

import io.treemass.model.LeastSquares;
import io.treemass.model.Statistics;
import io.treemass.tables.Groups;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Variable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;

/**
 * Finds measured heights that no curve should follow, such as typing errors and broken tops.
 *
 * <p>A parabola of ln h in ln d is fitted with Tukey's biweight, from Siegel's repeated-median
 * line, which half of the points may be off. The medians of each species and plot are taken out. A
 * height is wild if it is then four robust sds away, and also a factor of 1.6.
 */
final class WildHeights {
  private static final double SDS = 4;
  private static final double LEAST_DISTANCE = Math.log(1.6);

  /** A whole plot or species that lies further off than this is in another unit. */
  private static final double MOST_SHIFT = Math.log(2.5);

  private static final double BIWEIGHT = 4.685;
  private static final double MAD_TO_SD = 1.4826;
  private static final int MOST_IN_START = 300;
  private static final int ROUNDS = 8;
  private static final int LEAST_IN_GROUP = 4;

  private WildHeights() {}

  static IntPredicate of(TreeTable trees) {
    double[] x = DoubleStream.of(trees.numbers(Variable.D.key())).map(Math::log).toArray();
    double[] y = DoubleStream.of(trees.numbers(Variable.H.key())).map(Math::log).toArray();
    double[] residuals = residuals(x, y);
    BitSet inPlot = new BitSet();
    for (String column :
        Stream.of(Variable.SPECIES, Variable.PLOT)
            .map(Variable::key)
            .filter(trees::canRead)
            .toList()) {
      Groups groups = Groups.by(trees, column);
      IntStream.range(0, groups.count())
          .mapToObj(groups::members)
          .filter(members -> members.length >= LEAST_IN_GROUP)
          .forEach(
              members -> {
                double median =
                    Statistics.median(
                        IntStream.of(members).mapToDouble(i -> residuals[i]).toArray());
                for (int i : members) {
                  residuals[i] -= Math.max(-MOST_SHIFT, Math.min(MOST_SHIFT, median));
                  inPlot.set(i, column.equals(Variable.PLOT.key()));
                }
              });
    }
    // A tree whose plot has too few heights for a median still holds that plot's deviation.
    double within = sd(inPlot.stream().mapToDouble(i -> residuals[i]).toArray());
    double between =
        Math.max(
            within,
            sd(
                IntStream.range(0, x.length)
                    .filter(i -> !inPlot.get(i))
                    .mapToDouble(i -> residuals[i])
                    .toArray()));
    return i ->
        Math.abs(residuals[i]) > Math.max(LEAST_DISTANCE, SDS * (inPlot.get(i) ? within : between));
  }

  private static double[] residuals(double[] x, double[] y) {
    int[] some =
        IntStream.range(0, Math.min(MOST_IN_START, x.length))
            .map(i -> (int) ((long) i * x.length / Math.min(MOST_IN_START, x.length)))
            .toArray();
    double slope =
        median(
            IntStream.of(some)
                .mapToDouble(
                    i ->
                        median(
                            IntStream.of(some).mapToDouble(j -> (y[i] - y[j]) / (x[i] - x[j])))));
    double intercept = median(IntStream.range(0, x.length).mapToDouble(i -> y[i] - slope * x[i]));
    double[] residuals =
        IntStream.range(0, x.length).mapToDouble(i -> y[i] - intercept - slope * x[i]).toArray();
    double centre = Statistics.mean(x);
    RealMatrix design =
        MatrixUtils.createRealMatrix(
            DoubleStream.of(x)
                .mapToObj(each -> new double[] {1, each - centre, Math.pow(each - centre, 2)})
                .toArray(double[][]::new));
    for (int round = 0; round < ROUNDS; round++) {
      double reach = Math.max(LEAST_DISTANCE, BIWEIGHT * sd(residuals));
      double[] weights =
          DoubleStream.of(residuals)
              .map(r -> Math.pow(Math.max(0, 1 - Math.pow(r / reach, 2)), 2))
              .toArray();
      LeastSquares.invert(LeastSquares.crossProduct(design, weights))
          .ifPresent(
              inverse -> {
                RealVector weighted =
                    new ArrayRealVector(y).ebeMultiply(new ArrayRealVector(weights));
                RealVector fitted = design.operate(inverse.operate(design.preMultiply(weighted)));
                Arrays.setAll(residuals, i -> y[i] - fitted.getEntry(i));
              });
    }
    return residuals;
  }

  /** Returns the median of the finite values, or zero if there is none. */
  private static double median(DoubleStream values) {
    double[] finite = values.filter(Double::isFinite).toArray();
    return finite.length == 0 ? 0 : Statistics.median(finite);
  }

  private static double sd(double[] residuals) {
    return MAD_TO_SD * median(DoubleStream.of(residuals).map(Math::abs));
  }
}
