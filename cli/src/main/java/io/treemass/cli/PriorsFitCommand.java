package io.treemass.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.treemass.model.ModelSpec;
import io.treemass.model.Scale;
import io.treemass.model.json.JsonText;
import io.treemass.model.json.Setting;
import io.treemass.priors.DensityPooling;
import io.treemass.priors.Priors;
import io.treemass.priors.PriorsJson;
import io.treemass.priors.WoodDensity;
import io.treemass.regression.Candidate;
import io.treemass.regression.DensityPrior;
import io.treemass.regression.SpeciesPrior;
import io.treemass.regression.TablePrior;
import io.treemass.report.Table;
import io.treemass.tables.BadInputException;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Words;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code treemass priors fit}. */
@Command(
    name = "fit",
    sortOptions = false,
    description =
        "Make priors from a histogram, quantiles, a volume table or felled trees of many species.")
final class PriorsFitCommand implements Callable<Integer> {
  private static final List<String> SOURCES =
      List.of("histogram", "quantiles", "volume-table", "species", "density-records");
  private static final String EXPANSION = "v * (1 + logistic(t0 + td*log(d/20) + th*log(h/20)))";

  @Parameters(
      paramLabel = "CONFIG",
      arity = "0..1",
      description = "A config whose \"fit\" block says what to fit \"from\".")
  @Nullable Path configFile;

  @Option(
      names = "--from",
      paramLabel = "KIND",
      description = "What --trees holds: histogram, volume-table, species or density-records.")
  @Nullable String from;

  @Option(
      names = "--quantile",
      paramLabel = "P=DENSITY",
      description = "A quantile of wood density, as in 0.025=337.")
  Map<String, Double> quantiles = new LinkedHashMap<>();

  @Option(
      names = "--shift",
      paramLabel = "DENSITY",
      description = "The Weibull's lower end, if it is known.")
  @Nullable Double shift;

  @Mixin TableOptions table = new TableOptions();
  @Mixin RunOptions options = new RunOptions();

  @Override
  public Integer call() {
    if (configFile == null && from == null && quantiles.isEmpty()) {
      throw new BadInputException(
          "priors fit needs a config, or --from KIND with --trees FILE, or --quantile P=DENSITY.");
    }
    Config config = Config.of(configFile);
    config.override(table.json(), "trees");
    ObjectNode flags =
        JsonText.object().put("from", quantiles.isEmpty() ? from : "quantiles").put("shift", shift);
    quantiles.forEach((share, value) -> flags.withObjectProperty("quantiles").put(share, value));
    config.override(flags, "fit");
    options.noReport = true;
    try (Run run = new Run(options, config, "trees", "model", "fit", "densities")) {
      Setting block =
          config.root().get("fit").allow("from", "quantiles", "shift", "min_trees", "keep");
      OptionalDouble lowerEnd =
          block.find("shift").stream().mapToDouble(Setting::number).findFirst();
      run.folder().requireNoModel();
      switch (block.get("from").choice(SOURCES)) {
        case "quantiles" ->
            write(
                run,
                Priors.none()
                    .with(
                        "rho",
                        block.within(
                            () ->
                                DensityPrior.fromQuantiles(
                                    quantiles(block.get("quantiles")), lowerEnd))),
                JsonText.object());
        case "histogram" ->
            write(
                run,
                Priors.none()
                    .with("rho", DensityPrior.fromHistogram(table(run, "density"), lowerEnd)),
                JsonText.object());
        case "volume-table" ->
            write(
                run,
                TablePrior.fit(candidate(config, ModelSpec.of("total", EXPANSION)), table(run)),
                JsonText.object());
        case "species" -> species(run, block);
        default ->
            run.write(
                "densities.json",
                out ->
                    JsonText.write(
                        DensityPooling.pool(table(run, "species", "density"), false), out));
      }
      return run.finish();
    }
  }

  private static TreeTable table(Run run, String... columns) {
    TreeTable table = TreesBlock.read(run.config().root().get("trees"), run);
    run.account(table.complete(List.of(columns)), List.of(columns));
    return table;
  }

  private static Candidate candidate(Config config, ModelSpec usual) {
    return config.root().find("model").map(Candidate::read).orElse(Candidate.of(usual));
  }

  private static Map<Double, Double> quantiles(Setting block) {
    Map<Double, Double> quantiles = new HashMap<>();
    block
        .entries()
        .forEach(
            (share, value) -> {
              if (!share.matches("0?\\.\\d+")) {
                throw value.problem(
                    "a quantile's probability must lie between 0 and 1, as in 0.025.");
              }
              quantiles.put(Double.parseDouble(share), WoodDensity.given(value.number()).mean());
            });
    return quantiles;
  }

  private static void species(Run run, Setting block) {
    Candidate candidate =
        candidate(
            run.config(),
            ModelSpec.of("agb", "density * exp(v0 + vd*log(d/20) + vh*log(h/20))")
                .withScale(Scale.LOG));
    Setting sources = run.config().root().get("trees");
    Map<String, TreeTable> bySpecies = new TreeMap<>();
    for (Setting source : sources.isList() ? sources.list() : List.of(sources)) {
      TreeTable trees = TreesBlock.read(source, run);
      if (candidate.spec().names().contains("density") && !trees.has("density")) {
        trees = RecipeBlock.densities(run).identified(trees);
      }
      run.account(trees.complete(candidate.columns(trees)), candidate.columns(trees));
      SpeciesPrior.bySpecies(
              trees, candidate, block.find("min_trees").map(value -> value.count(3)).orElse(15))
          .forEach(
              (name, table) ->
                  bySpecies.merge(
                      name,
                      table,
                      (first, second) -> first.size() >= second.size() ? first : second));
    }
    SpeciesPrior prior =
        SpeciesPrior.fit(
            candidate, bySpecies, block.find("keep").map(Setting::texts).orElse(List.of()));
    run.answer(
        "Pooled "
            + prior.species().size()
            + " species with "
            + Words.count(prior.trees(), "tree")
            + ". Species with too few trees were left out.");
    run.warn(
        prior.failures().isEmpty()
            ? List.of()
            : List.of(
                "The model could not be fitted to "
                    + Words.list(prior.failures().keySet(), 10)
                    + ". The first: "
                    + prior.failures().values().iterator().next()));
    write(
        run,
        prior.priors(),
        JsonText.object().put("species", prior.species().size()).put("trees", prior.trees()));
  }

  private static void write(Run run, Priors priors, ObjectNode about) {
    run.answer(table(priors));
    run.answer("Copy \"priors\" from priors.json into your config.");
    run.write(
        "priors.json", out -> JsonText.write(about.set("priors", PriorsJson.write(priors)), out));
  }

  static Table table(Priors priors) {
    Table table = Table.of("parameter", "2.5 %", "median", "97.5 %", "prior");
    priors
        .free()
        .forEach(
            name ->
                table.row(
                    name,
                    priors.marginal(name).quantile(0.025),
                    priors.marginal(name).quantile(0.5),
                    priors.marginal(name).quantile(0.975),
                    priors.describe(name)));
    return table;
  }
}
