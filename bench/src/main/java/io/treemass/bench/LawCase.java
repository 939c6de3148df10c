package io.treemass.bench;

import io.treemass.jobs.Config;
import io.treemass.jobs.Job;
import io.treemass.jobs.Result;
import io.treemass.jobs.ResultTable;
import io.treemass.model.BiomassModel;
import io.treemass.model.Covariance;
import io.treemass.model.Draws;
import io.treemass.model.Execution;
import io.treemass.model.ModelFile;
import io.treemass.model.ModelSpec;
import io.treemass.model.ModelSystem;
import io.treemass.model.Progress;
import io.treemass.model.Provenance;
import io.treemass.model.RandomEffects;
import io.treemass.model.Scale;
import io.treemass.model.json.JsonText;
import io.treemass.priors.World;
import io.treemass.regression.HeightModel;
import io.treemass.tables.BadInputException;
import io.treemass.tables.Variable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.rng.UniformRandomProvider;

/** One untidy inventory with one kind of model, and the predictions that the laws compare. */
final class LawCase {
  /** No law is about the intervals, so a few draws do. */
  static final int DRAWS = 20;

  private static final String FELLED = "*,12,14,72\n*,20,18,230\n*,31,22,690\n*,44,25,1540\n";
  private static final String CORES = "*,12,14,610\n*,20,18,640\n*,31,22,590\n*,44,25,655\n";

  /** The beech of 25 cm loses a third of its mass in passing from one equation to the next. */
  private static final String EQUATIONS =
      """
      id,taxon,equation,r2,n,d_min,d_max,d_unit,unit,scale
      small,Fagus sylvatica,0.16*d^2.4,0.97,12,5,25,cm,kg,log
      large,Fagus,0.105*d^2.4,0.97,12,25,45,cm,kg,log
      tall,conifers,0.04*d^1.95*h^0.85,0.98,12,5,40,cm,kg,log
      plain,conifers,0.09*d^2.35,0.96,12,10,40,cm,kg,log
      young,Cecropia obtusa,0.06*d^2.4,,,,20,cm,kg,
      """;

  final UntidyInventory inventory;
  final Form form;
  final UniformRandomProvider random;
  private final Path folder;
  private final Config settings;
  private int files;

  /** The kinds of model. */
  enum Form {
    HIERARCHICAL,
    TANGENT,
    POSTERIOR,
    MIXED,
    /** A mixed model for one genus, and the world prior for the rest. */
    BY_SPECIES,
    /** A calibrated equation of one species, with its fallback for the rest. */
    CALIBRATED,
    /** The world prior, calibrated on cores. */
    CORED,
    /**
     * A sheet whose equations change with the species, the size and whether the height was
     * measured.
     */
    SHEET
  }

  LawCase(int seed, Path folder) throws IOException {
    this.folder = folder;
    random = random(seed);
    inventory = UntidyInventory.of(random);
    form = Form.values()[seed % Form.values().length];
    Config config =
        Config.empty("laws")
            .with("predict.draws", DRAWS)
            .with("predict.budget", false)
            .with("predict.absent_trees", "gone");
    if (random.nextBoolean()) {
      config =
          config
              .with("predict.carbon_fraction", 0.47)
              .with(
                  "predict.roots",
                  random.nextBoolean() && !inventory.has(UntidyInventory.Gap.AREAS)
                      ? "cdm"
                      : "0.24+-0.05");
    }
    if (inventory.has(UntidyInventory.Gap.STRATA) && random.nextBoolean()) {
      config = config.with("predict.stratum_areas.old", 30).with("predict.stratum_areas.young", 70);
    }
    settings =
        switch (form) {
          case HIERARCHICAL -> config;
          case TANGENT -> config.with("predict.models.agb", "chave-2014");
          case CALIBRATED, CORED ->
              config.with("predict.models.agb", calibrated(form == Form.CORED));
          case SHEET ->
              config.with(
                  "equations", Files.writeString(folder.resolve("equations.csv"), EQUATIONS));
          case POSTERIOR, MIXED -> config.with("predict.models.agb", model(form == Form.MIXED));
          case BY_SPECIES ->
              config
                  .with("predict.models.agb.Picea", model(true))
                  .with("predict.models.agb.*", World.NAME);
        };
  }

  static UniformRandomProvider random(int seed) {
    return Execution.withSeed(seed).random("untidy inventory", 0);
  }

  private Path calibrated(boolean cored) throws IOException {
    Path sheet =
        Files.writeString(
            folder.resolve("sample.csv"),
            "species,d,h,"
                + (cored ? "wood_density_kg_m3" : "agb")
                + "\n"
                + (cored ? CORES : FELLED).replace("*", UntidyInventory.SPECIES.get(0)));
    Config config = Config.empty("laws").with(cored ? "measured.file" : "trees.file", sheet);
    Path file = folder.resolve("model.json");
    ModelFile.write(
        Job.calibrate(config)
            .withoutReport()
            .run(new Execution(1, 1, Progress.NONE))
            .model()
            .orElseThrow(),
        file);
    return file;
  }

  private Path model(boolean mixed) throws IOException {
    Covariance covariance =
        Covariance.of(List.of("a"), MatrixUtils.createRealDiagonalMatrix(new double[] {0.01}));
    BiomassModel plain =
        BiomassModel.of(
            ModelSpec.of("agb", "exp(a) * d^2 * h^0.8").withScale(Scale.LOG),
            Map.of("a", -2.9, ModelSpec.SIGMA, 0.2),
            covariance,
            new Provenance("calibrate", 30, true, JsonText.object()));
    Path file = folder.resolve("model.json");
    ModelFile.write(
        ModelSystem.of(
            mixed
                ? plain.withRandomEffects(
                    new RandomEffects(Variable.PLOT.key(), covariance, Map.of()))
                : plain.withDraws(
                    Draws.of(Map.of("a", random.doubles(DRAWS, -3, -2.8).toArray()), 2))),
        file);
    return file;
  }

