package io.treemass.priors;

import io.treemass.priors.internal.nested.Linear;
import io.treemass.priors.internal.nested.Observation;
import io.treemass.tables.Interruption;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;

/**
 * Turns a {@link SiteSample} into observations of its {@link SiteLines}: the log mass of each
 * felled tree, the log of each core and volume, and the user's own priors.
 *
 * <p>Where heights are used, a tree without one still counts. Its slenderness is then a further
 * unknown, which the other trees' heights show as far as sites and species have it in common.
 */
final class SiteObservations {
  // How slenderness varies, by REML on 7,379 trees of BAAD and the pantropical table: its mean, and
  // its
  // sds between studies in level and in slope, between their species, and between trees.
  private static final double USUAL_SLENDERNESS = -0.3;
  private static final double SITE_SD = 0.29;
  private static final double SLOPE_SD = 0.14;
  private static final double SPECIES_SD = 0.11;
  private static final double TREE_SD = 0.17;

  private static final Measuring EXACT = new Measuring(0, 0);

  /** Those of the felled trees, in their order, and then all others. */
  final List<Observation> all = new ArrayList<>();

  private final SiteLines lines;
  private final SiteTrees trees;
  private final SiteSample sample;
  private final Basis basis;
  private final Map<Lineage, List<Linear>> ofTaxa = new HashMap<>();
  private final Map<String, List<Linear>> ofStands = new HashMap<>();
  private boolean lacksHeights;

  SiteObservations(SiteLines lines) {
    this.lines = lines;
    trees = lines.trees;
    sample = lines.sample;
    basis = lines.basis;
    addFelled();
    addHeightsAlone();
    if (sample.hasFactors()) {
      trees.felled.forEach(tree -> addFactors(tree, tree.density(), 0, 1, sample.coreError()));
      for (SiteTrees.Tree tree : trees.measured) {
        addFactors(tree, tree.density(), 0, 1, sample.coreError());
        addFactors(tree, tree.v(), 1, 2, sample.volumeError());
        // The stem's own model has these trees among its felled ones.
        addFactors(tree, sample.factorCount() > 2 ? tree.mass() : Double.NaN, 0, 2, EXACT);
      }
      lines.spokenOf().forEach(lineage -> all.addAll(lines.stated(lineage)));
    }
    Stream.concat(trees.felled.stream(), trees.measured.stream())
        .filter(tree -> lacksHeights && tree.hasHeight())
        .forEach(
            tree ->
                all.add(
                    new Observation(
                        slenderness(tree), tree.slenderness(), TREE_SD * TREE_SD, false)));
  }

  private void addFelled() {
    WorldCurves curves = lines.curves;
    double standVariance = curves.standSd() * curves.standSd();
    double bySlenderness =
        basis == Basis.HEIGHT
            ? lines.curve(new Lineage("", "", "", Double.NaN)).mean().getEntry(2)
            : 0;
    for (SiteTrees.Tree tree : trees.felled) {
      Interruption.check();
      Optional<SiteLines.SmallMass> small = lines.smallMass(tree, tree.stem());
      if (small.isPresent()) {
        all.add(ofSmall(tree, small.get(), tree.stem().hasGirth()));
        continue;
      }
      Linear mass = lines.mass(tree.lineage(), trees.line(basis, tree));
      if (!sample.hasFactors()) {
        mass =
            mass.plus(
                curves.densityShift(tree.lineage(), lines.curve(tree.lineage()), tree.density()));
      }
      add(
          tree,
          new Observation(
              mass.plus(1, lines.stand(tree.plot())),
              Math.log(tree.mass()),
              ownShareOfStand(tree) * standVariance,
              true),
          bySlenderness);
    }
  }

