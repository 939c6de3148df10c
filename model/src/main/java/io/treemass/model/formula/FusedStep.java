package io.treemass.model.formula;

import java.util.List;
import java.util.Optional;

/**
 * A product x * y and the step that reads it, in one loop and with the same rounding. That step
 * adds z or multiplies by it. Of the three, x is a column.
 */
record FusedStep(boolean adds, Values result, Values x, Values y, Values z) implements Pass {
  /** Fuses a step with the product that it reads, if there is a loop for the two. */
  static Optional<Pass> of(Step product, Step next) {
    boolean adds = next.operation() == Operation.ADD;
    if (product.operation() != Operation.MULTIPLY
        || !product.result().isColumn()
        || !(adds || next.operation() == Operation.MULTIPLY)
        || next.a().equals(next.b())) {
      return Optional.empty();
    }
    Values x = product.a().isColumn() ? product.a() : product.b();
    Values y = product.a().isColumn() ? product.b() : product.a();
    Values z = next.a().equals(product.result()) ? next.b() : next.a();
    return adds || y.isColumn()
        ? Optional.of(new FusedStep(adds, next.result(), x, y, z))
        : Optional.empty();
  }

  @Override
  public List<Values> arguments() {
    return List.of(x, y, z);
  }

  @Override
  public void run(ColumnMath math) {
    double[] out = result.array();
    if (!y.isColumn() && !z.isColumn()) {
      Columns.line(x.array(), y.get(0), z.get(0), out);
    } else if (!y.isColumn()) {
      linePlus(x.array(), y.get(0), z.array(), out);
    } else if (!z.isColumn()) {
      productLine(x.array(), y.array(), adds ? 1 : z.get(0), adds ? z.get(0) : Step.NOTHING, out);
    } else if (adds) {
      productPlus(x.array(), y.array(), z.array(), out);
    } else {
      productTimes(x.array(), y.array(), z.array(), out);
    }
  }

  private static void linePlus(double[] x, double factor, double[] z, double[] out) {
    for (int i = 0; i < out.length; i++) {
      out[i] = x[i] * factor + z[i];
    }
  }

  private static void productLine(
      double[] x, double[] y, double factor, double term, double[] out) {
    for (int i = 0; i < out.length; i++) {
      out[i] = x[i] * y[i] * factor + term;
    }
  }

  private static void productPlus(double[] x, double[] y, double[] z, double[] out) {
    for (int i = 0; i < out.length; i++) {
      out[i] = x[i] * y[i] + z[i];
    }
  }

  private static void productTimes(double[] x, double[] y, double[] z, double[] out) {
    for (int i = 0; i < out.length; i++) {
      out[i] = x[i] * y[i] * z[i];
    }
  }
}
