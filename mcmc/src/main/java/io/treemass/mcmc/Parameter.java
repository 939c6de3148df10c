package io.treemass.mcmc;

import io.treemass.model.formula.ColumnMath;
import io.treemass.model.formula.Columns;

/** A sampled quantity and the open interval in which it lies. Either end may be infinite. */
public record Parameter(String name, double lower, double upper) {
  /** Checks that the interval is not empty. */
  public Parameter {
    if (!(lower < upper)) {
      throw new IllegalArgumentException(name + " has no values between its bounds");
    }
  }

  /** Returns a parameter that may take any value. */
  public static Parameter unbounded(String name) {
    return new Parameter(name, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
  }

  /** Returns a parameter above zero. */
  public static Parameter positive(String name) {
    return new Parameter(name, 0, Double.POSITIVE_INFINITY);
  }

  /**
   * Maps a value x to the whole real line: y = log(x − lower) − log(upper − x), without the term of
   * an infinite bound. If both are infinite, y = x.
   */
  double unbound(double value) {
    double fromLower = Double.isInfinite(lower) ? 0 : Math.log(value - lower);
    double fromUpper = Double.isInfinite(upper) ? 0 : Math.log(upper - value);
    return Double.isInfinite(lower) && Double.isInfinite(upper) ? value : fromLower - fromUpper;
  }

  /** The inverse of {@link #unbound}. */
  double bound(double free) {
    if (Double.isInfinite(upper)) {
      return Double.isInfinite(lower) ? free : lower + Math.exp(free);
    }
    return Double.isInfinite(lower)
        ? upper - Math.exp(-free)
        : lower + (upper - lower) / (1 + Math.exp(-free));
  }

  /** Writes {@link #bound(double)} of each point, and adds its {@link #logJacobian}. */
  void bound(double[] free, double[] out, double[] logJacobians, ColumnMath math) {
    if (Double.isFinite(upper)) {
      for (int i = 0; i < out.length; i++) {
        out[i] = bound(free[i]);
        logJacobians[i] += logJacobian(free[i]);
      }
    } else if (Double.isFinite(lower)) {
      math.exp(free, out);
      Columns.line(out, 1, lower, out);
      Columns.add(logJacobians, free, logJacobians);
    } else {
      System.arraycopy(free, 0, out, 0, out.length);
    }
  }

  /** Writes minus infinity for each value that is not between the bounds. */
  void exclude(double[] values, double[] logDensities) {
    for (int i = 0; i < values.length; i++) {
      if (!(values[i] > lower && values[i] < upper)) {
        logDensities[i] = Double.NEGATIVE_INFINITY;
      }
    }
  }

  /**
   * log |dx/dy| of {@link #bound(double)}, up to a constant: y with a lower bound alone, −y with an
   * upper bound alone, and log(p·(1 − p)) with both, where p = 1 / (1 + exp(−y)).
   */
  double logJacobian(double free) {
    if (Double.isInfinite(upper)) {
      return Double.isInfinite(lower) ? 0 : free;
    }
    return Double.isInfinite(lower)
        ? -free
        : -Math.abs(free) - 2 * Math.log1p(Math.exp(-Math.abs(free)));
  }
}
