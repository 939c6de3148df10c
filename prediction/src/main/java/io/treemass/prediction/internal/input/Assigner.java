package io.treemass.prediction.internal.input;

import io.treemass.model.formula.Formula;
import io.treemass.priors.Kinship;
import io.treemass.priors.LifeForm;
import io.treemass.priors.Taxa;
import io.treemass.priors.WorldScope;
import io.treemass.tables.BadInputException;
import io.treemass.tables.Interruption;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Variable;
import io.treemass.tables.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Gives each tree one of some rules, the one that has the least against it. Immutable.
 *
 * @param filled the columns whose gaps will be filled in before a model reads them
 * @param usualName that of a tree whose own name is not known; may be empty
 */
public record Assigner(List<Rule> rules, Set<String> filled, String usualName) {
  /** One table's columns, each read when a rule first asks for it. */
  final class Values {
    private final TreeTable trees;
    private final Map<String, double[]> columns = new HashMap<>();
    private final Map<Formula, double[]> conditions = new HashMap<>();

    Values(TreeTable trees) {
      this.trees = trees;
    }

    /** A height of zero was not measured. */
    double[] of(String name) {
      return columns.computeIfAbsent(
          name,
          unused ->
              DoubleStream.of(trees.numbersIfReadable(name))
                  .map(value -> value == 0 && name.equals(Variable.H.key()) ? Double.NaN : value)
                  .toArray());
    }

    boolean canGive(String name, int position) {
      // A stem without any size has no prediction from any model, and stays with its kind.
      return name.equals(Variable.D.key())
          ? of(name)[position] > 0
              || !(of(Variable.BASAL_D.key())[position] > 0 || of(Variable.H.key())[position] > 0)
              || !restTakesSmallStems()
          : filled.contains(name) || !Double.isNaN(of(name)[position]);
    }

    double[] meet(Formula condition, String key) {
      try {
        return conditions.computeIfAbsent(condition, unused -> condition.evaluate(trees));
      } catch (BadInputException e) {
        throw e.at("the condition of " + Words.quote(key));
      }
    }
  }

  private boolean restTakesSmallStems() {
    return rules.stream()
        .anyMatch(
            rule ->
                rule.kind() == Rule.Kind.REST
                    && rule.system().components().stream().allMatch(WorldScope::takesSmallStems));
  }

  /** Whether anything but the trees' names decides. */
  boolean readsValues() {
    return rules.stream().anyMatch(Rule::readsValues);
  }

  /** The trees of one name, and how each rule suits them. */
  private final class Kind {
    private final String species;
    private final Kinship.Name name;
    private final int[] positions;
    private final Values values;
    private final Map<Integer, Suitability> asked = new HashMap<>();
    private final Supplier<List<Suitability>> related = new Lazy<>(this::findRelated);

    Kind(String species, Kinship.Name name, int[] positions, Values values) {
      this.species = species;
      this.name = name;
      this.positions = positions;
      this.values = values;
    }

    private Suitability of(int index, Kinship kinship) {
      return new Suitability(index, rules.get(index), kinship, species, values, positions);
    }

    private List<Suitability> findRelated() {
      return IntStream.range(0, rules.size())
          .filter(
              index ->
                  rules.get(index).kind() != Rule.Kind.REST
                      && rules.get(index).kind() != Rule.Kind.FORM)
          .boxed()
          .flatMap(
              index ->
                  rules
                      .get(index)
                      .kinship(species, name)
                      .map(kinship -> of(index, kinship))
                      .stream())
          .toList();
    }

    private boolean isOfForm(int rule, int place) {
      return name.form() != LifeForm.TREE
          && rules.get(rule).takes(name, values.of(Variable.D.key())[positions[place]]);
    }

    private int place(int position) {
      return Arrays.binarySearch(positions, position);
    }
  }

  /** The rules' bearing on the trees of one table, which are given by their positions. */
  final class Choices {
    private final List<Kind> kinds = new ArrayList<>();
    private final Kind[] kindOf;

