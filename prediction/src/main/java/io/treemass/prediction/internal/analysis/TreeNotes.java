package io.treemass.prediction.internal.analysis;

import io.treemass.model.formula.Columns;
import io.treemass.prediction.internal.estimate.Design;
import io.treemass.prediction.internal.input.Assignment;
import io.treemass.prediction.internal.input.Mark;
import io.treemass.prediction.internal.input.Routes;
import io.treemass.prediction.internal.input.Scenario;
import io.treemass.prediction.internal.kernel.Gatherer;
import io.treemass.prediction.internal.kernel.SummedTree;
import io.treemass.prediction.internal.kernel.TreeSums;
import io.treemass.prediction.internal.survey.Plot;
import io.treemass.prediction.internal.survey.PlotPair;
import io.treemass.prediction.internal.survey.Plots;
import io.treemass.prediction.internal.survey.SampledPlot;
import io.treemass.priors.Taxa;
import io.treemass.tables.NoticeCode;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What is noted of one visit's trees as they are summed: their marks, and which model holds how
 * much.
 */
public final class TreeNotes implements Gatherer<TreeNotes> {
  private static final Set<NoticeCode> OUTSIDE =
      Set.of(NoticeCode.BELOW_RANGE, NoticeCode.ABOVE_RANGE);

  /** The main mass of each route's trees, of which the part lies outside the models' ranges. */
  public final Map<Integer, Share> routes = new TreeMap<>();

  /** That of all trees, of which the part is of other species than their models'. */
  public final Share whole = new Share();

  /** That of the trees of each assignment, where there are several rules. */
  public final Map<Assignment, Share> assignments = new HashMap<>();

  /** Each tree's main mass; NaN if it has none. Every part of a pass writes its own trees. */
  final double[] masses;

  final MarkCounts marks = new MarkCounts();
  final Set<String> otherSpecies = new TreeSet<>();

  /** For each summed quantity, the trees that add nothing to it. */
  final long[] leftOut;

  /** For each summed quantity, the main mass of all trees, of which the part is that of those. */
  final Share[] lacking;

  private final Design stock;
  private final Plots layout;
  private final List<String> names;
  private final int main;

  /** For each route, summed quantity and term, the components. */
  private final Map<Integer, int[][][]> components = new HashMap<>();

  /** Some trees' mass and a part of it, as measured and as they count in the mean per hectare. */
  public static final class Share {
    public long trees;
    private final double[] sums = new double[4];

    private void add(double mass, double weight, boolean inPart) {
      trees++;
      Columns.addMultiple(
          mass, new double[] {1, weight, inPart ? 1 : 0, inPart ? weight : 0}, sums);
    }

    private Share add(Share other) {
      trees += other.trees;
      Columns.add(sums, other.sums, sums);
      return this;
    }

    /** Returns its share of a whole: per hectare, if every tree of that has an area. */
    public double of(Share whole) {
      return sums[whole.basis()] / whole.sums[whole.basis()];
    }

    /** Returns the share that its part has of it, on the basis of some whole. */
    public double part(Share whole) {
      return sums[2 + whole.basis()] / sums[whole.basis()];
    }

    private int basis() {
      return Double.isNaN(sums[1]) ? 0 : 1;
    }
  }

  TreeNotes(Design stock, Plots layout) {
    this(
        stock,
        layout,
        DoubleStream.generate(() -> Double.NaN).limit(layout.visit.trees.size()).toArray());
  }

  private TreeNotes(Design stock, Plots layout, double[] masses) {
    this.masses = masses;
    this.stock = stock;
    this.layout = layout;
    names = Taxa.names(layout.visit.trees);
    leftOut = new long[stock.quantities.size()];
    lacking = Stream.generate(Share::new).limit(leftOut.length).toArray(Share[]::new);
    main = stock.mainMass();
  }

  @Override
  public Set<Scenario> scenarios() {
    return Set.of(stock.survey.drawn(stock.survey.request.scenario(), Scenario.Scope.PLOT));
  }

  @Override
  public List<SampledPlot> reads(PlotPair pair) {
    return (layout.visit.isEarlier
            ? pair.compared().stream().filter(SampledPlot::isEarlier)
            : pair.stock().stream())
        .toList();
  }

  @Override
  public void addTree(SampledPlot plot, int position, SummedTree tree) {
    int route = layout.visit.route(position);
    int[][][] own = components.computeIfAbsent(route, this::componentsOf);
    for (int quantity = 0; quantity < leftOut.length; quantity++) {
      leftOut[quantity] += addsATerm(tree, own[quantity]) ? 0 : 1;
    }
    marks.add(tree.marks, layout.visit.trees.line(position));
    double mass = tree.mean(own[main][0]);
    if (!Double.isNaN(mass)) {
      double weight = weight(plot.plot(), position);
      boolean other = tree.marks.contains(Mark.of(NoticeCode.OTHER_SPECIES));
      whole.add(mass, weight, other);
      for (int quantity = 0; quantity < lacking.length; quantity++) {
        lacking[quantity].add(mass, weight, lacksATerm(tree, own[quantity]));
      }
      boolean outside =
          !tree.marks.isEmpty() && tree.marks.stream().map(Mark::code).anyMatch(OUTSIDE::contains);
      routes.computeIfAbsent(route, unused -> new Share()).add(mass, weight, outside);
      masses[position] = mass;
      if (stock.survey.request.models().rules().size() > 1) {
        assignments
            .computeIfAbsent(layout.visit.assignment(position), unused -> new Share())
            .add(mass, weight, outside);
      }
      if (other) {
        otherSpecies.add(names.get(position));
      }
    }
  }

  private double weight(Plot plot, int position) {
    return layout.weight(plot, position) * stock.relativeWeight(plot.stratum);
  }

  /** Returns one tree's share of the main mass; NaN if it has no prediction. */
  double shareOf(Plot plot, int position) {
    Share own = new Share();
    own.add(masses[position], weight(plot, position), false);
    return own.of(whole);
  }

  private static boolean addsATerm(SummedTree tree, int[][] terms) {
    for (int[] term : terms) {
      if (tree.addsTo(term)) {
        return true;
      }
    }
    return false;
  }

  private static boolean lacksATerm(SummedTree tree, int[][] terms) {
    for (int[] term : terms) {
      if (Double.isNaN(tree.mean(term))) {
        return true;
      }
    }
    return false;
  }

  private int[][][] componentsOf(int route) {
    Routes models = stock.survey.request.models();
    return stock.quantities.stream()
        .map(
            each ->
                each.terms().stream()
                    .map(term -> models.components(route, term))
                    .toArray(int[][]::new))
        .toArray(int[][][]::new);
  }

  @Override
  public void add(PlotPair pair, Scenario scenario, int domain, TreeSums sums) {}

  @Override
  public TreeNotes fresh() {
    return new TreeNotes(stock, layout, masses);
  }

  @Override
  public void merge(TreeNotes later) {
    later.routes.forEach((route, share) -> routes.merge(route, share, Share::add));
    whole.add(later.whole);
    IntStream.range(0, lacking.length).forEach(i -> lacking[i].add(later.lacking[i]));
    later.assignments.forEach(
        (assignment, share) -> assignments.merge(assignment, share, Share::add));
    marks.add(later.marks);
    otherSpecies.addAll(later.otherSpecies);
    Arrays.setAll(leftOut, i -> leftOut[i] + later.leftOut[i]);
  }
}
