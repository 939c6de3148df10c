package io.treemass.recovery;

import java.util.List;
import java.util.Locale;

/**
 * The ways to a covariance matrix of an equation's q coefficients. Each that recovers one averages
 * it over many samples of n trees. Equation numbers are those of Magnussen and Carillo Negrete
 * (2015).
 *
 * <p>F is the n × q matrix of the equation's gradients in its coefficients, W the diagonal matrix
 * of the fit's weights, and σ² the residual variance: the published one, or else that which R²
 * implies. The sandwich for the residual variances vᵢ is (FᵗWF)⁻¹ FᵗW diag(v) WF (FᵗWF)⁻¹.
 */
public enum Method {
  /**
   * σ²·(FᵗWF)⁻¹ (eq. 3, or 8 with weights). With selection weights, which say nothing about the
   * variance, it is the sandwich.
   */
  BASIC,
  /**
   * The parametric bootstrap: the covariance that a refit to simulated masses reports. Residuals
   * are Student's t, or gamma factors where a mass would be negative (eq. 5).
   */
  REFIT,
  /**
   * The sandwich with vᵢ = eᵢ², for random residuals eᵢ from Student's t on ⌊n/2⌋ degrees of
   * freedom (eq. 7). On average it equals {@link #BASIC}.
   */
  ROBUST,
  /**
   * The sandwich with vᵢ = k·fittedᵢ^(2δ), so that the sd grows with the tree. The factor k makes
   * the expected residual sum of squares match the published fit. On a log scale δ − 1 replaces δ.
   */
  HETEROSCEDASTIC,
  /** The spread of refits to simulated samples, after Wayson et al. (2014). */
  PSEUDO_DATA,
  /** The matrix that was published with the equation. */
  PUBLISHED;

  /** Returns the methods that recover a matrix. */
  public static List<Method> recovering() {
    return List.of(BASIC, REFIT, ROBUST, HETEROSCEDASTIC, PSEUDO_DATA);
  }

  /** Returns the name that configs use. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
