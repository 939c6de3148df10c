package io.treemass.jobs.internal.inventory;

import io.treemass.jobs.internal.folder.ResultsFolder;
import io.treemass.jobs.internal.results.Findings;
import io.treemass.jobs.internal.results.TreeCsv;
import io.treemass.prediction.Inventory;
import io.treemass.prediction.InventoryPrediction;
import io.treemass.prediction.Predictor;
import io.treemass.prediction.TreePrediction;
import io.treemass.prediction.TreeTally;
import io.treemass.prediction.UsedValues;
import io.treemass.report.TreeSection;
import io.treemass.tables.NoticeCode;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** Streams every tree's prediction into {@code trees.csv}. */
record TreeFile(
    Predictor predictor, Inventory inventory, InventoryPrediction sums, UsedValues values) {
  /** Predicts the trees, into a folder if there is one, and shows a few of them. */
  Findings run(Optional<ResultsFolder> folder) {
    List<TreeTally> tallies =
        predictor.models().quantities().stream()
            .map(quantity -> new TreeTally(inventory.trees(), quantity))
            .toList();
    Consumer<TreePrediction> count = tree -> tallies.forEach(tally -> tally.accept(tree));
    TreeCsv csv = TreeCsv.ofPresent(sums, inventory.trees(), values);

    folder.ifPresentOrElse(
        results -> results.write(TreeCsv.NAME, csv.table(count)::writeCsv),
        () -> sums.predictTrees(count));
    Findings findings = new Findings().table(csv.table(unused -> {}));

    for (TreeTally tally : tallies) {
      // Only a tree's own interval is cut. The sums warn of the other flags.
      tally.notices().stream()
          .filter(notice -> notice.is(NoticeCode.CUT_AT_ZERO))
          .forEach(
              notice -> findings.notice(tallies.size() > 1 ? notice.at(tally.quantity()) : notice));
      TreeSection section = TreeSection.of(predictor, tally);
      boolean main = tally.quantity().equals(predictor.models().mainQuantity());
      findings.answer(section::add);
      findings.say(section.headline() + (main ? "\n" + section.firstTrees() : ""));
    }
    return findings;
  }
}
