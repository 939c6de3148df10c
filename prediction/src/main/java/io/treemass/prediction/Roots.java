package io.treemass.prediction;

import io.treemass.model.Execution;
import io.treemass.model.Statistics;
import io.treemass.model.StratifiedDraws;
import io.treemass.model.formula.Columns;
import io.treemass.priors.RootRatio;
import io.treemass.tables.BadInputException;
import io.treemass.tables.Notice;
import io.treemass.tables.NoticeCode;
import io.treemass.tables.Variable;
import io.treemass.tables.Words;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;

/**
 * Roots as a ratio R to a plot's mass A above ground. In each draw they are R·f·A, where the factor
 * f is the same for every plot and visit. R goes by the plot's mean mass, so the mean of the roots
 * is R times that.
 */
final class Roots {
  static final String NAME = Variable.ROOTS.key();
  static final String ABOVE = Variable.AGB.key();

  private final RootRatio ratio;
  private final double[] factors;
  private final double relativeSd;

  Roots(RootRatio ratio, ModelChoice models, PredictionSettings settings, Execution execution) {
    this.ratio = ratio;
    List<String> below = models.quantities().stream().filter(TreeParts::holdsRoots).toList();
    if (!below.isEmpty()) {
      throw new BadInputException(
          "the models already predict "
              + Words.list(below, 5)
              + ", so a root ratio would count the roots twice. Leave out --roots.");
    } else if (!models.quantities().contains(ABOVE)) {
      throw new BadInputException(
          "a root ratio multiplies agb, but the models predict "
              + Words.list(models.quantities(), 5)
              + ". Add a model of agb, or leave out --roots.");
    }
    double sd =
        settings.includes(ErrorSource.ROOT_RATIO)
            ? Math.sqrt(Math.log1p(Math.pow(ratio.relativeSd(), 2)))
            : 0;
    factors =
        DoubleStream.of(
                StratifiedDraws.normals(settings.draws(), execution.random("root ratio", 0)))
            .map(z -> Math.exp(sd * z))
            .toArray();
    Columns.line(factors, 1 / Statistics.mean(factors), 0, factors);
    relativeSd = sd > 0 ? ratio.relativeSd() : 0;
  }

  /** Returns the ratio at a mass in Mg/ha, which is NaN where no area is known. */
  double ratio(double massPerHectare) {
    if (ratio.dependsOnMass() && Double.isNaN(massPerHectare)) {
      throw new BadInputException(
          "this root ratio goes by each plot's mass per hectare, so every tree needs a plot with an"
              + " area. Give --area, or the ratio as a number: it is "
              + ratio.values()
              + ".");
    }
    return ratio.at(massPerHectare);
  }

  /** Turns a sum of the mass above ground into its roots, alone or together with it. */
  void apply(Sum sum, int quantity, double plotRatio, boolean withAbove) {
    double kept = withAbove ? 1 : 0;
    double[] draws = sum.draws[quantity];
    Arrays.setAll(draws, k -> draws[k] * (kept + plotRatio * factors[k]));
    ErrorShares shares = new ErrorShares().add(kept + plotRatio, sum.shares[quantity]);
    // Like the site's, this error is shared, skewed, and rests on no degrees of freedom.
    shares.siteSd = Math.hypot(shares.siteSd, plotRatio * relativeSd * sum.means[quantity]);
    sum.shares[quantity] = shares;
    sum.means[quantity] *= kept + plotRatio;
    sum.drawnMeans[quantity] *= kept + plotRatio;
  }

  /** Warns of the plots that are in another class at each of two visits. */
  Optional<Notice> crossings(
      Map<String, PlotLayout.Plot> later, Map<String, PlotLayout.Plot> earlier) {
    List<String> plots =
        later.values().stream()
            .filter(
                plot ->
                    plot.mass > 0
                        && Optional.ofNullable(earlier.get(plot.key))
                            .filter(
                                before ->
                                    before.mass > 0 && ratio.jumpsBetween(before.mass, plot.mass))
                            .isPresent())
            .map(plot -> plot.key)
            .toList();
    return plots.isEmpty()
        ? Optional.empty()
        : Optional.of(
            NoticeCode.ROOT_CLASS_CHANGED.of(
                "The root ratio differs between the visits in "
                    + Words.count(plots.size(), "plot")
                    + " ("
                    + Words.list(plots, 5)
                    + "), whose mass crossed a limit of its classes. That step is part of the"
                    + " change, though no roots grew or died by it. For a smooth change, give one"
                    + " ratio as a number, or --roots cdm."));
  }
}
