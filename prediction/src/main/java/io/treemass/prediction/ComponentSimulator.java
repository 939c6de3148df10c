package io.treemass.prediction;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Simulates one quantity of one tree after another. Each step returns what the next one needs:
 * {@link #moveTo} a tree, {@link MeasuredTree#load} its draws, then read those. It owns its
 * buffers, so each thread needs its own.
 */
abstract sealed class ComponentSimulator
    permits PosteriorSimulator, TangentSimulator, TaxonSimulator {
  /** The names of the predictors, in the order of their values. */
  final List<String> keys;

  private final double[][] columns;
  private final double[] predictors;
  private long moves;

  /**
   * What a model says of a tree as it was measured. Errors in its predictors widen its draws, but
   * change none of this.
   *
   * @param mean in standard units
   * @param offset what is added to each draw: on a log scale, to its natural logarithm
   * @param unstable whether a few extreme draws decide the mean and the sd
   * @param groupVariance the variance between a mixed model's groups, relative to the squared mean;
   *     infinite for a group that the model knows, which has no more to vary by
   * @param drawnMean what its draws average. On a log scale they are centred on the median, and
   *     average a little more than the mean.
   */
  record Centre(
      double mean, double offset, boolean unstable, double groupVariance, double drawnMean) {}

  /** The tree that the simulator has moved to. */
  final class MeasuredTree {
    final Centre centre;
    private final long move;

    private MeasuredTree(Centre centre) {
      this.centre = centre;
      move = ++moves;
    }

    /** Evaluates the tree in every draw, with its uncertain predictors as their buffers stand. */
    DrawnTree load() {
      if (move != moves) {
        throw new IllegalStateException("the simulator has moved on to another tree");
      }
      return evaluate(predictors, centre);
    }
  }

  ComponentSimulator(ComponentData data) {
    keys = List.copyOf(data.columns.keySet());
    columns = data.columns.values().toArray(double[][]::new);
    predictors = new double[columns.length];
  }

  final MeasuredTree moveTo(int position) {
    for (int i = 0; i < predictors.length; i++) {
      predictors[i] = columns[i][position];
    }
    return new MeasuredTree(centre(position, predictors));
  }

  /** Returns those of some buffers that hold this model's predictors. */
  final Map<String, double[]> own(Map<String, double[]> uncertainPredictors) {
    Map<String, double[]> own = new HashMap<>(uncertainPredictors);
    own.keySet().retainAll(keys);
    return own;
  }

  /** Says that the trees come plot by plot, to be summed. */
  void sumInPlots() {}

  abstract Centre centre(int position, double[] values);

  abstract DrawnTree evaluate(double[] values, Centre centre);
}
