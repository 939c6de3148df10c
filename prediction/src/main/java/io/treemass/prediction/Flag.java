package io.treemass.prediction;

import io.treemass.prediction.internal.input.Mark;
import io.treemass.tables.NoticeCode;

/**
 * Something to know about one tree's prediction.
 *
 * @param column the predictor concerned, or empty
 */
public record Flag(Kind kind, String column) {
  /** What can be flagged. */
  public enum Kind {
    MISSING,
    UNDEFINED,
    UNSEEN,
    NEGATIVE,
    IMPUTED,
    BELOW_RANGE,
    ABOVE_RANGE,
    CUT_AT_ZERO,
    UNSTABLE_MEAN,
    OTHER_SPECIES,
    ZERO,
    FALLBACK,
    /** It is a palm, a liana or the like, which the model is not for. */
    NO_EQUATION
  }

  static Flag of(Mark mark) {
    return new Flag(
        mark.code() == NoticeCode.NEGATIVE_EQUATION
            ? Kind.NEGATIVE
            : Kind.valueOf(mark.code().name()),
        mark.column());
  }

  Mark mark() {
    return new Mark(
        kind == Kind.NEGATIVE ? NoticeCode.NEGATIVE_EQUATION : NoticeCode.valueOf(kind.name()),
        column);
  }

  /** Explains the flag in words. */
  public String explanation() {
    return mark().explanation();
  }

  /** Returns the code, such as {@code d_above_range}. */
  @Override
  public String toString() {
    return mark().toString();
  }
}
