package io.treemass.prediction;

import io.treemass.model.BiomassModel;
import io.treemass.model.ModelSystem;
import io.treemass.prediction.internal.form.Fallback;
import io.treemass.prediction.internal.input.Routes;
import io.treemass.prediction.internal.input.Rule;
import io.treemass.priors.Kinship;
import io.treemass.priors.LifeForm;
import io.treemass.priors.Taxa;
import io.treemass.priors.WorldModel;
import io.treemass.tables.BadInputException;
import io.treemass.tables.Notice;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Variable;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Which models predict which trees. Immutable. */
public final class ModelChoice {
  /** The key of the models for every species that has none of its own. */
  public static final String ANY = Routes.ANY;

  final Routes routes;

  private ModelChoice(Routes routes) {
    this.routes = routes;
  }

  /** Uses one system for all trees. */
  public static ModelChoice of(ModelSystem system) {
    return bySpecies(Map.of(ANY, system));
  }

  /**
   * Uses a system for each key, and that of {@link #ANY} for the rest. A key is a species, a genus,
   * a family, "conifers" or "broadleaves", of which the nearest counts. It may also be a condition
   * such as {@code d < 5}, which comes before those.
   */
  public static ModelChoice bySpecies(Map<String, ModelSystem> systems) {
    return new ModelChoice(new Routes(systems));
  }

  /**
   * Gives each tree the equation that suits it best, and another system to those that none suits.
   *
   * <p>An equation may take a tree of its taxa, or of another species of their genus. The tree must
   * meet any condition and have its predictors, and its diameter must lie between half the least
   * and 1.5 times the largest of the equation's range. Among such equations, these decide in turn:
   * the priority; that the ranges hold the tree; the nearer kinship; having a condition; that more
   * predictors were measured; the nearer range; and the order of the list. An unknown range counts
   * as holding 5 to 50 cm, and sets no limit.
   */
  public static ModelChoice byRules(List<ModelRule> rules, Optional<ModelSystem> rest) {
    List<Rule> all =
        Stream.concat(
                rules.stream().map(each -> each.rule),
                rest.map(system -> Rule.ofKey(ANY, system)).stream())
            .toList();
    if (all.stream().map(Rule::key).distinct().count() < all.size()) {
      throw new BadInputException("two equations have the same id. Give each its own.");
    }
    return new ModelChoice(new Routes(all));
  }

  /**
   * Settles each tree's models on all visits to a forest, the earliest first. A tree keeps those of
   * its last visit, so that the step from one equation to another is not taken for growth. A
   * prediction does this itself, unless it has been done.
   *
   * @param filled the predictors whose gaps will be filled in, such as h and density
   * @param usualName the species of every tree whose own name is not known; may be empty
   */
  public ModelChoice among(List<TreeTable> visits, Set<String> filled, String usualName) {
    return new ModelChoice(routes.among(visits, filled, usualName));
  }

  /**
   * Gives the palms, bamboos, bananas and mangroves among some trees the library's equations, where
   * they would get the world prior. Without this, only the mangroves have a prediction. A mangrove
   * needs a wood density.
   *
   * @param usualName the species of every tree whose own name is not known; may be empty
   */
  public ModelChoice withLifeForms(TreeTable trees, String usualName) {
    LifeForm usual = Kinship.Name.of(usualName, "").form();
    Set<LifeForm> forms =
        Taxa.placed(trees).stream()
            .distinct()
            .map(name -> name.isKnown() || name.form() != LifeForm.TREE ? name.form() : usual)
            .collect(Collectors.toCollection(HashSet::new));
    if (Taxa.names(trees).isEmpty() && usualName.isEmpty() && !trees.has(Variable.DENSITY.key())) {
      forms.remove(LifeForm.MANGROVE);
    }
    Routes more = routes.withForms(forms);
    return more.equals(routes) ? this : new ModelChoice(more);
  }

  /** Whether the models are published equations that compete for the trees. */
  public boolean compete() {
    return routes.compete();
  }

  /** Returns the key of each tree's system. */
  public List<String> keysOf(TreeTable trees) {
    return IntStream.of(routes.of(trees)).mapToObj(keys()::get).toList();
  }

  /** Whether a key is a condition on the trees, and not a name. */
  public static boolean isCondition(String key) {
    return Rule.isCondition(key);
  }

  /**
   * Finds a name's key: as written, else its species, genus, family or group, else {@link #ANY}.
   */
  public static Optional<String> match(String name, Collection<String> keys) {
    return Rule.match(name, keys);
  }

  /** Returns the systems. */
  public List<ModelSystem> systems() {
    return routes.systems;
  }

  /** Returns whatever made the models doubtful, with the species where they differ by species. */
  public List<Notice> notices() {
    return routes.notices();
  }

  /** Returns what all the systems predict. */
  public List<String> quantities() {
    return routes.quantities();
  }

  /** Returns the mass that includes most of the tree or, if there is no mass, another quantity. */
  public String mainQuantity() {
    return routes.main();
  }

  /**
   * Returns only the models that some tree of these tables uses, so that the others limit nothing.
   */
  public ModelChoice usedBy(List<TreeTable> tables) {
    // After the first come earlier visits, which may bear the name of the present one.
    int[] used =
        IntStream.range(0, tables.size())
            .flatMap(
                i -> {
                  TreeTable trees = tables.get(i);
                  return IntStream.of(
                      routes.of(
                          trees, trees.size(), () -> routes.assign(trees, trees.size(), i > 0)));
                })
            .distinct()
            .sorted()
            .toArray();
    return used.length == 0 ? this : new ModelChoice(routes.only(IntStream.of(used)));
  }

  /** Returns the columns that the systems of these trees' species cannot do without. */
  public List<String> predictors(TreeTable trees) {
    return routes
        .inUse(trees)
        .flatMap(system -> system.components().stream())
        .flatMap(model -> Fallback.needed(model, trees).stream())
        .distinct()
        .toList();
  }

  /**
   * Returns the {@link #predictors}, and those of the table's columns that a model uses where a
   * tree has a value.
   */
  public List<String> columns(TreeTable trees) {
    return Stream.concat(
            predictors(trees).stream(),
            routes
                .inUse(trees)
                .flatMap(system -> system.components().stream())
                .flatMap(
                    model ->
                        Stream.concat(
                            model.predictors().stream(),
                            WorldModel.optionalPredictors(model).stream()))
                .filter(trees::has))
        .distinct()
        .toList();
  }

  /** Returns the key under which each of the {@link #systems} stands. */
  public List<String> keys() {
    return routes.keys;
  }

  /**
   * Names a model that stands under some key: by its entry in the library, or else by the route
   * that made it.
   */
  public static String name(BiomassModel model, String key) {
    return Routes.name(model, key);
  }

  /** Returns the same choice with each system changed. */
  public ModelChoice map(UnaryOperator<ModelSystem> change) {
    return new ModelChoice(routes.map(change));
  }
}
