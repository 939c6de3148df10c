package io.treemass.prediction.internal.survey;

import io.treemass.model.BiomassModel;
import io.treemass.prediction.internal.form.Predictors;
import io.treemass.prediction.internal.form.TaxonDraws;
import io.treemass.prediction.internal.input.Assignment;
import io.treemass.prediction.internal.input.Lazy;
import io.treemass.prediction.internal.input.Mark;
import io.treemass.prediction.internal.input.Request;
import io.treemass.prediction.internal.input.Routes;
import io.treemass.prediction.internal.input.Scenario;
import io.treemass.prediction.internal.input.Sheet;
import io.treemass.prediction.internal.input.Source;
import io.treemass.priors.Stem;
import io.treemass.priors.WorldModel;
import io.treemass.priors.WorldScope;
import io.treemass.tables.NoticeCode;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Variable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The trees of one visit, settled for some models: each tree's route, columns, height and errors.
 * Trees are given by their positions. Those that count come first. Any that a condition cut out
 * follow, since they still show what their plots are like. Immutable.
 */
public final class Visit {

  /** A stem that is no thicker at its base, in cm, has hardly any diameter at breast height. */
  private static final double THICKEST_SEEDLING = 3;

  private static final String SPECIES = Variable.SPECIES.key();

  public final Sheet sheet;
  public final TreeTable trees;

  /** The number of trees that count. */
  public final int size;

  public final boolean isEarlier;
  public final Map<String, double[]> columns = new HashMap<>();
  public final BitSet imputed = new BitSet();

  /** The trees whose height is that of another visit, and implausible. */
  public final BitSet oddlyImputed = new BitSet();

  public final List<Uncertainty> errors = new ArrayList<>();

  /** What the curve of heights reads, and the height that it expects of each tree. */
  public final Optional<Predictors> curve;

  public final double[] curveHeights;

  /** For each route that some tree has, what its components read. */
  private final Map<Integer, List<Predictors>> data = new HashMap<>();

  private final Map<Integer, List<Optional<TaxonDraws>>> otherTaxa = new HashMap<>();

  private final Routes models;
  private final int[] routes;
  private final List<Integer> routesInUse;
  private final double[] diameters;
  private final double[] measuredHeights;
  private final double[] bases;
  private final Supplier<Assignment[]> assignments;
  private final boolean leavesTreesOut;

  /** Takes the sheet's trees, perhaps followed by others. */
  Visit(
      Sheet sheet,
      TreeTable trees,
      boolean isEarlier,
      Request request,
      Forest forest,
      Predictors.Shared shared) {
    this.sheet = sheet;
    this.trees = trees;
    this.isEarlier = isEarlier;
    size = sheet.trees().size();
    models = request.models();
    assignments = new Lazy<>(() -> models.assign(trees, size, isEarlier));
    routes = models.of(trees, size, assignments);
    routesInUse = IntStream.of(routes).limit(size).distinct().sorted().boxed().toList();
    leavesTreesOut = !models.keys.contains(Routes.ANY);
    int[] used = IntStream.of(routes).filter(route -> route != Routes.NONE).distinct().toArray();
    Set<String> read =
        IntStream.of(used)
            .boxed()
            .flatMap(route -> models.systems.get(route).components().stream())
            .flatMap(
                model ->
                    Stream.concat(
                        model.predictors().stream(), WorldModel.optionalPredictors(model).stream()))
            .collect(Collectors.toSet());
    boolean readsHeights = sheet.heights().isPresent() || read.contains(Sizes.H);
    if (trees.has(Sizes.D) && (read.contains(Sizes.D) || sheet.heights().isPresent())) {
      columns.put(Sizes.D, Sizes.diameters(trees, trees.numbers(Sizes.D)));
    }
    diameters =
        Objects.requireNonNullElseGet(columns.get(Sizes.D), () -> trees.numbersIfReadable(Sizes.D));
    measuredHeights =
        Sizes.heights(
            trees,
            readsHeights && trees.has(Sizes.H)
                ? trees.numbers(Sizes.H)
                : trees.numbersIfReadable(Sizes.H));
    if (read.contains(Sizes.BASAL) && trees.has(Sizes.BASAL)) {
      columns.put(Sizes.BASAL, trees.numbers(Sizes.BASAL));
    }
    bases =
        Objects.requireNonNullElseGet(
            columns.get(Sizes.BASAL),
            () -> trees.has(Sizes.BASAL) ? trees.numbersIfReadable(Sizes.BASAL) : new double[0]);
    curve = sheet.heights().map(model -> Sizes.readBy(model, trees, columns, forest));
    curveHeights =
        curve.map(each -> Sizes.expected(each, trees.size(), request)).orElse(new double[0]);
    if (readsHeights) {
      impute(new Lazy<>(() -> forest.heights(request)));
    }
    if (columns.containsKey(Sizes.BASAL) && columns.containsKey(Sizes.D)) {
      forest.heights(request).ifPresent(this::carryDiameters);
    }
    for (int route : used) {
      otherTaxa.put(
          route,
          models.systems.get(route).components().stream()
              .map(model -> TaxonDraws.of(model, request.scenario().site().errors(), shared.zone()))
              .toList());
      data.put(
          route,
          models.systems.get(route).components().stream()
              .map(model -> new Predictors(model, trees, columns, false, shared))
              .toList());
    }
    sheet.errors().stream()
        .filter(error -> columns.containsKey(error.predictor()))
        .forEach(error -> errors.add(new Uncertainty(error, trees)));
  }

