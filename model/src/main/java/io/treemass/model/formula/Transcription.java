package io.treemass.model.formula;

import io.treemass.tables.Words;
import java.util.Map;

/**
 * Writes an expression in a {@link Notation}. Spreadsheets take -a^2 as (-a)^2 and a^b^c as
 * (a^b)^c, so signs and powers within powers always get brackets.
 */
record Transcription(Notation notation, Map<String, String> symbols) {
  String write(Expression node) {
    if (node instanceof Expression.Constant constant) {
      return number(constant.value());
    } else if (node instanceof Expression.Name name) {
      return name(name.name());
    } else if (node instanceof Expression.Match match) {
      return switch (notation) {
        case SPREADSHEET ->
            "(" + name(match.name()) + "=\"" + match.text().replace("\"", "\"\"") + "\")";
        case R ->
            "("
                + name(match.name())
                + " == \""
                + match.text().replaceAll("[\"\\\\]", "\\\\$0")
                + "\")";
        case LATEX -> "[" + name(match.name()) + " = \\text{" + plain(match.text()) + "}]";
      };
    }
    Expression.Call call = (Expression.Call) node;
    Operation operation = call.operation();
    if (operation.isFunction() || operation.isCondition()) {
      return template(operation).formatted(call.arguments().stream().map(this::write).toArray());
    } else if (operation == Operation.NEGATE) {
      return "-" + operand(call.argument(0), Operation.TIGHTEST);
    } else if (operation == Operation.POWER) {
      return operand(call.argument(0), Operation.TIGHTEST)
          + (notation == Notation.LATEX
              ? "^{" + write(call.argument(1)) + "}"
              : "^" + operand(call.argument(1), Operation.TIGHTEST));
    } else if (notation == Notation.LATEX && operation == Operation.DIVIDE) {
      return "\\frac{" + write(call.argument(0)) + "}{" + write(call.argument(1)) + "}";
    }
    String sign =
        notation == Notation.SPREADSHEET
            ? operation.symbol
            : operation == Operation.MULTIPLY && notation == Notation.LATEX
                ? " \\cdot "
                : " " + operation.symbol + " ";
    boolean product =
        operation == Operation.MULTIPLY
            && call.argument(1) instanceof Expression.Call right
            && right.operation() == operation;
    boolean leadingSign = call.argument(0) instanceof Expression.Constant;
    return (leadingSign ? write(call.argument(0)) : operand(call.argument(0), operation.precedence))
        + sign
        + operand(call.argument(1), operation.precedence + (product ? 0 : 1));
  }

  private String operand(Expression node, int weakest) {
    boolean bracketed =
        node instanceof Expression.Constant constant
            ? constant.value() < 0
                || (notation == Notation.LATEX
                    && weakest == Operation.TIGHTEST
                    && write(node).contains("times"))
            : node instanceof Expression.Call call
                && !call.operation().isCondition()
                && (call.operation() == Operation.NEGATE
                    || call.operation().precedence < weakest
                    || (notation == Notation.LATEX && weakest == Operation.TIGHTEST));
    return !bracketed
        ? write(node)
        : notation == Notation.LATEX
            ? "\\left(" + write(node) + "\\right)"
            : "(" + write(node) + ")";
  }

  private String number(double value) {
    String text = Words.number(value, 15);
    return notation == Notation.LATEX
        ? text.replaceFirst("e\\+?(-?\\d+)", " \\\\times 10^{$1}")
        : text;
  }

  private String name(String name) {
    return symbols.getOrDefault(
        name,
        notation == Notation.LATEX
            ? "\\mathrm{" + plain(name) + "}"
            : name.matches("\\p{Alpha}[\\w.]*") ? name : "`" + name + "`");
  }

  private static String plain(String text) {
    return text.replaceAll("[\\\\^~]", " ").replaceAll("[_%&#${}]", "\\\\$0");
  }

  private String template(Operation operation) {
    return switch (operation) {
      case OR -> choose("OR(%s,%s)", "(%s | %s)", "[%s \\lor %s]");
      case AND -> choose("AND(%s,%s)", "(%s & %s)", "[%s \\land %s]");
      case NOT -> choose("NOT(%s)", "(!%s)", "[\\lnot %s]");
      case LESS -> choose("(%s<%s)", "(%s < %s)", "[%s < %s]");
      case AT_MOST -> choose("(%s<=%s)", "(%s <= %s)", "[%s \\le %s]");
      case GREATER -> choose("(%s>%s)", "(%s > %s)", "[%s > %s]");
      case AT_LEAST -> choose("(%s>=%s)", "(%s >= %s)", "[%s \\ge %s]");
      case EQUAL -> choose("(%s=%s)", "(%s == %s)", "[%s = %s]");
      case UNEQUAL -> choose("(%s<>%s)", "(%s != %s)", "[%s \\ne %s]");
      case EXP -> choose("EXP(%s)", "exp(%s)", "\\exp\\left(%s\\right)");
      case LOG -> choose("LN(%s)", "log(%s)", "\\ln\\left(%s\\right)");
      case LOG10 -> choose("LOG10(%s)", "log10(%s)", "\\log_{10}\\left(%s\\right)");
      case SQRT -> choose("SQRT(%s)", "sqrt(%s)", "\\sqrt{%s}");
      case ABS -> choose("ABS(%s)", "abs(%s)", "\\left|%s\\right|");
      case LOGISTIC ->
          choose("(1/(1+EXP(-(%s))))", "plogis(%s)", "\\operatorname{logistic}\\left(%s\\right)");
      case MIN -> choose("MIN(%s,%s)", "pmin(%s, %s)", "\\min\\left(%s, %s\\right)");
      case MAX -> choose("MAX(%s,%s)", "pmax(%s, %s)", "\\max\\left(%s, %s\\right)");
      case IF ->
          choose(
              "IF(%s,%s,%s)", "ifelse(%s, %s, %s)", "\\operatorname{if}\\left(%s, %s, %s\\right)");
      case ADD, SUBTRACT, MULTIPLY, DIVIDE, NEGATE, POWER ->
          throw new IllegalArgumentException(operation + " is written between its operands");
    };
  }

  private String choose(String spreadsheet, String r, String latex) {
    return switch (notation) {
      case SPREADSHEET -> spreadsheet;
      case R -> r;
      case LATEX -> latex;
    };
  }
}
