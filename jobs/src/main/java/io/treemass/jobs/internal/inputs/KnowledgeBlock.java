package io.treemass.jobs.internal.inputs;

import io.treemass.jobs.internal.options.JobConfig;
import io.treemass.jobs.internal.results.Findings;
import io.treemass.jobs.internal.results.Reported;
import io.treemass.model.Range;
import io.treemass.model.Statistics;
import io.treemass.model.json.Setting;
import io.treemass.priors.Factors;
import io.treemass.priors.Lineage;
import io.treemass.priors.Measuring;
import io.treemass.priors.Stated;
import io.treemass.priors.WoodDensity;
import io.treemass.priors.WorldModel;
import io.treemass.tables.Notice;
import io.treemass.tables.NoticeCode;
import io.treemass.tables.Plausibility;
import io.treemass.tables.ProblemCode;
import io.treemass.tables.Remedy;
import io.treemass.tables.TextFile;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Variable;
import io.treemass.tables.Words;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads what a config knows beside felled trees: stated priors, and trees measured standing. */
public final class KnowledgeBlock {
  public static final String DENSITY = Variable.DENSITY.key();
  public static final String EXPANSION = "expansion";
  public static final String MEASURED = "measured";
  private static final String D = Variable.D.key();
  private static final String V = Variable.V.key();
  private static final long MOST_BYTES = 1 << 20;

  /** Whole trees weigh from this many times their stem. */
  private static final Range EXPANSIONS = new Range(1.01, 6);

  private static final double MOST_CORE_RATIO = 1.4;

  private KnowledgeBlock() {}

  /** Returns the value under {@code density}, which has an assumed sd unless it comes with one. */
  public static Optional<WoodDensity> given(JobConfig config) {
    return config
        .root()
        .find(DENSITY)
        .map(value -> value.within(() -> WoodDensity.given(Stated.read(value))));
  }

  /** Returns the user's density, under {@code density} or as a prior of rho. */
  public static Optional<WoodDensity> density(JobConfig config) {
    Optional<Stated> rho = OwnPriors.stated(config, "rho");
    if (rho.isEmpty()) {
      return given(config);
    } else if (!(rho.get().mean() >= 2)) {
      throw config
          .block("priors")
          .get("rho")
          .problem("rho is the wood density in kg/m3, such as 610.");
    }
    Stated own = rho.get();
    return Optional.of(
        config
            .block("priors")
            .get("rho")
            .within(
                () ->
                    WoodDensity.given(
                        new Stated(
                            own.mean(),
                            Math.max(own.mean() / 999, Math.min(own.sd(), own.mean() / 2))))));
  }

  /** Returns the user's expansion, under {@code expansion} or as a prior of that name. */
  public static Optional<Stated> expansion(JobConfig config) {
    Optional<Stated> prior = OwnPriors.stated(config, EXPANSION);
    Optional<Stated> stated = prior.or(() -> config.root().find(EXPANSION).map(Stated::read));
    if (stated.isEmpty()) {
      return stated;
    }
    Setting place = (prior.isPresent() ? config.block("priors") : config.root()).get(EXPANSION);
    Stated own = stated.get();
    if (!EXPANSIONS.contains(own.mean())) {
      throw place.problem(
          "the expansion factor is the dry mass above ground over that of the stem, such as 1.25,"
              + " and must lie between 1.01 and 6. A factor in tonnes per m3 includes the wood"
              + " density: divide it by the density in tonnes per m3.");
    } else if (!(own.sd() >= own.mean() / 1000 && own.sd() <= own.mean() / 2)) {
      throw place.problem(
          "needs a standard deviation above zero and at most half its size, as in 1.25+-0.1. Sites"
              + " differ by about 0.1.");
    }
    return stated;
  }

  /** Returns the error of a core. */
  public static Measuring coreError(JobConfig config) {
    return Measuring.CORE.with(config.block("core_error"));
  }

  /** Returns the error of a standing tree's volume. */
  public static Measuring volumeError(JobConfig config) {
    return Measuring.VOLUME.with(config.block("volume_error"));
  }

  /** Returns any factors of the user's own. */
  public static Reported<Optional<Factors>> factors(JobConfig config) {
    Findings findings = new Findings();
    return findings.with(
        config
            .root()
            .find(Factors.NAME)
            .map(config::path)
            .map(findings::input)
            .map(
                file ->
                    Factors.read(Setting.parse(TextFile.read(file, MOST_BYTES), file.toString()))));
  }

