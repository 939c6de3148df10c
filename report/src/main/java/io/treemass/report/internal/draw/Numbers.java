package io.treemass.report.internal.draw;

import io.treemass.tables.Words;

/** Numbers as a report shows them, with commas between thousands. */
public final class Numbers {
  private Numbers() {}

  public static String of(double value) {
    return of(value, 4);
  }

  public static String of(double value, int digits) {
    StringBuilder text = new StringBuilder(Words.number(value, digits));
    if (Math.abs(value) < 1e15) {
      int point = text.indexOf(".") < 0 ? text.length() : text.indexOf(".");
      for (int at = point - 3; at > (value < 0 ? 1 : 0) && text.indexOf("e") < 0; at -= 3) {
        text.insert(at, ',');
      }
    }
    return text.toString();
  }

  public static String between(double lower, double upper) {
    return of(lower) + " to " + of(upper);
  }

  /** Returns half an interval's width as a percentage of its estimate. */
  public static String plusMinus(double mean, double lower, double upper) {
    return Words.plusMinus(mean, upper - lower);
  }
}
