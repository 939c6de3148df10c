package io.treemass.prediction.internal.input;

import io.treemass.model.BiomassModel;
import io.treemass.model.ModelSystem;
import io.treemass.priors.LifeForm;
import io.treemass.priors.WorldModel;
import io.treemass.tables.BadInputException;
import io.treemass.tables.Notice;
import io.treemass.tables.Spelling;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Variable;
import io.treemass.tables.Words;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Which system of models predicts which tree. A route is a system's place among them. Immutable.
 */
public final class Routes {
  public static final String ANY = Rule.ANY;

  /** The route of a tree that no model is for. */
  public static final int NONE = -1;

  /** The notices of so many models, or more, are folded into one of each kind. */
  private static final int MANY = 4;

  public final List<String> keys;
  public final List<ModelSystem> systems;
  private final Map<Integer, Map<String, int[]>> components = new ConcurrentHashMap<>();
  private final List<String> quantities;

  /** All rules, of which only some may be in use. */
  private final Assigner assigner;

  /** Each route's place among those. */
  private final List<Integer> places;

  private final Optional<SettledRules> settled;

  private final Lazy<String> main =
      new Lazy<>(() -> parts().main().orElseGet(() -> Collections.min(quantities())));

  /** Takes systems under the keys of a config. */
  public Routes(Map<String, ModelSystem> byKey) {
    this(
        byKey.entrySet().stream().map(each -> Rule.ofKey(each.getKey(), each.getValue())).toList());
  }

  public Routes(List<Rule> rules) {
    this(
        new Assigner(rules, Set.of(), ""),
        IntStream.range(0, rules.size()).boxed().toList(),
        Optional.empty());
  }

  private Routes(Assigner assigner, List<Integer> places, Optional<SettledRules> settled) {
    this.assigner = assigner;
    this.places = places;
    this.settled = settled;
    keys = places.stream().map(assigner.rules()::get).map(Rule::key).toList();
    systems = places.stream().map(assigner.rules()::get).map(Rule::system).toList();
    quantities =
        systems.stream()
            .limit(1)
            .flatMap(first -> first.quantities().stream())
            .filter(
                quantity -> systems.stream().allMatch(each -> each.quantities().contains(quantity)))
            .toList();
    if (quantities.isEmpty()) {
      throw new BadInputException(
          "the species' models have no quantity in common. Give each a model of the same"
              + " response.");
    }
  }

  /** Returns these routes alone, in this order. */
  public Routes only(IntStream routes) {
    return new Routes(assigner, routes.mapToObj(places::get).toList(), settled);
  }

  /** Returns the same routes with each system changed. */
  public Routes map(UnaryOperator<ModelSystem> change) {
    List<Rule> rules = new ArrayList<>(assigner.rules());
    places.forEach(
        place -> rules.set(place, rules.get(place).with(change.apply(rules.get(place).system()))));
    return new Routes(
        new Assigner(rules, assigner.filled(), assigner.usualName()), places, settled);
  }

  /**
   * Gives the plants of some forms the library's equations, where they would get a world prior of
   * the mass above ground that was not calibrated on such plants.
   */
  public Routes withForms(Set<LifeForm> forms) {
    List<Rule> rules = new ArrayList<>(assigner.rules());
    List<Integer> more = new ArrayList<>(places);
    Optional<WorldModel> rest =
        Optional.of(keys.indexOf(ANY))
            .filter(route -> route >= 0)
            .map(systems::get)
            .filter(system -> system.quantities().equals(List.of(Variable.AGB.key())))
            .map(system -> system.components().get(0))
            .flatMap(model -> WorldModel.of(model.fallback().orElse(model)))
            .filter(world -> world.scope().knowsForms());
    for (LifeForm form : LifeForm.values()) {
      if (forms.contains(form)
          && rest.filter(world -> !world.scope().wasCalibratedOn(form)).isPresent()
          && form.equation()
              .filter(name -> rules.stream().noneMatch(rule -> rule.key().equals(name)))
              .isPresent()) {
        more.add(rules.size());
        rules.add(Rule.ofForm(form));
      }
    }
    return more.size() == places.size()
        ? this
        : new Routes(
            new Assigner(rules, assigner.filled(), assigner.usualName()), more, Optional.empty());
  }

