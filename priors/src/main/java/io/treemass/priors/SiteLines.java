package io.treemass.priors;

import io.treemass.model.SmallMatrices;
import io.treemass.priors.internal.nested.Linear;
import io.treemass.priors.internal.nested.Observation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;

/**
 * A taxon's mass at a site, and its three {@link Factors}, as linear in standard normal vectors.
 * The site's own vector has the variance κ in place of one. Thread-safe.
 *
 * <p>The log mass T keeps the world prior's distribution. Given T, the factors are those that their
 * covariance Σ between sites expects: usual + a·(T − Σ usual) + u. Here a = Σ1 / 1ᵗΣ1 shares T out
 * among them, and u has the covariance Σ − a·aᵗ·1ᵗΣ1 and adds up to zero. So with nothing measured
 * the mass is that of the world prior, and a core moves it only as far as dense sites are heavy
 * ones.
 */
final class SiteLines {
  /** A user's prior is a narrowing of one whose variance is at least this many times hers. */
  private static final double WIDER = 2;

  private static final int ROUNDS = 30;

  final Basis basis;
  final WorldCurves curves;
  final SiteSample sample;
  final SiteTrees trees;
  private final Function<Stem, Optional<JoinedCurves>> joined;
  private final RealMatrix siteRoot;
  private final Set<Lineage> spokenOf;

  private final Map<Lineage, double[]> slack = new ConcurrentHashMap<>();

  SiteLines(
      Basis basis,
      WorldCurves curves,
      SiteSample sample,
      SiteTrees trees,
      Function<Stem, Optional<JoinedCurves>> joined) {
    this.joined = joined;
    this.basis = basis;
    this.curves = curves;
    this.sample = sample;
    this.trees = trees;
    siteRoot = curves.siteRoot();
    spokenOf =
        trees.spokenOf.stream()
            .filter(unused -> sample.hasFactors())
            .map(SiteTrees.Tree::lineage)
            .collect(Collectors.toCollection(LinkedHashSet::new));
  }

  TaxonCurve curve(Lineage lineage) {
    return curves.curve(lineage);
  }

  /** Returns the site's effect along some z. */
  Linear site(double[] line) {
    return Linear.of(0).plus(SiteEvidence.SITE, siteRoot.preMultiply(line));
  }

  /** Returns z·(the taxon's line at the site), without the bend. */
  Linear along(Lineage lineage, TaxonCurve curve, double[] line) {
    return along(lineage, curve, siteRoot, line);
  }

  /** The same for a curve that loads on the site's effect in another way. */
  Linear along(Lineage lineage, TaxonCurve curve, RealMatrix onSite, double[] line) {
    Linear sum = ofWorld(curve, onSite, line);
    for (int factor = 0; spokenOf.contains(lineage) && factor < sample.factorCount(); factor++) {
      sum =
          sum.plus(line[line.length > siteRoot.getRowDimension() ? 1 : 0], slack(lineage, factor));
    }
    return sum;
  }

  private static Linear ofWorld(TaxonCurve curve, RealMatrix siteRoot, double[] line) {
    Map<String, double[]> loadings = new LinkedHashMap<>();
    curve.loadings().forEach((name, loading) -> loadings.put(name, loading.preMultiply(line)));
    loadings.put(SiteEvidence.SITE, siteRoot.preMultiply(line));
    return new Linear(MathArrays.linearCombination(line, curve.mean().toArray()), loadings);
  }

  /** Returns the log mass of a tree with this z, without its stand's effect and its residual. */
  Linear mass(Lineage lineage, double[] line) {
    return along(lineage, curve(lineage), line).plus(curves.bend(line));
  }

  /** A small stem's log mass, without its stand's effect and its residual. */
  record SmallMass(Linear log, JoinedCurves.Terms terms) {}

  /**
   * Returns that of a felled tree as if it had some sizes, unless the trees' curves serve it alone.
   */
  Optional<SmallMass> smallMass(SiteTrees.Tree tree, Stem stem) {
    Lineage lineage = tree.lineage();
    return joined
        .apply(stem)
        .map(
            both -> {
              JoinedCurves.Terms terms = both.terms(stem, lineage, trees.slenderness(lineage));
              return new SmallMass(
                  along(
                          lineage,
                          both.join(curve(lineage), both.small().curve(lineage)),
                          both.siteRoot(),
                          terms.z().toArray())
                      .plus(terms.bend()),
                  terms);
            });
  }

