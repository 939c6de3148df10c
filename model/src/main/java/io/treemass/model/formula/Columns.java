package io.treemass.model.formula;

/**
 * Arithmetic on whole columns, one loop to a method so that each is compiled early and vectorised.
 */
public final class Columns {
  private Columns() {}

  /** Writes factor * x + term. */
  public static void line(double[] x, double factor, double term, double[] out) {
    for (int i = 0; i < out.length; i++) {
      out[i] = x[i] * factor + term;
    }
  }

  /** Writes x + y. */
  public static void add(double[] x, double[] y, double[] out) {
    for (int i = 0; i < out.length; i++) {
      out[i] = x[i] + y[i];
    }
  }

  /** Writes x * y. */
  public static void multiply(double[] x, double[] y, double[] out) {
    for (int i = 0; i < out.length; i++) {
      out[i] = x[i] * y[i];
    }
  }

  static void subtract(double[] x, double[] y, double[] out) {
    for (int i = 0; i < out.length; i++) {
      out[i] = x[i] - y[i];
    }
  }

  static void divide(double[] x, double[] y, double[] out) {
    for (int i = 0; i < out.length; i++) {
      out[i] = x[i] / y[i];
    }
  }

  static void divide(double[] x, double divisor, double[] out) {
    for (int i = 0; i < out.length; i++) {
      out[i] = x[i] / divisor;
    }
  }

  /** Writes dividend / (x + term). */
  static void invert(double dividend, double[] x, double term, double[] out) {
    for (int i = 0; i < out.length; i++) {
      out[i] = dividend / (x[i] + term);
    }
  }

  /** Returns the sum, in four interleaved parts so that no addition waits for the one before. */
  public static double sum(double[] x) {
    double a = 0;
    double b = 0;
    double c = 0;
    double d = 0;
    int i = 0;
    for (; i + 3 < x.length; i += 4) {
      a += x[i];
      b += x[i + 1];
      c += x[i + 2];
      d += x[i + 3];
    }
    for (; i < x.length; i++) {
      a += x[i];
    }
    return (a + b) + (c + d);
  }

  /** Adds a multiple of one column to another. */
  public static void addMultiple(double factor, double[] column, double[] sum) {
    for (int k = 0; k < sum.length; k++) {
      sum[k] += factor * column[k];
    }
  }

  static void root(double[] x, double[] out) {
    for (int i = 0; i < out.length; i++) {
      out[i] = Math.sqrt(x[i]);
    }
  }

  /** Writes x, held between two limits. A NaN stays one. */
  public static void clamp(double[] x, double least, double most, double[] out) {
    for (int i = 0; i < out.length; i++) {
      double value = x[i];
      out[i] = value < least ? least : value > most ? most : value;
    }
  }
}
