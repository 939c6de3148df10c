package io.treemass.mcmc;

import io.treemass.priors.Basis;
import io.treemass.priors.Lineage;
import io.treemass.priors.TreeSize;
import io.treemass.priors.Zone;
import io.treemass.tables.Groups;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Variable;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The felled trees behind one quantity and basis of a world prior, sorted into its levels. */
final class WorldData {
  /** Smaller trees follow other laws, and weigh little. */
  static final double SMALLEST = 5;

  /** A zone with fewer studies borrows the other's estimates. */
  private static final int LEAST_STUDIES = 8;

  /** The levels at which trees are grouped. */
  enum Level {
    FAMILY,
    GENUS,
    SPECIES,
    STUDY,
    CELL,
    STAND
  }

  /** The levels in their order. The first three are the ranks of a taxon. */
  static final List<Level> LEVELS = List.of(Level.values());

  final TreeTable trees;
  final Basis basis;
  final List<Lineage> lineages;
  final double[] logMasses;
  final double[][] lines;
  final Map<Zone, Integer> studies = new EnumMap<>(Zone.class);

  /** Whether each tree's study is tropical; none is if one zone borrows from the other. */
  final BitSet tropical = new BitSet();

  private final Map<Level, List<int[]>> members = new EnumMap<>(Level.class);
  private final Map<Level, Groups> groups = new EnumMap<>(Level.class);

  /** Takes records with study, plot, species, family, zone, d, h and density. */
  WorldData(TreeTable records, String quantity, Basis basis, Map<String, String> families) {
    this.basis = basis;
    TreeTable complete =
        records.complete(Stream.concat(basis.predictors().stream(), Stream.of(quantity)).toList());
    double[] sizes = complete.numbers(Variable.D.key());
    trees = complete.keep(i -> sizes[i] >= SMALLEST, "they are saplings");
    lineages = Lineage.of(trees, genus -> Optional.ofNullable(families.get(genus)));
    logMasses = DoubleStream.of(trees.numbers(quantity)).map(Math::log).toArray();
    double[] diameters = trees.numbers(Variable.D.key());
    double[] heights = trees.numbers(Variable.H.key());
    lines =
        IntStream.range(0, trees.size())
            .mapToObj(i -> TreeSize.line(basis, diameters[i], heights[i]))
            .toArray(double[][]::new);
    List<String> study = trees.text(Variable.STUDY.key());
    List<String> plot = trees.text(Variable.PLOT.key());
    // What has no name at some rank is one taxon within its study, and is marked so that it is not
    // shipped.
    BiFunction<Function<Lineage, String>, Integer, String> name =
        (rank, i) ->
            rank.apply(lineages.get(i)).isEmpty()
                ? "\n" + lineages.get(i) + "\n" + study.get(i)
                : rank.apply(lineages.get(i));
    group(Level.FAMILY, i -> name.apply(Lineage::family, i));
    group(Level.GENUS, i -> name.apply(Lineage::genus, i));
    group(Level.SPECIES, i -> name.apply(Lineage::species, i));
    group(Level.STUDY, study::get);
    group(Level.CELL, i -> study.get(i) + "\n" + lineages.get(i));
    group(Level.STAND, i -> study.get(i) + "\n" + plot.get(i));
    List<String> zones = trees.text("zone");
    for (int[] members : members(Level.STUDY)) {
      boolean hot =
          2
                  * IntStream.of(members)
                      .filter(i -> zones.get(i).equals(Zone.TROPICAL.toString()))
                      .count()
              >= members.length;
      studies.merge(hot ? Zone.TROPICAL : Zone.TEMPERATE, 1, Integer::sum);
      IntStream.of(members).forEach(i -> tropical.set(i, hot));
    }
    if (isThin(Zone.TROPICAL) || isThin(Zone.TEMPERATE)) {
      tropical.clear();
    }
  }

  private void group(Level level, IntFunction<String> label) {
    groups.put(
        level,
        Groups.by(
            TreeTable.of("labels", trees.size())
                .with("label", IntStream.range(0, trees.size()).mapToObj(label).toList()),
            "label"));
    members.put(
        level, IntStream.range(0, groups(level).count()).mapToObj(groups(level)::members).toList());
  }

  Groups groups(Level level) {
    return Objects.requireNonNull(groups.get(level));
  }

  List<int[]> members(Level level) {
    return Objects.requireNonNull(members.get(level));
  }

  boolean isThin(Zone zone) {
    return studies.getOrDefault(zone, 0) < LEAST_STUDIES;
  }

  /** Returns 1 if most of some trees are tropical, and otherwise 0. */
  int zoneOf(int[] members) {
    return 2 * IntStream.of(members).filter(tropical::get).count() > members.length ? 1 : 0;
  }
}
