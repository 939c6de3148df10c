package io.treemass.prediction.internal.analysis;

import io.treemass.model.BiomassModel;
import io.treemass.model.Range;
import io.treemass.prediction.internal.form.DrawnTree;
import io.treemass.prediction.internal.form.Predictors;
import io.treemass.prediction.internal.input.Request;
import io.treemass.prediction.internal.input.Scenario;
import io.treemass.prediction.internal.input.Sheet;
import io.treemass.prediction.internal.kernel.Simulation;
import io.treemass.prediction.internal.kernel.TreeSimulator;
import io.treemass.prediction.internal.survey.Forest;
import io.treemass.prediction.internal.survey.Survey;
import io.treemass.priors.Basis;
import io.treemass.priors.Lineage;
import io.treemass.priors.Site;
import io.treemass.priors.Stem;
import io.treemass.priors.WorldModel;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Variable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Asks a model for its means on and around some real trees, so that a plain equation can be fitted
 * to them and checked.
 */
public final class PlainEquations {
  private static final int MOST_ANCHORS = 20;
  private static final int MOST_CHECKED_WHOLE = 100;
  private static final int MOST_ANCHORS_OF_SPECIES = 8;
  private static final int ANCHOR_DRAWS = 1000;

  /** Of many equations no covariance is printed, so a rough error serves to choose their form. */
  private static final int MANY_EQUATIONS = 20;

  private static final int ROUGH_DRAWS = 100;
  private static final double STEP = 1.2;
  private static final String D = Variable.D.key();
  private static final String DENSITY = Variable.DENSITY.key();

  private final BiomassModel model;
  private final TreeTable trees;
  private final Request request;
  private final Forest forest;
  private final boolean ofWorld;
  private final boolean withErrors;

  /** Each tree's group, if the model knows it; none if it knows no tree's. */
  private final List<String> knownGroups;

  private final Map<String, double[]> columns = new LinkedHashMap<>();

  /** The stems that a world prior predicts as small ones. They have equations of their own. */
  private final BitSet small = new BitSet();

  /** The trees that share one formula, with the predictors that they have. */
  private record Kind(String species, List<String> predictors, boolean small) {}

  /** A real tree with one predictor changed by a factor. */
  private record Point(int position, String changed, double factor) {}

  /** Takes the forest that the trees are of. */
  public PlainEquations(
      BiomassModel model, TreeTable trees, Request request, Forest forest, boolean withErrors) {
    // An equation to publish is for trees without a density of their own, which needs the fallback.
    boolean byDensity =
        !withErrors
            && model.fallback().isPresent()
            && !model.predictors().contains(DENSITY)
            && DoubleStream.of(WorldModel.measuredDensities(trees))
                .anyMatch(density -> density > 0);
    this.model = byDensity ? model : model.withFallback(Optional.empty());
    this.trees = trees;
    this.request = request;
    this.forest = forest;
    ofWorld = model.hierarchy().isPresent();
    // An equation to publish is for a new group, but trees of a known one get its effects.
    List<String> known = Predictors.knownGroups(model, trees, request.scenario());
    knownGroups = withErrors || known.stream().allMatch(String::isEmpty) ? List.of() : known;
    this.withErrors = withErrors && (ofWorld || model.draws().isPresent());
    model
        .spec()
        .numericPredictors(model.means().keySet())
        .forEach(
            name ->
                columns.put(name, ofWorld ? trees.numbersIfReadable(name) : trees.numbers(name)));
    if (byDensity) {
      columns.put(DENSITY, WorldModel.measuredDensities(trees));
    } else if (ofWorld) {
      if (WorldModel.optionalPredictors(model).contains(Variable.V.key())
          && !withErrors
          && forest.hasAtEveryVisit(Variable.V.key())) {
        columns.put(Variable.V.key(), trees.numbersIfReadable(Variable.V.key()));
      }
      columns.put(Variable.H.key(), trees.numbersIfReadable(Variable.H.key()));
      columns.put(Variable.DENSITY.key(), WorldModel.measuredDensities(trees));
      keepWhatTheWorldReads();
    }
  }

