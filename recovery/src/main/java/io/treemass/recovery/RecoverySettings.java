package io.treemass.recovery;

import io.treemass.model.Covariance;
import io.treemass.model.json.Setting;
import io.treemass.tables.BadInputException;
import io.treemass.tables.Words;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** How to recover. Immutable; each {@code with} returns a copy. */
public final class RecoverySettings {
  /** The paper's number of replicates. */
  static final int PAPER_REPLICATES = 800;

  private static final int MOST_REPLICATES = 1_000_000;
  private static final String ADAPTIVE = "adaptive";

  private @Nullable Method method;
  private @Nullable Integer replicates = PAPER_REPLICATES;
  private double delta = 1;
  private boolean uncertainR2;
  private boolean compare = true;
  private boolean robustCorrelations;
  private @Nullable Covariance known;

  private RecoverySettings() {}

  /** Returns the defaults: the method that suits the equation, 800 replicates, and a comparison. */
  public static RecoverySettings defaults() {
    return new RecoverySettings();
  }

  private RecoverySettings changed(Consumer<RecoverySettings> change) {
    RecoverySettings copy = new RecoverySettings();
    copy.method = method;
    copy.replicates = replicates;
    copy.delta = delta;
    copy.uncertainR2 = uncertainR2;
    copy.compare = compare;
    copy.robustCorrelations = robustCorrelations;
    copy.known = known;
    change.accept(copy);
    return copy;
  }

  /** Chooses the method. */
  public RecoverySettings withMethod(Method chosen) {
    return changed(copy -> copy.method = chosen);
  }

  /** Sets the number of replicates. */
  public RecoverySettings withReplicates(int count) {
    if (count < 2 || count > MOST_REPLICATES) {
      throw new BadInputException(
          "replicates must be from 2 to a million, or \"" + ADAPTIVE + "\", not " + count + ".");
    }
    return changed(copy -> copy.replicates = count);
  }

  /** Adds replicates until the Monte Carlo error of every variance is below 1 %. */
  public RecoverySettings withAdaptiveReplicates() {
    return changed(copy -> copy.replicates = null);
  }

  /** Sets the power of the fitted value to which the residual sd is proportional. */
  public RecoverySettings withDelta(double power) {
    if (!(power >= 0 && power <= 2)) {
      throw new BadInputException(
          "delta must be from 0 to 2, not "
              + Words.number(power)
              + ". For real trees it is near 1.");
    }
    return changed(copy -> copy.delta = power);
  }

  /** Sets whether R² is drawn from its rounding and sampling distribution in each replicate. */
  public RecoverySettings withUncertainR2(boolean drawn) {
    return changed(copy -> copy.uncertainR2 = drawn);
  }

  /**
   * Sets whether {@link Method#ROBUST} weighs each tree's gradient by its inverse residual, for the
   * correlations that published standard errors lack.
   */
  public RecoverySettings withRobustCorrelations(boolean weighted) {
    return changed(copy -> copy.robustCorrelations = weighted);
  }

  boolean hasRobustCorrelations() {
    return robustCorrelations;
  }

  /** Sets whether the methods that were not chosen are run too. */
  public RecoverySettings withComparison(boolean all) {
    return changed(copy -> copy.compare = all);
  }

  /** Gives a known matrix, against which every method is tested by Box's M. */
  public RecoverySettings withKnownCovariance(Covariance matrix) {
    if (!matrix.isDefinite()) {
      throw new BadInputException(
          "the known covariance is singular, so nothing can be tested against it. Give more"
              + " digits.");
    }
    return changed(copy -> copy.known = matrix);
  }

  /** Reads a config's {@code recovery} block. */
  public static RecoverySettings read(Setting block) {
    block.allow(
        "method",
        "replicates",
        "delta",
        "r2_uncertainty",
        "robust_correlations",
        "compare",
        "known_covariance");
    RecoverySettings settings =
        block.apply(
            "method",
            defaults(),
            (before, value) -> before.withMethod(value.choice(List.of(Method.values()))));
    settings =
        block.apply(
            "replicates",
            settings,
            (before, value) ->
                value.text().equals(ADAPTIVE)
                    ? before.withAdaptiveReplicates()
                    : before.withReplicates(value.count(0)));
    settings = block.apply("delta", settings, (before, value) -> before.withDelta(value.number()));
    settings =
        block.apply(
            "r2_uncertainty", settings, (before, value) -> before.withUncertainR2(value.flag()));
    settings =
        block.apply("compare", settings, (before, value) -> before.withComparison(value.flag()));
    settings =
        block.apply(
            "robust_correlations",
            settings,
            (before, value) -> before.withRobustCorrelations(value.flag()));
    return block.apply(
        "known_covariance",
        settings,
        (before, value) -> before.withKnownCovariance(Covariance.read(value)));
  }

  Optional<Method> method() {
    return Optional.ofNullable(method);
  }

  Optional<Integer> replicates() {
    return Optional.ofNullable(replicates);
  }

  double delta() {
    return delta;
  }

  boolean isR2Uncertain() {
    return uncertainR2;
  }

  boolean compares() {
    return compare;
  }

  Optional<Covariance> known() {
    return Optional.ofNullable(known);
  }
}
