package io.treemass.priors;

import io.treemass.priors.internal.names.CommonNames;
import io.treemass.priors.internal.names.IndexBuilder;
import io.treemass.priors.internal.names.NameIndex;
import io.treemass.tables.TableSource;
import io.treemass.tables.TreeTable;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Writes the library's index of names. {@code priors/library/rebuild} calls it. */
final class NamesMain {
  private NamesMain() {}

  /** Takes the folder of the public tables, the file of corrections, and the library's folder. */
  public static void main(String[] arguments) throws IOException {
    Function<String, TreeTable> read = name -> TableSource.of(Path.of(arguments[0], name)).read();
    IndexBuilder index = new IndexBuilder();
    TreeTable trees = read.apply("wfo-trees.csv");
    forEach(trees, i -> index.addAccepted(name(trees, "species", i), trees.text("family").get(i)));
    TreeTable old = read.apply("wfo-synonyms.csv");
    forEach(
        old,
        i ->
            index.addSynonym(
                name(old, "synonym", i), name(old, "accepted", i), old.text("family").get(i)));
    // The densities' list also has shrubs, lianas and palms.
    TreeTable woods = read.apply("wood-density-v2.csv");
    forEach(woods, i -> index.addAccepted(name(woods, "species", i), woods.text("family").get(i)));
    TreeTable corrections = TableSource.of(Path.of(arguments[1])).read();
    forEach(
        corrections,
        i -> index.correct(name(corrections, "written", i), name(corrections, "meant", i)));
    index.hold(
        Stream.concat(
                Stream.of(
                        TableSource.of(Path.of(arguments[0], "eurasia-felled-trees.xlsx"))
                            .withSheet("Tree_db")
                            .read(),
                        read.apply("baad-felled-trees.csv"),
                        read.apply("baad-basal-diameters.csv"),
                        read.apply("pantropical-felled-trees.csv"))
                    .flatMap(table -> Taxa.names(table).stream()),
                new CommonNames(new String(Library.bytes(CommonNames.FILE), StandardCharsets.UTF_8))
                    .taxa().stream())
            .distinct()
            .map(name -> Taxon.parse(name).toString())
            .toList());
    index.addMisspelt(
        Taxa.names(read.apply("global-wood-density.csv")).stream()
            .map(name -> Taxon.parse(name).toString())
            .toList());
    index
        .misspelt()
        .forEach((written, right) -> System.out.println(written + " is taken as " + right));
    Files.write(Path.of(arguments[2], NameIndex.FILE), index.bytes());
  }

  private static void forEach(TreeTable table, IntConsumer row) {
    IntStream.range(0, table.size()).forEach(row);
  }

  private static String name(TreeTable table, String column, int row) {
    return Taxon.parse(table.text(column).get(row)).toString();
  }
}
