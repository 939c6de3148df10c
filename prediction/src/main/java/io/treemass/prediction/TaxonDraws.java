package io.treemass.prediction;

import io.treemass.model.BiomassModel;
import io.treemass.model.Execution;
import io.treemass.model.Statistics;
import io.treemass.model.StratifiedDraws;
import io.treemass.model.formula.Columns;
import io.treemass.model.formula.Formula;
import io.treemass.priors.TreeSize;
import io.treemass.priors.WorldCurves;
import io.treemass.priors.WorldModel;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.rng.sampling.ArraySampler;

/**
 * The draws of a world prior: each taxon's line, from streams that are named after what taxa share.
 */
final class TaxonDraws extends ComponentDraws {
  private static final int MOST_CACHED_VALUES = 6_000_000;

  /** The streams that other models' site errors draw from, so that all are at one site. */
  private static final List<String> SITE_STREAMS =
      List.of("level of the site", "slope of the site", "slenderness of the site");

  private final WorldModel world;
  private final Execution execution;
  private final Map<TaxonTrees.Line, double[][]> lines = new ConcurrentHashMap<>();
  private final Map<TaxonTrees.Shared, double[][]> sites = new ConcurrentHashMap<>();

  private final Map<TaxonTrees.Shared, Formula> formulas = new ConcurrentHashMap<>();

  TaxonDraws(
      BiomassModel model, WorldModel world, PredictionSettings settings, Execution execution) {
    super(model, settings);
    this.world = world;
    this.execution = execution;
  }

  @Override
  ComponentSimulator simulator(
      ComponentData data, Map<String, double[]> uncertainPredictors, Execution unused) {
    return new TaxonSimulator(this, data, uncertainPredictors);
  }

  static String coefficient(int row) {
    return "line." + row;
  }

  /** Returns a tree's log mass, from its sizes and so many {@link #coefficient}s. */
  Formula logMass(TaxonTrees.Shared shared, int size) {
    return formulas.computeIfAbsent(
        shared,
        unused ->
            TreeSize.formula(
                IntStream.range(0, size).mapToObj(row -> Formula.name(coefficient(row))).toList(),
                shared.curves.bend()));
  }

  double[] normals(String name) {
    return world.normals(name, model.spec().response(), count, execution);
  }

  /** Takes a posterior's draws at even spacing. */
  private double[] spread(double[] all) {
    return IntStream.range(0, count)
        .mapToDouble(k -> all[(int) ((2L * k + 1) * all.length / (2L * count))])
        .toArray();
  }

  /** Returns the residual variance in each draw. */
  double[] variances(TaxonTrees.Shared shared) {
    double[] sigmas = spread(shared.sigmas);
    if (shared.posterior.isEmpty()) {
      ArraySampler.shuffle(execution.random("residual sd of the site", 0), sigmas);
    }
    Columns.multiply(sigmas, sigmas, sigmas);
    return sigmas;
  }

  /** Returns a line's coefficients, row by row in each draw. Do not change them. */
  double[][] of(TaxonTrees.Line line) {
    double[][] drawn = lines.get(line);
    if (drawn == null) {
      drawn = draw(line);
      if ((long) lines.size() * drawn.length * count < MOST_CACHED_VALUES) {
        lines.put(line, drawn);
      }
    }
    return drawn;
  }

  private double[][] draw(TaxonTrees.Line line) {
    TaxonTrees.Shared shared = line.shared;
    boolean ofTaxa = settings.includes(ErrorSource.PARAMETERS);
    boolean ofSite = shared.posterior.isPresent() ? ofTaxa : settings.includes(ErrorSource.SITE);
    double[][] rows = new double[line.curve.mean().getDimension()][count];
    IntStream.range(0, rows.length)
        .forEach(row -> Arrays.fill(rows[row], line.curve.mean().getEntry(row)));
    double[][] site =
        shared
            .posterior
            .map(each -> each.sum(line.curve))
            .orElseGet(() -> sites.computeIfAbsent(shared, this::newSite));
    for (int row = 0; row < rows.length; row++) {
      if (ofSite) {
        Columns.addMultiple(1, spread(site[row]), rows[row]);
      } else {
        Columns.line(rows[row], 1, Statistics.mean(site[row]), rows[row]);
      }
    }
    line.curve
        .loadings()
        .forEach(
            (name, loading) -> {
              if (shared.learnt(name).isEmpty() && (WorldCurves.isOfSite(name) ? ofSite : ofTaxa)) {
                add(loading, column -> normals(name + " " + column), rows);
              }
            });
    return rows;
  }

  private double[][] newSite(TaxonTrees.Shared shared) {
    double[] scales = WorldCurves.siteScales();
    double[] roots =
        DoubleStream.of(StratifiedDraws.shares(count, execution.random("site scale", 0)))
            .map(share -> Math.sqrt(scales[(int) (share * scales.length)]))
            .toArray();
    double[][] rows = new double[shared.curves.siteRoot().getRowDimension()][count];
    add(
        shared.curves.siteRoot(),
        column -> {
          double[] scaled = normals(SITE_STREAMS.get(column));
          Columns.multiply(scaled, roots, scaled);
          return SiteDraws.standardised(scaled);
        },
        rows);
    return rows;
  }

  private static void add(RealMatrix loading, IntFunction<double[]> normals, double[][] rows) {
    for (int column = 0; column < loading.getColumnDimension(); column++) {
      double[] drawn = normals.apply(column);
      for (int row = 0; row < rows.length; row++) {
        Columns.addMultiple(loading.getEntry(row, column), drawn, rows[row]);
      }
    }
  }
}