  /**
   * Returns the logarithms of the factors of a taxon that has some curve, at its typical size here.
   */
  List<Linear> factors(Lineage lineage, TaxonCurve curve) {
    List<Linear> plain = plainFactors(lineage, curve);
    return !spokenOf.contains(lineage)
        ? plain
        : IntStream.range(0, plain.size())
            .mapToObj(factor -> plain.get(factor).plus(1, slack(lineage, factor)))
            .toList();
  }

  /** Returns a stand's effect on the log mass. Trees without a plot share a part of one stand's. */
  Linear stand(String plot) {
    return plot.isEmpty()
        ? Linear.of(0)
            .plus(
                WorldCurves.UNNAMED_STAND,
                curves.standSd() * Math.sqrt(WorldCurves.SHARED_WITHOUT_PLOT))
        : Linear.of(0).plus("stand " + plot, curves.standSd());
  }

  /**
   * Returns that effect's part in each factor. Stands differ more in their crowns than sites do.
   */
  List<Linear> factorsOfStand(String plot) {
    Linear mass = stand(plot);
    RealMatrix covariance = own(sample.factors().betweenStands(basis));
    return shareOut(
        mass,
        covariance.scalarMultiply(mass.variance() / total(covariance)),
        Map.of("factors of stand " + plot, 1.0));
  }

  private RealMatrix own(RealMatrix ofAllFactors) {
    int last = Math.max(2, sample.factorCount()) - 1;
    return ofAllFactors.getSubMatrix(0, last, 0, last);
  }

  private static double total(RealMatrix covariance) {
    return StatUtils.sum(
        covariance.operate(new ArrayRealVector(covariance.getRowDimension(), 1)).toArray());
  }

  /** Returns a·deviation + u, where named vectors each have a share of the variance of u. */
  private static List<Linear> shareOut(
      Linear deviation, RealMatrix covariance, Map<String, Double> vectors) {
    int count = covariance.getRowDimension();
    RealVector withSum = covariance.operate(new ArrayRealVector(count, 1));
    double[][] root =
        covariance
            .subtract(withSum.outerProduct(withSum).scalarMultiply(1 / total(covariance)))
            .getData();
    SmallMatrices.cholesky(root);
    List<Linear> parts = new ArrayList<>();
    for (int factor = 0; factor < count; factor++) {
      double[] loading = Arrays.copyOf(Arrays.copyOf(root[factor], factor + 1), count - 1);
      Linear part = Linear.of(0).plus(withSum.getEntry(factor) / total(covariance), deviation);
      for (Map.Entry<String, Double> vector : new TreeMap<>(vectors).entrySet()) {
        part = part.plus(vector.getKey(), MathArrays.scale(Math.sqrt(vector.getValue()), loading));
      }
      parts.add(part);
    }
    return parts;
  }

  private List<Linear> plainFactors(Lineage lineage, TaxonCurve curve) {
    double[] line = trees.typical(basis, lineage);
    Linear mass = ofWorld(curve, siteRoot, line).plus(curves.bend(line));
    Factors factors = sample.factors();
    RealMatrix covariance = widened(own(factors.betweenSites(basis, lineage)), mass.variance());
    double[] usual =
        Arrays.copyOf(factors.usual(basis, lineage, line), covariance.getRowDimension());
    double shared = Math.max(0, Math.min(1, factors.sharedBySpecies(basis)));
    List<Linear> parts =
        shareOut(
            mass.plus(-StatUtils.sum(usual)),
            covariance,
            Map.of("factors of the site", shared, "factors of taxon " + lineage, 1 - shared));
    return IntStream.range(0, usual.length).mapToObj(i -> parts.get(i).plus(usual[i])).toList();
  }

