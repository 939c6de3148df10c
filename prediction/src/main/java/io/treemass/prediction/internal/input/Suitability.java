package io.treemass.prediction.internal.input;

import io.treemass.model.Range;
import io.treemass.priors.Kinship;
import io.treemass.priors.Lineage;
import io.treemass.priors.TreeSize;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Variable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * How well one rule suits each of some trees of one name. A tree is given by its place among them.
 */
final class Suitability {
  /** An equation is not used for a diameter beyond these multiples of its range's ends. */
  private static final double FARTHEST_ABOVE = 1.5;

  private static final double FARTHEST_BELOW = 0.5;

  /**
   * An equation of unknown range is taken to hold the diameters of a usual felled sample, in cm. It
   * is used for others too, if no equation is known to hold them.
   */
  private static final Range USUAL = new Range(5, 50);

  private static final String D = Variable.D.key();

  /** What each of the {@link #drawbacks} stands for. */
  static final List<Assignment.Reason> ORDER =
      List.of(
          Assignment.Reason.PRIORITY,
          Assignment.Reason.RANGE,
          Assignment.Reason.KINSHIP,
          Assignment.Reason.CONDITION,
          Assignment.Reason.MEASURED,
          Assignment.Reason.NEAREST_RANGE,
          Assignment.Reason.ORDER);

  /** Every kinship, the nearest first. */
  private static final List<Kinship> KINSHIPS =
      Stream.of(Kinship.Rank.values())
          .flatMap(rank -> Stream.of(new Kinship(rank, true), new Kinship(rank, false)))
          .toList();

  final int index;
  final Rule rule;
  final Kinship kinship;
  private final Assigner.Values trees;
  private final boolean asWritten;
  private final int[] positions;
  private final List<String> predictors;
  private final Map<String, Range> ranges = new HashMap<>();
  private final double[] meets;
  private final boolean conditionReadsSize;
  private final double[] values;

  Suitability(
      int index,
      Rule rule,
      Kinship kinship,
      String species,
      Assigner.Values trees,
      int[] positions) {
    asWritten = rule.kind() == Rule.Kind.KEY && rule.key().equalsIgnoreCase(species);
    this.index = index;
    this.rule = rule;
    this.kinship = kinship;
    this.trees = trees;
    this.positions = positions;
    boolean competes = rule.kind() == Rule.Kind.EQUATION;
    predictors = competes ? rule.system().numericPredictors() : List.of();
    if (competes && !predictors.contains(Variable.BASAL_D.key())) {
      ranges.put(D, USUAL);
    }
    ranges.putAll(rule.ranges());
    meets = rule.where().map(where -> trees.meet(where, rule.key())).orElse(new double[0]);
    conditionReadsSize =
        rule.where()
            .filter(where -> where.names().contains(D) || where.names().contains(Variable.H.key()))
            .isPresent();
    values =
        competes && rule.system().predictors().equals(predictors) ? roughValues() : new double[0];
  }

  /**
   * Evaluates the equation with a usual height and density where those are still to be filled in.
   */
  private double[] roughValues() {
    TreeTable some = TreeTable.of("the trees", positions.length);
    double[] diameters = trees.of(D);
    for (String name : predictors) {
      double[] own = trees.of(name);
      some =
          some.with(
              name,
              IntStream.of(positions)
                  .mapToDouble(
                      i ->
                          !Double.isNaN(own[i])
                              ? own[i]
                              : name.equals(Variable.H.key())
                                  ? TreeSize.MIDDLE
                                      * Math.pow(
                                          diameters[i] / TreeSize.MIDDLE, TreeSize.USUAL_TAPER)
                                  : Lineage.USUAL_DENSITY)
                  .toArray());
    }
    return rule.system().components().get(0).expectedValue().evaluate(some);
  }

  private double value(String name, int place) {
    return trees.of(name)[positions[place]];
  }

  /**
   * Whether a tree meets any condition, has all predictors, and gets a mass from an equation that
   * was made for about its size.
   */
  boolean applies(int place) {
    return meets(place) && admits(place);
  }

  private boolean meets(int place) {
    return meets.length == 0 || Math.abs(meets[positions[place]]) > 0;
  }

  /** The same, but for a condition that says nothing of the tree's size. */
  boolean admits(int place) {
    if (conditionReadsSize && !meets(place)) {
      return false;
    }
    String size =
        predictors.contains(Variable.BASAL_D.key()) && !predictors.contains(D)
            ? Variable.BASAL_D.key()
            : D;
    double d = value(size, place);
    Range range = rule.ranges().get(size);
    return predictors.stream().allMatch(name -> trees.canGive(name, positions[place]))
        && (range == null
            || !(d > FARTHEST_ABOVE * range.max() || d < FARTHEST_BELOW * range.min()))
        && (values.length == 0
            || !(d > 0)
            || (values[place] > 0 && Double.isFinite(values[place])));
  }

  /** Returns how far a tree lies outside the ranges, as the largest log of a ratio; zero inside. */
  double distance(int place) {
    double farthest = 0;
    for (Map.Entry<String, Range> each : ranges.entrySet()) {
      double value = value(each.getKey(), place);
      Range range = each.getValue();
      farthest =
          Math.max(
              farthest,
              value > range.max()
                  ? Math.log(value / range.max())
                  : value < range.min() ? Math.log(range.min() / value) : 0);
    }
    return farthest;
  }

  /** Returns what counts against the rule for a tree, the gravest first. */
  double[] drawbacks(int place) {
    double distance = distance(place);
    return new double[] {
      rule.priority(),
      distance > 0 ? 1 : 0,
      asWritten ? -1 : KINSHIPS.indexOf(kinship),
      rule.where().isPresent() ? 0 : 1,
      (double) predictors.stream().filter(name -> Double.isNaN(value(name, place))).count(),
      rule.ranges().containsKey(D) ? distance : 0,
      index
    };
  }
}
