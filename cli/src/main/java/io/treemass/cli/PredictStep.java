package io.treemass.cli;

import io.treemass.model.BiomassModel;
import io.treemass.model.ModelSystem;
import io.treemass.model.json.JsonText;
import io.treemass.model.json.Setting;
import io.treemass.prediction.Estimate;
import io.treemass.prediction.Flag;
import io.treemass.prediction.PredictionSettings;
import io.treemass.prediction.Predictor;
import io.treemass.prediction.TreePrediction;
import io.treemass.prediction.TreeTally;
import io.treemass.report.Report;
import io.treemass.report.TreeSection;
import io.treemass.tables.Plausibility;
import io.treemass.tables.TreeTable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A config's {@code predict} block, for {@code predict} itself and after a model has been made. */
final class PredictStep {
  private static final Pattern TREE_ID =
      Pattern.compile(
          "(?i)(tree|baum|arbre|arbol)?[ _.-]?(id|no\\.?|nr\\.?|number|tag|label)|tree|baum");

  private final Run run;
  private final PredictionSettings settings;
  private final @Nullable TreeTable trees;
  private final boolean treeTable;
  private final List<TreeSection> sections = new ArrayList<>();

  private PredictStep(
      Run run, PredictionSettings settings, @Nullable TreeTable trees, boolean treeTable) {
    this.run = run;
    this.settings = settings;
    this.trees = trees;
    this.treeTable = treeTable;
  }

  /** Reads the optional block before a model is made, so that its mistakes cost no time. */
  static PredictStep after(Run run) {
    Optional<Setting> block = run.config().root().find("predict");
    if (block.isEmpty()) {
      return new PredictStep(run, PredictionSettings.defaults(), null, false);
    }
    block.get().find("models").ifPresent(models -> {
      throw models.problem("this command predicts with the model that it makes. Remove \"models\", or run treemass predict.");
    });
    return read(run);
  }

  static PredictStep read(Run run) {
    Setting root = run.config().root();
    Setting block = root.get("predict");
    PredictionSettings settings = PredictionSettings.read(block, "trees", "models", "tree_table");
    run.config().override(JsonText.object().put("draws", settings.draws()).put("level", settings.level()), "predict");
    Setting source = block.find("trees").or(() -> root.find("trees")).orElseGet(() -> block.get("trees"));
    return new PredictStep(run, settings, run.timed("reading", () -> TreesBlock.read(source, run)), block.find("tree_table").map(Setting::flag).orElse(true));
  }

  /** Returns the standing trees, if the config names any. */
  Optional<TreeTable> trees() {
    return Optional.ofNullable(trees);
  }

  Predictor predictor(BiomassModel model) {
    return predictor(ModelSystem.of(model));
  }

  Predictor predictor(ModelSystem system) {
    return Predictor.of(system, settings, run.execution());
  }

  /** Predicts the trees, if the config names any. */
  void predict(Predictor predictor) {
    TreeTable table = trees;
    if (table == null) {
      return;
    }
    table.complete(predictor.system().predictors()).requireTrees();
    run.warn(Plausibility.check(table, predictor.system().predictors()));
    run.account(table, predictor.system().predictors());
    if (!treeTable) {
      predict(predictor, table, unused -> {});
      return;
    }
    List<String> labels =
        table.columns().stream()
            .filter(name -> table.canRead(name) && isIdentifying(name))
            .toList();
    List<List<String>> columns = labels.stream().map(table::text).toList();
    List<String> header =
        Stream.of(
                List.of("row"),
                labels,
                List.of("quantity", "mean", "sd", "lower", "median", "upper", "flag"))
            .flatMap(List::stream)
            .toList();
    run.writeCsv(
        "trees.csv",
        header,
        csv ->
            predict(
                predictor,
                table,
                tree -> {
                  Estimate estimate = tree.estimate();
                  List<Object> row = new ArrayList<>(List.of(table.row(tree.position())));
                  columns.forEach(column -> row.add(column.get(tree.position())));
                  row.addAll(
                      List.of(
                          tree.quantity(),
                          estimate.mean(),
                          estimate.sd(),
                          estimate.lower(),
                          estimate.median(),
                          estimate.upper(),
                          tree.flags().stream()
                              .map(Flag::toString)
                              .collect(Collectors.joining(" "))));
                  csv.row(row);
                }));
  }

  private static boolean isIdentifying(String column) {
    return List.of("stratum", "plot", "study", "species").contains(column)
        || TREE_ID.matcher(column).matches();
  }

  private void predict(Predictor predictor, TreeTable table, Consumer<TreePrediction> receiver) {
    List<TreeTally> tallies =
        predictor.system().quantities().stream()
            .map(quantity -> new TreeTally(table, quantity))
            .toList();
    run.timed(
        "prediction",
        () -> {
          predictor.predict(
              table, receiver.andThen(tree -> tallies.forEach(tally -> tally.accept(tree))));
          return tallies;
        });
    run.warn(predictor.warnings(table));
    for (TreeTally tally : tallies) {
      run.warn(tally.warnings());
      TreeSection section = TreeSection.of(predictor, tally);
      sections.add(section);
      run.answer(section.headline() + "\n" + section.firstTrees());
    }
  }

  void addTo(Report report) {
    sections.forEach(section -> section.add(report));
  }

  String headline() {
    return sections.stream().map(TreeSection::headline).collect(Collectors.joining(" "));
  }
}