  /**
   * Where the world prior is less sure of the mass than Σ is, Σ grows to match. It was measured in
   * temperate forest. In the tropics a listed density is as good, so form and expansion take it
   * all.
   */
  private RealMatrix widened(RealMatrix covariance, double ofMass) {
    int count = covariance.getRowDimension();
    double total = total(covariance);
    if (ofMass <= total || sample.zone() == Zone.TEMPERATE) {
      return covariance.scalarMultiply(Math.max(1, ofMass / total));
    }
    IntStream.range(1, count)
        .forEach(i -> covariance.addToEntry(i, i, (ofMass - total) / (count - 1)));
    return covariance;
  }

  /**
   * What a factor, and with it the mass, is less certain by, where the user's prior is a wide one.
   */
  private Linear slack(Lineage lineage, int factor) {
    double sd =
        slack
            .computeIfAbsent(
                lineage,
                unused -> {
                  List<Linear> logs = plainFactors(lineage, curve(lineage));
                  return IntStream.range(0, logs.size())
                      .mapToDouble(
                          i ->
                              WIDER * stated(i).map(Stated::logVariance).orElse(0.0)
                                  - givenOtherStated(logs, i))
                      .map(variance -> Math.sqrt(Math.max(0, variance)))
                      .toArray();
                })[factor];
    return sd == 0
        ? Linear.of(0)
        : Linear.of(0).plus("stated " + Factors.NAMES.get(factor) + " of " + lineage, sd);
  }

  /** Returns the least variance that a factor can have before the user's prior of it is counted. */
  private double givenOtherStated(List<Linear> logs, int factor) {
    int other = 2 - factor;
    return logs.get(factor).variance()
        - (other < logs.size() && other != factor && stated(other).isPresent()
            ? Math.pow(logs.get(factor).covariance(logs.get(other)), 2) / logs.get(other).variance()
            : 0);
  }

  private Optional<Stated> stated(int factor) {
    return sample.stated(Factors.NAMES.get(factor));
  }

  /** Returns the taxa that the user's own priors speak of. */
  Set<Lineage> spokenOf() {
    return spokenOf;
  }

  /**
   * Returns observations that turn the priors of a taxon's factors into the user's. A prior N(m, V)
   * becomes N(m*, V*) by the value m + (m* − m)·V / (V − V*) with the variance V·V* / (V − V*). Two
   * factors correlate, so each is set in turn, given the other, until both hold.
   */
  List<Observation> stated(Lineage lineage) {
    if (!spokenOf.contains(lineage)) {
      return List.of();
    }
    List<Linear> logs = factors(lineage, curve(lineage));
    Map<Integer, Observation> found = new TreeMap<>();
    for (int turn = 0; turn < ROUNDS * logs.size(); turn++) {
      int factor = turn % logs.size();
      stated(factor)
          .ifPresent(
              own -> {
                found.remove(factor);
                double[] before = given(logs.get(factor), List.copyOf(found.values()));
                double gain = before[1] / (before[1] - own.logVariance());
                found.put(
                    factor,
                    new Observation(
                        logs.get(factor),
                        before[0] + gain * (own.logMean() - before[0]),
                        gain * own.logVariance(),
                        false));
              });
    }
    return List.copyOf(found.values());
  }

  /** Returns the mean and variance of a number after a few observations, at κ = 1. */
  static double[] given(Linear number, List<Observation> observations) {
    int count = observations.size();
    double[][] root = new double[count][count];
    double[] withNumber = new double[count];
    double[] deviations = new double[count];
    for (int i = 0; i < count; i++) {
      Observation own = observations.get(i);
      for (int j = 0; j <= i; j++) {
        root[i][j] =
            own.expected().covariance(observations.get(j).expected())
                + (i == j ? own.variance() : 0);
      }
      withNumber[i] = number.covariance(own.expected());
      deviations[i] = own.value() - own.expected().constant();
    }
    SmallMatrices.cholesky(root);
    SmallMatrices.solve(root, withNumber);
    SmallMatrices.solve(root, deviations);
    double[] moments = {number.constant(), number.variance()};
    for (int i = 0; i < count; i++) {
      moments[0] += withNumber[i] * deviations[i];
      moments[1] -= withNumber[i] * withNumber[i];
    }
    return moments;
  }
}
