package io.treemass.model;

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

  /** Returns where the model came from. */
  public Provenance provenance() {
    return provenance;
  }
}
