package io.treemass.priors;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.treemass.model.BiomassModel;
import io.treemass.model.Draws;
import io.treemass.model.Execution;
import io.treemass.model.Hierarchy;
import io.treemass.model.StratifiedDraws;
import io.treemass.model.formula.Columns;
import io.treemass.model.json.JsonText;
import io.treemass.model.json.Setting;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Variable;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.RealVector;
import org.jspecify.annotations.Nullable;

/**
 * A model's {@link Hierarchy} as it is used: the world prior of one quantity and, if it was
 * calibrated, one site's trees.
 */
public final class WorldModel {
  /** The keys of the draws of σ and κ, under each basis of a calibrated model. */
  public static final String SIGMA = "sigma";

  public static final String SCALE = "site_scale";

  /** The column of the felled trees' masses. */
  public static final String MASS = "mass";

  private static final String DENSITIES = "densities";

  private final Setting content;
  private final List<Basis> bases;
  private final double withMass;
  private final Set<String> taxa = new TreeSet<>();
  private final Map<Basis, SiteEvidence> evidence = new ConcurrentHashMap<>();
  private final Map<Basis, SitePosterior> posteriors = new ConcurrentHashMap<>();
  private final Map<Basis, SiteLines> lines = new ConcurrentHashMap<>();
  private final Map<List<Object>, WorldCurves> curves = new ConcurrentHashMap<>();
  private final WorldScope scope;
  private final Optional<SiteSample> sample;
  private @Nullable SiteTrees siteTrees;

  /**
   * A site's posterior in each draw. Do not change the arrays.
   *
   * @param vectors by name, the rows of the site's effect and of each vector that the felled trees
   *     bear on
   * @deprecated A {@link SitePosterior} draws only what is asked for.
   */
  @Deprecated(since = "0.2.0")
  public record Posterior(RealVector sigmas, Map<String, double[][]> vectors) {
    /**
     * Returns, row by row in each draw, the site's effect plus those terms of a curve that the
     * felled trees bear on.
     */
    public double[][] sum(TaxonCurve curve) {
      double[][] sum =
          Stream.of(Objects.requireNonNull(vectors.get(SiteEvidence.SITE)))
              .map(double[]::clone)
              .toArray(double[][]::new);
      curve
          .loadings()
          .forEach(
              (name, loading) -> {
                double[][] vector = vectors.getOrDefault(name, new double[0][]);
                for (int column = 0; column < vector.length; column++) {
                  for (int row = 0; row < sum.length; row++) {
                    Columns.addMultiple(loading.getEntry(row, column), vector[column], sum[row]);
                  }
                }
              });
      return sum;
    }
  }

  private WorldModel(Setting content) {
    this.content = content;
    sample = felled().map(SiteSample::new);
    withMass = content.get("with_mass").number();
    scope = new WorldScope(this, content);
    bases = Stream.of(Basis.values()).filter(this::isStored).toList();
  }

  /** Returns a model's hierarchy, if it has one. */
  public static Optional<WorldModel> of(BiomassModel model) {
    return model.hierarchy().map(WorldModel::of);
  }

  static WorldModel of(Hierarchy levels) {
    return levels.read(WorldModel.class, WorldModel::new);
  }

  /** Returns the columns that a model uses where a tree has them, beside its predictors. */
  public static List<String> optionalPredictors(BiomassModel model) {
    return of(model.fallback().orElse(model))
        .map(world -> world.scope.optionalPredictors())
        .orElse(List.of());
  }

  /** Returns which plants and sizes it is for. */
  public WorldScope scope() {
    return scope;
  }

  /**
   * Whether it can predict from a basis. A calibrated model cannot from heights if its felled trees
   * lacked them.
   */
  public boolean has(Basis basis) {
    return bases.contains(basis);
  }

  private boolean isStored(Basis basis) {
    return content.get("curves").find(basis.toString()).isPresent()
        && felled().map(block -> StoredPosterior.mayHave(block, basis)).orElse(true);
  }

  /** Returns the prior. */
  public WorldCurves curves(Basis basis, Zone zone) {
    return curves.computeIfAbsent(
        List.of(basis, zone),
        unused ->
            new WorldCurves(content.get("curves").get(basis.toString()), zone, scope.knowsForms()));
  }

  /**
   * Returns the basis of a tree. A calibrated model predicts a species from its diameter alone if
   * most of the trees that it was calibrated on had no height.
   */
  public Basis basis(Lineage lineage, double height) {
    return has(Basis.HEIGHT) && (sample.isEmpty() || siteTrees().usesHeights(lineage))
        ? TreeSize.basis(height)
        : Basis.DIAMETER;
  }

