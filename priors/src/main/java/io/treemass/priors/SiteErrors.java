package io.treemass.priors;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.treemass.model.BiomassModel;
import io.treemass.model.ModelSpec;
import io.treemass.model.json.JsonText;
import io.treemass.model.json.Setting;
import io.treemass.tables.BadInputException;
import io.treemass.tables.Variable;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The measured {@link SiteError}s, and what goes with them. Immutable. */
public final class SiteErrors {
  /** The library's name for these estimates. */
  public static final String NAME = "site-error";

  private final List<Entry> entries;
  private final Map<Basis, Prior> plotCorrelations;
  private final Map<String, Zone> zoneOfGenus;
  private final List<EquationErrors> ofEquations;

  /**
   * One estimate.
   *
   * @param pairs how many times one study's equation was tried on another's trees
   */
  public record Entry(
      Variable quantity, Basis basis, Zone zone, SiteError error, int studies, int pairs) {}

  private static final class Shipped {
    static final SiteErrors ERRORS = read(Library.resource(NAME + ".json"));
  }

  private SiteErrors(
      List<Entry> entries,
      Map<Basis, Prior> plotCorrelations,
      Map<String, Zone> zoneOfGenus,
      List<EquationErrors> ofEquations) {
    this.ofEquations = List.copyOf(ofEquations);
    this.entries = List.copyOf(entries);
    this.plotCorrelations = new TreeMap<>(plotCorrelations);
    this.zoneOfGenus = new TreeMap<>(zoneOfGenus);
  }

  /** Takes estimates, the correlation of a plot's trees within one study, and each genus's zone. */
  public static SiteErrors of(
      List<Entry> entries, Map<Basis, Prior> plotCorrelations, Map<String, Zone> zoneOfGenus) {
    return new SiteErrors(entries, plotCorrelations, zoneOfGenus, List.of());
  }

  /** Adds what is usual for equations. Without it, the library's figures hold. */
  public SiteErrors with(List<EquationErrors> usual) {
    return new SiteErrors(entries, plotCorrelations, zoneOfGenus, usual);
  }

  /** Returns all that was measured of equations. */
  public List<EquationErrors> ofEquations() {
    return ofEquations;
  }

  /**
   * Returns what is usual for an equation of some response from some predictors. If the zone has no
   * figures for it, those of the other stand in.
   */
  public EquationErrors ofEquation(String response, Collection<String> predictors, Zone zone) {
    Variable quantity = likeliest(response);
    Basis basis = Basis.of(predictors);
    return ofEquations.stream()
        .filter(each -> each.quantity() == quantity && each.basis().compareTo(basis) <= 0)
        .max(
            Comparator.<EquationErrors, Boolean>comparing(each -> each.zone() == zone)
                .thenComparing(EquationErrors::basis))
        .orElseGet(() -> shipped().ofEquation(response, predictors, zone));
  }

  /** Returns the library's estimates. */
  public static SiteErrors shipped() {
    return Shipped.ERRORS;
  }

  /** Returns all estimates. */
  public List<Entry> entries() {
    return entries;
  }

  /**
   * Returns the estimate for a model. If the zone has none of its quantity, that of the other zone
   * stands in, widened by as much as this zone's error in mass is wider.
   */
  public Entry find(BiomassModel model, Zone zone) {
    Variable quantity = likeliest(model.spec().response());
    Basis basis =
        Basis.of(
            Stream.concat(
                    model.predictors().stream(), WorldModel.optionalPredictors(model).stream())
                .toList());
    Zone other = zone == Zone.TROPICAL ? Zone.TEMPERATE : Zone.TROPICAL;
    return nearest(quantity, basis, zone)
        .or(() -> nearest(quantity, basis, other).map(entry -> moved(entry, zone)))
        .orElseThrow(
            () ->
                new BadInputException(
                    "the site errors hold no estimate for "
                        + quantity.meaning()
                        + ". Use the library's, or fit them to trees that have it."));
  }

  private Optional<Entry> nearest(Variable quantity, Basis basis, Zone zone) {
    return entries.stream()
        .filter(
            entry ->
                entry.quantity == quantity
                    && entry.zone == zone
                    && entry.basis.compareTo(basis) <= 0)
        .max(Comparator.comparing(Entry::basis));
  }

  private Entry moved(Entry entry, Zone zone) {
    Function<Zone, Optional<Double>> ofMass =
        each -> nearest(Variable.AGB, entry.basis, each).map(mass -> mass.error.level());
    double ratio =
        ofMass
            .apply(zone)
            .flatMap(here -> ofMass.apply(entry.zone).map(there -> here / there))
            .orElse(1.0);
    return new Entry(
        entry.quantity,
        entry.basis,
        zone,
        entry.error.times(Math.max(1, ratio)),
        entry.studies,
        entry.pairs);
  }

