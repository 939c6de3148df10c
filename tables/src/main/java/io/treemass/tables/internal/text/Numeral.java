package io.treemass.tables.internal.text;

import com.fasterxml.jackson.core.io.NumberOutput;
import io.treemass.tables.Words;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** Reads numbers as people type them: decimal points or commas, and grouped thousands. */
public final class Numeral {
  /** What a cell shows about its column's decimal mark. */
  public enum Shape {
    WHOLE,
    POINT,
    COMMA,
    /** Like 1.234: a decimal point or grouped thousands. */
    DOUBTFUL_POINT,
    /** Like 1,234. */
    DOUBTFUL_COMMA,
    NOT_A_NUMBER
  }

  private static final Set<String> MISSING =
      Set.of(
          "", "na", "n/a", "n.a.", "nan", "null", "<na>", "-", "--", "–", "—", ".", "#n/a", "#nv",
          "#n/d");
  private static final String EXPONENT = "([eE][-+]?\\d{1,3})?";
  private static final Pattern SPACED =
      Pattern.compile("[-+]?\\d{1,3}([ \u00a0\u202f\u2009'’]\\d{3})+([.,]\\d+)?");
  private static final Pattern SPACE = Pattern.compile("[ \u00a0\u202f\u2009'’]");
  private static final Pattern WHOLE = Pattern.compile("[-+]?\\d+" + EXPONENT);
  private static final Pattern DOUBTFUL = Pattern.compile("[-+]?[1-9]\\d{0,2}[.,]\\d{3}");
  private static final Pattern POINT = decimal("\\.", ",");
  private static final Pattern COMMA = decimal(",", "\\.");
  private static final int LONGEST = 400;
  private static final int EXACT_DIGITS = 15;

  private Numeral() {}

  private static Pattern decimal(String mark, String group) {
    String plain = "(\\d+" + mark + "\\d*|" + mark + "\\d+)" + EXPONENT;
    String grouped =
        "[1-9]\\d{0,2}(" + group + "\\d{2,3}){0,5}" + group + "\\d{3}(" + mark + "\\d+)?";
    return Pattern.compile("[-+]?(" + plain + "|" + grouped + ")");
  }

  public static boolean isMissing(String cell) {
    return cell.length() <= 4
        && (cell.isEmpty() || !Character.isDigit(cell.charAt(0)))
        && MISSING.contains(cell.toLowerCase(Locale.ROOT));
  }

  public static boolean isNumber(String cell) {
    return shape(cell) != Shape.NOT_A_NUMBER;
  }

  public static Shape shape(String cell) {
    int point = plainPoint(cell);
    if (point == cell.length()) {
      return Shape.WHOLE;
    } else if (point >= 0) {
      boolean doubtful = cell.length() - point == 4 && point <= 3 && cell.charAt(0) != '0';
      return doubtful ? Shape.DOUBTFUL_POINT : Shape.POINT;
    } else if (cell.length() > LONGEST) {
      return Shape.NOT_A_NUMBER;
    }
    String text = tidy(cell);
    if (WHOLE.matcher(text).matches()) {
      return Shape.WHOLE;
    } else if (DOUBTFUL.matcher(text).matches()) {
      return text.indexOf('.') >= 0 ? Shape.DOUBTFUL_POINT : Shape.DOUBTFUL_COMMA;
    } else if (POINT.matcher(text).matches()) {
      return Shape.POINT;
    }
    return COMMA.matcher(text).matches() ? Shape.COMMA : Shape.NOT_A_NUMBER;
  }

  /** Returns the value of a cell that is a number with this decimal mark. */
  public static double value(String cell, char decimal) {
    int point = decimal == '.' ? plainPoint(cell) : -1;
    if (point >= 0) {
      return cell.length() <= EXACT_DIGITS ? shortValue(cell, point) : Double.parseDouble(cell);
    }
    String text = tidy(cell);
    return Double.parseDouble(
        decimal == '.' ? text.replace(",", "") : text.replace(".", "").replace(',', '.'));
  }

  /**
   * Both the digits and the power of ten are exact as doubles, so their quotient is the nearest
   * one.
   */
  private static double shortValue(String cell, int point) {
    long digits = 0;
    long scale = 1;
    for (int i = 0; i < cell.length(); i++) {
      digits = i == point ? digits : 10 * digits + cell.charAt(i) - '0';
      scale *= i > point ? 10 : 1;
    }
    return (double) digits / scale;
  }

  /** For the common "12" and "12.5", the end of the whole part; for anything else -1. */
  private static int plainPoint(String cell) {
    int point = cell.length();
    for (int i = 0; i < cell.length(); i++) {
      char c = cell.charAt(i);
      if (c == '.' && i > 0 && i < cell.length() - 1 && point == cell.length()) {
        point = i;
      } else if (c < '0' || c > '9') {
        return -1;
      }
    }
    return cell.isEmpty() ? -1 : point;
  }

  private static String tidy(String cell) {
    String text = cell.replace('−', '-');
    return SPACED.matcher(text).matches() ? SPACE.matcher(text).replaceAll("") : text;
  }

  /** Returns the shortest text that reads back as the same number, and NA for NaN. */
  public static String format(double value) {
    if (!Double.isFinite(value)) {
      return Words.number(value);
    }
    boolean whole = value == Math.rint(value) && Math.abs(value) < 1e15;
    return whole ? Long.toString((long) value) : NumberOutput.toString(value, true);
  }

  /**
   * Returns a cell's number without asking about its decimal mark, or NaN. That serves to recognise
   * a column, and never to read it.
   */
  public static double guess(String cell) {
    return switch (shape(cell)) {
      case NOT_A_NUMBER -> Double.NaN;
      case COMMA, DOUBTFUL_COMMA -> value(cell, ',');
      case WHOLE, POINT, DOUBTFUL_POINT -> value(cell, '.');
    };
  }
}
