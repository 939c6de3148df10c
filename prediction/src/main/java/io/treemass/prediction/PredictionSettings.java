package io.treemass.prediction;

import io.treemass.tables.BadInputException;
import io.treemass.tables.Words;

/**
 * How to predict.
 *
 * @param draws the number of Monte Carlo draws
 * @param level the probability that an interval holds the true mass
 */
public record PredictionSettings(int draws, double level) {
  private static final int MOST_DRAWS = 200_000;

  /** Checks the settings. */
  public PredictionSettings {
    if (!(level > 0 && level < 1)) {
      throw new BadInputException(
          "the level must lie between 0 and 1, not "
              + Words.number(level)
              + ". For 95 % write 0.95.");
    }
    if (draws < 2 || draws > MOST_DRAWS) {
      throw new BadInputException(
          "the number of draws must be from 2 to "
              + Words.count(MOST_DRAWS, "draw")
              + ", not "
              + draws
              + ".");
    }
  }

  /** Returns 95 % intervals from 4,000 draws. */
  public static PredictionSettings defaults() {
    return new PredictionSettings(4000, 0.95);
  }

  /** Sets the number of draws. */
  public PredictionSettings withDraws(int count) {
    return new PredictionSettings(count, level);
  }

  /** Sets the intervals' level. */
  public PredictionSettings withLevel(double probability) {
    return new PredictionSettings(draws, probability);
  }

  double tail() {
    return (1 - level) / 2;
  }
}
