package io.treemass.mcmc.internal.world;

import io.treemass.model.formula.Columns;
import io.treemass.priors.TreeSize;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealMatrix;

/**
 * What is kept of the chains that fit one quantity and basis of a world prior: the moments that it
 * ships, and a few traces.
 */
public final class WorldDraws {
  private static final List<WorldData.Level> RANKS =
      List.of(WorldData.Level.FAMILY, WorldData.Level.GENUS, WorldData.Level.SPECIES);

  /** The fixed line of temperate broadleaves, temperate conifers, and the same in the tropics. */
  final List<Moments> groups = new ArrayList<>();

  /**
   * For each rank and taxon: its summed effect, that with its group's line, and the same of the
   * taxon above it.
   */
  final List<List<Moments>> taxa = new ArrayList<>();

  /** The density's coefficient, and then the bend's. */
  final Moments shared;

  final Map<WorldData.Level, List<RealMatrix>> covariances = new EnumMap<>(WorldData.Level.class);
  public final Map<String, List<Double>> traces = new LinkedHashMap<>();

  /**
   * For each tree, the means of its residual, of that squared, and of what its taxon and its study
   * add.
   */
  public final double[] residuals;

  final double[] squares;
  public final double[] ofTaxon;
  public final double[] ofStudy;

  private final WorldData data;
  private final double weight;
  private final int size;

  /** The mean and covariance of a vector, from draws that each weigh as much. */
  final class Moments {
    final double[] mean;
    private final double[][] products;

    Moments(int length) {
      mean = new double[length];
      products = new double[length][length];
    }

    public void add(double[] values) {
      Columns.addMultiple(weight, values, mean);
      for (int a = 0; a < values.length; a++) {
        Columns.addMultiple(weight * values[a], values, products[a]);
      }
    }

    public void add(Moments other) {
      Columns.addMultiple(1, other.mean, mean);
      IntStream.range(0, mean.length)
          .forEach(a -> Columns.addMultiple(1, other.products[a], products[a]));
    }

    RealMatrix covariance() {
      return new Array2DRowRealMatrix(products)
          .subtract(new ArrayRealVector(mean).outerProduct(new ArrayRealVector(mean)));
    }
  }

  /** Takes the number of draws that all chains together will add. */
  public WorldDraws(WorldData data, int draws) {
    this.data = data;
    weight = 1.0 / draws;
    size = data.lines[0].length;
    IntStream.range(0, 4).forEach(unused -> groups.add(new Moments(size)));
    RANKS.forEach(
        rank ->
            taxa.add(
                Stream.generate(() -> new Moments(3 * size))
                    .limit(data.groups(rank).count())
                    .toList()));
    shared = new Moments(1 + TreeSize.bend(data.lines[0]).length);
    residuals = new double[data.lines.length];
    squares = residuals.clone();
    ofTaxon = residuals.clone();
    ofStudy = residuals.clone();
  }

  public void add(WorldChain chain) {
    double[][] lines = new double[groups.size()][];
    for (int group = 0; group < lines.length; group++) {
      lines[group] = chain.base.value.clone();
      Columns.addMultiple(group % 2, chain.conifer.value, lines[group]);
      Columns.addMultiple(group < 2 ? 0 : 1, chain.tropics.value, lines[group]);
      groups.get(group).add(lines[group]);
    }
    for (int rank = 0; rank < RANKS.size(); rank++) {
      List<int[]> all = data.members(RANKS.get(rank));
      for (int taxon = 0; taxon < all.size(); taxon++) {
        taxa.get(rank).get(taxon).add(ofTaxon(chain, rank, all.get(taxon), lines));
      }
    }
    shared.add(
        DoubleStream.concat(DoubleStream.of(chain.density.value), DoubleStream.of(chain.bend.value))
            .toArray());
    for (WorldData.Level level : WorldData.Level.values()) {
      addCovariances(
          level,
          List.of(
              chain.covariance(level, 0).scalarMultiply(weight),
              chain.covariance(level, 1).scalarMultiply(weight)));
    }
    for (int tree = 0; tree < residuals.length; tree++) {
      residuals[tree] += weight * chain.residuals[tree];
      squares[tree] += weight * chain.residuals[tree] * chain.residuals[tree];
      for (WorldData.Level level : WorldData.Level.values()) {
        double[] value = chain.effect(level, tree).value;
        double[] sum =
            level == WorldData.Level.STUDY || level == WorldData.Level.STAND ? ofStudy : ofTaxon;
        for (int a = 0; a < value.length; a++) {
          sum[tree] += weight * value[a] * data.lines[tree][a];
        }
      }
    }
    trace(chain, lines);
  }

  private double[] ofTaxon(WorldChain chain, int rank, int[] members, double[][] lines) {
    double[] line =
        lines[2 * data.zoneOf(members) + (data.lineages.get(members[0]).isConifer() ? 1 : 0)];
    double[] values = new double[3 * size];
    for (int a = 0; a < size; a++) {
      for (int above = 0; above <= rank; above++) {
        values[2 * size + a] = line[a] + values[a];
        values[a] += chain.effect(RANKS.get(above), members[0]).value[a];
      }
      values[size + a] = line[a] + values[a];
    }
    return values;
  }

  private void trace(WorldChain chain, double[][] lines) {
    BiConsumer<String, Double> trace =
        (name, value) -> traces.computeIfAbsent(name, unused -> new ArrayList<>()).add(value);
    trace.accept("density", chain.density.value[0]);
    trace.accept("bend", chain.bend.value[0]);
    trace.accept("conifers", chain.conifer.value[0]);
    trace.accept(
        "sd of stands", Math.sqrt(chain.covariance(WorldData.Level.STAND, 0).getEntry(0, 0)));
    for (int zone = 0; zone < (data.tropical.isEmpty() ? 1 : 2); zone++) {
      int which = zone;
      String where = zone == 0 ? ", temperate" : ", tropical";
      trace.accept("level" + where, lines[2 * zone][0]);
      trace.accept("slope" + where, lines[2 * zone][1]);
      trace.accept(
          "sd of sites" + where,
          Math.sqrt(chain.covariance(WorldData.Level.STUDY, zone).getEntry(0, 0)));
      trace.accept(
          "sd of taxa" + where,
          Math.sqrt(
              Stream.concat(RANKS.stream(), Stream.of(WorldData.Level.CELL))
                  .mapToDouble(level -> chain.covariance(level, which).getEntry(0, 0))
                  .sum()));
    }
  }

  private void addCovariances(WorldData.Level level, List<RealMatrix> byZone) {
    covariances.merge(
        level,
        byZone,
        (sum, more) -> List.of(sum.get(0).add(more.get(0)), sum.get(1).add(more.get(1))));
  }

  /** Adds a later chain. */
  public WorldDraws merge(WorldDraws other) {
    IntStream.range(0, groups.size()).forEach(i -> groups.get(i).add(other.groups.get(i)));
    for (int rank = 0; rank < taxa.size(); rank++) {
      for (int taxon = 0; taxon < taxa.get(rank).size(); taxon++) {
        taxa.get(rank).get(taxon).add(other.taxa.get(rank).get(taxon));
      }
    }
    shared.add(other.shared);
    other.covariances.forEach(this::addCovariances);
    other.traces.forEach((name, values) -> Objects.requireNonNull(traces.get(name)).addAll(values));
    Columns.addMultiple(1, other.residuals, residuals);
    Columns.addMultiple(1, other.squares, squares);
    Columns.addMultiple(1, other.ofTaxon, ofTaxon);
    Columns.addMultiple(1, other.ofStudy, ofStudy);
    return this;
  }
}
