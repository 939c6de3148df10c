package io.treemass.mcmc.internal.world;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.treemass.model.Covariance;
import io.treemass.model.SmallMatrices;
import io.treemass.model.Statistics;
import io.treemass.model.json.JsonText;
import io.treemass.priors.Lineage;
import io.treemass.priors.WorldCurves;
import io.treemass.priors.Zone;
import io.treemass.tables.BadInputException;
import io.treemass.tables.Groups;
import io.treemass.tables.Variable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.apache.commons.math3.util.Precision;

/** Writes the estimates of one quantity and basis, as {@link WorldCurves} reads them. */
public final class WorldEstimates {
  /** A zone that borrows the other's estimates has sites and groups so much less certain. */
  private static final double BORROWED_WIDENING = 1.5;

  private static final int LEAST_FOR_SIGMA = 8;
  private static final int LEAST_DENSITIES = 100;
  private static final double LEAST_SIGMA_SPREAD = 0.2;
  private static final double MOST_DENSITY_SHARE = 0.7;
  private static final int DIGITS = 4;

  private final WorldData data;
  private final WorldDraws draws;
  private final int size;

  public WorldEstimates(WorldData data, WorldDraws draws) {
    this.data = data;
    this.draws = draws;
    size = data.lines[0].length;
  }

  public ObjectNode json() {
    double[] shared = draws.shared.mean;
    ObjectNode block =
        JsonText.object().put("trees", data.trees.size()).put("density", rounded(shared[0]));
    block.set("bend", rounded(Arrays.copyOfRange(shared, 1, shared.length)));
    addMeasuredDensity(block);
    for (Zone zone : Zone.values()) {
      block.withObjectProperty("zones").set(zone.toString(), zone(zone));
    }
    Map<String, String> taxa = new TreeMap<>();
    for (int rank = 0; rank < draws.taxa.size(); rank++) {
      Groups names = data.groups(WorldData.LEVELS.get(rank));
      for (int taxon = 0; taxon < names.count(); taxon++) {
        if (!names.label(taxon).startsWith("\n")) {
          taxa.put(names.label(taxon), taxon(draws.taxa.get(rank).get(taxon)));
        }
      }
    }
    taxa.forEach(block.putObject("taxa")::put);
    return block;
  }

  private RealMatrix covariance(WorldData.Level level, int zone) {
    return Objects.requireNonNull(draws.covariances.get(level)).get(zone);
  }

  private ObjectNode zone(Zone zone) {
    int index = zone == Zone.TROPICAL && !data.tropical.isEmpty() ? 1 : 0;
    double widening = data.isThin(zone) ? BORROWED_WIDENING * BORROWED_WIDENING : 1;
    ObjectNode block = JsonText.object().put("studies", data.studies.getOrDefault(zone, 0));
    if (data.isThin(zone)) {
      block.put("borrowed", true);
    }
    for (int conifer = 0; conifer < 2; conifer++) {
      WorldDraws.Moments group = draws.groups.get(2 * index + conifer);
      block.set(
          conifer == 0 ? "broadleaf" : "conifer",
          normal(group.mean, group.covariance().scalarMultiply(widening)));
    }
    block.set("unknown", unknown(index));
    for (int rank = 0; rank < WorldCurves.RANKS.size(); rank++) {
      block.set(
          WorldCurves.RANKS.get(rank),
          rounded(root(covariance(WorldData.LEVELS.get(rank), index))));
    }
    block.set(
        "site", rounded(root(covariance(WorldData.Level.STUDY, index).scalarMultiply(widening))));
    block.set("site_species", rounded(root(covariance(WorldData.Level.CELL, index))));
    double[] logSds =
        data.members(WorldData.Level.STUDY).stream()
            .filter(members -> members.length >= LEAST_FOR_SIGMA && data.zoneOf(members) == index)
            .mapToDouble(
                members ->
                    Math.log(
                            IntStream.of(members)
                                .mapToDouble(i -> draws.squares[i])
                                .average()
                                .orElseThrow())
                        / 2)
            .toArray();
    if (logSds.length < 2) {
      throw new BadInputException(
          "fewer than two studies have "
              + LEAST_FOR_SIGMA
              + " trees, so nothing shows how their scatter differs. Add more felled trees.");
    }
    return block
        .put("stand", rounded(Math.sqrt(covariance(WorldData.Level.STAND, index).getEntry(0, 0))))
        .put("sigma", rounded(Math.exp(Statistics.mean(logSds))))
        .put("sigma_spread", rounded(Math.max(LEAST_SIGMA_SPREAD, Statistics.sd(logSds))));
  }

