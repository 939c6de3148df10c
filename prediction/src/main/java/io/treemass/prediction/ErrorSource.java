package io.treemass.prediction;

import java.util.Locale;

/** The sources of error in an inventory's estimate, each with what would reduce it. */
public enum ErrorSource {
  PARAMETERS("weigh more local trees, and calibrate on them"),
  GROUP_EFFECTS("calibrate the model on local trees"),
  RESIDUALS("use a model with more predictors, or sum over more trees"),
  PLOT_CORRELATION("measure more plots, even if smaller ones"),
  MEASUREMENT("measure more carefully"),
  HEIGHTS("measure more heights"),
  WOOD_DENSITY("identify trees to species, or measure the density of the commonest"),
  CARBON_FRACTION("measure the carbon fraction"),
  SAMPLING("measure more plots, or stratify"),
  SITE("fell a few local trees, and calibrate the model on them"),
  ROOT_RATIO("use a root ratio from this kind of forest, with its own error"),
  OTHER_TAXON("use equations of the trees' own species");

  private final String remedy;

  ErrorSource(String remedy) {
    this.remedy = remedy;
  }

  /** Says what would reduce this error. */
  public String remedy() {
    return remedy;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
