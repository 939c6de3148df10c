package io.treemass.prediction.internal.input;

import io.treemass.model.ModelSystem;
import io.treemass.model.Range;
import io.treemass.model.formula.Formula;
import io.treemass.priors.Kinship;
import io.treemass.priors.Library;
import io.treemass.priors.LifeForm;
import io.treemass.priors.Stem;
import io.treemass.tables.NoticeCode;
import io.treemass.tables.Variable;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;

/**
 * Says which trees a system of models may predict.
 *
 * @param taxa those that it is for; none if it is for any tree
 * @param where a condition that a tree must meet
 * @param priority the lowest comes first; infinite if there is none
 * @param ranges those that it was made on, whose ends may be open
 */
public record Rule(
    String key,
    ModelSystem system,
    Kind kind,
    List<Kinship.Name> taxa,
    Optional<Formula> where,
    double priority,
    Map<String, Range> ranges) {
  /** The key of the rule for every tree that has no other. */
  public static final String ANY = "*";

  private static final Pattern CONDITION = Pattern.compile("[<>=]");

  /** How a rule came about. */
  public enum Kind {
    /** The user gave the system to these trees, whatever their size. */
    KEY,
    /** It is one of several published equations, which compete for each tree. */
    EQUATION,
    /**
     * It is the library's equation of a life form, and takes the plants of that form from the rest.
     */
    FORM,

    /** It takes the trees that no other rule does. */
    REST
  }

  /** Reads a key of a config's models: a taxon, a group, a condition, or {@link #ANY}. */
  public static Rule ofKey(String key, ModelSystem system) {
    Optional<Formula> where = Optional.of(key).filter(Rule::isCondition).map(Formula::parse);
    List<Kinship.Name> taxa = key.equals(ANY) || where.isPresent() ? List.of() : taxaOf(key);
    return new Rule(
        key,
        system,
        key.equals(ANY) ? Kind.REST : Kind.KEY,
        taxa,
        where,
        where.isPresent() ? 0 : Double.POSITIVE_INFINITY,
        Map.of());
  }

  /** Only {@link #ANY} is the key for all trees: "mixed" may be what some trees are called. */
  private static List<Kinship.Name> taxaOf(String key) {
    List<Kinship.Name> taxa = Kinship.taxa(List.of(key));
    return taxa.isEmpty() ? List.of(Kinship.Name.of(key, "")) : taxa;
  }

  public static boolean isCondition(String key) {
    return CONDITION.matcher(key).find();
  }

  /**
   * Finds a name's key: as written, else the nearest taxon or group that holds it, else {@link
   * #ANY}.
   */
  public static Optional<String> match(String name, Collection<String> keys) {
    Optional<String> written = keys.stream().filter(name::equalsIgnoreCase).findFirst();
    return written
        .or(
            () -> {
              Kinship.Name tree = Kinship.Name.of(isCondition(name) ? "" : name, "");
              Function<String, Kinship> kinship = key -> Kinship.of(taxaOf(key), tree);
              return keys.stream()
                  .filter(
                      key -> !key.equals(ANY) && !isCondition(key) && kinship.apply(key).included())
                  .min(Comparator.comparing(kinship));
            })
        .or(() -> Optional.of(ANY).filter(keys::contains));
  }

  public Rule with(ModelSystem other) {
    return new Rule(key, other, kind, taxa, where, priority, ranges);
  }

  /** Whether anything but a tree's name decides if it applies. */
  boolean readsValues() {
    return kind == Kind.EQUATION || kind == Kind.FORM || where.isPresent();
  }

  /**
   * Returns a tree's kinship, if that lets the rule apply. An equation also serves the other
   * species of its genus, unless it is far from what trees usually weigh. One for all trees serves
   * no palm or bamboo, unless a condition gives it to them.
   */
  Optional<Kinship> kinship(String written, Kinship.Name tree) {
    if (kind == Kind.KEY && key.equalsIgnoreCase(written)) {
      return Optional.of(
          new Kinship(tree.rank() == Kinship.Rank.ANY ? Kinship.Rank.SPECIES : tree.rank(), true));
    }
    boolean competes = kind == Kind.EQUATION;
    return Optional.of(Kinship.of(taxa, tree))
        .filter(
            each ->
                each.included()
                    || (competes
                        && serves(each)
                        && system.notices().stream()
                            .noneMatch(notice -> notice.is(NoticeCode.FAR_FROM_WORLD))))
        .filter(unused -> !(competes && taxa.isEmpty() && where.isEmpty() && tree.isNotWoody()));
  }

  /** Whether an equation is near enough to a tree to compete for it. */
  public static boolean serves(Kinship kinship) {
    return kinship.included() || kinship.rank() == Kinship.Rank.GENUS;
  }

  /**
   * Returns the rule of a life form that has an equation. It holds up to diameters at which that
   * gives no usable mass any more. Thin mangroves are better known to the world prior.
   */
  public static Rule ofForm(LifeForm form) {
    String name = form.equation().orElseThrow();
    Range diameters =
        switch (form) {
          case PALM -> new Range(Double.MIN_NORMAL, 60);
          case MANGROVE -> new Range(Stem.TREE, Double.POSITIVE_INFINITY);
          default -> new Range(Double.MIN_NORMAL, 50);
        };
    return new Rule(
        name,
        Library.model(name),
        Kind.FORM,
        List.of(),
        Optional.empty(),
        Double.POSITIVE_INFINITY,
        Map.of(Variable.D.key(), diameters));
  }

  /** Whether it is the rule of a plant's form, and holds for its diameter. */
  boolean takes(Kinship.Name plant, double diameter) {
    return kind == Kind.FORM
        && plant.form().equation().filter(key::equals).isPresent()
        && Objects.requireNonNull(ranges.get(Variable.D.key())).contains(diameter);
  }
}
