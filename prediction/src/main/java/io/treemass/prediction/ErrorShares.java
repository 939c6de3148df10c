package io.treemass.prediction;

/**
 * Which degrees of freedom an estimate's error rests on. The site error rests on none, a mixed
 * model's new groups on the groups that it was fitted to, and the rest on the models' own. Shares
 * add as the estimates do.
 *
 * <p>The sds are those that the site and the groups would give were they the same in all trees.
 * That is a little too much, and serves only to apportion Student's widening.
 */
final class ErrorShares {
  double siteSd;
  double groupSd;

  private final Pooled models = new Pooled();
  private final Pooled groups = new Pooled();

  /** A weighted harmonic mean of degrees of freedom. */
  private static final class Pooled {
    private double weight;
    private double inverse;

    void add(double share, double df) {
      weight += Math.abs(share);
      inverse += Math.abs(share) / df;
    }

    void add(double factor, Pooled other) {
      weight += Math.abs(factor) * other.weight;
      inverse += Math.abs(factor) * other.inverse;
    }

    /** Rounded, so that trees of one model give exactly its own. */
    double df() {
      return inverse > 0 ? Math.rint(1e6 * weight / inverse) / 1e6 : Double.POSITIVE_INFINITY;
    }
  }

  /**
   * Adds a multiple of one component of a tree. A model counts by the error that its coefficients
   * give the sum, which grows with its mass there and falls with the root of the number of its
   * felled trees.
   *
   * @param df the least degrees of freedom of the models that make up the quantity
   */
  void add(double weight, SimulatedTree.Component part, double df) {
    siteSd += weight * part.siteSd();
    groupSd += weight * part.groupSd();
    double mass = Double.isNaN(part.mean()) ? 1 : part.mean();
    models.add(weight * mass / Math.sqrt(Math.max(1, part.model().provenance().trees())), df);
    if (part.groupSd() > 0) {
      groups.add(weight * part.groupSd(), part.groups() - 1);
    }
  }

  ErrorShares add(double weight, ErrorShares other) {
    siteSd += weight * other.siteSd;
    groupSd += weight * other.groupSd;
    models.add(weight, other.models);
    groups.add(weight, other.groups);
    return this;
  }

  double modelDf() {
    return models.df();
  }

  double groupDf() {
    return Math.min(groups.df(), models.df());
  }

  /** Whether an error is present that all trees share and that is skewed. */
  boolean isSkewed() {
    return siteSd != 0 || groupSd != 0;
  }
}
