package io.treemass.model;

import io.treemass.model.formula.Evaluator;
import io.treemass.model.formula.Formula;
import io.treemass.tables.TreeTable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;

/**
 * A formula over a table, with its gradients with respect to some parameters. It owns its buffers,
 * so each thread needs its own; {@link #select} makes one.
 */
public final class Curve {
  private final List<Formula> formulas;
  private final List<String> parameters;
  private final Map<String, double[]> data;
  private final int size;
  private final Evaluator evaluator;

  private Curve(
      List<Formula> formulas, List<String> parameters, Map<String, double[]> data, int size) {
    this.formulas = formulas;
    this.parameters = parameters;
    this.data = data;
    this.size = size;
    this.evaluator = Evaluator.of(formulas, size, data, parameters);
  }

  /** Compiles a formula whose names are all columns, but for these parameters. */
  public static Curve of(Formula formula, List<String> parameters, TreeTable trees) {
    List<Formula> formulas =
        Stream.concat(Stream.of(formula), parameters.stream().map(formula::derivative)).toList();
    return new Curve(
        formulas, List.copyOf(parameters), formula.data(trees, parameters), trees.size());
  }

  /** Returns the same curve over the trees at these positions. */
  public Curve select(int... positions) {
    Map<String, double[]> selected = new HashMap<>();
    data.forEach(
        (key, values) ->
            selected.put(key, IntStream.of(positions).mapToDouble(i -> values[i]).toArray()));
    return new Curve(formulas, parameters, selected, positions.length);
  }

  /** Returns the parameters, in the order that arrays of their values follow. */
  public List<String> parameters() {
    return parameters;
  }

  /** Returns the values and the gradients, a row for each tree. */
  public Tangent at(double... values) {
    evaluator.evaluate(values);
    double[][] gradients = new double[size][parameters.size()];
    for (int column = 0; column < parameters.size(); column++) {
      double[] slopes = evaluator.result(column + 1);
      for (int row = 0; row < size; row++) {
        gradients[row][column] = slopes[row];
      }
    }
    return new Tangent(
        new ArrayRealVector(evaluator.result(0)), new Array2DRowRealMatrix(gradients, false));
  }

  /** A curve's values and gradients at one value of its parameters. */
  public record Tangent(RealVector values, RealMatrix gradients) {
    /** Whether the value and the gradient of the tree at a position can be computed. */
    public boolean isFinite(int position) {
      double sum = values.getEntry(position);
      for (int column = 0; column < gradients.getColumnDimension(); column++) {
        sum += gradients.getEntry(position, column);
      }
      return Double.isFinite(sum);
    }
  }
}
