package io.treemass.prediction;

import java.util.List;
import java.util.Optional;

/**
 * Biomass expansion factors: dry mass over stem volume, in Mg per m³ (Lehtonen et al. 2007, eq. 1).
 *
 * @param factors those of each plot, each age class and all plots
 * @param curve their trend with age in stands older than 30 years, if there are three or more
 * @param schemes their spread when a plot's trees share 0, 40, 60 and 100 % of the residual
 *     variance, as in Table IV of Lehtonen et al.
 * @param spreads the same within each age class, as in their Table V
 */
public record ExpansionFactors(
    List<Factor> factors, Optional<AgeCurve> curve, List<Scheme> schemes, List<Spread> spreads) {
  /** Takes factors without a spread by age. */
  public ExpansionFactors(List<Factor> factors, Optional<AgeCurve> curve, List<Scheme> schemes) {
    this(factors, curve, schemes, List.of());
  }

  /** The distribution of a plot's factor within one age class. */
  public record Spread(String ageClass, Scheme scheme) {}

  /**
   * The summed mass of some plots over their summed volume. The level is plot, age class or all.
   *
   * @param seSampling the part of its sd that comes from the plots being a sample; NaN for one plot
   */
  public record Factor(
      String level, String name, double age, int plots, Estimate estimate, double seSampling) {
    /** Takes a factor without a sampling error. */
    public Factor(String level, String name, double age, int plots, Estimate estimate) {
      this(level, name, age, plots, estimate, Double.NaN);
    }
  }

  /**
   * BEF = a + b·exp(−0.01·age), with the age in years (Lehtonen et al. 2007, eq. 5). The
   * coefficients and their standard errors are in Mg per m³.
   */
  public record AgeCurve(double a, double aSe, double b, double bSe, double r2, int plots) {
    /** Returns the factor at an age in years. */
    public double at(double age) {
      return a + b * Math.exp(-0.01 * age);
    }
  }

  /** The distribution of a plot's factor, over all plots and draws, at one plot correlation. */
  public record Scheme(double plotCorrelation, double lower, double median, double upper) {}
}
