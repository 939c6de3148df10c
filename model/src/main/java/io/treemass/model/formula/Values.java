package io.treemass.model.formula;

/** A buffer that holds a whole column, or one value that stands for every row. */
final class Values {
  private double[] array;
  private final boolean column;

  private Values(double[] array, boolean column) {
    this.array = array;
    this.column = column;
  }

  static Values column(double[] array) {
    return new Values(array, true);
  }

  static Values scalar(double value) {
    return new Values(new double[] {value}, false);
  }

  /** Moves a column that has not been computed yet to a buffer. */
  void place(double[] buffer) {
    array = buffer;
  }

  double[] array() {
    return array;
  }

  boolean isColumn() {
    return column;
  }

  double get(int row) {
    return array[column ? row : 0];
  }
}
