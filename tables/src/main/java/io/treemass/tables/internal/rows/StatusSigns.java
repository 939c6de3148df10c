package io.treemass.tables.internal.rows;

import io.treemass.tables.Role;
import io.treemass.tables.Variable;
import io.treemass.tables.internal.columns.Table;
import io.treemass.tables.internal.doubts.Levels;
import io.treemass.tables.internal.plots.Grouping;
import io.treemass.tables.internal.text.Header;
import io.treemass.tables.internal.text.HeaderWords;
import io.treemass.tables.internal.text.Topic;
import io.treemass.tables.internal.text.Vitality;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Tells by its values whether a column of any header may say which trees are dead. */
final class StatusSigns {
  /** A column with more values is no list of states. */
  static final int MOST_STATES = 40;

  private static final int MOST_CODES = 12;

  /** These also describe forests and soils, or parts of a tree. */
  private static final Set<String> VAGUE =
      Set.of(
          "sec",
          "seco",
          "seca",
          "cut",
          "down",
          "gone",
          "prior",
          "stock",
          "coupe",
          "logged",
          "thinned",
          "exploite",
          "explorada",
          "genutzt",
          "liegend",
          "mortality");

  private static final Set<String> YES =
      Set.of(
          "true",
          "t",
          "yes",
          "y",
          "1",
          "x",
          "ja",
          "j",
          "wahr",
          "oui",
          "vrai",
          "si",
          "sim",
          "s",
          "verdadero",
          "verdadeiro");
  private static final Set<String> NO =
      Set.of("false", "f", "no", "n", "0", "nein", "falsch", "non", "faux", "nao", "falso");

  private final Table trees;

  StatusSigns(Table trees) {
    this.trees = trees;
  }

  static Optional<Boolean> yesOrNo(String cell) {
    String word = cell.matches("[01][.,]0") ? cell.substring(0, 1) : Header.squeeze(cell);
    return Optional.of(YES.contains(word)).filter(yes -> yes || NO.contains(word));
  }

  /** A remark counts if it says that the tree is dead, and hardly more. */
  static Optional<Vitality> remark(String cell) {
    return Vitality.ofWord(
            cell.replaceAll(
                "(?iu)\\b(standing|stehend|tree|em p[eé]|en pie|sur pied|[aá]rvore|[aá]rbol)\\b",
                ""))
        .filter(
            state ->
                state == Vitality.DEAD
                    || ((state == Vitality.GONE || state == Vitality.REMOVED)
                        && !VAGUE.contains(Header.squeeze(cell))));
  }

  static boolean isDead(String cell) {
    return remark(cell).equals(Optional.of(Vitality.DEAD)) && !VAGUE.contains(Header.squeeze(cell));
  }

  static boolean saysDead(Levels levels) {
    return levels.values().stream().anyMatch(StatusSigns::isDead);
  }

  /** Whether all values are known words, and one of them means alive. */
  static boolean isPlain(Levels levels) {
    List<Optional<Vitality>> states =
        levels.values().stream().filter(value -> !value.isEmpty()).map(Vitality::ofWords).toList();
    return !states.contains(Optional.<Vitality>empty())
        && states.contains(Optional.of(Vitality.LIVING));
  }

  /**
   * A status has a few short codes, which differ within plots and within species. Under a header
   * that says nothing, they must also look like L and D, or like one usual code with exceptions, or
   * go with missing heights.
   */
  boolean mayBeStatus(String column, Levels levels) {
    HeaderWords words = HeaderWords.of(column);
    List<String> values = levels.values();
    // Only dead trees have a class of decay, and a "tree class" often runs from sound to rotten.
    boolean named =
        words.names(Role.STATUS)
            || (words.has(Topic.DECAY) && words.isSilent(Topic.DECAY, Topic.CLASS, Topic.STATUS))
            || (words.has(Topic.TREE)
                && words.says(Topic.CLASS, Topic.TREE, Topic.LABEL)
                && !isOfGroups(levels));
    boolean codes =
        values.stream().filter(value -> value.length() > 3 && yesOrNo(value).isEmpty()).count()
            <= (named ? values.size() / 3 : 0);
    if (values.size() < 2
        || values.size() > MOST_CODES
        || values.stream().anyMatch(value -> value.matches("\\d*[.,]\\d*[1-9]\\d*"))
        || !(named || words.isSilent(Topic.STATUS, Topic.LIFE))) {
      return false;
    }
    boolean letters =
        values.get(0).matches("(?i)[alv]\\p{L}?|")
            && values.stream().anyMatch(value -> value.matches("(?i)[dm]\\p{L}?|sd"))
            && values.stream().noneMatch(value -> value.matches("(?i)[bci]"));
    boolean usualCode =
        levels.topShare() >= 0.6
            && values.stream()
                .allMatch(value -> value.matches("\\d?(\\.0)?") || yesOrNo(value).isPresent())
            && (values.get(0).isEmpty() || yesOrNo(values.get(0)).isPresent());
    return (named && codes)
        || (((codes && (letters || usualCode)) || goesWithMissingHeights(levels))
            && !isOfGroups(levels));
  }

  private boolean isOfGroups(Levels levels) {
    return (trees.canRead(Variable.PLOT.key()) && levels.goesBy(Grouping.plotNumbers(trees)))
        || levels.goesBySize(trees.numbersIfReadable(Variable.D.key()))
        || (trees.canRead(Variable.SPECIES.key())
            && Levels.of(trees, Variable.SPECIES.key(), 1 + trees.size() / 3)
                .filter(names -> levels.goesBy(names::level))
                .isPresent());
  }

  /** Whether most trees of the commonest code have a height, and hardly any of the others. */
  private boolean goesWithMissingHeights(Levels levels) {
    double[] heights = trees.numbersIfReadable(Variable.H.key());
    String usual = levels.values().get(0);
    Map<Boolean, Double> measured =
        IntStream.range(0, heights.length)
            .boxed()
            .collect(
                Collectors.partitioningBy(
                    i -> levels.value(i).equals(usual),
                    Collectors.averagingDouble(i -> heights[i] > 0 ? 1 : 0)));
    return levels.topShare() >= 0.5
        && measured.getOrDefault(true, 0.0) >= 0.8
        && measured.getOrDefault(false, 1.0) <= 0.2;
  }
}