  /**
   * A tree of no known name has the fixed line of any species of any study in its zone, and new
   * effects at every rank.
   */
  private ObjectNode unknown(int zone) {
    List<double[]> lines =
        data.members(WorldData.Level.CELL).stream()
            .filter(members -> data.zoneOf(members) == zone)
            .map(
                members -> {
                  Lineage lineage = data.lineages.get(members[0]);
                  double[] line =
                      draws.groups.get(2 * zone + (lineage.isConifer() ? 1 : 0)).mean.clone();
                  line[0] += draws.shared.mean[0] * lineage.logDensity();
                  return line;
                })
            .toList();
    List<double[]> columns =
        IntStream.range(0, size)
            .mapToObj(a -> lines.stream().mapToDouble(line -> line[a]).toArray())
            .toList();
    RealMatrix spread =
        Stream.of(WorldData.Level.FAMILY, WorldData.Level.GENUS, WorldData.Level.SPECIES)
            .map(level -> covariance(level, zone))
            .reduce(
                Covariance.ofSample(
                        IntStream.range(0, size).mapToObj(String::valueOf).toList(), columns)
                    .matrix(),
                RealMatrix::add);
    return normal(columns.stream().mapToDouble(Statistics::mean).toArray(), spread);
  }

  /**
   * Regresses what a tree's taxon and residual add on how far its measured density lies from the
   * pooled one, within studies.
   */
  private void addMeasuredDensity(ObjectNode block) {
    double[] measured = data.trees.numbers(Variable.DENSITY.key());
    double[] excess =
        IntStream.range(0, measured.length)
            .mapToDouble(
                i ->
                    Math.log(measured[i] / Lineage.USUAL_DENSITY)
                        - data.lineages.get(i).logDensity())
            .toArray();
    SimpleRegression line = new SimpleRegression(false);
    for (int[] members : data.members(WorldData.Level.STUDY)) {
      int[] known = IntStream.of(members).filter(i -> measured[i] > 0).toArray();
      double centre = IntStream.of(known).mapToDouble(i -> excess[i]).average().orElse(0);
      IntStream.of(known)
          .forEach(i -> line.addData(excess[i] - centre, draws.ofTaxon[i] + draws.residuals[i]));
    }
    boolean enough = line.getN() >= LEAST_DENSITIES && Double.isFinite(line.getSlope());
    double slope = enough ? line.getSlope() : draws.shared.mean[0];
    int zone = data.tropical.isEmpty() ? 0 : 1;
    double ofTaxa =
        Stream.of(
                WorldData.Level.FAMILY,
                WorldData.Level.GENUS,
                WorldData.Level.SPECIES,
                WorldData.Level.CELL)
            .mapToDouble(level -> covariance(level, zone).getEntry(0, 0))
            .sum();
    double share =
        enough
            ? Math.min(
                MOST_DENSITY_SHARE, slope * slope * line.getXSumSquares() / line.getN() / ofTaxa)
            : 0;
    block.put("measured_density", rounded(slope)).put("density_share", rounded(share));
  }

  /**
   * Returns a taxon's summed effect, the b by which its level follows that of the taxon above, and
   * the root of the rest.
   */
  private String taxon(WorldDraws.Moments moments) {
    RealMatrix all = moments.covariance();
    RealMatrix own = all.getSubMatrix(size, 2 * size - 1, size, 2 * size - 1);
    RealMatrix above = all.getSubMatrix(2 * size, 3 * size - 1, 2 * size, 3 * size - 1);
    RealMatrix between = all.getSubMatrix(size, 2 * size - 1, 2 * size, 3 * size - 1);
    double follows = between.getEntry(0, 0) / above.getEntry(0, 0);
    RealMatrix rest =
        own.add(above.scalarMultiply(follows * follows))
            .subtract(between.add(between.transpose()).scalarMultiply(follows));
    return Stream.of(Arrays.copyOf(moments.mean, size), new double[] {follows}, root(rest))
        .flatMapToDouble(DoubleStream::of)
        .mapToObj(value -> String.valueOf(Math.round(value / WorldCurves.STORED_UNIT)))
        .collect(Collectors.joining(" "));
  }

  private ObjectNode normal(double[] mean, RealMatrix covariance) {
    ObjectNode block = JsonText.object().set("mean", rounded(mean));
    return block.set("root", rounded(root(covariance)));
  }

  /** Returns the lower triangle of the Cholesky factor, by rows. */
  private static double[] root(RealMatrix covariance) {
    double[][] root = covariance.getData();
    SmallMatrices.cholesky(root);
    return IntStream.range(0, root.length)
        .boxed()
        .flatMapToDouble(row -> Arrays.stream(root[row], 0, row + 1))
        .toArray();
  }

  private static ArrayNode rounded(double[] values) {
    return JsonText.array(DoubleStream.of(values).map(WorldEstimates::rounded).toArray());
  }

  public static double rounded(double value) {
    return Precision.round(value, DIGITS);
  }
}