  /**
   * A missing height is that of the tree's own course over the visits, or else that of the curve.
   */
  private void impute(Supplier<Optional<SizeHistories>> histories) {
    double[] filled = measuredHeights.clone();
    int first = 0;
    for (int i = 0; i < filled.length; i++) {
      first = trees.row(i) == trees.row(first) ? first : i;
      if (Double.isNaN(filled[i])) {
        int tree = i;
        int copy = i - first;
        filled[i] =
            histories
                .get()
                .map(all -> all.of(trees, tree, copy, diameters[tree], isEarlier).h())
                .filter(height -> height > 0)
                .orElse(curve.isPresent() && !isOfCollar(i) ? curveHeights[i] : Double.NaN);
        imputed.set(i, !Double.isNaN(filled[i]));
        double distance = curve.isPresent() ? Math.abs(Math.log(filled[i] / curveHeights[i])) : 0;
        oddlyImputed.set(
            i, i < size && histories.get().filter(all -> distance > all.wild).isPresent());
      }
    }
    if (trees.has(Sizes.H) || curve.isPresent() || !imputed.isEmpty()) {
      columns.put(Sizes.H, filled);
    }
  }

  /**
   * Otherwise a small stem's first diameter at breast height would pass for a change in its mass.
   */
  private void carryDiameters(SizeHistories histories) {
    double[] breast = diameters.clone();
    double[] basal = bases.clone();
    int first = 0;
    for (int i = 0; i < breast.length; i++) {
      first = trees.row(i) == trees.row(first) ? first : i;
      if (routes[i] != Routes.NONE
          && models.systems.get(routes[i]).components().stream()
              .allMatch(WorldScope::takesSmallStems)) {
        Stem carried = histories.of(trees, i, i - first, diameters[i], isEarlier);
        breast[i] = carried.d() > 0 ? carried.d() : breast[i];
        basal[i] = carried.basal() > 0 ? carried.basal() : basal[i];
      }
    }
    columns.put(Sizes.D, breast);
    columns.put(Sizes.BASAL, basal);
  }

  /** Whether a stem is predicted from its basal diameter, of which a height curve knows nothing. */
  public boolean isOfCollar(int position) {
    return columns.containsKey(Sizes.BASAL) && bases[position] > 0 && !(diameters[position] > 0);
  }

  public int route(int position) {
    return routes[position];
  }

  /** Says how a tree came by its route. */
  public Assignment assignment(int position) {
    return assignments.get()[position];
  }

  /** Returns the routes of the trees that count. */
  public List<Integer> routesInUse() {
    return routesInUse;
  }

  /**
   * Returns the error that a component of a route has on trees of another taxon, if it may have
   * one.
   */
  public Optional<TaxonDraws> ofOtherTaxa(int route, int component) {
    return Objects.requireNonNull(otherTaxa.get(route)).get(component);
  }

  /** Whether a tree has the error of another taxon's equation. */
  public boolean borrows(int position) {
    return otherTaxa.getOrDefault(routes[position], List.of()).stream()
        .flatMap(Optional::stream)
        .anyMatch(each -> each.bearsOn(assignment(position).name()));
  }

  /** Returns what each component of a route reads. */
  public List<Predictors> data(int route) {
    return Objects.requireNonNull(data.get(route));
  }

  /** Whether an equation leaves a tree to its fallback. */
  public boolean fallsBack(int position) {
    return routes[position] != Routes.NONE
        && data(routes[position]).stream()
            .anyMatch(each -> each.fallback.isPresent() && each.fallback.get().takes(position));
  }

  /** Names the models behind one of a tree's quantities. */
  public String modelName(int position, String quantity) {
    return models.name(routes[position], quantity) + (fallsBack(position) ? " (fallback)" : "");
  }

  /** Returns the models of the trees that count. */
  public List<BiomassModel> models() {
    return routesInUse().stream()
        .flatMap(route -> models.systems.get(route).components().stream())
        .toList();
  }