  /** Settles each tree's rule on all visits of a forest, the earliest first. */
  public Routes among(List<TreeTable> visits, Set<String> filled, String usualName) {
    Assigner own = new Assigner(assigner.rules(), filled, usualName);
    return new Routes(
        own,
        places,
        Optional.of(own).filter(Assigner::readsValues).map(each -> new SettledRules(visits, each)));
  }

  /** Whether a tree's rule may differ between visits, and has not been settled. */
  public boolean isUnsettled() {
    return settled.isEmpty() && assigner.readsValues();
  }

  /** Counts the earlier trees that may have changed their rule unseen. */
  public long unfollowed() {
    return settled.map(SettledRules::unfollowed).orElse(0L);
  }

  /** Counts the trees that grew out of one rule into another, by the keys of the two. */
  public Map<List<String>, Long> changes() {
    return settled.map(SettledRules::changes).orElse(Map.of());
  }

  /** Returns all rules, by whose places an {@link Assignment} goes. */
  public List<Rule> rules() {
    return assigner.rules();
  }

  public Rule rule(int route) {
    return rules().get(places.get(route));
  }

  /** Whether the models are published equations that compete for the trees. */
  public boolean compete() {
    return rules().stream().anyMatch(rule -> rule.kind() == Rule.Kind.EQUATION);
  }

  /** Returns what all the systems predict. */
  public List<String> quantities() {
    return quantities;
  }

  /** Returns the mass that includes most of the tree or, if there is no mass, another quantity. */
  public String main() {
    return main.get();
  }

  public MassParts parts() {
    return new MassParts(systems, quantities);
  }

  /**
   * Returns whatever made the models doubtful, with their keys if there are several. Of many
   * equations' notices of one kind, the first stands for the others.
   */
  public List<Notice> notices() {
    List<Notice> all = new ArrayList<>();
    for (int route = 0; route < keys.size(); route++) {
      String key = keys.get(route);
      if (rule(route).kind() == Rule.Kind.EQUATION) {
        systems
            .get(route)
            .components()
            .forEach(
                model ->
                    model
                        .notices()
                        .forEach(each -> all.add(each.at("The equation " + Words.quote(key)))));
      } else {
        systems
            .get(route)
            .notices()
            .forEach(each -> all.add(keys.size() == 1 ? each : each.at("For " + Words.quote(key))));
      }
    }
    return !compete()
        ? all
        : all.stream()
            .collect(Collectors.groupingBy(Notice::code, LinkedHashMap::new, Collectors.toList()))
            .values()
            .stream()
            .flatMap(
                kind ->
                    kind.size() < MANY
                        ? kind.stream()
                        : Stream.of(kind.get(0).at("One of " + kind.size() + " similar notices")))
            .toList();
  }

  /** Returns the systems of these trees' species. */
  public Stream<ModelSystem> inUse(TreeTable trees) {
    return IntStream.of(of(trees)).distinct().sorted().mapToObj(systems::get);
  }

  /**
   * Returns each tree's assignment, be it of the present or an earlier visit.
   *
   * @param counted how many trees, from the first, count. A condition has cut out the others, and
   *     they keep their own rule even if it is not in use. They still show that their plot was
   *     measured, which a substitute that cannot predict them would deny.
   */
  public Assignment[] assign(TreeTable trees, int counted, boolean earlier) {
    BitSet usable = places.stream().collect(BitSet::new, BitSet::set, BitSet::or);
    @Nullable Assignment[] known =
        settled.map(each -> each.of(trees, earlier)).orElseGet(() -> new Assignment[trees.size()]);
    Supplier<Assigner.Choices> choices = new Lazy<>(() -> assigner.on(trees));
    Supplier<Assignment[]> inUse = new Lazy<>(() -> choices.get().all(usable::get));
    Supplier<Assignment[]> own =
        usable.cardinality() == rules().size()
            ? inUse
            : new Lazy<>(() -> choices.get().all(rule -> true));
    Assignment[] all = new Assignment[trees.size()];
    for (int i = 0; i < all.length; i++) {
      Assignment found = known[i];
      all[i] =
          found != null && found.rule() != NONE && (i >= counted || usable.get(found.rule()))
              ? found
              : (i < counted ? inUse : own).get()[i];
    }
    return all;
  }

