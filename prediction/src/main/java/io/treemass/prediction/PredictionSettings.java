package io.treemass.prediction;

import io.treemass.model.json.Setting;
import io.treemass.tables.BadInputException;
import io.treemass.tables.Words;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** How to predict. Immutable; each {@code with} returns a copy. */
public final class PredictionSettings {
  private static final int MOST_DRAWS = 200_000;

  private int draws = 4000;
  private double level = 0.95;
  private boolean newGroups;

  private PredictionSettings() {}

  /** Returns 95 % intervals from 4,000 draws. */
  public static PredictionSettings defaults() {
    return new PredictionSettings();
  }

  private PredictionSettings changed(Consumer<PredictionSettings> change) {
    PredictionSettings copy = new PredictionSettings();
    copy.draws = draws;
    copy.level = level;
    copy.newGroups = newGroups;
    change.accept(copy);
    return copy;
  }

  /** Sets the number of Monte Carlo draws. */
  public PredictionSettings withDraws(int count) {
    if (count < 2 || count > MOST_DRAWS) {
      throw new BadInputException(
          "the number of draws must be from 2 to "
              + Words.count(MOST_DRAWS, "draw")
              + ", not "
              + count
              + ".");
    }
    return changed(copy -> copy.draws = count);
  }

  /** Sets the probability that an interval holds the truth. */
  public PredictionSettings withLevel(double probability) {
    if (!(probability > 0 && probability < 1)) {
      throw new BadInputException(
          "the level must lie between 0 and 1, not "
              + Words.number(probability)
              + ". For 95 % write 0.95.");
    }
    return changed(copy -> copy.level = probability);
  }

  /** Sets whether a mixed model takes every group as new, even if it knows the label. */
  public PredictionSettings withNewGroups(boolean all) {
    return changed(copy -> copy.newGroups = all);
  }

  /** Reads these settings from a config's {@code predict} block, and refuses keys nobody reads. */
  public static PredictionSettings read(Setting block, String... callersKeys) {
    block.allow(
        Stream.concat(Stream.of("draws", "level", "new_groups"), Stream.of(callersKeys)).toList());
    PredictionSettings settings =
        block.apply("draws", defaults(), (before, value) -> before.withDraws(value.count(0)));
    settings = block.apply("level", settings, (before, value) -> before.withLevel(value.number()));
    return block.apply(
        "new_groups", settings, (before, value) -> before.withNewGroups(value.flag()));
  }

  /** Returns the number of Monte Carlo draws. */
  public int draws() {
    return draws;
  }

  /** Returns the intervals' level. */
  public double level() {
    return level;
  }

  boolean newGroups() {
    return newGroups;
  }

  double tail() {
    return (1 - level) / 2;
  }
}
