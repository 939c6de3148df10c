package io.treemass.priors;

import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;

/**
 * One taxon's line in the world prior, apart from the site's own effect: its mean, plus Σ Lⱼ·wⱼ
 * over independent standard normal vectors wⱼ. Each has a name, and taxa that share a name share
 * that error.
 *
 * @param loadings each Lⱼ, by the name of its wⱼ
 * @param ownLevel how much of the mean's level the felled trees of its own taxa gave it
 * @param scatter a further variance between single trees
 */
public record TaxonCurve(
    RealVector mean,
    Map<String, RealMatrix> loadings,
    Match match,
    double ownLevel,
    double scatter) {
  /** The most exact level at which trees like this one have been felled. */
  public enum Match {
    SPECIES,
    GENUS,
    FAMILY,
    /** Conifers or broadleaves. */
    GROUP,
    /** The name means nothing here, so it may be any tree of the zone. */
    UNKNOWN,
    /** It has no name, and is taken as a mix of the other trees. */
    MIX;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /**
   * Returns this curve of an unknown tree moved to the mean of some others, each with a weight. The
   * trees then scatter as those differ, and keep the error that they all may be something else.
   */
  public TaxonCurve mixOf(Map<TaxonCurve, Double> others) {
    double total = others.values().stream().mapToDouble(Double::doubleValue).sum();
    if (total == 0) {
      return this;
    }
    RealVector average =
        others.entrySet().stream()
            .map(each -> each.getKey().mean.mapMultiply(each.getValue() / total))
            .reduce(RealVector::add)
            .orElseThrow();
    double variance =
        others.entrySet().stream()
            .mapToDouble(
                each ->
                    each.getValue()
                        / total
                        * Math.pow(each.getKey().mean.getEntry(0) - average.getEntry(0), 2))
            .sum();
    // They are not the felled trees that had no name, so they share nothing with those.
    Map<String, RealMatrix> renamed = new LinkedHashMap<>();
    loadings.forEach((name, loading) -> renamed.put("standing " + name, loading));
    return new TaxonCurve(average, renamed, Match.MIX, 0, variance);
  }

  /** Returns this curve with a further error in its level. */
  public TaxonCurve withLevelError(String name, double sd) {
    Map<String, RealMatrix> more = new LinkedHashMap<>(loadings);
    RealMatrix loading = new Array2DRowRealMatrix(mean.getDimension(), 1);
    loading.setEntry(0, 0, sd);
    more.put(name, loading);
    return new TaxonCurve(mean, more, match, ownLevel, scatter);
  }

  /** Returns the covariance of the terms whose names pass a test. */
  public RealMatrix covariance(Predicate<String> names) {
    return loadings.entrySet().stream()
        .filter(each -> names.test(each.getKey()))
        .map(each -> each.getValue().multiply(each.getValue().transpose()))
        .reduce(
            new Array2DRowRealMatrix(mean.getDimension(), mean.getDimension()), RealMatrix::add);
  }
}
