package io.treemass.regression;

import io.treemass.model.BiomassModel;
import io.treemass.model.ModelSpec;
import io.treemass.model.Scale;
import io.treemass.tables.Groups;
import io.treemass.tables.Notice;
import io.treemass.tables.NoticeCode;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Variable;
import io.treemass.tables.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Heights from diameters, by the mixed model of Lehtonen et al. (2007, equation 2), in which each
 * plot has its own intercept and slope.
 *
 * @param warnings the measured heights that are implausible
 */
public record HeightModel(BiomassModel model, List<String> warnings) {
  /** The fewest measured heights that a model is fitted to. */
  public static final int LEAST_HEIGHTS = 10;

  private static final double BREAST_HEIGHT = 1.3;
  private static final double IMPLAUSIBLE = 4;
  private static final int LEAST_PLOTS = 3;

  /** Fits the measured heights. With fewer than three plots it fits one curve for all. */
  public static HeightModel fit(TreeTable trees) {
    TreeTable measured = trees.complete(List.of(Variable.D.key(), Variable.H.key()));
    double[] heights = measured.numbers(Variable.H.key());
    double[] diameters = measured.numbers(Variable.D.key());
    IntPredicate usable = i -> heights[i] > BREAST_HEIGHT && diameters[i] > 0;
    List<Notice> notices = new ArrayList<>();
    List<Integer> low =
        IntStream.range(0, heights.length).filter(usable.negate()).mapToObj(measured::row).toList();
    if (!low.isEmpty()) {
      notices.add(
          NoticeCode.LOW_HEIGHTS.of(
              trees.name()
                  + ", "
                  + Words.rows(low)
                  + ": the height is not above breast height, or the diameter is 0. They are used"
                  + " as they stand, but not for the height model."));
    }
    TreeTable tall = measured.keep(usable, "not above breast height");
    Candidate curve =
        Candidate.of(
            ModelSpec.of(Variable.H.key(), BREAST_HEIGHT + " + exp(height.a + height.b / d)")
                .withScale(Scale.LOG, BREAST_HEIGHT)
                .withSd("sigma"));
    Optional<Groups> plots =
        Optional.of(Variable.PLOT.key()).filter(tall::has).map(column -> Groups.by(tall, column));
    boolean mixed =
        plots
            .filter(
                groups ->
                    groups.count() >= LEAST_PLOTS
                        && groups.count() + groups.ungrouped().length + LEAST_HEIGHTS / 2
                            < tall.size())
            .isPresent();
    Fit fit =
        Fit.run(
            mixed ? curve.withRandom(Variable.PLOT.key(), List.of("height.a", "height.b")) : curve,
            tall,
            Estimation.REML);
    double[] scores = fit.standardisedResiduals();
    List<Integer> odd =
        IntStream.range(0, scores.length)
            .filter(i -> Math.abs(scores[i]) > IMPLAUSIBLE)
            .mapToObj(fit.trees().table()::row)
            .toList();
    if (!odd.isEmpty()) {
      notices.add(
          NoticeCode.ODD_HEIGHTS.of(
              trees.name()
                  + ", "
                  + Words.rows(odd)
                  + ": the measured height is implausible for the diameter, as with a broken top or"
                  + " a typing error. It is used as it stands."));
    }
    // The advice of the fit itself is about a formula that the user did not write.
    return new HeightModel(fit.withStatistics().withNotices(notices), Notice.warnings(notices));
  }

  /** Returns the warnings with their codes. */
  public List<Notice> notices() {
    return model.notices();
  }
}
