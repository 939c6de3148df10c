package io.treemass.prediction.internal.survey;

import io.treemass.model.BiomassModel;
import io.treemass.prediction.internal.form.DrawCache;
import io.treemass.prediction.internal.form.ModelForm;
import io.treemass.prediction.internal.form.Predictors;
import io.treemass.prediction.internal.input.Request;
import io.treemass.priors.Zone;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Variable;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Reads diameters and heights, where a 0 often stands for "not measured", and applies a height
 * curve.
 */
final class Sizes {
  static final String D = Variable.D.key();
  static final String H = Variable.H.key();
  static final String BASAL = Variable.BASAL_D.key();
  static final double BREAST_HEIGHT = 1.3;

  /**
   * A tree of more metres or cubic metres than this has a diameter, however coarsely that is
   * rounded.
   */
  private static final double TALLEST_WITHOUT_DIAMETER = 2;

  private static final double LARGEST_WITHOUT_DIAMETER = 0.005;
  private static final int CURVE_DRAWS = 1000;

  private Sizes() {}

  /** Returns the diameters, of which a 0 on a tall tree is missing. */
  static double[] diameters(TreeTable trees, double[] read) {
    double[] heights = trees.numbersIfReadable(H);
    double[] volumes = trees.numbersIfReadable(Variable.V.key());
    Arrays.setAll(
        read,
        i ->
            read[i] == 0
                    && (heights[i] > TALLEST_WITHOUT_DIAMETER
                        || volumes[i] > LARGEST_WITHOUT_DIAMETER)
                ? Double.NaN
                : read[i]);
    return read;
  }

  /** Returns the heights, of which a 0 on a tree with a diameter is missing. */
  static double[] heights(TreeTable trees, double[] read) {
    double[] diameters = trees.numbersIfReadable(D);
    Arrays.setAll(read, i -> read[i] == 0 && diameters[i] > 0 ? Double.NaN : read[i]);
    return read;
  }

  /**
   * Returns what a curve reads. A tree without a name is of none of the species that it tells
   * apart.
   */
  static Predictors readBy(
      BiomassModel curve, TreeTable trees, Map<String, double[]> columns, Forest forest) {
    Predictors read =
        new Predictors(
            curve,
            trees,
            columns,
            forest.hasFitted(curve),
            new Predictors.Shared(
                forest.trees, () -> Zone.TEMPERATE, new DrawCache(), column -> true));
    read.columns.entrySet().stream()
        .filter(column -> column.getKey().startsWith(Variable.SPECIES.key() + " =="))
        .map(Map.Entry::getValue)
        .forEach(matches -> Arrays.setAll(matches, i -> matches[i] == 1 ? 1 : 0));
    return read;
  }

  /** Returns the height that a curve expects of each of so many trees. */
  static double[] expected(Predictors curve, int size, Request request) {
    ModelForm.Drawer drawer =
        ModelForm.forMeans(curve, request.scenario().withDraws(CURVE_DRAWS), request.execution());
    return IntStream.range(0, size).mapToDouble(i -> drawer.centre(i).mean()).toArray();
  }
}
