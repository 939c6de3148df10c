package io.treemass.prediction.internal.survey;

import io.treemass.model.BiomassModel;
import io.treemass.model.Statistics;
import io.treemass.prediction.internal.input.Request;
import io.treemass.prediction.internal.input.Sheet;
import io.treemass.priors.Stem;
import io.treemass.priors.TreeSize;
import io.treemass.tables.TreeHistories;
import io.treemass.tables.TreeTable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * One course of height for each tree over all visits, so that a height which was measured once, or
 * a curve that was fitted to other trees, is not taken for growth.
 *
 * <p>A tree starts from its measured heights or, if it has none, from the curve of its last visit.
 * Between two visits it grows by ln h₂ − ln h₁ = ln f₂(d₂) − ln f₂(d₁) + γ·ln(d₂/d₁), but never
 * against its diameter. Here f₂ is the later visit's curve. The rise of the curve itself is shared
 * out by growth in diameter: γ = Σ w·ln(f₂(d₁)/f₁(d₁)) / Σ w·ln(d₂/d₁) over the trees of both
 * visits, with the weights w = d₂². Without any curve, h goes as d to the world prior's usual
 * power. So it does with the basal diameter, where that alone was measured at both visits.
 *
 * <p>A diameter that was measured at one visit only is carried by the other in the same way: the
 * basal one goes as d + 1 cm.
 */
final class SizeHistories {
  /** Where diameters have hardly grown, γ is mostly the noise of the two curves. */
  private static final double MOST_RISE = 2;

  /** A height is implausible if it is off the curve by this factor, and by so many robust sds. */
  private static final double WILD_FACTOR = 1.6;

  private static final double WILD_SDS = 4;

  /** The distance of an implausible height from the curve, as the log of their ratio. */
  final double wild;

  private final List<Stand> visits;
  private final Forest forest;
  private final Request request;

  /** One visit's trees. Its heights are filled in as they are found. */
  private final class Stand {
    final Sheet sheet;
    final double[] diameters;
    final double[] bases;

    /** The two diameters, with those that other visits have shown. */
    final double[] carriedDiameters;

    final double[] carriedBases;

    final double[] heights;
    final double[] expected;
    final BitSet followed = new BitSet();
    final BitSet broken = new BitSet();
    final Map<Integer, Integer> byRow = new HashMap<>();

    Stand(Sheet sheet) {
      this.sheet = sheet;
      TreeTable trees = sheet.trees();
      diameters = Sizes.diameters(trees, trees.numbersIfReadable(Sizes.D));
      heights = Sizes.heights(trees, trees.numbersIfReadable(Sizes.H));
      expected = sheet.heights().isPresent() ? at(diameters, sheet.heights()) : new double[0];
      bases = trees.numbersIfReadable(Sizes.BASAL);
      carriedDiameters = diameters.clone();
      carriedBases = bases.clone();
      IntStream.range(0, expected.length)
          .filter(i -> bases[i] > 0 && !(diameters[i] > 0))
          .forEach(i -> expected[i] = Double.NaN);
      IntStream.range(0, trees.size()).forEach(i -> byRow.putIfAbsent(trees.row(i), i));
    }

    void carry(int to, Stand other, int from) {
      double base = other.carriedBases[from];
      double girth = other.carriedDiameters[from] + 1;
      if (!(base > 0 && girth > 1)) {
        return;
      }
      if (Double.isNaN(carriedDiameters[to])
          && !(heights[to] <= Sizes.BREAST_HEIGHT)
          && girth * carriedBases[to] > base) {
        carriedDiameters[to] = other.carriedDiameters[from] + girth * (carriedBases[to] / base - 1);
      } else if (!(carriedBases[to] > 0) && carriedDiameters[to] > 0) {
        carriedBases[to] = base * ((carriedDiameters[to] + 1) / girth);
      }
    }

    double[] at(double[] sizes, Optional<BiomassModel> curve) {
      if (curve.isEmpty()) {
        return DoubleStream.of(sizes).map(d -> Math.pow(d, TreeSize.USUAL_TAPER)).toArray();
      }
      Map<String, double[]> columns = new HashMap<>(Map.of(Sizes.D, sizes));
      return Sizes.expected(
          Sizes.readBy(curve.get(), sheet.trees(), columns, forest), sizes.length, request);
    }
  }

  /** A tree at two visits in a row, with the factor by which its height grows between them. */
  private record Step(Stand before, int was, Stand after, int is, double factor) {
    void forward() {
      if (Double.isNaN(after.heights[is])) {
        after.heights[is] = before.heights[was] * factor;
      }
    }
  }

  SizeHistories(List<Sheet> sheets, Forest forest, Request request) {
    this.forest = forest;
    this.request = request;
    visits = sheets.stream().map(Stand::new).toList();
    wild = findBroken();
    List<Step> steps = new ArrayList<>();
    for (int later = 1; later < visits.size(); later++) {
      BitSet found = new BitSet();
      for (int earlier = later - 1; earlier >= 0; earlier--) {
        steps.addAll(steps(visits.get(earlier), visits.get(later), found));
      }
    }
    steps.forEach(step -> step.after.carry(step.is, step.before, step.was));
    for (int i = steps.size() - 1; i >= 0; i--) {
      Step step = steps.get(i);
      step.before.carry(step.was, step.after, step.is);
    }
    boolean[] measured = new boolean[steps.size()];
    IntStream.range(0, measured.length)
        .forEach(i -> measured[i] = !Double.isNaN(steps.get(i).before.heights[steps.get(i).was]));
    steps.forEach(Step::forward);
    for (Stand visit : visits) {
      IntStream.range(0, visit.expected.length)
          .filter(i -> Double.isNaN(visit.heights[i]) && !visit.followed.get(i))
          .forEach(i -> visit.heights[i] = visit.expected[i]);
    }
    for (int i = steps.size() - 1; i >= 0; i--) {
      backward(steps.get(i), measured[i]);
    }
    steps.forEach(Step::forward);
  }

