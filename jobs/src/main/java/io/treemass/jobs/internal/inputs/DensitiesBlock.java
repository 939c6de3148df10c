package io.treemass.jobs.internal.inputs;

import io.treemass.jobs.internal.options.JobConfig;
import io.treemass.jobs.internal.results.Findings;
import io.treemass.jobs.internal.results.Reported;
import io.treemass.model.json.Setting;
import io.treemass.priors.Lineage;
import io.treemass.priors.Taxa;
import io.treemass.priors.WoodDensities;
import io.treemass.priors.WoodDensity;
import io.treemass.priors.World;
import io.treemass.priors.WorldModel;
import io.treemass.tables.NoticeCode;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Variable;
import io.treemass.tables.Words;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Gives trees the wood densities that a model needs, from their species. */
public final class DensitiesBlock {
  /** The top-level keys that supply a density. */
  static final List<String> KEYS = List.of("densities", "density", "species");

  private static final String D = Variable.D.key();
  private static final String DENSITY = Variable.DENSITY.key();
  private static final String SPECIES = Variable.SPECIES.key();

  private DensitiesBlock() {}

  /** Returns the library's densities, behind any table that the config names. */
  public static Reported<WoodDensities> read(JobConfig config) {
    Findings findings = new Findings();
    return findings.with(
        config
            .root()
            .find("densities")
            .map(
                file ->
                    WoodDensities.shipped()
                        .with(config.table(findings.input(config.path(file))).read()))
            .orElseGet(WoodDensities::shipped));
  }

  /**
   * Fills in the densities that a table lacks, if they are among some predictors: from the config's
   * density, else from its species, else from the trees' own names.
   */
  public static Reported<TreeTable> fill(
      TreeTable trees, List<String> predictors, JobConfig config) {
    return fill(trees, predictors, config, trees);
  }

  /** The same for some of a forest's trees. One whose name is not known gets the mean of all. */
  public static Reported<TreeTable> fill(
      TreeTable trees, List<String> predictors, JobConfig config, TreeTable forest) {
    Findings findings = new Findings();
    if (!predictors.contains(DENSITY)
        || (trees.has(DENSITY) && !trees.text(DENSITY).contains(""))) {
      return findings.with(trees);
    }
    Optional<WoodDensity> given =
        KnowledgeBlock.given(config)
            .or(
                () ->
                    config
                        .root()
                        .find(SPECIES)
                        .map(name -> findings.take(ofSpecies(name.text(), config))));
    if (given.isPresent()) {
      return findings
          .note(
              NoticeCode.DENSITIES_LOOKED_UP.of(
                  "Trees without a wood density of their own get " + given.get() + "."))
          .with(WoodDensities.attach(trees, given.get()));
    }
    return Stream.of(SPECIES, Variable.GENUS.key(), Variable.FAMILY.key()).anyMatch(trees::has)
        ? lookUp(trees, config, forest)
        : findings.with(trees);
  }

  /**
   * As {@link #fill}, but a table with some densities keeps its gaps unless the config gives one.
   * Pooled values vary less than those of an equation's own trees.
   */
  public static Reported<TreeTable> fillUnlessMeasured(
      TreeTable trees, List<String> predictors, JobConfig config) {
    return !config.has(DENSITY) && hasDensities(trees)
        ? new Findings().with(trees)
        : fill(trees, predictors, config);
  }

  /** Whether there is anything to fill in a table's densities from. */
  public static boolean canFill(TreeTable trees, JobConfig config) {
    return config.has(DENSITY)
        || config.has(SPECIES)
        || Stream.of(SPECIES, Variable.GENUS.key(), Variable.FAMILY.key()).anyMatch(trees::has);
  }

  public static boolean hasDensities(TreeTable trees) {
    return trees.has(DENSITY) && trees.text(DENSITY).stream().anyMatch(cell -> !cell.isEmpty());
  }

