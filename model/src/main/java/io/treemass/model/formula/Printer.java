package io.treemass.model.formula;

import io.treemass.tables.CsvOutput;
import java.util.stream.Collectors;

/** Writes an expression as text that parses back to the same values. */
final class Printer {
  private Printer() {}

  static String print(Expression expression) {
    if (expression instanceof Expression.Constant constant) {
      return constant.value() == Math.PI ? "pi" : CsvOutput.format(constant.value());
    } else if (expression instanceof Expression.Name name) {
      return name(name.name());
    } else if (expression instanceof Expression.Match match) {
      String quote = match.text().contains("'") ? "\"" : "'";
      return name(match.name()) + " == " + quote + match.text() + quote;
    }
    Expression.Call call = (Expression.Call) expression;
    Operation operation = call.operation();
    if (operation.isFunction()) {
      return call.arguments().stream()
          .map(Printer::print)
          .collect(Collectors.joining(", ", operation.symbol + "(", ")"));
    } else if (operation.arity == 1) {
      return (operation == Operation.NOT ? "not " : "-")
          + operand(call.argument(0), operation.precedence);
    }
    boolean power = operation == Operation.POWER;
    boolean bindsLeft = !power && operation.precedence != Operation.EQUAL.precedence;
    return operand(call.argument(0), operation.precedence + (bindsLeft ? 0 : 1))
        + (power ? "^" : " " + operation.symbol + " ")
        + operand(call.argument(1), operation.precedence + (power ? 0 : 1));
  }

  private static String name(String name) {
    return Token.NAME.matcher(name).matches() && !Token.isKeyword(name) ? name : "`" + name + "`";
  }

  private static String operand(Expression expression, int weakest) {
    int precedence = Operation.TIGHTEST;
    if (expression instanceof Expression.Call call) {
      precedence = call.operation().precedence;
    } else if (expression instanceof Expression.Match) {
      precedence = Operation.EQUAL.precedence;
    } else if (expression instanceof Expression.Constant constant && constant.value() < 0) {
      precedence = Operation.NEGATE.precedence;
    }
    return precedence < weakest ? "(" + print(expression) + ")" : print(expression);
  }
}