  /** A top that is broken now says nothing of the tree's earlier visits. Returns {@link #wild}. */
  private double findBroken() {
    Function<Stand, DoubleStream> residuals =
        visit ->
            IntStream.range(0, visit.expected.length)
                .mapToDouble(i -> Math.log(visit.heights[i] / visit.expected[i]));
    double usual =
        Statistics.median(
            visits.stream()
                .flatMapToDouble(residuals)
                .filter(Double::isFinite)
                .map(Math::abs)
                .toArray());
    double limit =
        Math.max(Math.log(WILD_FACTOR), WILD_SDS * usual / Statistics.normalQuantile(0.75));
    for (Stand visit : visits) {
      double[] own = residuals.apply(visit).toArray();
      IntStream.range(0, own.length).filter(i -> own[i] < -limit).forEach(visit.broken::set);
    }
    return limit;
  }

  /** A height between two measured ones does not overtake the later. */
  private static void backward(Step step, boolean measured) {
    double[] heights = step.before.heights;
    double later = step.after.broken.get(step.is) ? Double.NaN : step.after.heights[step.is];
    if (Double.isNaN(heights[step.was])) {
      heights[step.was] =
          Double.isNaN(later) && step.before.expected.length > 0
              ? step.before.expected[step.was]
              : later / step.factor;
    } else if (!measured && step.factor >= 1 && later < heights[step.was]) {
      heights[step.was] = later;
    }
  }

  /** Returns the steps of those later trees that have not been found at a visit in between. */
  private static List<Step> steps(Stand before, Stand after, BitSet found) {
    TreeHistories links = TreeHistories.of(List.of(before.sheet.trees(), after.sheet.trees()));
    Map<Integer, Integer> trees = new TreeMap<>();
    List<Step> steps = new ArrayList<>();
    double[] earlier = after.diameters.clone();
    for (int is = found.nextClearBit(0); is < earlier.length; is = found.nextClearBit(is + 1)) {
      int was = links.earlier(1, is);
      if (was == TreeHistories.NONE || before.followed.get(was)) {
        continue;
      }
      if (earlier[is] > 0 && before.diameters[was] > 0) {
        trees.put(is, was);
        earlier[is] = before.diameters[was];
      } else if (after.bases[is] > 0 && before.bases[was] > 0) {
        steps.add(
            new Step(
                before,
                was,
                after,
                is,
                Math.pow(after.bases[is] / before.bases[was], TreeSize.USUAL_TAPER)));
      } else {
        continue;
      }
      found.set(is);
      before.followed.set(was);
    }
    Optional<BiomassModel> curve =
        after.sheet.heights().or(before.sheet::heights).filter(unused -> !trees.isEmpty());
    double[] from = after.at(earlier, curve);
    double[] to = after.expected.length > 0 ? after.expected : after.at(after.diameters, curve);
    double risen = 0;
    double grown = 0;
    for (Map.Entry<Integer, Integer> tree : trees.entrySet()) {
      int is = tree.getKey();
      double weight = Math.pow(after.diameters[is], 2);
      double rise =
          before.expected.length > 0 ? Math.log(from[is] / before.expected[tree.getValue()]) : 0;
      risen += Double.isFinite(rise) ? weight * rise : 0;
      grown += weight * Math.log(after.diameters[is] / earlier[is]);
    }
    double gamma = grown > 0 ? Math.max(-MOST_RISE, Math.min(MOST_RISE, risen / grown)) : 0;
    trees.forEach(
        (is, was) -> {
          double growth = Math.log(after.diameters[is] / earlier[is]);
          double log = Math.log(to[is] / from[is]) + gamma * growth;
          steps.add(new Step(before, was, after, is, log * growth > 0 ? Math.exp(log) : 1));
        });
    return steps;
  }

  /**
   * Returns the sizes of a tree in some row of a table; none if it is none of the forest's.
   *
   * @param copy which of the trees it is that a row of a tally stands for
   * @param earlier whether to look from the first visit on, since two tables may have one name
   */
  Stem of(TreeTable trees, int position, int copy, double diameter, boolean earlier) {
    for (int i = 0; i < visits.size(); i++) {
      Stand visit = visits.get(earlier ? i : visits.size() - 1 - i);
      TreeTable own = visit.sheet.trees();
      Integer first = visit.byRow.get(trees.row(position));
      if (first != null
          && Double.compare(visit.diameters[first], diameter) == 0
          && own.name().equals(trees.name())) {
        boolean found = first + copy < own.size() && own.row(first + copy) == own.row(first);
        int place = found ? first + copy : first;
        return new Stem(
            visit.carriedDiameters[place], visit.carriedBases[place], visit.heights[place]);
      }
    }
    return new Stem(Double.NaN, Double.NaN, Double.NaN);
  }
}
