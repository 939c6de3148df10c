package io.treemass.priors;

import io.treemass.model.Range;
import io.treemass.model.json.Setting;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.util.Precision;

/**
 * The world prior of small stems, joined to that of trees so that a growing stem passes from the
 * one to the other without a step:
 *
 * <p>ln y = stand + w·(the trees' curve) + (1 − w)·(the small stems' curve) + taper + residual.
 *
 * <p>Both are {@link WorldCurves}. The share w rises from 0 to 1 between 3 and 5 cm at breast
 * height or, for a stem that was only measured at its base, between 10 and 20 cm there. It is 0 for
 * a height alone. A taxon's joined line has the terms (1, w·z of the tree, (1 − w)·z of the small
 * stem, taper). The last is the site's error of the {@link Taper}, which also holds how low down
 * its basal diameters are measured. The two curves' site effects are correlated, and nothing else
 * is. Thread-safe.
 */
public final class JoinedCurves {
  /** The key of the small stems' block in a hierarchy, and the keys within it. */
  public static final String KEY = "small_stems";

  public static final String TAPER = "taper";
  public static final String WITH_TREES = "with_trees";

  private static final Range BY_DIAMETER = new Range(3, Stem.TREE);

  /** The basal diameters in cm over which w rises. */
  public static final Range BY_BASE = new Range(10, 20);

  /** About how the log mass grows with the log diameter. */
  private static final double POWER = 2.2;

  private static final String AT_SITE = WorldCurves.AT_SITE;

  private final WorldCurves trees;
  private final WorldCurves small;
  private final Basis basis;
  private final SmallBasis own;
  private final Taper taper;
  private final double correlation;
  private final int treeSize;
  private final int size;
  private final double sigmaRatio;
  private final double smallVariance;

  /**
   * One stem's place on the joined line.
   *
   * @param bend what both curves' bends add to the log mass
   * @param treeShare w
   * @param treeLine its z as a tree
   * @param sigmaFactor what the trees' residual sd is multiplied by
   * @param scatter a further variance between single stems
   */
  public record Terms(
      RealVector z,
      double bend,
      double treeShare,
      RealVector treeLine,
      double sigmaFactor,
      double scatter) {}

  JoinedCurves(Setting block, WorldCurves trees, Basis basis, SmallBasis own, Zone zone) {
    this.trees = trees;
    this.basis = basis;
    this.own = own;
    small = new WorldCurves(block.get("curves").get(own.toString()), zone, true);
    taper = new Taper(block.get(TAPER));
    // A felled stem shows its mass both for its girth and for its height alone, so the two must
    // share nothing.
    correlation = own == SmallBasis.HEIGHT ? 0 : block.get(WITH_TREES).number();
    treeSize = trees.siteRoot().getRowDimension();
    size = 2 + treeSize + small.siteRoot().getRowDimension();
    sigmaRatio = small.sigma().quantile(0.5) / trees.sigma().quantile(0.5);
    smallVariance =
        IntStream.range(0, 100)
            .mapToDouble(i -> Math.pow(small.sigma().quantile((i + 0.5) / 100), 2))
            .average()
            .orElseThrow();
  }

  /** Returns the small stems' own curves. */
  public WorldCurves small() {
    return small;
  }

  /** Returns a matrix whose rows are some of those of the joined line. */
  private RealMatrix placed(RealMatrix part, int firstRow) {
    RealMatrix whole = new Array2DRowRealMatrix(size, part.getColumnDimension());
    whole.setSubMatrix(part.getData(), firstRow, 0);
    return whole;
  }

  private RealMatrix single(double sd, int row) {
    return placed(new Array2DRowRealMatrix(new double[] {sd}), row);
  }

