package io.treemass.model.formula;

import io.treemass.tables.BadInputException;
import io.treemass.tables.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A piece of a formula's text, with the position where it starts. */
record Token(Kind kind, String text, int position) {
  /** The kinds of token. The words and, or and not are symbols. */
  enum Kind {
    NUMBER,
    NAME,
    TEXT,
    SYMBOL,
    END
  }

  private static final Pattern NUMBER = Pattern.compile("(\\d+\\.?\\d*|\\.\\d+)([eE][-+−]?\\d+)?");
  static final Pattern NAME = Pattern.compile("[\\p{L}_][\\p{L}\\d_.]*");
  private static final Pattern SYMBOL =
      Pattern.compile("\\*\\*|<=|>=|==|!=|<>|&&|\\|\\||[-+*/^(),<>=!&|×·⋅∙∗−–÷≤≥≠]");
  private static final Pattern QUOTED =
      Pattern.compile("'[^']*'|\"[^\"]*\"|`[^`]+`|‘[^’]*’|“[^”]*”");
  private static final String RAISED_DIGITS = "⁰¹²³⁴⁵⁶⁷⁸⁹";
  private static final Pattern RAISED =
      Pattern.compile("⁻?[" + RAISED_DIGITS + "]+([.·˙][" + RAISED_DIGITS + "]+)?");

  static List<Token> split(String formula) {
    List<Token> tokens = new ArrayList<>();
    Matcher matcher = NUMBER.matcher(formula);
    int at = 0;
    while (at < formula.length()) {
      char first = formula.charAt(at);
      if (Character.isWhitespace(first) || Character.isSpaceChar(first)) {
        at++;
        continue;
      }
      matcher.region(at, formula.length());
      if (matcher.usePattern(NUMBER).lookingAt()) {
        tokens.add(new Token(Kind.NUMBER, matcher.group().replace('−', '-'), at));
      } else if (matcher.usePattern(NAME).lookingAt()) {
        String word = matcher.group();
        tokens.add(
            isKeyword(word)
                ? new Token(Kind.SYMBOL, word.toLowerCase(Locale.ROOT), at)
                : new Token(Kind.NAME, word, at));
      } else if (matcher.usePattern(SYMBOL).lookingAt()) {
        tokens.add(new Token(Kind.SYMBOL, standard(matcher.group()), at));
      } else if (matcher.usePattern(QUOTED).lookingAt()) {
        tokens.add(
            new Token(
                first == '`' ? Kind.NAME : Kind.TEXT,
                formula.substring(at + 1, matcher.end() - 1),
                at));
      } else if (matcher.usePattern(RAISED).lookingAt()) {
        tokens.add(new Token(Kind.SYMBOL, "^", at));
        tokens.add(new Token(Kind.NUMBER, lowered(matcher.group()), at));
      } else {
        boolean quote = "'\"`‘“".indexOf(first) >= 0;
        throw syntaxError(
            formula,
            at,
            quote
                ? "this quotation mark is not closed"
                : first == '%'
                    ? "'%' has no meaning in a formula; write 2 % of d as 0.02 * d"
                    : Words.quote(String.valueOf(first))
                        + " has no meaning in a formula; remove it");
      }
      at = matcher.end();
    }
    tokens.add(new Token(Kind.END, "", formula.length()));
    return tokens;
  }

  static boolean isKeyword(String word) {
    return List.of("and", "or", "not").contains(word.toLowerCase(Locale.ROOT));
  }

  /** Maps the spellings of R, spreadsheets and printed papers to ours. */
  private static String standard(String symbol) {
    return switch (symbol) {
      case "**" -> "^";
      case "×", "·", "⋅", "∙", "∗" -> "*";
      case "−", "–" -> "-";
      case "÷" -> "/";
      case "≤" -> "<=";
      case "≥" -> ">=";
      case "=" -> "==";
      case "<>", "≠" -> "!=";
      case "&", "&&" -> "and";
      case "|", "||" -> "or";
      case "!" -> "not";
      default -> symbol;
    };
  }

  private static String lowered(String raised) {
    StringBuilder number = new StringBuilder();
    raised
        .chars()
        .forEach(
            c ->
                number.append(
                    c == '⁻'
                        ? '-'
                        : RAISED_DIGITS.indexOf(c) < 0
                            ? '.'
                            : (char) ('0' + RAISED_DIGITS.indexOf(c))));
    return number.toString();
  }

  /** Shows the formula around a position, with a caret under it. */
  static BadInputException syntaxError(String formula, int position, String cause) {
    int from = Math.max(0, position - 70);
    String shown =
        formula
            .substring(from, Math.min(formula.length(), position + 30))
            .replaceAll("\\p{Cc}", " ");
    return new BadInputException(
        "syntax error at position "
            + (position + 1)
            + ": "
            + cause
            + ".\n    "
            + shown
            + "\n    "
            + " ".repeat(position - from)
            + "^");
  }

  boolean is(String symbol) {
    return kind == Kind.SYMBOL && text.equals(symbol);
  }
}
