package io.treemass.model.formula;

import java.util.List;

/** One operation applied to buffers. The common ones have loops that the compiler can vectorise. */
record Step(Operation operation, Values result, Values a, Values b, Values c) implements Pass {
  /** Adding this changes no value, not even the sign of a zero. */
  static final double NOTHING = -0.0;

  @Override
  public List<Values> arguments() {
    return List.of(a, b, c);
  }

  @Override
  public void run(ColumnMath math) {
    double[] out = result.array();
    if (!result.isColumn()) {
      out[0] = operation.apply(a.get(0), b.get(0), c.get(0));
      return;
    }
    switch (operation) {
      case ADD -> add(out, a.isColumn() ? a : b, a.isColumn() ? b : a);
      case MULTIPLY -> multiply(out, a.isColumn() ? a : b, a.isColumn() ? b : a);
      case SUBTRACT -> subtract(out);
      case DIVIDE -> divide(out);
      case NEGATE -> Columns.line(a.array(), -1, NOTHING, out);
      case EXP -> math.exp(a.array(), out);
      case LOG -> math.log(a.array(), out);
      case LOGISTIC -> {
        Columns.line(a.array(), -1, 0, out);
        math.exp(out, out);
        Columns.invert(1, out, 1, out);
      }
      case POWER -> power(out, math);
      case SQRT -> Columns.root(a.array(), out);
      case MIN, MAX -> limit(out, a.isColumn() ? a : b, a.isColumn() ? b : a);
      default -> runExactly();
    }
  }

  /** Runs row by row with Java's own functions, so that no value depends on the column's length. */
  void runExactly() {
    double[] out = result.array();
    for (int i = 0; i < out.length; i++) {
      out[i] = operation.apply(a.get(i), b.get(i), c.get(i));
    }
  }

  private static void add(double[] out, Values column, Values other) {
    if (other.isColumn()) {
      Columns.add(column.array(), other.array(), out);
    } else {
      Columns.line(column.array(), 1, other.get(0), out);
    }
  }

  private static void multiply(double[] out, Values column, Values other) {
    if (other.isColumn()) {
      Columns.multiply(column.array(), other.array(), out);
    } else {
      Columns.line(column.array(), other.get(0), NOTHING, out);
    }
  }

  private void limit(double[] out, Values column, Values other) {
    if (other.isColumn() || Double.isNaN(other.get(0))) {
      runExactly();
    } else {
      Columns.clamp(
          column.array(),
          operation == Operation.MAX ? other.get(0) : Double.NEGATIVE_INFINITY,
          operation == Operation.MIN ? other.get(0) : Double.POSITIVE_INFINITY,
          out);
    }
  }

  private void subtract(double[] out) {
    if (!a.isColumn()) {
      Columns.line(b.array(), -1, a.get(0), out);
    } else if (!b.isColumn()) {
      Columns.line(a.array(), 1, -b.get(0), out);
    } else {
      Columns.subtract(a.array(), b.array(), out);
    }
  }

  private void divide(double[] out) {
    if (!a.isColumn()) {
      Columns.invert(a.get(0), b.array(), NOTHING, out);
    } else if (!b.isColumn()) {
      Columns.divide(a.array(), b.get(0), out);
    } else {
      Columns.divide(a.array(), b.array(), out);
    }
  }

  /** Goes through the logarithm, unless some base has none that is finite. */
  private void power(double[] out, ColumnMath math) {
    if (a.isColumn()) {
      math.log(a.array(), out);
      multiply(out, result, b);
    } else {
      Columns.line(b.array(), Math.log(a.get(0)), NOTHING, out);
    }
    if (Double.isFinite(Columns.sum(out))) {
      math.exp(out, out);
    } else {
      runExactly();
    }
  }
}