  /** Blanks each value that a tree's mean does not depend on. */
  private void keepWhatTheWorldReads() {
    WorldModel world = WorldModel.of(model).orElseThrow();
    List<Lineage> lineages = world.lineages(trees);
    IntFunction<Stem> stems = Stem.in(trees);
    IntStream.range(0, trees.size())
        .forEach(i -> small.set(i, world.scope().hasSmallStems() && stems.apply(i).isSmall()));
    if (!small.isEmpty()) {
      columns.put(Variable.BASAL_D.key(), trees.numbersIfReadable(Variable.BASAL_D.key()));
    }
    columns.forEach(
        (name, values) ->
            Arrays.setAll(
                values,
                i -> {
                  Stem stem = stems.apply(i);
                  boolean read =
                      switch (name) {
                        case "h" ->
                            small.get(i)
                                ? !stem.hasGirth()
                                    || world.scope().basis(lineages.get(i), stem) == Basis.HEIGHT
                                : values[i] > 1.3 * STEP
                                    && world.scope().basis(lineages.get(i), stem) == Basis.HEIGHT;
                        case "basal_d" -> small.get(i);
                        case "d" -> true;
                        default -> !small.get(i);
                      };
                  return read && values[i] > 0 ? values[i] : Double.NaN;
                }));
  }

  public List<PlainFit.Equation> equations() {
    Map<Kind, List<Integer>> kinds = kinds();
    Map<Kind, List<Point>> points = new LinkedHashMap<>();
    Collection<double[]> conditions = conditions();
    kinds.forEach((kind, members) -> points.put(kind, points(kind, branches(members, conditions))));
    List<Point> all = points.values().stream().flatMap(List::stream).toList();
    if (all.isEmpty()) {
      return List.of();
    }
    TreeTable grid = grid(all);
    TreeSimulator simulator =
        simulator(grid, kinds.size() > MANY_EQUATIONS ? ROUGH_DRAWS : ANCHOR_DRAWS);
    List<PlainFit.Equation> equations = new ArrayList<>();
    int first = 0;
    for (Map.Entry<Kind, List<Point>> each : points.entrySet()) {
      int[] rows = IntStream.range(first, first + each.getValue().size()).toArray();
      first += rows.length;
      List<Integer> members = Objects.requireNonNull(kinds.get(each.getKey()));
      Map<String, Range> ranges = new LinkedHashMap<>();
      for (String name : each.getKey().predictors) {
        ranges.put(name, Range.of(members.stream().mapToDouble(i -> column(name)[i]).toArray()));
      }
      fit(grid, rows, simulator, each.getKey())
          .ifPresent(fit -> equations.add(fit.best(each.getKey().species, members.size(), ranges)));
    }
    return equations;
  }

  private double[] column(String name) {
    return Objects.requireNonNull(columns.get(name));
  }

  private Map<Kind, List<Integer>> kinds() {
    List<String> names =
        ofWorld
            ? Species.names(trees)
            : knownGroups.stream()
                .map(key -> key.isEmpty() ? "any other " + group() : group() + " " + key)
                .toList();
    List<String> order =
        columns.keySet().stream()
            .sorted(
                Comparator.comparing(
                    name -> !name.equals(D) && !name.equals(Variable.BASAL_D.key())))
            .toList();
    List<String> needed = model.spec().numericPredictors(model.means().keySet());
    Map<Kind, List<Integer>> kinds = new LinkedHashMap<>();
    for (int i = 0; i < trees.size(); i++) {
      List<String> known = new ArrayList<>(order.size());
      for (String name : order) {
        if (Double.isFinite(column(name)[i])) {
          known.add(name);
        }
      }
      if (ofWorld ? known.contains(D) || small.get(i) : known.containsAll(needed)) {
        kinds
            .computeIfAbsent(
                new Kind(names.isEmpty() ? "" : names.get(i), known, small.get(i)),
                unused -> new ArrayList<>())
            .add(i);
      }
    }

    return kinds;
  }

  /** Returns for each of the formula's conditions, such as species == 'x', which trees meet it. */
  private Collection<double[]> conditions() {
    if (ofWorld) {
      return List.of();
    }
    Map<String, double[]> conditions = new TreeMap<>(model.expectedValue().data(trees, List.of()));
    conditions.keySet().removeAll(columns.keySet());
    return conditions.values();
  }

  /** Groups trees by the conditions that they meet. */
  private static Collection<List<Integer>> branches(
      List<Integer> members, Collection<double[]> conditions) {
    if (conditions.isEmpty()) {
      return List.of(members);
    }
    return members.stream()
        .collect(
            Collectors.groupingBy(
                i -> conditions.stream().map(met -> met[i]).toList(),
                LinkedHashMap::new,
                Collectors.toList()))
        .values();
  }