  /** Returns the measured quantity that any other is most like, going by its name. */
  private static Variable likeliest(String response) {
    String name = response.toLowerCase(Locale.ROOT);
    if (name.matches("v|.*vol.*")) {
      return Variable.V;
    } else if (name.matches(".*(root|stump|below|bgb).*")) {
      return Variable.ROOTS;
    } else if (name.matches(".*(branch|crown|twig|bark).*")) {
      return Variable.BRANCHES;
    } else if (name.matches(".*(foliage|leaf|leaves|needle).*")) {
      return Variable.FOLIAGE;
    }
    return name.matches(".*(stem|trunk|bole).*") ? Variable.STEM : Variable.AGB;
  }

  /**
   * Returns the distribution of the correlation of a plot's trees, once their study is allowed for.
   */
  public Prior plotCorrelation(Basis basis) {
    return plotCorrelations.entrySet().stream()
        .filter(each -> each.getKey().compareTo(basis) <= 0)
        .max(Map.Entry.comparingByKey())
        .map(Map.Entry::getValue)
        .orElseGet(() -> Library.priors("plot-correlation").marginal(ModelSpec.PLOT_CORRELATION));
  }

  /** Returns the zone where the genera of most of these names mainly grow, if any is known. */
  public Optional<Zone> zoneOf(List<String> names) {
    Map<String, Optional<Zone>> known = new HashMap<>();
    return Zone.commonest(
        names.stream()
            .flatMap(
                name ->
                    known
                        .computeIfAbsent(
                            name,
                            unused ->
                                Optional.ofNullable(
                                        zoneOfGenus.get(PlantNames.accepted(name).genus()))
                                    .or(
                                        () ->
                                            Optional.ofNullable(
                                                zoneOfGenus.get(Taxon.parse(name).genus()))))
                        .stream()));
  }

  /** Reads the content of {@code site-error.json}. */
  public static SiteErrors read(Setting root) {
    root.allow("errors", "plot_correlation", "genera", "equations");
    Map<Basis, Prior> correlations = new TreeMap<>();
    for (Basis basis : Basis.values()) {
      root.get("plot_correlation")
          .find(basis.toString())
          .ifPresent(
              beta ->
                  correlations.put(
                      basis,
                      beta.within(
                          () ->
                              Prior.beta(
                                  beta.get("shape1").number(), beta.get("shape2").number()))));
    }
    Map<String, Zone> zones = new HashMap<>();
    for (Zone zone : Zone.values()) {
      root.get("genera")
          .find(zone.toString())
          .ifPresent(
              names ->
                  Stream.of(names.text().split(" ", -1))
                      .filter(name -> !name.isEmpty())
                      .forEach(name -> zones.put(name, zone)));
    }
    return of(
            root.get("errors").list().stream().map(SiteErrors::entry).toList(), correlations, zones)
        .with(
            root.find("equations").map(Setting::list).orElse(List.of()).stream()
                .map(EquationErrors::read)
                .toList());
  }

  static Variable quantityOf(Setting row) {
    return Variable.named(row.get("quantity").text())
        .orElseThrow(() -> row.problem("not a quantity that treemass knows."));
  }

  private static Entry entry(Setting row) {
    ToDoubleFunction<String> number = key -> row.get(key).number();
    return new Entry(
        quantityOf(row),
        row.get("from").choice(List.of(Basis.values())),
        Zone.read(row.get("zone")),
        row.within(
            () ->
                new SiteError(
                    number.applyAsDouble("level"),
                    number.applyAsDouble("slope"),
                    number.applyAsDouble("correlation"),
                    number.applyAsDouble("df"),
                    number.applyAsDouble("with_mass"),
                    number.applyAsDouble("residual_spread"))),
        row.get("studies").count(0),
        row.get("pairs").count(0));
  }

  /** Writes the content of {@code site-error.json}. */
  public ObjectNode json() {
    ObjectNode root = JsonText.object();
    ArrayNode errors = root.putArray("errors");
    for (Entry entry : entries) {
      SiteError error = entry.error;
      errors
          .addObject()
          .put("quantity", entry.quantity.key())
          .put("from", entry.basis.toString())
          .put("zone", entry.zone.toString())
          .put("level", error.level())
          .put("slope", error.slope())
          .put("correlation", error.correlation())
          .put("df", error.df())
          .put("with_mass", error.withMass())
          .put("residual_spread", error.residualSpread())
          .put("studies", entry.studies)
          .put("pairs", entry.pairs);
    }
    root.putArray("equations").addAll(ofEquations.stream().map(EquationErrors::json).toList());
    ObjectNode correlations = root.putObject("plot_correlation");
    plotCorrelations.forEach(
        (basis, beta) -> beta.settings().forEach(correlations.putObject(basis.toString())::put));
    ObjectNode genera = root.putObject("genera");
    for (Zone zone : Zone.values()) {
      genera.put(
          zone.toString(),
          zoneOfGenus.keySet().stream()
              .filter(genus -> zoneOfGenus.get(genus) == zone)
              .collect(Collectors.joining(" ")));
    }
    return root;
  }
}