  /** Returns the route of each tree, all of which must have one. */
  public int[] of(TreeTable trees) {
    return of(trees, trees.size(), () -> assign(trees, trees.size(), false));
  }

  /**
   * Returns the routes of trees whose assignments are at hand.
   *
   * @param counted how many trees, from the first, must have one
   */
  public int[] of(TreeTable trees, int counted, Supplier<Assignment[]> assigned) {
    boolean forAny = keys.equals(List.of(ANY));
    if (forAny && (counted == trees.size() || rules().size() == 1)) {
      return new int[trees.size()];
    } else if (!forAny
        && !assigner.readsValues()
        && Stream.of(Variable.GENUS, Variable.FAMILY).map(Variable::key).noneMatch(trees::canRead)
        && assigner.usualName().isEmpty()) {
      trees.text(Variable.SPECIES.key());
    }
    Assignment[] assignments = assigned.get();
    int[] byRule = IntStream.range(0, rules().size()).map(places::indexOf).toArray();
    int[] routes =
        Stream.of(assignments)
            .mapToInt(each -> each.rule() == NONE ? NONE : byRule[each.rule()])
            .toArray();
    // A blank name may mark an empty plot, which needs no model; as a tree it is flagged.
    int first =
        IntStream.of(routes).limit(counted).filter(route -> route != NONE).findFirst().orElse(0);
    for (int i = 0; i < routes.length; i++) {
      if (assignments[i].rule() == NONE && assignments[i].species().isEmpty()) {
        routes[i] = first;
      } else if (i < counted && routes[i] == NONE) {
        throw withoutModel(assignments[i]).at(trees.locate(i));
      }
    }
    return routes;
  }

  private BadInputException withoutModel(Assignment tree) {
    return new BadInputException(
        "there is no model for "
            + Words.quote(tree.species())
            + (compete()
                ? ", because " + tree.reason() + ". Add an equation for it, or leave it out."
                : ". "
                    + Spelling.nearest(tree.species(), keys)
                        .map(near -> "Did you mean '" + near + "'? ")
                        .orElse("")
                    + "Add one under \"models\", or one for \"*\" as the fallback."));
  }

  /**
   * Returns the places, in a route's system, of the components that make up a quantity. Do not
   * change them.
   */
  public int[] components(int route, String quantity) {
    ModelSystem system = systems.get(route);
    return components
        .computeIfAbsent(route, unused -> new ConcurrentHashMap<>())
        .computeIfAbsent(
            quantity,
            unused ->
                system.totals().getOrDefault(quantity, List.of(quantity)).stream()
                    .mapToInt(system.responses()::indexOf)
                    .toArray());
  }

  /** Returns the models of those components. */
  public List<BiomassModel> models(int route, String quantity) {
    return IntStream.of(components(route, quantity))
        .mapToObj(systems.get(route).components()::get)
        .toList();
  }

  /** Returns the least degrees of freedom of those models. */
  public double df(int route, String quantity) {
    return models(route, quantity).stream()
        .mapToDouble(BiomassModel::degreesOfFreedom)
        .min()
        .orElseThrow();
  }

  /** Names a model by its entry in the library, or else by how it was made and for which key. */
  public static String name(BiomassModel model, String key) {
    String entry = model.origin().entry();
    return !entry.isEmpty()
        ? entry
        : model.provenance().method() + (key.equals(ANY) ? "" : " for " + key);
  }

  /**
   * Names the models behind a quantity. One that no model gives, such as carbon, has those of the
   * main mass.
   */
  public String name(int route, String quantity) {
    ModelSystem system = systems.get(route);
    return IntStream.of(
            components(route, system.quantities().contains(quantity) ? quantity : main()))
        .sorted()
        .mapToObj(system.components()::get)
        .map(
            model ->
                rule(route).kind() == Rule.Kind.EQUATION
                        && model.origin().entry().isEmpty()
                        && model.hierarchy().isEmpty()
                    ? keys.get(route)
                    : name(model, keys.get(route)))
        .distinct()
        .collect(Collectors.joining(" + "));
  }
}
