package io.treemass.tables.internal.visits;

import io.treemass.tables.Role;
import io.treemass.tables.internal.columns.Hints;
import io.treemass.tables.internal.columns.Table;
import io.treemass.tables.internal.plots.Grouping;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads the identifiers that tell the trees of a plot apart. */
public final class TreeIds {
  private static final Pattern IDENTIFIER =
      Pattern.compile(
          "(?i)(tree|baum|arbre|arbol)?[ _.-]?(id|no\\.?|nr\\.?|number|tag|label)|tree|baum");
  private static final Pattern NUMBER = Pattern.compile("^0*(\\d+)(?:[.,]0+)?$");

  private TreeIds() {}

  /** Returns the columns that tell trees apart, such as tree or tag. */
  public static List<String> idColumns(Table trees) {
    return trees.columns().stream()
        .filter(name -> trees.canRead(name) && IDENTIFIER.matcher(name).matches())
        .toList();
  }

  /**
   * Returns each tree's identifier within its plot, or nothing. A number is the same however it is
   * written: 7, 007 or 7.0. The trees that one row of a tally stands for each have their own.
   */
  public static List<String> identifiers(Table trees) {
    Optional<String> column =
        Stream.of(
                Stream.of(Role.TREE.key()).filter(trees::canRead),
                idColumns(trees).stream(),
                Hints.identifier(trees).filter(name -> !name.matches("(?i)stem.*")).stream())
            .flatMap(names -> names)
            .findFirst();
    boolean declined =
        Hints.isChosen(trees, Role.TREE) && !trees.census().hasChosenColumn(Role.TREE);
    if (column.isEmpty() || declined) {
      return Collections.nCopies(trees.size(), "");
    }
    List<String> cells = Hints.text(trees, column.get());
    // Trees may be numbered anew in each subplot.
    List<String> parts =
        trees.census().hasChosenColumn(Role.SUBPLOT)
            ? Hints.text(trees, Role.SUBPLOT.key())
            : Collections.nCopies(trees.size(), "");
    int[] copies = new int[trees.size()];
    Arrays.setAll(copies, i -> i > 0 && trees.row(i) == trees.row(i - 1) ? copies[i - 1] + 1 : 0);
    return new AbstractList<>() {
      @Override
      public String get(int position) {
        String own = plain(cells.get(position));
        String id =
            own.isEmpty() || parts.get(position).isEmpty()
                ? own
                : plain(parts.get(position)) + "/" + own;
        return id.isEmpty() || copies[position] == 0 ? id : id + "#" + copies[position];
      }

      @Override
      public int size() {
        return copies.length;
      }
    };
  }

  /** Returns the identifier of the row that a tree is of, which differs for those of a tally. */
  public static String ofRow(String id) {
    return id.indexOf('#') < 0 ? id : id.replaceFirst("#\\d+$", "");
  }

  static String plain(String id) {
    return id.startsWith("0") || id.endsWith("0") ? NUMBER.matcher(id).replaceFirst("$1") : id;
  }

  /** Returns the positions of the rows of each tree that has an identifier. */
  static Map<String, List<Integer>> rowsOfEachTree(Table trees) {
    List<String> ids = identifiers(trees);
    IntFunction<String> plots = Grouping.plotKeys(trees);
    Map<String, List<Integer>> rows = new HashMap<>();
    for (int i = 0; i < trees.size(); i++) {
      String id = ids.get(i);
      if (!id.isEmpty()) {
        rows.computeIfAbsent(plots.apply(i) + "\n" + id, unused -> new ArrayList<>(2)).add(i);
      }
    }
    return rows;
  }
}