  /**
   * A mass for a height alone scatters for other reasons than σ does, and shares no effect with the
   * other observations.
   */
  private Observation ofSmall(SiteTrees.Tree tree, SiteLines.SmallMass small, boolean byGirth) {
    JoinedCurves.Terms terms = small.terms();
    double value = Math.log(tree.mass());
    if (!byGirth) {
      return new Observation(small.log(), value, terms.scatter(), false);
    }
    double shift =
        sample.hasFactors()
            ? 0
            : terms.treeShare()
                * lines.curves.densityShift(
                    tree.lineage(), lines.curve(tree.lineage()), tree.density());
    return new Observation(
        small.log().plus(shift).plus(1, lines.stand(tree.plot())),
        value,
        ownShareOfStand(tree) * Math.pow(lines.curves.standSd(), 2) + terms.scatter(),
        terms.sigmaFactor());
  }

  /**
   * A small stem that was measured both ways also shows what stems weigh that have only a height.
   * Those go with the basis of the diameter.
   */
  private void addHeightsAlone() {
    for (SiteTrees.Tree tree : trees.felled) {
      Stem stem = tree.stem();
      if (basis == Basis.DIAMETER && stem.isSmall() && stem.hasGirthAndHeight()) {
        lines
            .smallMass(tree, new Stem(Double.NaN, Double.NaN, stem.h()))
            .ifPresent(small -> all.add(ofSmall(tree, small, false)));
      }
    }
  }

  /**
   * Adds a measurement of the product of some neighbouring factors, if the tree has it. The usual
   * curves take it from the tree's own size to the typical one of its taxon.
   */
  private void addFactors(SiteTrees.Tree tree, double value, int from, int to, Measuring error) {
    if (!(value > 0)) {
      return;
    }
    Interruption.check();
    Lineage lineage = tree.lineage();
    Factors factors = sample.factors();
    List<Linear> ofTaxon =
        ofTaxa.computeIfAbsent(lineage, each -> lines.factors(each, lines.curve(each)));
    List<Linear> ofStand = ofStands.computeIfAbsent(tree.plot(), lines::factorsOfStand);
    double[] own = factors.usual(basis, lineage, trees.line(basis, tree));
    double[] typical = factors.usual(basis, lineage, trees.typical(basis, lineage));
    RealVector chosen = new ArrayRealVector(own.length);
    Linear expected = Linear.of(0);
    for (int factor = from; factor < to; factor++) {
      chosen.setEntry(factor, 1);
      expected =
          expected
              .plus(1, ofTaxon.get(factor))
              .plus(1, ofStand.get(factor))
              .plus(own[factor] - typical[factor]);
    }
    String what = String.join(" and ", Factors.NAMES.subList(from, to));
    RealMatrix scatter =
        factors
            .betweenTrees(basis)
            .add(factors.betweenStands(basis).scalarMultiply(ownShareOfStand(tree)));
    double variance = chosen.dotProduct(scatter.operate(chosen)) + error.each() * error.each();
    add(
        tree,
        new Observation(
            expected.plus("measuring " + what, error.shared()), Math.log(value), variance, false),
        // A volume is in proportion to the height, and a density has nothing to do with it.
        to > 1 ? 1 : 0);
  }

  private static double ownShareOfStand(SiteTrees.Tree tree) {
    return tree.plot().isEmpty() ? 1 - WorldCurves.SHARED_WITHOUT_PLOT : 0;
  }

  /** Adds an observation, with the error of a missing height that it depends on by some power. */
  private void add(SiteTrees.Tree tree, Observation plain, double power) {
    if (basis != Basis.HEIGHT || tree.hasHeight() || power == 0) {
      all.add(plain);
      return;
    }
    lacksHeights = true;
    all.add(
        new Observation(
            plain.expected().plus(power, slenderness(tree).plus(-trees.line(basis, tree)[2])),
            plain.value(),
            plain.variance() + Math.pow(power * TREE_SD, 2),
            plain.sigmaFactor()));
  }

  private static Linear slenderness(SiteTrees.Tree tree) {
    return Linear.of(USUAL_SLENDERNESS)
        .plus("heights of the site", SITE_SD, SLOPE_SD * Math.log(tree.d() / TreeSize.MIDDLE))
        .plus("heights of " + tree.lineage(), SPECIES_SD);
  }
}