  /** Reads the trees that have a core or a volume, if the config names any. */
  public static Reported<Optional<TreeTable>> measured(JobConfig config) {
    Findings findings = new Findings();
    if (!config.has(MEASURED)) {
      return findings.with(Optional.empty());
    }
    TreeTable all = findings.take(TreesBlock.sample(config.root().get(MEASURED), config));
    TreeTable named = findings.take(RecipeBlock.ofNamedSpecies(all, config, MEASURED));
    TreeTable fresh =
        Optional.of(config)
            .filter(unused -> config.has("prior_model"))
            .map(own -> PriorModelBlock.open(own).value().components().get(0))
            .flatMap(model -> WorldModel.of(model.fallback().orElse(model)))
            .flatMap(WorldModel::sample)
            .map(site -> site.notYetMeasured(named))
            .orElse(named);
    unusualCores(fresh, config).ifPresent(findings::notice);
    return fresh.size() == 0 && config.has("trees")
        ? findings.account(fresh, List.of()).with(Optional.empty())
        : findings.with(Optional.of(findings.take(usable(fresh.requireTrees()))));
  }

  /** A fresh mass in place of the dry one makes a density 1.5 to 2 times too high. */
  private static Optional<Notice> unusualCores(TreeTable trees, JobConfig config) {
    double[] cores = trees.numbersIfReadable(DENSITY);
    String usualName = SheetRules.usualName(config);
    TreeTable named =
        usualName.isEmpty()
            ? trees
            : trees.with(Variable.SPECIES.key(), Collections.nCopies(trees.size(), usualName));
    List<Lineage> lineages = Lineage.of(named, genus -> Optional.empty());
    double ratio =
        Statistics.median(
            IntStream.range(0, cores.length)
                .mapToDouble(i -> cores[i] / lineages.get(i).density())
                .filter(each -> each > 0)
                .toArray());
    return !(ratio > MOST_CORE_RATIO)
        ? Optional.empty()
        : Optional.of(
            NoticeCode.UNUSUAL_CORES.of(
                trees.name()
                    + ": the cores are "
                    + Words.number(ratio, 2)
                    + " times as dense as is usual among their relatives. Unless this species is a"
                    + " very heavy one, check that each is the oven-dry mass over the fresh volume."
                    + " If you used the fresh mass, every result is too high."));
  }

  /** Keeps the rows of a table that have a core, or a volume with its diameter. */
  public static Reported<TreeTable> usable(TreeTable all) {
    if (!all.has(DENSITY) && !all.has(V)) {
      throw ProblemCode.NO_COLUMN.error(
          all.name()
              + ": no column is recognised as the density of a core or as a stem volume. Say which"
              + " column holds one of them.",
          all.own(Remedy.anyColumn(DENSITY)),
          all.own(Remedy.anyColumn(V)));
    }
    List<String> columns = Stream.of(D, Variable.H.key(), DENSITY, V).filter(all::has).toList();
    double[] cores = all.has(DENSITY) ? all.numbers(DENSITY) : all.numbersIfReadable(DENSITY);
    double[] volumes = all.has(V) ? all.numbers(V) : all.numbersIfReadable(V);
    double[] diameters = all.has(V) || all.has(D) ? all.numbers(D) : all.numbersIfReadable(D);
    TreeTable trees =
        all.keep(
                i -> cores[i] > 0 || (volumes[i] > 0 && diameters[i] > 0),
                "they have neither a core nor a volume with its diameter")
            .requireTrees();
    Findings findings =
        new Findings().notices(Plausibility.notices(trees, columns)).account(trees, columns);
    double[] sizes = trees.numbersIfReadable(D);
    double[] kept = trees.numbersIfReadable(V);
    List<Integer> unsized =
        IntStream.range(0, kept.length)
            .filter(i -> kept[i] > 0 && !(sizes[i] > 0))
            .mapToObj(trees::line)
            .toList();
    if (!unsized.isEmpty()) {
      findings.notice(
          NoticeCode.NOT_MEASURED.of(
              trees.name()
                  + ", "
                  + Words.rows(unsized)
                  + ": a volume says nothing without its diameter, so only the core counts."));
    }
    Arrays.setAll(kept, i -> sizes[i] > 0 ? kept[i] : Double.NaN);
    // Nobody weighed these stems, so any mass in the table is an estimate.
    return findings.with(
        trees
            .with(V, kept)
            .withConstant(Variable.STEM.key(), Double.NaN)
            .withConstant(Variable.AGB.key(), Double.NaN));
  }
}
