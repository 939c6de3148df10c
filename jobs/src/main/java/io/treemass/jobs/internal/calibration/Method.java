package io.treemass.jobs.internal.calibration;

import io.treemass.jobs.internal.inputs.FelledParts;
import io.treemass.jobs.internal.inputs.KnowledgeBlock;
import io.treemass.jobs.internal.inputs.OwnPriors;
import io.treemass.jobs.internal.inputs.PriorModelBlock;
import io.treemass.jobs.internal.inputs.RecipeBlock;
import io.treemass.jobs.internal.options.JobConfig;
import io.treemass.jobs.internal.results.Findings;
import io.treemass.jobs.internal.results.Reported;
import io.treemass.mcmc.CalibrationResult;
import io.treemass.mcmc.SamplerSettings;
import io.treemass.model.BiomassModel;
import io.treemass.model.Execution;
import io.treemass.model.json.Setting;
import io.treemass.priors.PriorSource;
import io.treemass.priors.Recipe;
import io.treemass.priors.Stated;
import io.treemass.priors.Taxa;
import io.treemass.priors.WoodDensities;
import io.treemass.tables.Notice;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Variable;
import io.treemass.validation.Learner;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * A way to calibrate, ready for its trees. What was felled and measured chooses it, never what
 * stands.
 */
public sealed interface Method permits EquationMethod, WorldMethod {
  /** The key that leaves every felled and measured tree out. */
  String PRIOR_ONLY = "prior_only";

  /** Returns the felled trees of its first quantity, with all that it reads. */
  TreeTable trees();

  /** Returns the columns that each of those needs, with that quantity as the last. */
  List<String> columns();

  /**
   * Calibrates on all trees, or on none if only the priors are asked for, and checks the result.
   */
  Reported<CalibrationResult> run(SamplerSettings sampler, Execution execution);

  /** Returns the same calibration for any of the {@link #trees}, as a validation repeats it. */
  Learner learner(SamplerSettings sampler);

  /** Returns whatever made the model that it starts from doubtful. */
  List<Notice> inherited();

  /** Says where a parameter's prior is from. */
  PriorSource origin(String parameter);

  /** Says what was chosen, and why. */
  List<String> notes();

  /** Returns the trees whose sizes the equation of a quantity is published for. */
  Optional<TreeTable> typical(String quantity);

  /** Returns the config for the standing trees, without any density that the model has taken in. */
  JobConfig forPrediction();

  /** Reads the method of a config. */
  static Reported<Method> of(JobConfig config, Sheets sheets) {
    Findings findings = new Findings();
    return findings.with(
        isOfWorld(config, sheets)
            ? findings.take(WorldMethod.of(config, sheets))
            : findings.take(EquationMethod.of(config, sheets)));
  }

  /** Whether a config asks for the priors alone. */
  static boolean isPriorOnly(JobConfig config) {
    return config.root().find(PRIOR_ONLY).map(Setting::flag).orElse(false);
  }

  /**
   * One equation serves the whole mass of one species, and any trees with volumes. The world prior
   * serves several species, parts, cores, a stated expansion, seedlings, and trees of which only
   * some have a height.
   */
  private static boolean isOfWorld(JobConfig config, Sheets sheets) {
    if (config.has("model")) {
      return false;
    } else if (config.has("prior_model")) {
      return PriorModelBlock.open(config).value().components().stream()
          .allMatch(model -> model.hierarchy().isPresent() || needsFallback(model, config, sheets));
    } else if (!config.block("priors").entries().keySet().stream()
        .allMatch(WorldMethod::takesPriorOf)) {
      return false;
    }
    Optional<Stated> expansion = KnowledgeBlock.expansion(config);
    boolean ofZell = expansion.map(OwnPriors::suitsVolumes).orElse(true);
    boolean named = RecipeBlock.namesOneKind(config);
    if (sheets.felled().isEmpty()) {
      boolean volumes = sheets.standing().filter(trees -> trees.has(Variable.V.key())).isPresent();
      return sheets.measured().isPresent()
          || !named
          || (expansion.isPresent() && !(volumes && ofZell));
    }
    TreeTable sheet = sheets.felled().get();
    List<String> weighed = FelledParts.in(sheet);
    String agb = Variable.AGB.key();
    List<String> taxa = Taxa.in(sheet);
    if (weighed.contains(agb) && ofZell && Recipe.hasVolumes(sheet, Optional.empty())) {
      return false;
    } else if (sheets.measured().isPresent()
        || expansion.isPresent()
        || lacksSomeHeights(sheet, config)
        || WorldInputs.hasSeedlings(sheet)) {
      return true;
    } else if (named) {
      return !weighed.contains(agb) && !weighed.isEmpty();
    }
    boolean oneKind =
        taxa.size() == 1
            ? WoodDensities.shipped().find(taxa.get(0), "").isPresent()
            : taxa.isEmpty() && sheet.has(Variable.DENSITY.key());
    return !(weighed.equals(List.of(agb)) && oneKind);
  }

  /** New trees that an earlier equation is not for join its fallback, so that all of them count. */
  private static boolean needsFallback(BiomassModel earlier, JobConfig config, Sheets sheets) {
    boolean asItIs =
        Stream.of("site", "site_sd", "widen")
            .allMatch(key -> config.at("prior_model." + key).isMissingNode());
    return earlier.fallback().isPresent()
        && asItIs
        && sheets
            .felled()
            .map(sheet -> RecipeBlock.ofNamedSpecies(sheet, config, "trees").value())
            .map(
                trees ->
                    PriorModelBlock.isOfOtherSpecies(earlier, trees)
                        || WorldInputs.hasSeedlings(trees)
                        || (earlier.predictors().contains(Variable.H.key())
                            && (!trees.has(Variable.H.key()) || lacksSomeHeights(trees, config))))
            .orElse(sheets.measured().isPresent());
  }

  private static boolean lacksSomeHeights(TreeTable sheet, JobConfig config) {
    if (!sheet.has(Variable.D.key()) || !sheet.has(Variable.AGB.key())) {
      return false;
    }
    TreeTable weighed =
        RecipeBlock.ofNamedSpecies(sheet, config, "trees")
            .value()
            .complete(List.of(Variable.D.key(), Variable.AGB.key()));
    long tall =
        DoubleStream.of(weighed.numbersIfReadable(Variable.H.key()))
            .filter(h -> !Double.isNaN(h))
            .count();
    return tall > 0 && tall < weighed.size();
  }
}
