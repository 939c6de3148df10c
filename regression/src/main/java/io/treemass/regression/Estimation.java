package io.treemass.regression;

import java.util.Locale;

/** What is maximised. The two differ only for a mixed model. */
public enum Estimation {
  /** The likelihood. Candidates are always ranked by this. */
  ML,
  /** The restricted likelihood, whose variances are less biased. */
  REML;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
