package io.treemass.tables.internal.rows;

import io.treemass.tables.Variable;
import io.treemass.tables.internal.columns.Census;
import io.treemass.tables.internal.columns.Column;
import io.treemass.tables.internal.columns.Hints;
import io.treemass.tables.internal.columns.Table;
import io.treemass.tables.internal.text.HeaderWords;
import io.treemass.tables.internal.text.Topic;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the species by their Latin names, under any header. */
public final class LatinNames {
  private static final String SPECIES = Variable.SPECIES.key();
  private static final String GENUS = Variable.GENUS.key();
  private static final Pattern NAME = Pattern.compile("(\\p{L}{3,})(?:[ _.]+(\\p{L}{2,}).*)?");
  private static final int SAMPLE = 500;

  private final Table trees;
  private final Predicate<String> isGenus;

  private LatinNames(Table trees, Predicate<String> isGenus) {
    this.trees = trees;
    this.isGenus = isGenus;
  }

  /**
   * Returns the table with the column of binomials as its species, or with a column of genera and
   * the epithets beside it.
   */
  public static Table of(Table trees, Predicate<String> isGenus, boolean replacing) {
    boolean open =
        !trees.census().chosen().containsKey(SPECIES)
            && trees.census().layout().isEmpty()
            && (replacing || !trees.canRead(SPECIES));
    return open ? new LatinNames(trees, isGenus).find() : trees;
  }

  private List<String> sample(String column) {
    List<String> cells = Hints.text(trees, column);
    int step = 1 + cells.size() / SAMPLE;
    return IntStream.range(0, (cells.size() + step - 1) / step)
        .mapToObj(i -> cells.get(i * step))
        .toList();
  }

  /**
   * Returns the share of the rows whose cell begins with a genus, and has an epithet if one is
   * wanted.
   */
  private double share(String column, boolean binomial) {
    return sample(column).stream()
        .map(NAME::matcher)
        .mapToInt(
            name ->
                name.matches()
                        && (!binomial || name.group(2) != null)
                        && isGenus.test(name.group(1))
                    ? 1
                    : 0)
        .average()
        .orElse(0);
  }

  private Optional<String> best(List<String> columns, boolean binomial) {
    // A plot or a site may be named after a tree, or a place called Florida.
    return columns.stream()
        .filter(
            column ->
                share(column, binomial) >= 0.4
                    && (binomial || HeaderWords.of(column).isSilent(Topic.SPECIES, Topic.LATIN)))
        .max(Comparator.comparingDouble(column -> share(column, binomial)));
  }

  private Table find() {
    List<String> free =
        Hints.free(trees).stream()
            .filter(
                column ->
                    !HeaderWords.of(column).has(Topic.PLOT, Topic.SITE, Topic.PLACE)
                        && Collections.disjoint(
                            HeaderWords.of(column).words(),
                            List.of(
                                "type", "stratum", "dominant", "host", "equation", "reference")))
            .toList();
    Optional<String> binomials = best(free, true);
    if (binomials.isPresent()) {
      return trees.canRead(SPECIES) && share(SPECIES, false) >= share(binomials.get(), true) / 2
          ? trees
          : taken(trees.with(SPECIES, trees.column(binomials.get())), binomials.get(), SPECIES);
    }
    return trees.has(GENUS) || (trees.canRead(SPECIES) && share(SPECIES, false) >= 0.2)
        ? trees
        : best(free, false).map(genera -> withGenera(genera, free)).orElse(trees);
  }

  private Table withGenera(String genera, List<String> free) {
    Column genus = trees.column(genera);
    Table named = taken(trees.with(GENUS, genus), genera, GENUS);
    Optional<String> epithets =
        Stream.concat(
                Stream.of(SPECIES).filter(trees::canRead),
                free.stream().skip(free.indexOf(genera) + 1L).limit(1))
            .filter(
                column ->
                    2 * sample(column).stream().filter(cell -> cell.matches("\\p{Ll}{4,}")).count()
                        > sample(column).size())
            .findFirst();
    return epithets
        .map(trees::column)
        .map(
            epithet ->
                named.with(
                    SPECIES,
                    new Column.OfText(
                        row -> (genus.text(row) + " " + epithet.text(row)).strip(),
                        epithet.origin() + ", after " + genus.origin())))
        .map(both -> taken(both, trees.header(epithets.get()), SPECIES))
        .orElseGet(() -> named.with(SPECIES, genus));
  }

  private Table taken(Table named, String header, String name) {
    Census census = named.census().with(header, new Census.Use(name, "It holds Latin names."));
    boolean replaced = trees.canRead(SPECIES) && !trees.header(SPECIES).equals(header);
    return named.with(
        replaced
            ? census.with(
                trees.header(SPECIES), new Census.Use("", "Another column has the Latin names."))
            : census);
  }
}
