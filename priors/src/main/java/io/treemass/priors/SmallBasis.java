package io.treemass.priors;

/**
 * What the world prior knows of a small stem. As in {@link TreeSize}, each has a line z and shares
 * the bend of that class.
 */
public enum SmallBasis {
  /** z = (1, B), with B = ln(basal diameter / 2.5 cm). */
  BASE("basal_d"),

  /** z = (1, B, S), with the slenderness S = ln(h / 2 m) − 0.85·B. */
  BASE_AND_HEIGHT("basal_d and h"),

  /** z = (1, ln(h / 3 m)). */
  HEIGHT("h");

  private final String columns;

  SmallBasis(String columns) {
    this.columns = columns;
  }

  /** Returns that of a stem, beside a model of trees on some basis. */
  public static SmallBasis of(Stem stem, Basis ofTrees) {
    return !stem.hasGirth()
        ? HEIGHT
        : ofTrees == Basis.HEIGHT && stem.hasGirthAndHeight() ? BASE_AND_HEIGHT : BASE;
  }

  /** Returns z for a basal diameter in cm and a height in m. */
  public double[] line(double basal, double h) {
    double size = Math.log(basal / 2.5);
    return switch (this) {
      case BASE -> new double[] {1, size};
      case BASE_AND_HEIGHT -> new double[] {1, size, Math.log(h / 2) - 0.85 * size};
      case HEIGHT -> new double[] {1, Math.log(h / 3)};
    };
  }

  @Override
  public String toString() {
    return columns;
  }
}