  /**
   * Returns the bases that a calibration on its {@link #sample} is to have, the better one first.
   */
  public List<Basis> basesToCalibrate() {
    return content.get("curves").find(Basis.HEIGHT.toString()).isPresent()
            && siteTrees().usesHeights()
        ? List.of(Basis.HEIGHT, Basis.DIAMETER)
        : List.of(Basis.DIAMETER);
  }

  /**
   * Returns what each tree's name says of it. If the model was calibrated on one species, a table
   * without a column of names is taken to be of that.
   */
  public List<Lineage> lineages(TreeTable trees) {
    boolean nameless = Taxa.names(trees).isEmpty() && !trees.canRead(Variable.FAMILY.key());
    return nameless && sample.isPresent() && calibratedTaxa().size() == 1
        ? Collections.nCopies(trees.size(), calibratedTaxa().iterator().next())
        : lineagesAsWritten(trees);
  }

  List<Lineage> lineagesAsWritten(TreeTable trees) {
    return scope.lineages(trees);
  }

  /** Returns the taxa that were felled, measured or spoken of here, the commonest first. */
  public Set<Lineage> calibratedTaxa() {
    return sample.isEmpty() ? Set.of() : Collections.unmodifiableSet(siteTrees().byTaxon.keySet());
  }

  /** Returns what is known at the site, if it was calibrated. */
  public Optional<SiteSample> sample() {
    return sample;
  }

  private synchronized SiteTrees siteTrees() {
    if (siteTrees == null) {
      siteTrees = new SiteTrees(this, sample.orElseThrow());
    }
    return siteTrees;
  }

  SiteLines lines(Basis basis) {
    SiteTrees trees = siteTrees();
    return lines.computeIfAbsent(
        basis,
        unused ->
            new SiteLines(
                basis,
                curves(basis, zone().orElseThrow()),
                sample.orElseThrow(),
                trees,
                stem -> scope.joined(stem, basis, zone().orElseThrow())));
  }

  /** Returns each tree's density where it was measured, and otherwise NaN. */
  public static double[] measuredDensities(TreeTable trees) {
    String column = Variable.DENSITY.key();
    double[] densities =
        trees.has(column) ? trees.numbers(column) : trees.numbersIfReadable(column);
    if (trees.has(WoodDensities.LEVEL)) {
      List<String> levels = trees.text(WoodDensities.LEVEL);
      Arrays.setAll(densities, i -> WoodDensities.isOwn(levels.get(i)) ? densities[i] : Double.NaN);
    }
    return densities;
  }

  /**
   * Returns each tree's measured density, else that which the calibration was given for its
   * species, else NaN.
   */
  public double[] densities(TreeTable trees, List<Lineage> lineages) {
    double[] densities = measuredDensities(trees);
    content
        .find(DENSITIES)
        .map(block -> block.entries(Setting::number))
        .map(this::withoutCored)
        .ifPresent(
            given ->
                Arrays.setAll(
                    densities,
                    i ->
                        densities[i] > 0
                            ? densities[i]
                            : given.getOrDefault(lineages.get(i).species(), Double.NaN)));
    return densities;
  }

  /** What cores and the user's own prior have shown of a species comes before a table's value. */
  private Map<String, Double> withoutCored(Map<String, Double> bySpecies) {
    Map<String, Double> others = new HashMap<>(bySpecies);
    if (sample.filter(SiteSample::hasFactors).isPresent()) {
      calibratedTaxa().forEach(lineage -> others.remove(lineage.species()));
    }
    return others;
  }

  /**
   * Returns the hierarchy with more of the user's densities, by binomial, which stand for all its
   * trees that lack their own.
   */
  public Hierarchy withDensities(Map<String, Double> bySpecies) {
    ObjectNode all =
        content
            .find(DENSITIES)
            .map(block -> (ObjectNode) block.json().deepCopy())
            .orElseGet(JsonText::object);
    bySpecies.forEach(all::put);
    return with(DENSITIES, all);
  }

  /** Returns a known name near one that matches less well. It is never adopted. */
  public Optional<String> suggestion(Lineage lineage) {
    return NearNames.of(lineage, taxa())
        .filter(near -> PlantNames.isLatin(near) || !PlantNames.isLatin(lineage.genus()));
  }

  private synchronized Set<String> taxa() {
    if (taxa.isEmpty()) {
      taxa.addAll(
          content.get("curves").get(Basis.DIAMETER.toString()).get("taxa").entries().keySet());
    }
    return taxa;
  }

  /** Returns how its errors go with those of the above-ground mass. */
  public double withMass() {
    return withMass;
  }

  private Optional<Setting> felled() {
    return content.find(Hierarchy.FELLED);
  }

