package io.treemass.recovery;

import java.util.List;
import java.util.Locale;

/** The ways to a covariance matrix. Equations are those of Magnussen and Carillo Negrete (2015). */
public enum Method {
  /** Equations 3, 4 and 8. */
  BASIC,
  /** The parametric bootstrap, with the gamma fallback of equation 5. */
  REFIT,
  /** The sandwich of equation 7. */
  ROBUST,
  /** The sandwich with a residual sd that grows with the tree. */
  HETEROSCEDASTIC,
  /** The spread of refits to simulated samples, after Wayson et al. (2014). */
  PSEUDO_DATA,
  /** The matrix that the paper gives. */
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