  /**
   * Takes all of a few felled trees. Otherwise it takes trees evenly by size, and those with the
   * extremes of each predictor.
   */
  private Collection<Integer> anchors(Kind kind, List<Integer> members) {
    if (withErrors && !ofWorld && members.size() <= MOST_CHECKED_WHOLE) {
      return members;
    }
    Set<Integer> anchors = new LinkedHashSet<>(members.subList(0, 1));
    for (String name : kind.predictors) {
      double[] values = column(name);
      List<Integer> sorted =
          members.stream().sorted(Comparator.comparingDouble(i -> values[i])).toList();
      int steps =
          !name.equals(kind.predictors.get(0))
              ? 1
              : ofWorld ? MOST_ANCHORS_OF_SPECIES : MOST_ANCHORS;
      IntStream.rangeClosed(0, steps)
          .forEach(i -> anchors.add(sorted.get((int) ((long) i * (sorted.size() - 1) / steps))));
    }
    return anchors;
  }

  private List<Point> points(Kind kind, Collection<List<Integer>> branches) {
    List<Point> points = new ArrayList<>();
    for (int anchor :
        branches.stream().flatMap(branch -> anchors(kind, branch).stream()).toList()) {
      points.add(new Point(anchor, "", 1));
      for (String name : kind.predictors) {
        double value = column(name)[anchor];
        Range range = model.ranges().get(name);
        boolean held =
            !ofWorld
                && range != null
                && range.contains(value)
                && range.max() > STEP * range.min()
                && value > 0;
        for (double factor : new double[] {1 / STEP, STEP}) {
          points.add(
              new Point(
                  anchor,
                  name,
                  range != null && held
                      ? Math.max(range.min(), Math.min(range.max(), factor * value)) / value
                      : factor));
        }
      }
    }
    return points;
  }

  /** A selection of the trees cannot give one row several values, so this is a table of its own. */
  private TreeTable grid(List<Point> points) {
    TreeTable grid = TreeTable.of("a grid around " + trees.name(), points.size());
    Stream<String> labels =
        Stream.of(Variable.SPECIES, Variable.GENUS, Variable.FAMILY, Variable.PLOT)
            .map(Variable::key);
    for (String name :
        Stream.concat(labels, model.predictors().stream())
            .filter(trees::canRead)
            .filter(name -> !columns.containsKey(name))
            .distinct()
            .toList()) {
      List<String> cells = trees.text(name);
      grid = grid.with(name, points.stream().map(point -> cells.get(point.position)).toList());
    }
    for (Map.Entry<String, double[]> column : columns.entrySet()) {
      grid =
          grid.with(
              column.getKey(),
              points.stream()
                  .mapToDouble(
                      point ->
                          column.getValue()[point.position]
                              * (point.changed.equals(column.getKey()) ? point.factor : 1))
                  .toArray());
    }
    return knownGroups.isEmpty()
        ? grid
        : grid.with(
            group(), points.stream().map(point -> knownGroups.get(point.position)).toList());
  }

  private String group() {
    return model.randomEffects().orElseThrow().group();
  }

  /** Only a posterior's means depend on the draws, so it keeps them all. */
  private TreeSimulator simulator(TreeTable grid, int forErrors) {
    Scenario own = request.scenario();
    int draws = model.draws().isPresent() ? own.draws() : withErrors ? forErrors : 2;
    Scenario scenario =
        new Scenario(
            draws,
            Scenario.Scope.TREE,
            Set.of(),
            own.site().at(Site.SAME),
            Optional.empty(),
            knownGroups.isEmpty(),
            false);
    Sheet sheet = Sheet.of(grid, Optional.empty());
    Survey survey = new Survey(request.forOnly(model, scenario), forest, sheet, Optional.empty());
    return new TreeSimulator(new Simulation(survey, scenario), survey.present, Scenario.Scope.TREE);
  }

  private Optional<PlainFit> fit(TreeTable grid, int[] rows, TreeSimulator simulator, Kind kind) {
    List<Integer> usable = new ArrayList<>();
    List<Double> means = new ArrayList<>();
    List<double[]> logs = new ArrayList<>();
    for (int row : rows) {
      DrawnTree tree = simulator.exactly(row).drawn(0);
      if (tree.centre.mean() > 0 && Double.isFinite(tree.centre.mean())) {
        usable.add(row);
        means.add(tree.centre.mean());
        if (withErrors) {
          logs.add(tree.logMedians(ANCHOR_DRAWS));
        }
      }
    }
    TreeTable some = grid.select(usable.stream().mapToInt(Integer::intValue).toArray());
    double[] values = means.stream().mapToDouble(Double::doubleValue).toArray();
    return usable.isEmpty()
        ? Optional.empty()
        : Optional.of(new PlainFit(model, some, kind.predictors, values, logs));
  }
}
