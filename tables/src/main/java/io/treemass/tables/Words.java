package io.treemass.tables;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Collection;
import java.util.List;
import java.util.stream.Collectors;

/** Numbers and lists as they appear in messages and reports, the same under any locale. */
public final class Words {
  private static final int LONGEST_QUOTE = 60;

  private Words() {}

  /** Returns a number rounded to four significant digits. */
  public static String number(double value) {
    return number(value, 4);
  }

  /** Returns a number rounded to significant digits. Digits before the point are all kept. */
  public static String number(double value, int digits) {
    if (!Double.isFinite(value)) {
      return Double.isNaN(value) ? "NA" : value > 0 ? "Inf" : "-Inf";
    }
    double size = Math.abs(value);
    boolean plain = size == 0 || (size >= 1e-5 && size < 1e15);
    int wholeDigits = plain && size >= 1 ? (int) Math.log10(size) + 1 : 0;
    BigDecimal rounded =
        BigDecimal.valueOf(value)
            .round(new MathContext(Math.max(digits, wholeDigits)))
            .stripTrailingZeros();
    return plain ? rounded.toPlainString() : rounded.toString().replace('E', 'e');
  }

  /** Returns a share as a percentage: 0.95 gives "95 %". */
  public static String percent(double share) {
    return number(100 * share, 3) + " %";
  }

  /**
   * States an interval's width, as half of it over its estimate: "±12 %". Empty if that has no
   * value.
   */
  public static String plusMinus(double estimate, double width) {
    double percent = 50 * width / Math.abs(estimate);
    return !Double.isFinite(percent)
        ? ""
        : "±" + (percent < 1000 ? number(percent, 2) : grouped(Math.round(percent))) + " %";
  }

  /** Returns a count with its noun: "1 tree", "1,200 trees". */
  public static String count(long count, String noun) {
    return grouped(count) + " " + noun + (count == 1 ? "" : "s");
  }

  /**
   * Returns a count with its noun and the verb that agrees: "1 tree has", "2 trees have". The verb
   * is given as for several.
   */
  public static String count(long count, String noun, String verb) {
    return count(count, noun)
        + " "
        + (count != 1
            ? verb
            : switch (verb) {
              case "are" -> "is";
              case "were" -> "was";
              case "have" -> "has";
              default ->
                  verb.replaceFirst("(?<=[^aeiou])y$", "ie").replaceFirst("(?<=o|s|sh|ch)$", "e")
                      + "s";
            });
  }

  /**
   * Returns a whole number with commas between its thousands. Java's formatter is slow to start.
   */
  public static String grouped(long number) {
    StringBuilder text = new StringBuilder(Long.toString(number));
    for (int place = text.length() - 3; place > (number < 0 ? 1 : 0); place -= 3) {
      text.insert(place, ',');
    }
    return text.toString();
  }

  /** Joins the first items with commas, and counts the rest. */
  public static String list(Collection<?> items, int most) {
    String first =
        items.stream().limit(most).map(String::valueOf).collect(Collectors.joining(", "));
    return items.size() > most ? first + " and " + (items.size() - most) + " more" : first;
  }

  /** Names row numbers: "row 3", or "rows 3, 5, 8, 9, 12 and 40 more". */
  public static String rows(List<Integer> rows) {
    return (rows.size() == 1 ? "row " : "rows ") + list(rows, 5);
  }

  /** Quotes a piece of the user's input, shortened and without control characters. */
  public static String quote(String text) {
    String shown = text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "..." : text;
    return "'" + shown.replaceAll("\\p{Cc}", " ") + "'";
  }
}
