package io.treemass.mcmc;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.treemass.model.BiomassModel;
import io.treemass.model.Execution;
import io.treemass.model.ModelFile;
import io.treemass.model.ModelSystem;
import io.treemass.model.Progress;
import io.treemass.model.Range;
import io.treemass.model.Statistics;
import io.treemass.model.formula.Formula;
import io.treemass.priors.Basis;
import io.treemass.priors.Prior;
import io.treemass.priors.SiteEvidence;
import io.treemass.priors.TaxonCurve;
import io.treemass.priors.TreeSize;
import io.treemass.priors.World;
import io.treemass.priors.WorldCurves;
import io.treemass.priors.WorldModel;
import io.treemass.priors.Zone;
import io.treemass.tables.Notice;
import io.treemass.tables.NoticeCode;
import io.treemass.tables.TreeTable;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.junit.jupiter.api.Test;

/**
 * A small mixed sample, whose posterior is worked out again from the trees' whole covariance matrix
 * on a grid of σ and κ.
 */
class SiteCalibrationTest {
  private static final TreeTable FELLED =
      TreeTable.of("felled", 7)
          .with(
              "species",
              List.of(
                  "Picea abies",
                  "Picea abies",
                  "Pinus sylvestris",
                  "Sorbus torminalis",
                  "Sorbus aria",
                  "Fagus sylvatica",
                  "XY"))
          .with("plot", List.of("a", "a", "a", "b", "b", "c", "c"))
          .with("d", 12, 34, 22, 18, 27, 45, 15)
          .with("h", 13, 27, 19, 16, 20, 29, 14)
          .with("agb", 52, 690, 215, 190, 480, 2150, 95);
  private static final BiomassModel PRIOR = World.shipped().model("agb");
  private static final WorldModel WORLD = WorldModel.of(PRIOR).orElseThrow();
  private static final WorldCurves CURVES = WORLD.curves(Basis.HEIGHT, Zone.TEMPERATE);

  private static SiteCalibration calibrate(ModelSystem prior, TreeTable trees, int threads) {
    return SiteCalibration.run(
        prior,
        Map.of("agb", trees),
        Zone.TEMPERATE,
        SamplerSettings.defaults(),
        new Execution(1, threads, Progress.NONE));
  }

  private static RealVector line(int tree) {
    return new ArrayRealVector(
        TreeSize.line(Basis.HEIGHT, FELLED.numbers("d")[tree], FELLED.numbers("h")[tree]));
  }

  /**
   * The covariance of two taxa's values at two sizes, through the vectors that they share and the
   * site.
   */
  private static double covariance(
      TaxonCurve first, RealVector at, TaxonCurve second, RealVector and, double scale) {
    return scale * CURVES.siteRoot().preMultiply(at).dotProduct(CURVES.siteRoot().preMultiply(and))
        + first.loadings().keySet().stream()
            .filter(second.loadings()::containsKey)
            .mapToDouble(
                name ->
                    first
                        .loadings()
                        .get(name)
                        .preMultiply(at)
                        .dotProduct(second.loadings().get(name).preMultiply(and)))
            .sum();
  }