  /** Returns the config of the stock at the last visit. */
  Config stock() {
    return stock(inventory.rows(), UntidyInventory.Spelling.PLAIN);
  }

  Config stock(List<UntidyInventory.Row> rows, UntidyInventory.Spelling spelling) {
    return inFile(rows, spelling).with("predict.trees.visit", String.valueOf(inventory.last()));
  }

  Config inFile(List<UntidyInventory.Row> rows, UntidyInventory.Spelling spelling) {
    Config config = settings.with("predict.trees.file", write(rows, spelling));
    return spelling == UntidyInventory.Spelling.CORRECTED
        ? config.with(
            "predict.trees.rename." + UntidyInventory.MISSPELT, UntidyInventory.SPECIES.get(0))
        : config;
  }

  Path write(List<UntidyInventory.Row> rows, UntidyInventory.Spelling spelling) {
    return write(inventory.spelt(rows, spelling));
  }

  Path write(List<Map<String, String>> rows) {
    List<String> headers = rows.stream().flatMap(row -> row.keySet().stream()).distinct().toList();
    Stream<String> lines =
        rows.stream()
            .map(
                row ->
                    headers.stream()
                        .map(header -> row.getOrDefault(header, ""))
                        .collect(Collectors.joining(",")));
    try {
      return Files.write(
          folder.resolve("trees-" + files++ + ".csv"),
          Stream.concat(Stream.of(String.join(",", headers)), lines).toList());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns the config of the stock at the last visit, from a sheet of another shape. */
  Config stock(List<UntidyInventory.Row> rows, SheetShape shape) {
    return shape.said(
        settings
            .with("predict.trees.file", write(shape.of(rows)))
            .with("predict.trees.visit", String.valueOf(inventory.last())));
  }

  /** Returns the config of a change in a sheet that names its visits in its own way. */
  Config change(List<Map<String, String>> sheet, Object visit, Object since) {
    return settings
        .with("predict.trees.file", write(sheet))
        .with("predict.trees.visit", String.valueOf(visit))
        .with("predict.since", String.valueOf(since));
  }

  /** Adds the change since the visit before. */
  Config withChange(Config stock) {
    return stock.with("predict.since", String.valueOf(inventory.lastButOne()));
  }

  /** Asks for every further table that the inventory can have. */
  Config withAllTables(Config change) {
    return change
        .with("predict.by", JsonText.array(List.of("d:15,25", "species")))
        .with("predict.every_visit", true)
        .with("predict.save_draws", true)
        .with("predict.contrasts", inventory.has(UntidyInventory.Gap.STRATA));
  }

  /**
   * Runs a prediction, unless the chosen trees have too few heights for a model that needs them.
   */
  Optional<Result> run(Config config) {
    try {
      return Optional.of(
          Job.predict(config).withoutReport().run(new Execution(1, 1, Progress.NONE)));
    } catch (BadInputException e) {
      // A recovery draws on the chosen trees that have every predictor, and a cut may leave none.
      boolean cutToNothing =
          form == Form.TANGENT
              && config.block("predict").get("trees").find("where").isPresent()
              && e.problem().text().contains("no tree is left to use");
      if (cutToNothing || !canPredict(inventory.rows())) {
        return Optional.empty();
      }
      throw e;
    }
  }

  /**
   * Whether some visit has heights enough of trees, which a palm's is not, or the model needs none.
   */
  boolean canPredict(List<UntidyInventory.Row> rows) {
    return canPredict(rows, UntidyInventory.Row::year);
  }

  boolean canPredict(List<UntidyInventory.Row> rows, ToIntFunction<UntidyInventory.Row> yearOf) {
    return List.of(Form.HIERARCHICAL, Form.CALIBRATED, Form.CORED, Form.SHEET).contains(form)
        || rows.stream()
            .filter(row -> row.alive() && row.h() > 0 && row.d() > 0)
            .filter(row -> !UntidyInventory.OTHER_FORMS.contains(row.species()))
            .collect(Collectors.groupingBy(yearOf::applyAsInt, Collectors.counting()))
            .values()
            .stream()
            .anyMatch(heights -> heights >= HeightModel.LEAST_HEIGHTS);
  }

  /** Returns a table's rows, each by the names of its columns. */
  static List<Map<String, Object>> rows(Result result, String file) {
    ResultTable table = result.table(file);
    return table.rows().stream()
        .map(
            row ->
                IntStream.range(0, row.size())
                    .boxed()
                    .collect(
                        Collectors.<Integer, String, Object>toMap(table.header()::get, row::get)))
        .toList();
  }

  static double number(Map<String, Object> row, String column) {
    return ((Number) Objects.requireNonNull(row.get(column))).doubleValue();
  }

  /**
   * Returns the means of a table of totals, by any columns ahead of the stratum, by that, and by
   * the quantity.
   */
  static Map<String, Double> means(Result result, String file) {
    Map<String, Double> means = new TreeMap<>();
    List<String> header = result.table(file).header();
    rows(result, file)
        .forEach(
            row ->
                means.put(
                    header.subList(0, header.indexOf("quantity") + 1).stream()
                        .map(column -> String.valueOf(row.get(column)))
                        .collect(Collectors.joining(" ")),
                    number(row, "mean")));
    return means;
  }

  @Override
  public String toString() {
    return form + ", " + inventory.course() + ", " + inventory.gaps();
  }
}
