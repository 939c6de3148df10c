package io.treemass.prediction;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.treemass.model.BiomassModel;
import io.treemass.model.ModelSystem;
import io.treemass.priors.Taxon;
import io.treemass.priors.WorldModel;
import io.treemass.tables.BadInputException;
import io.treemass.tables.Notice;
import io.treemass.tables.NoticeCode;
import io.treemass.tables.Spelling;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Variable;
import io.treemass.tables.Words;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Which models predict which species. Immutable. */
public final class ModelChoice {
  /** The key of the models for every species that has none of its own. */
  public static final String ANY = "*";

  private final Map<String, ModelSystem> bySpecies;
  private final List<String> quantities;

  private ModelChoice(Map<String, ModelSystem> bySpecies) {
    this.bySpecies = new LinkedHashMap<>(bySpecies);
    quantities =
        bySpecies.values().stream()
            .findFirst()
            .map(ModelSystem::quantities)
            .orElse(List.of())
            .stream()
            .filter(
                quantity ->
                    bySpecies.values().stream()
                        .allMatch(system -> system.quantities().contains(quantity)))
            .toList();
    if (quantities.isEmpty()) {
      throw new BadInputException(
          "the species' models have no quantity in common. Give each a model of the same"
              + " response.");
    }
  }

  /** Uses one system for all trees. */
  public static ModelChoice of(ModelSystem system) {
    return new ModelChoice(Map.of(ANY, system));
  }

  /** Uses a system for each species or genus, and that of {@link #ANY} for the rest. */
  public static ModelChoice bySpecies(Map<String, ModelSystem> systems) {
    return new ModelChoice(systems);
  }

  /** Finds a name's key: as written, else its species, else its genus, else {@link #ANY}. */
  public static Optional<String> match(String name, Collection<String> keys) {
    Taxon taxon = Taxon.parse(name);
    Predicate<String> includes = key -> Taxon.parse(key).includes(taxon);
    return Stream.<Predicate<String>>of(
            name::equalsIgnoreCase,
            includes.and(key -> !Taxon.parse(key).epithet().isEmpty()),
            includes.and(key -> key.matches("\\p{L}+( spp?\\.?)?")),
            ANY::equals)
        .flatMap(test -> keys.stream().filter(test))
        .findFirst();
  }

  /** Returns the systems. */
  public List<ModelSystem> systems() {
    return List.copyOf(bySpecies.values());
  }

  /** Returns whatever made the models doubtful, with the species where they differ by species. */
  public List<Notice> notices() {
    return bySpecies.entrySet().stream()
        .flatMap(
            each ->
                each.getValue().notices().stream()
                    .map(
                        notice ->
                            bySpecies.size() == 1
                                ? notice
                                : notice.at("For " + Words.quote(each.getKey()))))
        .toList();
  }

  /** Returns what all the systems predict. */
  public List<String> quantities() {
    return quantities;
  }

  /** Returns the mass that includes most of the tree or, if there is no mass, another quantity. */
  public String mainQuantity() {
    return parts().main().orElseGet(() -> Collections.min(quantities));
  }

  /** Warns of the quantities that only some of these trees' models predict. */
  Optional<Notice> unshared(TreeTable trees) {
    List<String> others =
        inUse(trees)
            .flatMap(system -> system.quantities().stream())
            .filter(name -> !quantities.contains(name))
            .distinct()
            .toList();
    return others.isEmpty()
        ? Optional.empty()
        : Optional.of(
            NoticeCode.QUANTITY_NOT_SHARED.of(
                "Only some species have a model of "
                    + Words.list(others, 10)
                    + ", so there is no result for that. The results are for "
                    + Words.list(quantities, 10)
                    + "."));
  }

  TreeParts parts() {
    return new TreeParts(systems(), quantities);
  }