  /** Returns a tree's diameter, even if no model reads it; NaN if it has none. */
  public double diameter(int position) {
    return diameters[position];
  }

  /** Returns the log of a measured height over the curve's; NaN without either. */
  double heightResidual(int position) {
    return curve.isEmpty()
        ? Double.NaN
        : Math.log(measuredHeights[position] / curveHeights[position]);
  }

  /** Returns the trees that count and whose height was not measured. */
  public IntStream imputedTrees() {
    return imputed.stream().filter(i -> i < size);
  }

  /** Returns what was measured of a stem. */
  public Stem stem(int position) {
    return new Stem(
        diameters[position],
        bases.length > 0 ? bases[position] : Double.NaN,
        measuredHeights[position]);
  }

  /** Whether a tree has no diameter because it is too short for one, and so has no prediction. */
  boolean isSeedling(int position) {
    if (!Double.isNaN(diameters[position])) {
      return false;
    }
    Stem stem = stem(position);
    return (stem.h() > 0 ? stem.h() <= Sizes.BREAST_HEIGHT : stem.basal() <= THICKEST_SEEDLING)
        && !hasPredictors(position, models.main());
  }

  /** Whether a tree has a diameter of 0, and no other size that its model reads. */
  boolean isZero(int position) {
    return diameters[position] == 0
        && (routes[position] == Routes.NONE
            || !data(routes[position]).get(0).stem(position).isMeasured());
  }

  /**
   * Whether a row names a species or has a size. A plot's only row that does neither marks it as
   * empty.
   */
  boolean describesTree(int position) {
    List<double[]> sizes =
        Stream.of(Sizes.D, Sizes.H, Variable.V.key())
            .map(columns::get)
            .filter(Objects::nonNull)
            .toList();
    return (trees.canRead(SPECIES) && !trees.text(SPECIES).get(position).isEmpty())
        || stem(position).isMeasured()
        || (sizes.isEmpty()
            ? columns.values().stream().noneMatch(values -> Double.isNaN(values[position]))
            : sizes.stream().anyMatch(values -> values[position] > 0));
  }

  /** Adds the marks of one of a tree's components, and returns whether it has all its values. */
  public boolean addMarks(int position, int component, Collection<Mark> marks) {
    Predictors own = data(routes[position]).get(component);
    List<Mark> found = new ArrayList<>();
    own.addMarks(position, found);
    if (imputed.get(position)
        && own.of(position).columns.containsKey(Sizes.H)
        && (diameters[position] != 0 || own.hasZeroDiameter(position))) {
      found.add(new Mark(NoticeCode.IMPUTED, Sizes.H));
    }
    if (lacksSpecies(position)) {
      found.add(new Mark(NoticeCode.MISSING, SPECIES));
    }
    marks.addAll(found);
    return found.isEmpty()
        || found.stream()
            .noneMatch(
                mark -> mark.code() == NoticeCode.MISSING || mark.code() == NoticeCode.NO_EQUATION);
  }

  /**
   * Whether a tree has all the values that a quantity needs. One without a model needs a diameter.
   */
  public boolean hasPredictors(int position, String quantity) {
    if (routes[position] == Routes.NONE) {
      return diameters[position] >= 0 || !trees.has(Sizes.D);
    }
    for (int part : models.components(routes[position], quantity)) {
      if (!addMarks(position, part, new ArrayList<>())) {
        return false;
      }
    }
    return true;
  }

  /**
   * Whether a stem was measured, but its model is not for plants of its form. It adds nothing to
   * its plot.
   */
  boolean lacksEquation(int position, String quantity) {
    List<Mark> marks = new ArrayList<>();
    if (routes[position] != Routes.NONE && stem(position).hasGirth()) {
      IntStream.of(models.components(routes[position], quantity))
          .forEach(part -> addMarks(position, part, marks));
    }
    return marks.contains(Mark.of(NoticeCode.NO_EQUATION));
  }

  /** Whether a source of error bears on the predictors of any tree that counts. */
  public boolean hasErrors(Source source) {
    return source == Source.HEIGHTS
        ? curve.isPresent() && imputedTrees().findAny().isPresent()
        : errors.stream().anyMatch(each -> each.error.source() == source);
  }

  /** Whether a scenario draws any predictor. */
  public boolean isUncertainIn(Scenario scenario) {
    return (scenario.includes(Source.HEIGHTS) && hasErrors(Source.HEIGHTS))
        || errors.stream().anyMatch(each -> each.error.isIn(scenario));
  }

  /** Whether a tree needs a name to choose its model by, and has none. */
  public boolean lacksSpecies(int position) {
    return leavesTreesOut
        && assignment(position).rule() == Routes.NONE
        && assignment(position).species().isEmpty();
  }
}
