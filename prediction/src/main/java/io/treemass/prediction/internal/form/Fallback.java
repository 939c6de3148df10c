package io.treemass.prediction.internal.form;

import io.treemass.model.BiomassModel;
import io.treemass.model.Range;
import io.treemass.prediction.internal.input.Mark;
import io.treemass.priors.Lineage;
import io.treemass.priors.Stem;
import io.treemass.priors.Taxa;
import io.treemass.priors.WorldScope;
import io.treemass.tables.NoticeCode;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Variable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Which trees a calibrated equation leaves to its {@link BiomassModel#fallback}, and what that
 * reads. Immutable.
 */
public final class Fallback {
  private static final String SPECIES = Variable.SPECIES.key();
  private static final String DENSITY = Variable.DENSITY.key();
  private static final String V = Variable.V.key();

  public final Predictors data;

  /** For each tree, the column for which the equation is not its model; empty if it is. */
  private final String[] reasons;

  /** The trees whose own density the equation does not read. */
  private final BitSet dense = new BitSet();

  /** The equation takes stems from this diameter up, in cm. */
  private final double thinnest;

  private Fallback(
      Predictors equation, Predictors data, TreeTable trees, Predictors.Shared shared) {
    this.data = data;
    reasons = new String[trees.size()];
    Arrays.fill(reasons, "");
    for (String name : equation.model.predictors()) {
      double[] values = equation.columns.get(name);
      // A tree must not change its model between visits, which would pass for growth.
      boolean unsteady = name.equals(V) && !shared.atEveryVisit().test(V);
      for (int i = 0; values != null && !name.equals(Variable.D.key()) && i < reasons.length; i++) {
        boolean lacks = Double.isNaN(values[i]) || (name.equals(V) && (unsteady || values[i] == 0));
        reasons[i] = lacks && !equation.hasZeroDiameter(i) ? name : reasons[i];
      }
    }
    List<String> names = Taxa.names(trees);
    TaxonTrees taxa = data.taxa.orElseThrow();
    Taxa own = Taxa.of(equation.model);
    Range sizes = equation.model.ranges().get(Variable.D.key());
    thinnest =
        !taxa.world.scope().hasSmallStems()
            ? 0
            : sizes == null ? Stem.TREE : Math.min(Stem.TREE, sizes.min());
    // A code or a common name may well mean the species that the equation has the Latin name of.
    boolean latin = taxa.world.calibratedTaxa().stream().allMatch(Lineage::hasFamily);
    boolean byName = equation.model.predictors().contains(SPECIES);
    Set<String> felled = Set.copyOf(equation.model.labels().getOrDefault(SPECIES, List.of()));
    List<String> read = equation.names;
    Map<String, Boolean> excluded = new HashMap<>();
    for (int i = 0; i < reasons.length; i++) {
      boolean other =
          !names.isEmpty()
              && (!latin || taxa.lineages.get(i).hasFamily())
              && excluded.computeIfAbsent(names.get(i), own::excludes);
      reasons[i] =
          reasons[i].isEmpty() && data.stem(i).isMeasured() && !(data.stem(i).d() >= thinnest)
              ? Variable.D.key()
              : reasons[i];
      reasons[i] = other || (byName && read.get(i).isEmpty()) ? SPECIES : reasons[i];
      dense.set(
          i,
          taxa.density(i) > 0
              && equation.model.spec().scale().isLog()
              && (!equation.columns.containsKey(DENSITY)
                  || (byName && felled.contains(read.get(i)))));
    }
  }

  static Optional<Fallback> of(
      Predictors equation, TreeTable trees, Map<String, double[]> read, Predictors.Shared shared) {
    return equation
        .model
        .fallback()
        .map(
            model ->
                new Fallback(
                    equation, new Predictors(model, trees, read, false, shared), trees, shared));
  }

  /**
   * Returns the columns that a model cannot do without. One with a fallback needs only the
   * diameter, and any density that can be looked up.
   */
  public static List<String> needed(BiomassModel model) {
    return model.predictors().stream()
        .filter(
            name -> model.fallback().isEmpty() || List.of(Variable.D.key(), DENSITY).contains(name))
        .toList();
  }

  /** The same for a table. Without any diameter at breast height, another size may serve. */
  public static List<String> needed(BiomassModel model, TreeTable trees) {
    boolean otherSizes =
        !trees.has(Variable.D.key())
            && Stem.SIZES.stream().anyMatch(trees::has)
            && WorldScope.takesSmallStems(model);
    return needed(model).stream()
        .filter(name -> !(otherSizes && name.equals(Variable.D.key())))
        .toList();
  }

  /**
   * Returns how far a thin stem's mean is that of the equation: wholly where that takes over, and
   * not at all at half that diameter.
   */
  double shareOfEquation(int position) {
    double d = data.stem(position).d();
    return reasons[position].equals(Variable.D.key()) && d > thinnest / 2
        ? Math.log(2 * d / thinnest) / Math.log(2)
        : 0;
  }

  /** Whether a tree is left to the fallback. */
  public boolean takes(int position) {
    return !reasons[position].isEmpty();
  }

  /** Whether a tree keeps the equation, and is moved off it by its own density. */
  public boolean readsDensity(int position) {
    return dense.get(position) && !takes(position);
  }

  Mark mark(int position) {
    return new Mark(NoticeCode.FALLBACK, reasons[position]);
  }

  /** Returns what a tree's own density adds to the log of the equation's value. */
  double ofOwnDensity(int position) {
    return readsDensity(position) && data.stem(position).d() > 0
        ? data.taxa.orElseThrow().ofOwnDensity(position, data.stem(position))
        : 0;
  }
}
