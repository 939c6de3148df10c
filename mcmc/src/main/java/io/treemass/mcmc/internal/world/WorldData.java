package io.treemass.mcmc.internal.world;

import io.treemass.priors.Basis;
import io.treemass.priors.JoinedCurves;
import io.treemass.priors.Lineage;
import io.treemass.priors.SmallBasis;
import io.treemass.priors.Stem;
import io.treemass.priors.Taper;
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
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The felled trees behind one quantity and basis of a world prior, sorted into its levels. */
public final class WorldData {
  /**
   * Thinner seedlings, in cm at the base, are mostly leaves, and would bend the curve of all
   * others.
   */
  public static final double THINNEST = 0.3;

  /**
   * A height says so little of a mass that more plants of a species in a study would add only time.
   */
  private static final int MOST_BY_HEIGHT = 25;

  /** A zone with fewer studies borrows the other's estimates. */
  private static final int LEAST_STUDIES = 8;

  /** The levels at which trees are grouped. */
  public enum Level {
    FAMILY,
    GENUS,
    SPECIES,
    STUDY,
    CELL,
    STAND
  }

  /** The levels in their order. The first three are the ranks of a taxon. */
  static final List<Level> LEVELS = List.of(Level.values());

  public final TreeTable trees;

  /** What its plants are predicted from, as a file names it. */
  public final String basis;

  /**
   * Most studies of small stems span so few sizes that they show how levels differ, but not how
   * slopes do.
   */
  final boolean isOfSmallStems;

  public final List<Lineage> lineages;
  final double[] logMasses;
  final double[][] lines;
  final Map<Zone, Integer> studies = new EnumMap<>(Zone.class);

  /** Whether each tree's study is tropical; none is if one zone borrows from the other. */
  final BitSet tropical = new BitSet();

  private final Map<Level, List<int[]>> members = new EnumMap<>(Level.class);
  private final Map<Level, Groups> groups = new EnumMap<>(Level.class);

  /** Takes the trees among records with study, plot, species, family, zone, d, h and density. */
  public static WorldData ofTrees(
      TreeTable records, String quantity, Basis basis, Map<String, String> families) {
    TreeTable complete =
        records.complete(Stream.concat(basis.predictors().stream(), Stream.of(quantity)).toList());
    double[] sizes = complete.numbers(Variable.D.key());
    return new WorldData(
        complete.keep(i -> sizes[i] >= Stem.TREE, "they are saplings"),
        quantity,
        basis,
        families,
        (stem, lineage) -> TreeSize.line(basis, stem.d(), stem.h()));
  }

  /**
   * Takes the saplings and the stems with a basal diameter. For a height alone, it takes plants of
   * all sizes.
   */
  public static WorldData ofSmallStems(
      TreeTable records,
      String quantity,
      SmallBasis basis,
      Taper taper,
      Map<String, String> families) {
    TreeTable weighed =
        records.complete(
            basis == SmallBasis.BASE ? List.of(quantity) : List.of(quantity, Variable.H.key()));
    IntFunction<Stem> stems = Stem.in(weighed);
    TreeTable chosen =
        basis == SmallBasis.HEIGHT
            ? thinned(weighed)
            : weighed.keep(
                i ->
                    stems.apply(i).basal() > 0
                        ? stems.apply(i).basal() >= THINNEST
                            && stems.apply(i).basal() < JoinedCurves.BY_BASE.max()
                        : stems.apply(i).d() < Stem.TREE,
                "they are of other sizes");
    return new WorldData(
        chosen,
        quantity,
        basis,
        families,
        (stem, lineage) ->
            basis.line(
                stem.basal() > 0 || basis == SmallBasis.HEIGHT
                    ? stem.basal()
                    : taper.base(stem, lineage.isConifer(), basis == SmallBasis.BASE_AND_HEIGHT),
                stem.h()));
  }

  /** Keeps evenly spaced plants of each species in each study. */
  private static TreeTable thinned(TreeTable plants) {
    List<String> studies = plants.text(Variable.STUDY.key());
    List<String> species = plants.text(Variable.SPECIES.key());
    return plants.select(
        IntStream.range(0, plants.size())
            .boxed()
            .collect(Collectors.groupingBy(i -> List.of(studies.get(i), species.get(i))))
            .values()
            .stream()
            .flatMapToInt(
                cell -> {
                  int count = Math.min(MOST_BY_HEIGHT, cell.size());
                  return IntStream.range(0, count).map(k -> cell.get(k * cell.size() / count));
                })
            .sorted()
            .toArray());
  }

  private WorldData(
      TreeTable trees,
      String quantity,
      Enum<?> basis,
      Map<String, String> families,
      BiFunction<Stem, Lineage, double[]> line) {
    this.basis = basis.toString();
    isOfSmallStems = basis instanceof SmallBasis;
    this.trees = trees;
    lineages = Lineage.of(trees, genus -> Optional.ofNullable(families.get(genus)));
    logMasses = DoubleStream.of(trees.numbers(quantity)).map(Math::log).toArray();
    IntFunction<Stem> stems = Stem.in(trees);
    lines =
        IntStream.range(0, trees.size())
            .mapToObj(i -> line.apply(stems.apply(i), lineages.get(i)))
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

  public Groups groups(Level level) {
    return Objects.requireNonNull(groups.get(level));
  }

  public List<int[]> members(Level level) {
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
