package io.treemass.priors;

import io.treemass.model.formula.Columns;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Variable;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collector;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The trees of a {@link SiteSample} with their lineages, and what is typical of each taxon. */
final class SiteTrees {
  /** A taxon of which fewer trees than this have a height is known better by its diameters. */
  private static final double LEAST_WITH_HEIGHTS = 0.5;

  final List<Tree> felled;
  final List<Tree> measured;

  /** Those that the user's own priors speak of. */
  final List<Tree> spokenOf;

  /** Each taxon's trees: the measured ones if it has any. Those of the most trees come first. */
  final Map<Lineage, List<Tree>> byTaxon = new LinkedHashMap<>();

  private final Map<Lineage, Double> withHeights;
  private final double allWithHeights;
  private final Map<Lineage, Double> slenderness;
  private final double usualSlenderness;

  /** One tree. What was not measured is NaN. */
  record Tree(
      Lineage lineage,
      String plot,
      double d,
      double h,
      double density,
      double v,
      double mass,
      double basal) {
    Stem stem() {
      return new Stem(d, basal, h);
    }

    boolean hasHeight() {
      return d > 0 && TreeSize.basis(h) == Basis.HEIGHT;
    }

    double slenderness() {
      return TreeSize.line(Basis.HEIGHT, d, h)[2];
    }
  }

  SiteTrees(WorldModel world, SiteSample sample) {
    felled = read(world, world.trees(), WorldModel.MASS);
    measured = read(world, sample.measured(), Variable.STEM.key());
    spokenOf = read(world, sample.spokenOf(), WorldModel.MASS);
    Map<Lineage, List<Tree>> taxa = new LinkedHashMap<>();
    for (List<Tree> trees : List.of(measured, felled, spokenOf)) {
      trees.stream()
          .collect(Collectors.groupingBy(Tree::lineage, LinkedHashMap::new, Collectors.toList()))
          .forEach(taxa::putIfAbsent);
    }
    taxa.entrySet().stream()
        .sorted(Comparator.comparingInt(each -> -each.getValue().size()))
        .forEach(each -> byTaxon.put(each.getKey(), each.getValue()));
    List<Tree> sized =
        Stream.concat(felled.stream(), measured.stream())
            .filter(
                tree ->
                    (tree.mass > 0 || tree.v > 0)
                        && (tree.stem().hasGirth() || !world.scope().hasSmallStems()))
            .toList();
    Collector<Tree, ?, Double> share =
        Collectors.averagingDouble(
            tree ->
                tree.hasHeight()
                        || (world.scope().hasSmallStems() && tree.stem().hasGirthAndHeight())
                    ? 1
                    : 0);
    withHeights = sized.stream().collect(Collectors.groupingBy(Tree::lineage, share));
    allWithHeights = sized.isEmpty() ? 1 : sized.stream().collect(share);
    List<Tree> tall =
        Stream.of(felled, measured, spokenOf)
            .flatMap(List::stream)
            .filter(Tree::hasHeight)
            .toList();
    Collector<Tree, ?, Double> mean = Collectors.averagingDouble(Tree::slenderness);
    slenderness = tall.stream().collect(Collectors.groupingBy(Tree::lineage, mean));
    usualSlenderness = tall.stream().collect(mean);
  }

  private static List<Tree> read(WorldModel world, TreeTable trees, String mass) {
    List<Lineage> lineages = world.lineagesAsWritten(trees);
    List<String> plots = trees.text(Variable.PLOT.key());
    double[][] values =
        Stream.of(
                Variable.D.key(),
                Variable.H.key(),
                Variable.DENSITY.key(),
                Variable.V.key(),
                mass,
                Variable.BASAL_D.key())
            .map(trees::numbersIfReadable)
            .toArray(double[][]::new);
    return IntStream.range(0, trees.size())
        .mapToObj(
            i ->
                new Tree(
                    lineages.get(i),
                    plots.get(i),
                    values[0][i],
                    values[1][i],
                    values[2][i],
                    values[3][i],
                    values[4][i],
                    values[5][i]))
        .toList();
  }

  /**
   * Whether a taxon is predicted from heights: if half of its trees here, or else of all, had one.
   */
  boolean usesHeights(Lineage lineage) {
    return withHeights.getOrDefault(lineage, allWithHeights) >= LEAST_WITH_HEIGHTS;
  }

  /** Whether any taxon is. */
  boolean usesHeights() {
    return allWithHeights >= LEAST_WITH_HEIGHTS
        || withHeights.keySet().stream().anyMatch(this::usesHeights);
  }

  /** Returns a tree's z, with what is usual here for a height or a diameter that it lacks. */
  double[] line(Basis basis, Tree tree) {
    double[] line = TreeSize.line(basis, tree.d > 0 ? tree.d : TreeSize.MIDDLE, tree.h);
    if (basis == Basis.HEIGHT && !tree.hasHeight()) {
      line[2] = slenderness(tree.lineage);
    }
    return line;
  }

  /** Returns the mean z of a taxon's trees. */
  double[] typical(Basis basis, Lineage lineage) {
    double none = Double.NaN;
    List<Tree> trees =
        byTaxon.getOrDefault(
            lineage, List.of(new Tree(lineage, "", none, none, none, none, none, none)));
    double[] mean = new double[basis == Basis.HEIGHT ? 3 : 2];
    trees.forEach(tree -> Columns.addMultiple(1.0 / trees.size(), line(basis, tree), mean));
    return mean;
  }

  /** Returns the slenderness that is usual for a taxon here. */
  double slenderness(Lineage lineage) {
    return slenderness.getOrDefault(lineage, usualSlenderness);
  }
}
