package io.treemass.jobs;

import io.treemass.model.BiomassModel;
import io.treemass.model.json.Setting;
import io.treemass.regression.HeightModel;
import io.treemass.tables.NoticeCode;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Variable;
import io.treemass.tables.Words;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Finds the model of the heights that were not measured: the one that a config names, or one fitted
 * to the others.
 */
final class HeightsBlock {
  private static final String D = Variable.D.key();
  private static final String H = Variable.H.key();

  private HeightsBlock() {}

  /** Takes the model of a later visit, to fall back on if this one has too few heights. */
  static Found<Optional<BiomassModel>> read(
      TreeTable trees, Config config, Optional<BiomassModel> later) {
    Findings findings = new Findings();
    Optional<Setting> choice = config.block("predict").find("heights");
    if (choice.filter(value -> !value.isFlag()).isPresent()) {
      return findings.with(
          choice.map(file -> findings.take(ModelsBlock.open(file, config)).components().get(0)));
    } else if (!choice.map(Setting::flag).orElse(true) || !trees.has(D)) {
      return findings.with(Optional.empty());
    }
    double[] diameters = trees.numbers(D);
    double[] heights = trees.has(H) ? trees.numbers(H) : trees.numbersIfReadable(H);
    int[] sized = IntStream.range(0, diameters.length).filter(i -> diameters[i] > 0).toArray();
    long measured = IntStream.of(sized).filter(i -> heights[i] > 0).count();
    if (measured == sized.length) {
      return findings.with(Optional.empty());
    } else if (measured < HeightModel.LEAST_HEIGHTS) {
      later.ifPresent(
          unused ->
              findings.notice(
                  NoticeCode.LATER_HEIGHTS.of(
                      "The earlier inventory has "
                          + Words.count(measured, "measured height")
                          + ", too few for a curve, and takes the later one's. If trees of one"
                          + " diameter have grown taller since, the change is too low.")));
      return findings.with(later);
    }
    HeightModel fit = findings.timed("heights", () -> HeightModel.fit(trees));
    return findings
        .note(NoticeCode.HEIGHT_MODEL.of(fit.description()))
        .with(Optional.of(fit.model()));
  }
}
