package io.treemass.model.formula;

/** One operation applied to buffers. The common ones have loops that the compiler can vectorise. */
record Step(Operation operation, Values result, Values a, Values b, Values c) {
  void run() {
    double[] out = result.array();
    if (!result.isColumn()) {
      out[0] = operation.apply(a.get(0), b.get(0), c.get(0));
      return;
    }
    switch (operation) {
      case ADD -> add(out, a.isColumn() ? a : b, a.isColumn() ? b : a);
      case MULTIPLY -> multiply(out, a.isColumn() ? a : b, a.isColumn() ? b : a);
      case EXP -> exp(out, a.array());
      case LOGISTIC -> logistic(out, a.array());
      case POWER -> power(out);
      default -> any(out);
    }
  }

  private static void add(double[] out, Values column, Values other) {
    double[] x = column.array();
    double[] y = other.array();
    if (other.isColumn()) {
      for (int i = 0; i < out.length; i++) {
        out[i] = x[i] + y[i];
      }
    } else {
      double term = y[0];
      for (int i = 0; i < out.length; i++) {
        out[i] = x[i] + term;
      }
    }
  }

  private static void multiply(double[] out, Values column, Values other) {
    double[] x = column.array();
    double[] y = other.array();
    if (other.isColumn()) {
      for (int i = 0; i < out.length; i++) {
        out[i] = x[i] * y[i];
      }
    } else {
      double factor = y[0];
      for (int i = 0; i < out.length; i++) {
        out[i] = x[i] * factor;
      }
    }
  }

  private static void exp(double[] out, double[] x) {
    for (int i = 0; i < out.length; i++) {
      out[i] = Math.exp(x[i]);
    }
  }

  private static void logistic(double[] out, double[] x) {
    for (int i = 0; i < out.length; i++) {
      out[i] = 1 / (1 + Math.exp(-x[i]));
    }
  }

  private void power(double[] out) {
    double base = a.get(0);
    if (a.isColumn() || !(base > 0 && Double.isFinite(base))) {
      for (int i = 0; i < out.length; i++) {
        out[i] = Math.pow(a.get(i), b.get(i));
      }
      return;
    }
    double log = Math.log(base);
    double[] exponents = b.array();
    for (int i = 0; i < out.length; i++) {
      out[i] = Math.exp(exponents[i] * log);
    }
  }

  private void any(double[] out) {
    for (int i = 0; i < out.length; i++) {
      out[i] = operation.apply(a.get(i), b.get(i), c.get(i));
    }
  }
}