  /** Returns the zone of the felled trees, if it was calibrated. */
  public Optional<Zone> zone() {
    return sample.map(SiteSample::zone);
  }

  /** Returns the felled trees, with their masses in the column {@link #MASS}. */
  public TreeTable trees() {
    TreeTable trees = sample.orElseThrow().felled();
    // Among cores, a listed density of the species would count once for each tree.
    return content.find(DENSITIES).isEmpty() || sample.orElseThrow().hasFactors()
        ? trees
        : trees.with(Variable.DENSITY.key(), densities(trees, lineagesAsWritten(trees)));
  }

  /**
   * Returns the hierarchy with more felled trees, which all have a diameter and a mass, and as yet
   * without draws.
   */
  public Hierarchy withTrees(TreeTable more, String quantity, Zone zone) {
    return withSample(
        sample.orElseGet(() -> SiteSample.none(quantity, zone)).withFelled(more, quantity));
  }

  /** Returns the hierarchy with all that is known at a site, and as yet without draws. */
  public Hierarchy withSample(SiteSample known) {
    return with(Hierarchy.FELLED, known.json());
  }

  /** Returns the hierarchy with the draws of σ and κ for each basis that it is to have. */
  public Hierarchy withDraws(Map<Basis, Draws> draws, long seed) {
    ObjectNode block = sample.orElseThrow().json().put("seed", seed);
    draws.forEach((basis, each) -> StoredPosterior.write(block, basis, each, evidence(basis)));
    Hierarchy levels = with(Hierarchy.FELLED, block);
    WorldModel calibrated = of(levels);
    calibrated.evidence.putAll(evidence);
    calibrated.lines.putAll(lines);
    calibrated.curves.putAll(curves);
    calibrated.siteTrees = siteTrees();
    return levels;
  }

  private Hierarchy with(String key, ObjectNode block) {
    ObjectNode copy = JsonText.object();
    copy.setAll((ObjectNode) content.json());
    return Hierarchy.of(Setting.of(copy.set(key, block), "the calibrated model"));
  }

  /** Returns what the site's trees say on some basis. */
  public SiteEvidence evidence(Basis basis) {
    SiteLines own = lines(basis);
    return evidence.computeIfAbsent(basis, unused -> new SiteEvidence(own));
  }

  /** Returns the felled trees that have a basis. The others count on it too, with a wider error. */
  public TreeTable treesWith(Basis basis) {
    double[] heights = trees().numbers(Variable.H.key());
    return trees()
        .keep(
            i -> basis == Basis.DIAMETER || TreeSize.basis(heights[i]) == basis,
            "they have no height");
  }

  /** Returns the site's posterior, if it was calibrated. An older model is solved first. */
  public Optional<SitePosterior> posterior(Basis basis) {
    return felled()
        .map(
            block ->
                posteriors.computeIfAbsent(
                    basis,
                    unused -> StoredPosterior.read(block, lines(basis), () -> evidence(basis))));
  }

  /** Returns what a calibration reports of the site and its taxa, in so many joint draws. */
  public List<SiteEffect> effects(Basis basis, String quantity, int count, Execution streams) {
    SitePosterior posterior = posterior(basis).orElseThrow();
    return SiteEffect.of(
        lines(basis),
        posterior,
        posterior.draws(count, name -> normals(name, quantity, count, streams)));
  }

  /**
   * Returns draws of every vector of the site's posterior. The model's own seed fixes them.
   *
   * @deprecated Use {@link #posterior(Basis)}, which draws only what is asked for.
   */
  @Deprecated(since = "0.2.0")
  public Optional<Posterior> posterior(Basis basis, String quantity) {
    return posterior(basis)
        .map(
            posterior -> {
              long seed = felled().orElseThrow().get("seed").whole(Long.MIN_VALUE, Long.MAX_VALUE);
              Execution streams = Execution.withSeed(seed).part("posterior", 0);
              int count = posterior.sigmas().getDimension();
              return new Posterior(
                  posterior.sigmas(),
                  posterior.vectors(
                      evidence(basis).vectors(), name -> normals(name, quantity, count, streams)));
            });
  }

  /**
   * Returns a name's standard normal draws, which go with those that it has for the above-ground
   * mass.
   */
  public double[] normals(String name, String quantity, int count, Execution streams) {
    double shared = withMass();
    double[] draws = StratifiedDraws.normals(count, streams.random(name, 0));
    if (shared < 1) {
      Columns.line(draws, shared, 0, draws);
      Columns.addMultiple(
          Math.sqrt(1 - shared * shared),
          StratifiedDraws.normals(count, streams.random(name + " of " + quantity, 0)),
          draws);
    }
    return draws;
  }
}