    private Choices(TreeTable trees) {
      List<String> written = Taxa.names(trees);
      List<Kinship.Name> names = Taxa.placed(trees);
      Map<List<Object>, IntStream.Builder> byName = new LinkedHashMap<>();
      for (int i = 0; i < trees.size(); i++) {
        byName
            .computeIfAbsent(
                List.of(written.isEmpty() ? "" : written.get(i), names.get(i)),
                unused -> IntStream.builder())
            .add(i);
      }
      Values values = new Values(trees);
      kindOf = new Kind[trees.size()];
      for (IntStream.Builder each : byName.values()) {
        int[] positions = each.build().toArray();
        Kinship.Name name = names.get(positions[0]);
        Kind kind =
            new Kind(
                written.isEmpty() ? "" : written.get(positions[0]),
                name.isKnown() || name.form() != LifeForm.TREE || usualName.isEmpty()
                    ? name
                    : Kinship.Name.of(usualName, ""),
                positions,
                values);
        kinds.add(kind);
        IntStream.of(positions).forEach(i -> kindOf[i] = kind);
      }
    }

    /** Returns every tree's assignment among the rules whose places pass a test. */
    Assignment[] all(IntPredicate usable) {
      Assignment[] all = new Assignment[kindOf.length];
      for (Kind kind : kinds) {
        Interruption.check();
        // Not kept, since it holds a value for every tree and equation.
        List<Suitability> related = kind.findRelated();
        boolean alike =
            related.stream().noneMatch(each -> each.rule.readsValues())
                && kind.name.form() == LifeForm.TREE;
        Map<Assignment, Assignment> known = new HashMap<>();
        for (int place = 0; place < kind.positions.length; place++) {
          all[kind.positions[place]] =
              alike && place > 0
                  ? all[kind.positions[0]]
                  : known.computeIfAbsent(choose(kind, related, place, usable), first -> first);
        }
      }
      return all;
    }

    /** Returns one tree's assignment among the rules whose places pass a test. */
    Assignment one(int position, IntPredicate usable) {
      Kind kind = kindOf[position];
      return choose(
          kind,
          kind.related.get().stream().filter(each -> usable.test(each.index)).toList(),
          kind.place(position),
          usable);
    }

    /** Whether a rule may take a tree of this size, whatever the tree's name and place. */
    boolean admits(int rule, int position) {
      Kind kind = kindOf[position];
      if (rules.get(rule).kind() == Rule.Kind.FORM) {
        return kind.isOfForm(rule, kind.place(position));
      }
      return rules.get(rule).kind() != Rule.Kind.EQUATION
          || kind.asked
              .computeIfAbsent(rule, index -> kind.of(index, Kinship.GENERAL))
              .admits(kind.place(position));
    }
  }

  Choices on(TreeTable trees) {
    return new Choices(trees);
  }

  private Assignment choose(Kind kind, List<Suitability> related, int place, IntPredicate usable) {
    String species = kind.species;
    Kinship.Name name = kind.name;
    List<Suitability> applying = related.stream().filter(each -> each.applies(place)).toList();
    double[][] drawbacks =
        applying.stream().map(each -> each.drawbacks(place)).toArray(double[][]::new);
    List<Integer> order =
        IntStream.range(0, drawbacks.length)
            .boxed()
            .sorted(Comparator.comparing(i -> drawbacks[i], Arrays::compare))
            .dropWhile(i -> !usable.test(applying.get(i).index))
            .toList();
    if (order.isEmpty()) {
      int rest =
          IntStream.concat(
                  IntStream.range(0, rules.size()).filter(index -> kind.isOfForm(index, place)),
                  IntStream.range(0, rules.size())
                      .filter(index -> rules.get(index).kind() == Rule.Kind.REST))
              .filter(usable)
              .findFirst()
              .orElse(Routes.NONE);
      return new Assignment(
          species,
          name,
          rest,
          Kinship.GENERAL,
          related.isEmpty() ? Assignment.Reason.NO_RELATIVE : Assignment.Reason.NONE_SUITS,
          false,
          List.of(rest));
    }
    Suitability best = applying.get(order.get(0));
    Assignment.Reason decided =
        order.size() == 1
            ? Assignment.Reason.ONLY
            : Suitability.ORDER.get(
                Arrays.mismatch(drawbacks[order.get(0)], drawbacks[order.get(1)]));
    boolean passedOver =
        Double.isInfinite(best.rule.priority())
            && related.stream().anyMatch(each -> each.kinship.compareTo(best.kinship) < 0);
    Assignment.Reason reason = passedOver ? Assignment.Reason.CLOSER_UNSUITED : decided;
    List<Integer> applicable =
        order.stream()
            .map(applying::get)
            .filter(each -> each.equals(best) || each.distance(place) == 0)
            .map(each -> each.index)
            .toList();
    return new Assignment(
        species,
        name,
        best.index,
        best.kinship,
        reason,
        best.distance(place) > 0 && best.rule.ranges().containsKey(Variable.D.key()),
        applicable);
  }
}
