package io.treemass.model.formula;

import io.treemass.tables.BadInputException;
import io.treemass.tables.Spelling;
import io.treemass.tables.Words;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** Parses a formula by precedence climbing, with R's precedences. */
final class Parser {
  static final int LONGEST = 10_000;
  static final int DEEPEST = 200;

  private static final Map<String, Operation> FUNCTIONS = new TreeMap<>();
  private static final Map<String, Operation> INFIX = new HashMap<>();

  static {
    for (Operation operation : Operation.values()) {
      if (operation.isFunction()) {
        FUNCTIONS.put(operation.symbol, operation);
      } else if (operation.arity == 2) {
        INFIX.put(operation.symbol, operation);
      }
    }
    FUNCTIONS.putAll(
        Map.of(
            "ln",
            Operation.LOG,
            "plogis",
            Operation.LOGISTIC,
            "ifelse",
            Operation.IF,
            "pmin",
            Operation.MIN,
            "pmax",
            Operation.MAX,
            "power",
            Operation.POWER));
  }

  private final String formula;
  private final List<Token> tokens;
  private int next;
  private int nesting;

  private Parser(String formula, List<Token> tokens) {
    this.formula = formula;
    this.tokens = tokens;
  }

  static Expression parse(String formula) {
    if (formula.length() > LONGEST) {
      throw new BadInputException(
          "the formula is longer than the limit of "
              + Words.count(LONGEST, "character")
              + ". Shorten it.");
    }
    return parse(formula, Token.split(formula));
  }

  static Expression parse(String formula, List<Token> tokens) {
    Parser parser = new Parser(formula, tokens);
    Expression expression = parser.expression(0);
    if (parser.peek(0).kind() != Token.Kind.END) {
      throw parser.unexpected("there is no '(' for this ')'");
    }
    return expression;
  }

  private Expression expression(int weakest) {
    if (++nesting > DEEPEST) {
      throw tooDeep();
    }
    Expression left = operand();
    boolean compared = false;
    while (true) {
      Operation operation = peek(0).kind() == Token.Kind.SYMBOL ? INFIX.get(peek(0).text()) : null;
      if (operation == null || operation.precedence < weakest) {
        nesting--;
        return left;
      }
      if (operation.precedence == Operation.EQUAL.precedence) {
        if (compared) {
          throw error(peek(0), "comparisons cannot be chained; write a < b and b < c");
        }
        compared = true;
      }
      next++;
      left =
          call(
              operation,
              left,
              expression(
                  operation == Operation.POWER ? operation.precedence : operation.precedence + 1));
    }
  }

  private Expression operand() {
    if (isTextComparison()) {
      Token left = take();
      boolean equal = take().is("==");
      Token right = take();
      Expression match =
          left.kind() == Token.Kind.NAME
              ? new Expression.Match(left.text(), right.text())
              : new Expression.Match(right.text(), left.text());
      return equal ? match : call(Operation.NOT, match);
    }
    Token token = take();
    return switch (token.kind()) {
      case NUMBER -> number(token);
      case NAME -> peek(0).is("(") ? function(token) : name(token);
      case TEXT ->
          throw error(
              token, "text can only be compared with a column, as in species == 'Picea abies'");
      case END -> throw error(token, "the formula ends where a number, a name or '(' is needed");
      case SYMBOL -> prefixed(token);
    };
  }

  private boolean isTextComparison() {
    Set<Token.Kind> sides = EnumSet.of(peek(0).kind(), peek(2).kind());
    return (peek(1).is("==") || peek(1).is("!="))
        && sides.equals(EnumSet.of(Token.Kind.NAME, Token.Kind.TEXT));
  }

  private Expression number(Token token) {
    double value = Double.parseDouble(token.text());
    if (Double.isInfinite(value)) {
      throw error(token, "this number is too large");
    }
    return new Expression.Constant(value);
  }

  private static Expression name(Token token) {
    return token.text().equals("pi") || token.text().equals("π")
        ? new Expression.Constant(Math.PI)
        : new Expression.Name(token.text());
  }

  private Expression prefixed(Token token) {
    return switch (token.text()) {
      case "-" -> call(Operation.NEGATE, expression(Operation.NEGATE.precedence));
      case "+" -> expression(Operation.NEGATE.precedence);
      case "not" -> call(Operation.NOT, expression(Operation.NOT.precedence));
      case "(" -> {
        Expression inner = expression(0);
        close(token);
        yield inner;
      }
      default -> throw error(token, "a number, a name or '(' is needed here");
    };
  }

  private Expression function(Token name) {
    if (name.text().equals("LOG")) {
      throw error(
          name, "LOG has base 10 in a spreadsheet, but log is natural in R; write log10 or ln");
    }
    Token open = take();
    if (name.text().equalsIgnoreCase("pi") && peek(0).is(")")) {
      next++;
      return new Expression.Constant(Math.PI);
    }
    Operation operation = FUNCTIONS.get(name.text().toLowerCase(Locale.ROOT));
    if (operation == null) {
      String advice =
          Spelling.nearest(name.text(), FUNCTIONS.keySet())
              .map(known -> "did you mean " + known + "? To multiply, write * before the bracket")
              .orElse(
                  "to multiply, write * before the bracket. The functions are "
                      + String.join(", ", FUNCTIONS.keySet()));
      throw error(name, "there is no function " + Words.quote(name.text()) + "; " + advice);
    }
    List<Expression> arguments = new ArrayList<>(List.of(expression(0)));
    while (peek(0).is(",")) {
      next++;
      arguments.add(expression(0));
    }
    close(open);
    if ((operation == Operation.MIN || operation == Operation.MAX) && arguments.size() > 2) {
      return arguments.stream().reduce((left, right) -> call(operation, left, right)).orElseThrow();
    } else if (arguments.size() != operation.arity) {
      throw error(
          name,
          name.text()
              + " takes "
              + Words.count(operation.arity, "argument")
              + ", not "
              + arguments.size());
    }
    return call(operation, arguments.toArray(Expression[]::new));
  }

  private void close(Token open) {
    if (peek(0).kind() == Token.Kind.END) {
      throw error(open, "this '(' is not closed");
    } else if (!peek(0).is(")")) {
      throw unexpected("')' is needed here");
    }
    next++;
  }

  private Expression call(Operation operation, Expression... arguments) {
    Expression call = Expression.call(operation, arguments);
    if (call.depth() > DEEPEST) {
      throw tooDeep();
    }
    return call;
  }

  private BadInputException tooDeep() {
    return error(peek(0), "the formula is more than " + DEEPEST + " levels deep; simplify it");
  }

  private BadInputException unexpected(String aboutBracket) {
    Token token = peek(0);
    String cause =
        token.is(",")
            ? "a comma is out of place; decimals take a point"
            : token.is(")")
                ? aboutBracket
                : "an operator, such as *, is missing before " + Words.quote(token.text());
    return error(token, cause);
  }

  private BadInputException error(Token token, String cause) {
    return Token.syntaxError(formula, token.position(), cause);
  }

  private Token peek(int ahead) {
    return tokens.get(Math.min(next + ahead, tokens.size() - 1));
  }

  private Token take() {
    Token token = peek(0);
    next++;
    return token;
  }
}
