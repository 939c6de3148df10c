package io.treemass.cli;

import io.treemass.prediction.Estimate;
import io.treemass.prediction.Flag;
import io.treemass.prediction.Inventory;
import io.treemass.prediction.Predictor;
import io.treemass.prediction.TreeTally;
import io.treemass.report.Report;
import io.treemass.report.TreeSection;
import io.treemass.tables.TreeTable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Streams every tree's prediction into {@code trees.csv}. */
final class TreeFile {
  private TreeFile() {}

  /** Writes the file, shows a few trees, and returns the report's sections on them. */
  static List<Consumer<Report>> write(Predictor predictor, Inventory inventory, Run run) {
    TreeTable table = inventory.trees();
    List<String> labels =
        Stream.concat(
                Stream.of("stratum", "plot", "study", "species").filter(table::canRead),
                Inventory.idColumns(table).stream())
            .toList();
    List<List<String>> columns = labels.stream().map(table::text).toList();
    List<String> header =
        Stream.of(
                List.of("row"),
                labels,
                List.of("quantity", "mean", "sd", "lower", "median", "upper", "flag"))
            .flatMap(List::stream)
            .toList();
    List<TreeTally> tallies =
        predictor.models().quantities().stream()
            .map(quantity -> new TreeTally(table, quantity))
            .toList();
    long start = System.nanoTime();
    run.writeCsv(
        "trees.csv",
        header,
        csv ->
            predictor.predict(
                inventory,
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
                  tallies.forEach(tally -> tally.accept(tree));
                }));
    run.took("prediction", (System.nanoTime() - start) / 1e9);
    List<Consumer<Report>> sections = new ArrayList<>();
    for (TreeTally tally : tallies) {
      // The sums warn of the other flags, once for all of a tree's components.
      run.warn(
          tally.warnings().stream()
              .filter(warning -> warning.matches(".* flagged (cut_at_zero|unstable_mean) .*"))
              .map(warning -> (tallies.size() > 1 ? tally.quantity() + ": " : "") + warning)
              .toList());
      TreeSection section = TreeSection.of(predictor, tally);
      sections.add(section::add);
      run.answer(
          section.headline()
              + (tally.quantity().equals(predictor.models().mainQuantity())
                  ? "\n" + section.firstTrees()
                  : ""));
    }
    return sections;
  }
}
