package io.treemass.prediction.internal.survey;

import io.treemass.tables.Words;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The living stems of a visit that have no prediction, and what they could add.
 *
 * <p>Every stem is weighed roughly, as the 2.4th power of its {@link Stem#thickness}. One without
 * any size is taken to be as heavy as the predicted ones are on average. If its plot has no
 * prediction at all, that plot is not in the mean, and the stem adds nothing.
 *
 * @param stems how many have no prediction
 * @param all how many living stems there are
 * @param missing the rough mass of those without a prediction, per hectare if every stem has an
 *     area
 * @param predicted the same of the others
 * @param leftOut how many of the stems are in plots that are not in the mean
 */
public record MissingStems(long stems, long all, double missing, double predicted, long leftOut) {
  /** A result is not to be trusted if the missing stems could change it by more. */
  public static final double MOST_SHARE = 0.1;

  /** A smaller share gets no figure. */
  public static final double LEAST_SHARE = 0.01;

  private static final double POWER = 2.4;

  /**
   * Takes the plots that the result reads, each tree's predicted mass, and what a plot of each
   * stratum counts for. A zero for a stem that has a size, but no diameter, is no prediction.
   */
  public static MissingStems of(
      Plots layout, List<Plot> plots, double[] masses, ToDoubleFunction<String> ofStratum) {
    Visit visit = layout.visit;
    IntPredicate lacks =
        i ->
            Double.isNaN(masses[i])
                ? visit.describesTree(i) || !layout.ids.get(i).isEmpty()
                : masses[i] == 0 && !(visit.diameter(i) > 0) && visit.stem(i).isMeasured();

    boolean perHectare = layout.hasAreas && layout.loners.isEmpty();
    long stems = 0;
    long all = 0;
    long leftOut = 0;
    // The weights and the weighted masses of the predicted stems, and of the others.
    double[] predicted = new double[2];
    double[] missing = new double[2];
    for (Plot plot : plots) {
      boolean inMean =
          !plot.isPlot() || IntStream.of(plot.members).anyMatch(i -> !Double.isNaN(masses[i]));
      double usual =
          IntStream.of(plot.members)
              .mapToDouble(i -> layout.weight(plot, i))
              .filter(Double::isFinite)
              .average()
              .orElse(0);
      double ofPlot = ofStratum.applyAsDouble(plot.stratum);
      for (int i : plot.members) {
        boolean isMissing = lacks.test(i);
        double weight =
            !perHectare
                ? 1
                : ofPlot * (Double.isNaN(layout.weight(plot, i)) ? usual : layout.weight(plot, i));
        double rough = Math.pow(visit.stem(i).thickness(), POWER);
        stems += isMissing ? 1 : 0;
        all += isMissing || !Double.isNaN(masses[i]) ? 1 : 0;
        if (isMissing) {
          leftOut += !inMean && Double.isNaN(rough) ? 1 : 0;
          missing[0] += inMean && Double.isNaN(rough) ? weight : 0;
          missing[1] += rough > 0 ? weight * rough : 0;
        } else if (masses[i] > 0) {
          predicted[0] += weight;
          predicted[1] += weight * (rough > 0 ? rough : 1);
        }
      }
    }
    return new MissingStems(
        stems,
        all,
        missing[1] + (predicted[0] > 0 ? missing[0] * predicted[1] / predicted[0] : 0),
        predicted[1],
        leftOut);
  }

  /** Returns the same beside the predicted stems of another visit, if those weigh more. */
  public MissingStems beside(MissingStems other) {
    return new MissingStems(stems, all, missing, Math.max(predicted, other.predicted), leftOut);
  }

  /** Returns what they could add, as a share of the result. */
  public double share() {
    return missing == 0 ? 0 : missing / predicted;
  }

  /** Says so, of the present visit or of the earlier one. */
  public String sentence(boolean ofEarlier) {
    String could =
        share() < LEAST_SHARE
            ? "would add less than 1 %."
            : share() > 1
                ? "could more than double the result."
                : "could add about "
                    + Words.percent(share())
                    + (ofEarlier ? " of the larger of the two stocks." : ".");
    return Words.grouped(stems)
        + " of the "
        + Words.count(all, "living stem")
        + " ("
        + Words.percent((double) stems / all)
        + ") "
        + (stems == 1 ? "has" : "have")
        + " no prediction"
        + (leftOut == 0
            ? ", and " + could
            : leftOut == stems
                ? ", so "
                    + (stems == 1 ? "its plot is" : "their plots are")
                    + " left out of the sample."
                : ". The plots of "
                    + Words.grouped(leftOut)
                    + " are left out of the sample, and the others "
                    + could);
  }
}