  /**
   * Returns only the models that some tree of these tables uses, so that the others limit nothing.
   */
  public ModelChoice usedBy(List<TreeTable> tables) {
    List<String> keys = List.copyOf(bySpecies.keySet());
    Map<String, ModelSystem> used = new LinkedHashMap<>(bySpecies);
    used.keySet()
        .retainAll(
            tables.stream()
                .flatMapToInt(trees -> IntStream.of(routes(trees)))
                .distinct()
                .mapToObj(keys::get)
                .toList());
    return used.isEmpty() ? this : new ModelChoice(used);
  }

  /** Returns the columns that the systems of these trees' species read. */
  public List<String> predictors(TreeTable trees) {
    return inUse(trees).flatMap(system -> system.predictors().stream()).distinct().toList();
  }

  /**
   * Returns the {@link #predictors}, and those of the table's columns that a model uses where a
   * tree has a value.
   */
  public List<String> columns(TreeTable trees) {
    return Stream.concat(
            predictors(trees).stream(),
            inUse(trees)
                .flatMap(system -> system.components().stream())
                .flatMap(model -> WorldModel.optionalPredictors(model).stream())
                .filter(trees::has))
        .distinct()
        .toList();
  }

  /** Returns the key under which each of the {@link #systems} stands. */
  public List<String> keys() {
    return List.copyOf(bySpecies.keySet());
  }

  /** Returns the systems of these trees' species. */
  Stream<ModelSystem> inUse(TreeTable trees) {
    return IntStream.of(routes(trees)).distinct().sorted().mapToObj(systems()::get);
  }

  /** Returns the position, among the systems, of each tree's. */
  int[] routes(TreeTable trees) {
    List<String> keys = List.copyOf(bySpecies.keySet());
    if (keys.equals(List.of(ANY))) {
      return new int[trees.size()];
    }
    List<String> names = trees.text(Variable.SPECIES.key());
    Map<String, Integer> known = new HashMap<>();
    // A blank name may mark an empty plot, which needs no model; as a tree it is flagged.
    return IntStream.range(0, trees.size())
        .map(
            i ->
                known.computeIfAbsent(
                    names.get(i),
                    name ->
                        match(name, keys)
                            .map(keys::indexOf)
                            .or(
                                () ->
                                    Optional.of(name)
                                        .filter(String::isEmpty)
                                        .map(blank -> firstRoute(names, keys)))
                            .orElseThrow(
                                () ->
                                    new BadInputException(
                                        trees.locate(i)
                                            + ": there is no model for "
                                            + Words.quote(name)
                                            + ". "
                                            + Spelling.nearest(name, keys)
                                                .map(near -> "Did you mean '" + near + "'? ")
                                                .orElse("")
                                            + "Add one under \"models\", or one for \"*\" as the"
                                            + " fallback."))))
        .toArray();
  }

  private static int firstRoute(List<String> names, List<String> keys) {
    return names.stream()
        .flatMap(name -> match(name, keys).stream())
        .findFirst()
        .map(keys::indexOf)
        .orElse(0);
  }

  boolean hasFallback() {
    return bySpecies.containsKey(ANY);
  }

  /**
   * Names a model that stands under some key: by its entry in the library, or else by the route
   * that made it.
   */
  public static String name(BiomassModel model, String key) {
    ObjectNode details = model.provenance().details();
    String own = details.path("library").asText(model.provenance().method());
    return key.equals(ANY) || details.has("library") ? own : own + " for " + key;
  }

  /** Returns the same choice with each system changed. */
  public ModelChoice map(UnaryOperator<ModelSystem> change) {
    Map<String, ModelSystem> changed = new LinkedHashMap<>(bySpecies);
    changed.replaceAll((key, system) -> change.apply(system));
    return new ModelChoice(changed);
  }

  /**
   * Names the models behind one of a system's quantities. One that no model gives, such as carbon,
   * has those of the main mass.
   */
  String name(int route, String quantity) {
    ModelSystem system = systems().get(route);
    String modelled = system.quantities().contains(quantity) ? quantity : mainQuantity();
    List<String> parts = system.totals().getOrDefault(modelled, List.of(modelled));
    return system.components().stream()
        .filter(model -> parts.contains(model.spec().response()))
        .map(model -> name(model, keys().get(route)))
        .distinct()
        .collect(Collectors.joining(" + "));
  }
}