  /** Returns the posterior means of σ, and of the log level of Sorbus torminalis and its square. */
  private static double[] byQuadrature() {
    List<TaxonCurve> curves = WORLD.lineages(FELLED).stream().map(CURVES::curve).toList();
    int count = FELLED.size();
    RealVector deviations =
        new ArrayRealVector(
            IntStream.range(0, count)
                .mapToDouble(
                    i ->
                        Math.log(FELLED.numbers("agb")[i])
                            - line(i).dotProduct(curves.get(i).mean())
                            - CURVES.bend(line(i).toArray()))
                .toArray());
    RealVector middle = new ArrayRealVector(new double[] {1, 0, 0});
    TaxonCurve wanted = curves.get(3);
    RealVector sums = new ArrayRealVector(4);
    for (double scale :
        DoubleStream.of(new Range(Math.log(0.02), Math.log(SiteEvidence.MOST_SCALE)).grid(80))
            .map(Math::exp)
            .toArray()) {
      RealMatrix shared = new Array2DRowRealMatrix(count, count);
      RealVector with = new ArrayRealVector(count);
      for (int i = 0; i < count; i++) {
        with.setEntry(i, covariance(curves.get(i), line(i), wanted, middle, scale));
        for (int j = 0; j < count; j++) {
          shared.setEntry(
              i,
              j,
              covariance(curves.get(i), line(i), curves.get(j), line(j), scale)
                  + (FELLED.text("plot").get(i).equals(FELLED.text("plot").get(j))
                      ? Math.pow(CURVES.standSd(), 2)
                      : 0));
        }
      }
      for (double sigma : new Range(0.01, 0.6).grid(120)) {
        LUDecomposition whole =
            new LUDecomposition(
                shared.add(
                    MatrixUtils.createRealIdentityMatrix(count).scalarMultiply(sigma * sigma)));
        RealVector solved = whole.getSolver().solve(deviations);
        // 1/κ is gamma(5/2, 3/2), and the grid is even in ln κ.
        double weight =
            Math.exp(
                    CURVES.sigma().logDensity(sigma)
                        + Prior.gamma(2.5, 1.5).logDensity(1 / scale)
                        - solved.dotProduct(deviations) / 2)
                / scale
                / Math.sqrt(whole.getDeterminant());
        double level = wanted.mean().getEntry(0) + with.dotProduct(solved);
        double variance =
            covariance(wanted, middle, wanted, middle, scale)
                - with.dotProduct(whole.getSolver().solve(with));
        sums =
            sums.add(
                new ArrayRealVector(new double[] {sigma, level, level * level + variance, 1})
                    .mapMultiply(weight));
      }
    }
    return sums.mapDivide(sums.getEntry(3)).toArray();
  }

  /** Tolerances are four Monte Carlo errors. */
  @Test
  void jointPosteriorIsThatOfTheClosedForm() {
    double[] exact = byQuadrature();
    Chains chains = calibrate(ModelSystem.of(PRIOR), FELLED, 2).chains();
    assertTrue(chains.converged());
    assertEquals(exact[0], chains.summary("sigma").mean(), 4 * chains.summary("sigma").mcse());
    double[] levels =
        DoubleStream.of(chains.draws().pooled("agb[Sorbus torminalis]")).map(Math::log).toArray();
    double sd = Math.sqrt(exact[2] - exact[1] * exact[1]);
    assertEquals(exact[1], Statistics.mean(levels), 4 * sd / Math.sqrt(levels.length));
    assertEquals(sd, Statistics.sd(levels), 4 * sd / Math.sqrt(2 * levels.length));
  }

  @Test
  void twoBatchesGiveWhatOneDoesWhateverTheThreads() {
    ModelSystem first = calibrate(ModelSystem.of(PRIOR), FELLED.select(0, 1, 2), 2).system();
    assertEquals(
        ModelFile.json(calibrate(ModelSystem.of(PRIOR), FELLED, 1).system()),
        ModelFile.json(calibrate(first, FELLED.select(3, 4, 5, 6), 2).system()));
  }

  @Test
  void typingErrorsAndFreshMassesAreNamed() {
    assertEquals(List.of(), calibrate(ModelSystem.of(PRIOR), FELLED, 2).notices());
    Notice odd =
        calibrate(ModelSystem.of(PRIOR), FELLED.with("agb", 52, 690, 2150, 190, 480, 2150, 95), 2)
            .notices()
            .get(0);
    assertTrue(odd.is(NoticeCode.ODD_FELLED_TREES) && odd.text().contains("row 3:"), odd.text());
    assertTrue(
        calibrate(
                ModelSystem.of(PRIOR),
                FELLED.with("agb", Formula.parse("2.2 * agb").evaluate(FELLED)),
                2)
            .notices()
            .stream()
            .anyMatch(each -> each.is(NoticeCode.PRIOR_CONFLICT)));
  }
}
