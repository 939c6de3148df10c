package io.treemass.model;

import io.treemass.model.formula.Formula;
import io.treemass.tables.BadInputException;
import io.treemass.tables.Spelling;
import io.treemass.tables.Words;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * An equation, its residual error and the uncertainty of its parameters: all that a prediction
 * needs. Immutable. {@link ModelFile} saves and opens it.
 */
public final class BiomassModel {
  private final ModelSpec spec;
  private final Map<String, Double> means;
  private final Covariance covariance;
  private Provenance provenance;
  private @Nullable Draws draws;
  private Map<String, Range> ranges = Map.of();
  private Map<String, List<String>> labels = Map.of();
  private double df = Double.POSITIVE_INFINITY;
  private @Nullable Double correction;

  private BiomassModel(
      ModelSpec spec, Map<String, Double> means, Covariance covariance, Provenance provenance) {
    this.spec = spec;
    this.means = Collections.unmodifiableMap(new LinkedHashMap<>(means));
    this.covariance = covariance;
    this.provenance = provenance;
    requireParameters(covariance.names(), "the covariance");
  }

  /** Creates a model. A parameter that the covariance does not name is known exactly. */
  public static BiomassModel of(
      ModelSpec spec, Map<String, Double> means, Covariance covariance, Provenance provenance) {
    return new BiomassModel(spec, means, covariance, provenance);
  }

  private BiomassModel copy() {
    BiomassModel copy = new BiomassModel(spec, means, covariance, provenance);
    copy.draws = draws;
    copy.ranges = ranges;
    copy.labels = labels;
    copy.df = df;
    copy.correction = correction;
    return copy;
  }

  /** Adds posterior draws, which prediction then uses in place of the covariance. */
  public BiomassModel withDraws(Draws posterior) {
    requireParameters(posterior.names(), "the draws");
    if (!posterior.names().containsAll(covariance.names())) {
      throw new BadInputException(
          "the draws lack some of "
              + Words.list(covariance.names(), 20)
              + ". Make the model again.");
    }
    BiomassModel copy = copy();
    copy.draws = posterior;
    return copy;
  }

  /** Sets the predictors' ranges, in standard units. Trees outside them are flagged. */
  public BiomassModel withRanges(Map<String, Range> byPredictor) {
    BiomassModel copy = copy();
    copy.ranges = Collections.unmodifiableMap(new LinkedHashMap<>(byPredictor));
    return copy;
  }

  /**
   * Sets the values that were seen of each predictor that is text. Trees with others are flagged.
   */
  public BiomassModel withLabels(Map<String, List<String>> byPredictor) {
    BiomassModel copy = copy();
    copy.labels = Collections.unmodifiableMap(new LinkedHashMap<>(byPredictor));
    return copy;
  }

  /** Returns the values that were seen of each predictor that is text. */
  public Map<String, List<String>> labels() {
    return labels;
  }

  /** Sets the degrees of freedom behind the variances. Student's t then widens the bounds. */
  public BiomassModel withDegreesOfFreedom(double count) {
    if (!(count > 0)) {
      throw new BadInputException(
          "the degrees of freedom must be above 0, not " + Words.number(count) + ".");
    }
    BiomassModel copy = copy();
    copy.df = count;
    return copy;
  }

  /**
   * Sets the factor that turns a log-scale equation's value into the mean, in place of exp(sd² /
   * 2). It is 1 for an equation that already holds its correction.
   */
  public BiomassModel withCorrection(double factor) {
    if (!(factor > 0) || !spec.scale().isLog()) {
      throw new BadInputException(
          "a correction factor must be positive, and belongs to a log scale. Set \"scale\", or"
              + " remove the factor.");
    }
    BiomassModel copy = copy();
    copy.correction = factor;
    return copy;
  }

  /** Replaces the record of where the model came from. */
  public BiomassModel withProvenance(Provenance origin) {
    BiomassModel copy = copy();
    copy.provenance = origin;
    return copy;
  }

  private void requireParameters(List<String> names, String holder) {
    for (String name : names) {
      if (!means.containsKey(name)) {
        throw new BadInputException(
            Words.quote(name)
                + " in "
                + holder
                + " is not a parameter. "
                + Spelling.advice(name, means.keySet()));
      }
    }
  }

  /** Returns the model's form. */
  public ModelSpec spec() {
    return spec;
  }

  /** Returns every parameter's estimate, or its value if it is fixed. */
  public Map<String, Double> means() {
    return means;
  }

  /** Returns one parameter's estimate. */
  public double mean(String parameter) {
    return Objects.requireNonNull(means.get(parameter), () -> "no parameter " + parameter);
  }

  /** Returns the covariance of the parameters that are uncertain. */
  public Covariance covariance() {
    return covariance;
  }

  /** Returns the posterior draws, if the model was calibrated. */
  public Optional<Draws> draws() {
    return Optional.ofNullable(draws);
  }

  /** Returns the columns that a table needs for a prediction. */
  public List<String> predictors() {
    return spec.predictors(means.keySet());
  }

  /** Returns the predictors' ranges, where known. */
  public Map<String, Range> ranges() {
    return ranges;
  }

  /** Returns the degrees of freedom; infinite if the variances are taken as known. */
  public double degreesOfFreedom() {
    return df;
  }

  /** Returns the back-transformation factor, if it is given rather than exp(sd² / 2). */
  public Optional<Double> correction() {
    return Optional.ofNullable(correction);
  }

  /** Returns the mean of the response at the parameters' estimates, in the equation's unit. */
  public Formula expectedValue() {
    Formula fitted = spec.expandedEquation().fix(means);
    if (!spec.scale().isLog()) {
      return fitted;
    }
    Formula factor =
        correction != null
            ? Formula.of(correction)
            : Formula.compose(
                "exp(_1^2 / 2)", spec.expandedSd().fix(means).times(spec.scale().logOfBase()));
    return Formula.compose("_1 + (_2 - _1) * _3", Formula.of(spec.shift()), fitted, factor);
  }

  /** Returns where the model came from. */
  public Provenance provenance() {
    return provenance;
  }
}
