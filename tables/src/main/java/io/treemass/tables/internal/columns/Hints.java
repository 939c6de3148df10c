package io.treemass.tables.internal.columns;

import io.treemass.tables.BadInputException;
import io.treemass.tables.Role;
import io.treemass.tables.Variable;
import io.treemass.tables.internal.text.Header;
import io.treemass.tables.internal.text.HeaderWords;
import io.treemass.tables.internal.text.Numeral;
import java.util.AbstractList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** Finds and reads the columns that merely describe rows, so that a flaw in one stops nothing. */
public final class Hints {
  private static final Pattern TREE_ID =
      Pattern.compile(
          "(tree|stem|baum|arbre|arbol|arvore|individual|individuo)(id|no|nr|num|number|tag|label)?|(id|no|nr|num|n)(tree|baum|arbre|arbol|arvore)|tag(no|number)?|id|no|nr|number|label|arv");

  private Hints() {}

  /** Returns the readable columns whose header, in bare letters and digits, has a form. */
  public static List<String> headed(Table trees, Pattern form) {
    return trees.columns().stream()
        .filter(name -> trees.canRead(name) && form.matcher(Header.squeeze(name)).matches())
        .toList();
  }

  /**
   * Returns the column that was chosen for a role, none if that was the choice, and otherwise those
   * with a form of header or with its words.
   */
  public static List<String> of(Table trees, Role role, Pattern form) {
    if (!isChosen(trees, role)) {
      List<String> usual = headed(trees, form);
      return Stream.concat(
              usual.stream(),
              free(trees).stream()
                  .filter(
                      name ->
                          !usual.contains(name)
                              && (role == Role.SITE || trees.census().layout().isEmpty())
                              && HeaderWords.of(name).names(role)))
          .toList();
    }
    return trees.census().hasChosenColumn(role) ? List.of(role.key()) : List.of();
  }

  /**
   * Returns the file's readable columns that hold no variable and no chosen role, in their order.
   */
  public static List<String> free(Table trees) {
    Set<String> taken =
        trees.columns().stream()
            .filter(
                name ->
                    trees.canRead(name)
                        && (Variable.named(name).isPresent()
                            || trees.census().chosen().containsKey(name)))
            .flatMap(
                name ->
                    Stream.concat(
                        Stream.of(name, trees.header(name)),
                        trees
                            .column(name)
                            .upstream()
                            .flatMap(source -> source.fileHeader().stream())))
            .collect(Collectors.toSet());
    return (trees.origin().headers().isEmpty() ? trees.columns() : trees.origin().headers())
        .stream()
            .filter(
                name ->
                    trees.canRead(name)
                        && !taken.contains(name)
                        && !trees.census().uses().containsKey(name))
            .toList();
  }

  public static boolean isChosen(Table trees, Role role) {
    return trees.census().chosen().containsKey(role.key());
  }

  /** Returns the column of the trees' identifiers. The stem's mass is none. */
  public static Optional<String> identifier(Table trees) {
    return of(trees, Role.TREE, TREE_ID).stream()
        .filter(name -> !Header.squeeze(name).equals(Variable.STEM.key()))
        .findFirst();
  }

  /** Returns a view of a column's text, in which a spreadsheet's error is missing. */
  public static List<String> text(Table trees, String column) {
    List<String> cells = trees.text(column);
    return new AbstractList<>() {
      @Override
      public String get(int position) {
        try {
          return cells.get(position);
        } catch (BadInputException error) {
          return "";
        }
      }

      @Override
      public int size() {
        return cells.size();
      }
    };
  }

  /**
   * Returns a column's numbers as they are written, with NaN for any cell that is none. They serve
   * as signs only.
   */
  public static double[] numbers(Table trees, String column) {
    return text(trees, column).stream().mapToDouble(Numeral::guess).toArray();
  }

  /**
   * Returns each row's diameter or, for a stem without one, a rough one from its base or its
   * height. They serve as signs only.
   */
  public static double[] sizes(Table trees) {
    double[] sizes = trees.numbersIfReadable(Variable.D.key());
    for (Variable other : List.of(Variable.BASAL_D, Variable.H)) {
      if (trees.canRead(other.key()) && DoubleStream.of(sizes).anyMatch(size -> !(size > 0))) {
        double[] values = trees.numbersIfReadable(other.key());
        Arrays.setAll(
            sizes,
            i ->
                sizes[i] > 0 || !(values[i] > 0)
                    ? sizes[i]
                    : other == Variable.H ? values[i] : 0.75 * values[i]);
      }
    }
    return sizes;
  }
}
