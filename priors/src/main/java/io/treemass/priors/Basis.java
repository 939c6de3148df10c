package io.treemass.priors;

import io.treemass.tables.Variable;
import java.util.Collection;
import java.util.List;
import java.util.stream.Collectors;

/** What a model knows of a tree. The more it knows, the less it errs at another site. */
public enum Basis {
  DIAMETER(List.of(Variable.D)),
  HEIGHT(List.of(Variable.D, Variable.H)),
  VOLUME(List.of(Variable.D, Variable.V));

  private final String columns;

  Basis(List<Variable> predictors) {
    columns = predictors.stream().map(Variable::key).collect(Collectors.joining(" and "));
  }

  /** Returns the basis of a model with these predictors. */
  public static Basis of(Collection<String> predictors) {
    return predictors.contains(Variable.V.key())
        ? VOLUME
        : predictors.contains(Variable.H.key()) ? HEIGHT : DIAMETER;
  }

  /** Returns the predictors, the diameter first. */
  public List<String> predictors() {
    return List.of(columns.split(" and ", -1));
  }

  /** Returns "d", "d and h" or "d and v". */
  @Override
  public String toString() {
    return columns;
  }
}
