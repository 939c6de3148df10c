package io.treemass.priors;

import io.treemass.tables.TreeTable;
import io.treemass.tables.Variable;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * What was measured of one stem. A size that is missing or zero is NaN.
 *
 * @param d the diameter at breast height, in cm
 * @param basal the diameter at the root collar or the stump, in cm
 * @param h the height, in m
 */
public record Stem(double d, double basal, double h) {
  /**
   * From this diameter in cm, a stem is predicted as a tree, and its basal diameter does not count.
   */
  public static final double TREE = 5;

  /** The columns that each give a stem a size. */
  public static final List<String> SIZES =
      Stream.of(Variable.D, Variable.BASAL_D, Variable.H).map(Variable::key).toList();

  /** Takes a zero as not measured. */
  public Stem {
    d = d > 0 ? d : Double.NaN;
    basal = basal > 0 ? basal : Double.NaN;
    h = h > 0 ? h : Double.NaN;
  }

  /** Returns what reads the stem at each position of a table. */
  public static IntFunction<Stem> in(TreeTable trees) {
    double[][] sizes = SIZES.stream().map(trees::numbersIfReadable).toArray(double[][]::new);
    return i -> new Stem(sizes[0][i], sizes[1][i], sizes[2][i]);
  }

  /** Returns the diameter that more of a table's stems have, or the height if none has either. */
  public static String usualSize(TreeTable trees) {
    long[] counts =
        SIZES.stream()
            .mapToLong(
                name ->
                    DoubleStream.of(trees.numbersIfReadable(name)).filter(size -> size > 0).count())
            .toArray();
    return SIZES.get(counts[1] > counts[0] ? 1 : counts[0] == 0 && counts[2] > 0 ? 2 : 0);
  }

  /** Whether it has any size. */
  public boolean isMeasured() {
    return hasGirth() || h > 0;
  }

  /** Whether it has either diameter. */
  public boolean hasGirth() {
    return d > 0 || basal > 0;
  }

  /** Whether it has a size, but no diameter of {@link #TREE} or more at breast height. */
  public boolean isSmall() {
    return isMeasured() && !(d >= TREE);
  }

  /** Whether it has only a height, though it is over 3 m tall and could have had a diameter. */
  public boolean isTallWithoutGirth() {
    return !hasGirth() && h > 3;
  }

  /** Whether it has a diameter and a height that goes with it. A stump of a thick stem has none. */
  boolean hasGirthAndHeight() {
    return hasGirth() && (d > 2 ? h > 1.3 : h > 0);
  }

  /**
   * Returns its diameter at breast height, or roughly that of a tree which weighs as much; NaN
   * without any size.
   */
  public double thickness() {
    return d > 0 ? d : basal > 0 ? 0.75 * basal : Math.pow(h, 1.1);
  }
}