  /** Looks up one name, and warns if it is near a better known one. */
  static Reported<WoodDensity> ofSpecies(String species, JobConfig config) {
    Findings findings = new Findings();
    WoodDensities densities = findings.take(read(config));
    WoodDensity found = densities.lookUp(species);
    densities
        .suggestion(species)
        .or(
            () ->
                WorldModel.of(
                        World.shipped().system(List.of(Variable.AGB.key())).components().get(0))
                    .orElseThrow()
                    .suggestion(Lineage.of(species, "", genus -> Optional.empty())))
        .ifPresent(
            near ->
                findings.notice(
                    NoticeCode.SPECIES_NOT_LISTED.of(
                        Words.quote(species)
                            + " is not listed, so the wood density of its "
                            + found.level()
                            + " was used. Did you mean '"
                            + near
                            + "'?")));
    return findings.with(found);
  }

  /**
   * Gives trees what a config says of their species and densities, as a world prior reads them:
   * only the user's own densities count.
   */
  public static Reported<TreeTable> forWorld(TreeTable table, JobConfig config) {
    Findings findings = new Findings();
    List<String> names = Taxa.names(table);
    TreeTable trees =
        config
            .root()
            .find(SPECIES)
            .map(Setting::text)
            .map(
                name ->
                    table.with(
                        SPECIES,
                        IntStream.range(0, table.size())
                            .mapToObj(
                                i ->
                                    names.isEmpty()
                                            || !Lineage.of(
                                                    names.get(i), "", genus -> Optional.empty())
                                                .hasFamily()
                                        ? name
                                        : names.get(i))
                            .toList()))
            .orElse(table);
    if (!config.has(DENSITY) && !config.has("densities")) {
      return findings.with(trees);
    }
    Optional<WoodDensity> given = KnowledgeBlock.given(config);
    WoodDensities records = findings.take(read(config));
    List<String> species = Taxa.names(trees);
    Map<String, Double> found = new HashMap<>();
    double[] densities = WorldModel.measuredDensities(trees);
    Arrays.setAll(
        densities,
        i ->
            densities[i] > 0
                ? densities[i]
                : found.computeIfAbsent(
                    species.isEmpty() ? "" : species.get(i),
                    name ->
                        given
                            .or(() -> records.find(name, ""))
                            .filter(WoodDensity::isUsersOwn)
                            .map(WoodDensity::mean)
                            .orElse(Double.NaN)));
    return findings.with(trees.with(DENSITY, densities));
  }

  private static Reported<TreeTable> lookUp(TreeTable trees, JobConfig config, TreeTable forest) {
    Findings findings = new Findings();
    WoodDensities known = findings.take(read(config));
    TreeTable filled = known.attachAmong(trees, forest);
    Map<String, Long> counts =
        filled.text(WoodDensities.LEVEL).stream()
            .collect(Collectors.groupingBy(level -> level, TreeMap::new, Collectors.counting()));
    findings.note(
        NoticeCode.DENSITIES_LOOKED_UP.of(
            "Wood densities by level of match: "
                + counts.entrySet().stream()
                    .map(each -> each.getKey() + " " + each.getValue())
                    .collect(Collectors.joining(", "))
                + "."));
    String unknown = WoodDensity.Level.TABLE.toString();
    // A row without a diameter gets no prediction, or marks an empty plot.
    TreeTable sized = filled.has(D) ? filled.complete(List.of(D)) : filled;
    List<String> levels = sized.text(WoodDensities.LEVEL);
    TreeTable unmatched = sized.keep(i -> levels.get(i).equals(unknown), "matched");
    if (unmatched.size() > 0 && trees.has(SPECIES)) {
      findings.notice(
          NoticeCode.DENSITY_UNKNOWN.of(
              "No wood density is known for "
                  + Words.count(unmatched.size(), "tree")
                  + " ("
                  + Words.list(
                      unmatched.text(SPECIES).stream()
                          .distinct()
                          .map(
                              name ->
                                  Words.quote(name)
                                      + known
                                          .suggestion(name)
                                          .map(near -> ": did you mean '" + near + "'?")
                                          .orElse(""))
                          .toList(),
                      5)
                  + "). They get the mean of the others, with a wide error."));
    }
    return findings.with(filled);
  }
}
