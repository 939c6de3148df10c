package io.treemass.prediction;

import io.treemass.model.Covariance;
import io.treemass.model.Execution;
import io.treemass.model.RandomEffects;
import io.treemass.model.Scale;
import io.treemass.model.formula.Columns;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealVector;
import org.jspecify.annotations.Nullable;

/**
 * The deviations of a mixed model's parameters in one group after another. A known group keeps its
 * estimated effects, with what is left of their uncertainty; a new one draws them afresh. Either
 * way all trees of a group share the draws, which come from a stream named after the group.
 */
final class GroupDeviations {
  /** The mean over so many groups is that over all, and a tree's cost stays bounded. */
  private static final int MOST_GROUPS_SMEARED = 1000;

  private final TangentDraws draws;
  private final RandomEffects effects;
  private final Execution execution;
  private final List<String> names;
  private final int[] varying;
  private final Map<String, double[]> columns = new HashMap<>();
  private String group = "";
  private @Nullable String filled;
  private RandomEffects.@Nullable Known known;

  GroupDeviations(TangentDraws draws, RandomEffects effects, Execution execution) {
    this.draws = draws;
    this.effects = effects;
    this.execution = execution;
    names = draws.tangent.names();
    varying = effects.covariance().names().stream().mapToInt(names::indexOf).toArray();
    names.forEach(name -> columns.put(name, new double[draws.count]));
  }

  /** Returns the buffers that {@link #fill} fills. */
  Map<String, double[]> columns() {
    return columns;
  }

  /** Moves to a tree's group, which is enough for its mean. */
  void enter(ComponentData data, int position) {
    group = data.group(position);
    known = data.known(position).orElse(null);
  }

  /** Fills the buffers with the current group's deviations. */
  void fill() {
    if (group.equals(filled)) {
      return;
    }
    filled = group;
    names.forEach(name -> System.arraycopy(shared(name), 0, own(name), 0, draws.count));
    Covariance left =
        known != null && draws.settings.includes(ErrorSource.GROUP_EFFECTS)
            ? known.covariance()
            : isDrawnAnew() ? effects.covariance() : Covariance.none();
    draws
        .deviations(left, "group " + group, execution)
        .forEach((name, deviations) -> Columns.addMultiple(1, deviations, own(name)));
    for (int i = 0; known != null && i < varying.length; i++) {
      for (String name : names) {
        Columns.addMultiple(
            -known.compensation().getEntry(i, draws.model.covariance().names().indexOf(name)),
            shared(name),
            own(names.get(varying[i])));
      }
    }
  }

  /**
   * Whether the group is new and its effects are drawn. A forest averages out those of its plots.
   */
  boolean isDrawnAnew() {
    return known == null
        && draws.settings.includes(ErrorSource.GROUP_EFFECTS)
        && !(draws.settings.isForForest() && ComponentData.isGroupedByPlot(draws.model));
  }

  boolean isKnown() {
    return known != null;
  }

  /**
   * Returns what the group adds to the mean: on a log scale, to its natural logarithm. With z the
   * slopes of the parameters that vary, that is zᵗb for a known group with effects b. For a new one
   * it is the log of the mean of exp(zᵗb) over the known groups (Wirth et al. 2004, appendix 1).
   */
  double effect(RealVector slopes) {
    RealVector z = randomPart(slopes);
    Scale scale = draws.model.spec().scale();
    double base = scale.isLog() ? scale.logOfBase() : 1;
    if (known != null) {
      return base * z.dotProduct(known.effects());
    } else if (!scale.isLog()) {
      return 0;
    }
    // Wirth's second smearing factor or, if no groups were kept, its value for normal effects.
    return effects.known().isEmpty()
        ? base * base * effects.covariance().variance(z) / 2
        : Math.log(
            effects.known().values().stream()
                .limit(MOST_GROUPS_SMEARED)
                .mapToDouble(group -> Math.exp(base * z.dotProduct(group.effects())))
                .average()
                .orElseThrow());
  }

  /**
   * Returns zᵗDz, the variance of a new group on the scale of the residuals; infinite for a known
   * one.
   */
  double variance(RealVector slopes) {
    return known != null
        ? Double.POSITIVE_INFINITY
        : effects.covariance().variance(randomPart(slopes));
  }

  private RealVector randomPart(RealVector slopes) {
    return new ArrayRealVector(
        IntStream.of(varying).mapToDouble(slopes::getEntry).toArray(), false);
  }

  private double[] shared(String name) {
    return Objects.requireNonNull(draws.columns.get(name));
  }

  private double[] own(String name) {
    return Objects.requireNonNull(columns.get(name));
  }
}
