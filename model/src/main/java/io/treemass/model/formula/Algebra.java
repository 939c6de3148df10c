package io.treemass.model.formula;

import static io.treemass.model.formula.Expression.Constant.ONE;
import static io.treemass.model.formula.Expression.Constant.ZERO;
import static io.treemass.model.formula.Expression.call;

import io.treemass.tables.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Builds expressions without the terms that change nothing, and takes logarithms apart. */
final class Algebra {
  private Algebra() {}

  static Expression plus(Expression a, Expression b) {
    if (a instanceof Expression.Constant x && b instanceof Expression.Constant y) {
      return new Expression.Constant(x.value() + y.value());
    }
    return a.equals(ZERO) ? b : b.equals(ZERO) ? a : call(Operation.ADD, a, b);
  }

  static Expression minus(Expression a, Expression b) {
    if (a instanceof Expression.Constant x && b instanceof Expression.Constant y) {
      return new Expression.Constant(x.value() - y.value());
    }
    return b.equals(ZERO)
        ? a
        : a.equals(ZERO) ? call(Operation.NEGATE, b) : call(Operation.SUBTRACT, a, b);
  }

  static Expression times(Expression a, Expression b) {
    if (a.equals(ZERO) || b.equals(ZERO)) {
      return ZERO;
    }
    return a.equals(ONE) ? b : b.equals(ONE) ? a : call(Operation.MULTIPLY, a, b);
  }

  /** Unlike {@link #times}, this keeps a missing value that is multiplied by zero. */
  static Expression product(Expression a, Expression b) {
    return a.equals(ONE) ? b : b.equals(ONE) ? a : call(Operation.MULTIPLY, a, b);
  }

  static Expression over(Expression a, Expression b) {
    return a.equals(ZERO) ? ZERO : b.equals(ONE) ? a : call(Operation.DIVIDE, a, b);
  }

  static Expression power(Expression a, Expression b) {
    return b.equals(ZERO) ? ONE : b.equals(ONE) ? a : call(Operation.POWER, a, b);
  }

  /** Rebuilds an expression by the rules above. A name multiplied by zero disappears. */
  static Expression simplify(Expression node, Map<Expression, Expression> done) {
    if (!(node instanceof Expression.Call call)) {
      return node;
    }
    Expression result = done.get(call);
    if (result == null) {
      List<Expression> parts =
          call.arguments().stream().map(argument -> simplify(argument, done)).toList();
      result =
          switch (call.operation()) {
            case ADD -> plus(parts.get(0), parts.get(1));
            case SUBTRACT -> minus(parts.get(0), parts.get(1));
            case NEGATE -> minus(ZERO, parts.get(0));
            case MULTIPLY -> times(parts.get(0), parts.get(1));
            case DIVIDE -> over(parts.get(0), parts.get(1));
            case POWER -> power(parts.get(0), parts.get(1));
            case EXP -> parts.get(0).equals(ZERO) ? ONE : call(Operation.EXP, parts.get(0));
            default -> Expression.Call.of(call.operation(), parts);
          };
      done.put(call, result);
    }
    return result;
  }

  /**
   * Returns the natural logarithm, with exponentials and powers taken out of it: a * d^b becomes
   * log(a) + b * log(d). Other factors stay together, since two of them may be negative.
   */
  static Expression log(Expression node) {
    List<Expression> terms = new ArrayList<>();
    Expression rest = split(node, terms);
    return terms.stream()
        .reduce(rest.equals(ONE) ? ZERO : call(Operation.LOG, rest), Algebra::plus);
  }

  /** Works out the parts that are only numbers, rounds those, and writes a + -b·x as a - b·x. */
  static Expression rounded(Expression node, int digits) {
    Expression folded = folded(node);
    if (folded instanceof Expression.Constant constant) {
      return Double.isFinite(constant.value())
          ? new Expression.Constant(Double.parseDouble(Words.number(constant.value(), digits)))
          : constant;
    }
    if (!(folded instanceof Expression.Call call)) {
      return folded;
    }
    List<Expression> parts = call.arguments().stream().map(each -> rounded(each, digits)).toList();
    Optional<Expression> opposite =
        call.operation() == Operation.ADD ? withoutSign(parts.get(1)) : Optional.empty();
    return opposite
        .map(term -> call(Operation.SUBTRACT, parts.get(0), term))
        .orElseGet(() -> Expression.Call.of(call.operation(), parts));
  }

  private static Optional<Expression> withoutSign(Expression term) {
    if (term instanceof Expression.Constant constant && constant.value() < 0) {
      return Optional.of(new Expression.Constant(-constant.value()));
    }
    return term instanceof Expression.Call call && call.operation() == Operation.MULTIPLY
        ? withoutSign(call.argument(0))
            .map(first -> call(Operation.MULTIPLY, first, call.argument(1)))
        : Optional.empty();
  }

  private static Expression folded(Expression node) {
    if (!(node instanceof Expression.Call call)) {
      return node;
    }
    List<Expression> parts = call.arguments().stream().map(Algebra::folded).toList();
    double[] values = new double[3];
    for (int i = 0; i < parts.size(); i++) {
      if (!(parts.get(i) instanceof Expression.Constant constant)) {
        return Expression.Call.of(call.operation(), parts);
      }
      values[i] = constant.value();
    }
    return new Expression.Constant(call.operation().apply(values[0], values[1], values[2]));
  }

  static Expression saturate(Expression node) {
    if (!(node instanceof Expression.Call call)) {
      return node;
    }
    return call.operation() == Operation.LOGISTIC
        ? ONE
        : Expression.Call.of(
            call.operation(), call.arguments().stream().map(Algebra::saturate).toList());
  }

  private static Expression split(Expression node, List<Expression> logs) {
    if (!(node instanceof Expression.Call call)) {
      return node;
    }
    if (call.operation() == Operation.MULTIPLY) {
      return times(split(call.argument(0), logs), split(call.argument(1), logs));
    } else if (call.operation() == Operation.EXP) {
      logs.add(call.argument(0));
      return ONE;
    } else if (call.operation() == Operation.POWER
        && !(call.argument(1) instanceof Expression.Constant power
            && power.value() == Math.rint(power.value()))) {
      logs.add(times(call.argument(1), log(call.argument(0))));
      return ONE;
    }
    return node;
  }
}