  /** Joins a taxon's two curves. */
  public TaxonCurve join(TaxonCurve ofTrees, TaxonCurve ofSmall) {
    String prefix = "small by " + own + ": ";
    Map<String, RealMatrix> loadings = new LinkedHashMap<>();
    if (own != SmallBasis.HEIGHT) {
      ofTrees.loadings().forEach((name, loading) -> loadings.put(name, placed(loading, 1)));
      loadings.put("taper" + AT_SITE, single(POWER * taper.siteSd(), size - 1));
    }
    ofSmall
        .loadings()
        .forEach((name, loading) -> loadings.put(prefix + name, placed(loading, 1 + treeSize)));
    RealMatrix site = small.siteRoot().copy();
    site.setColumnVector(
        0, site.getColumnVector(0).mapMultiply(Math.sqrt(1 - correlation * correlation)));
    loadings.put(prefix + "all" + AT_SITE, placed(site, 1 + treeSize));
    // Young stands differ more than old ones do, and a planting is often a single one.
    loadings.put(
        prefix + "the stands" + AT_SITE,
        single(
            Math.sqrt(Math.max(0, Math.pow(small.standSd(), 2) - Math.pow(trees.standSd(), 2))),
            1 + treeSize));
    return new TaxonCurve(
        new ArrayRealVector(1).append(ofTrees.mean()).append(ofSmall.mean()).append(0),
        loadings,
        ofTrees.match(),
        ofTrees.ownLevel(),
        ofSmall.scatter());
  }

  /** Returns how the joined line loads on the site's effect of the trees. */
  public RealMatrix siteRoot() {
    RealMatrix root = placed(trees.siteRoot(), 1);
    root.setSubMatrix(
        small.siteRoot().getColumnMatrix(0).scalarMultiply(correlation).getData(), 1 + treeSize, 0);
    return root;
  }

  private static double rise(Range over, double diameter) {
    return Math.max(
        0, Math.min(1, Math.log(diameter / over.min()) / Math.log(over.max() / over.min())));
  }

  /** Takes the slenderness of a tree without a height, for a basis that needs one. */
  public Terms terms(Stem stem, Lineage lineage, double slenderness) {
    boolean withHeight = own == SmallBasis.BASE_AND_HEIGHT;
    boolean conifer = lineage.isConifer();
    double share =
        stem.d() > 0
            ? rise(BY_DIAMETER, stem.d())
            : stem.basal() > 0 ? rise(BY_BASE, stem.basal()) : 0;
    double d =
        stem.d() > 0 ? stem.d() : share > 0 ? taper.breast(stem, conifer, withHeight) : Stem.TREE;
    double[] asTree = TreeSize.line(basis, d, stem.h());
    if (basis == Basis.HEIGHT && !withHeight) {
      asTree[2] = slenderness;
    }
    double[] asSmall =
        own.line(stem.hasGirth() ? taper.base(stem, conifer, withHeight) : Double.NaN, stem.h());
    // Where bases are thick for their stems, or are measured low down, a basal diameter gives too
    // much and a sapling's other diameter too little.
    double ofBase = Taper.shareOfBase(stem);
    double converted =
        stem.d() > 0 ? (1 - share) * ((1 - ofBase) * (1 - stem.d() / Stem.TREE) - ofBase) : -ofBase;
    double ofSingleStem = stem.d() > 0 ? (1 - ofBase) * converted : share;
    RealVector treeLine = new ArrayRealVector(asTree, false);
    return new Terms(
        new ArrayRealVector(1, 1)
            .append(treeLine.mapMultiply(share))
            .append(new ArrayRealVector(asSmall, false).mapMultiply(1 - share))
            .append(converted),
        share * trees.bend(asTree) + (1 - share) * small.bend(asSmall),
        share,
        treeLine,
        // Few distinct values keep a calibration's sums few. What a height leaves open is no matter
        // of the site's σ.
        own == SmallBasis.HEIGHT ? 0 : Precision.round(share + (1 - share) * sigmaRatio, 2),
        own == SmallBasis.HEIGHT
            ? smallVariance
            : Precision.round(Math.pow(ofSingleStem * POWER * taper.treeSd(), 2), 3));
  }
}
