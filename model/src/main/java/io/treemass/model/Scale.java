package io.treemass.model;

import java.util.Locale;

/** The scale on which a model's residuals are symmetric. */
public enum Scale {
  ORIGINAL(0),
  LOG(1),
  LOG10(Math.log(10));

  private final double logOfBase;

  Scale(double logOfBase) {
    this.logOfBase = logOfBase;
  }

  /** Whether this is a logarithmic scale. */
  public boolean isLog() {
    return this != ORIGINAL;
  }

  /** Returns the factor that turns a residual on a log scale into natural logarithms. */
  public double logOfBase() {
    return logOfBase;
  }

  /** Puts a value, less any shift, on this scale. */
  public double apply(double value) {
    return isLog() ? Math.log(value) / logOfBase : value;
  }

  /** Returns the name that configs use. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
