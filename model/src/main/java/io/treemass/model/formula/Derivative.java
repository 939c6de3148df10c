package io.treemass.model.formula;

import static io.treemass.model.formula.Algebra.minus;
import static io.treemass.model.formula.Algebra.over;
import static io.treemass.model.formula.Algebra.plus;
import static io.treemass.model.formula.Algebra.power;
import static io.treemass.model.formula.Algebra.times;
import static io.treemass.model.formula.Expression.Constant.ONE;
import static io.treemass.model.formula.Expression.Constant.ZERO;
import static io.treemass.model.formula.Expression.call;

import java.util.HashMap;
import java.util.Map;

/** Symbolic differentiation. Terms that are zero are dropped as they arise. */
final class Derivative {
  /** Added to a power's base, it makes 0^v·log(0) the limit, 0, and changes no other value. */
  private static final Expression TINY = new Expression.Constant(Double.MIN_NORMAL);

  private final String variable;
  private final Map<Expression, Expression> known = new HashMap<>();

  private Derivative(String variable) {
    this.variable = variable;
  }

  static Expression of(Expression expression, String variable) {
    return new Derivative(variable).slope(expression);
  }

  private Expression slope(Expression expression) {
    if (!(expression instanceof Expression.Call call)) {
      return expression.equals(new Expression.Name(variable)) ? ONE : ZERO;
    }
    Expression slope = known.get(call);
    if (slope == null) {
      slope = chainRule(call);
      known.put(call, slope);
    }
    return slope;
  }

  private Expression chainRule(Expression.Call f) {
    Expression u = f.argument(0);
    Expression v = f.argument(Math.min(1, f.arguments().size() - 1));
    Expression du = slope(u);
    Expression dv = slope(v);
    return switch (f.operation()) {
      case ADD -> plus(du, dv);
      case SUBTRACT -> minus(du, dv);
      case NEGATE -> minus(ZERO, du);
      case MULTIPLY -> plus(times(du, v), times(u, dv));
      case DIVIDE -> over(minus(du, times(f, dv)), v);
      case POWER ->
          plus(
              times(times(v, power(u, minus(v, ONE))), du),
              times(times(f, call(Operation.LOG, plus(u, TINY))), dv));
      case EXP -> times(f, du);
      case LOG -> over(du, u);
      case LOG10 -> over(du, times(u, new Expression.Constant(Math.log(10))));
      case SQRT -> over(du, times(new Expression.Constant(2), f));
      case LOGISTIC -> times(times(f, minus(ONE, f)), du);
      case ABS -> choose(call(Operation.LESS, u, ZERO), minus(ZERO, du), du);
      case MIN -> choose(call(Operation.AT_MOST, u, v), du, dv);
      case MAX -> choose(call(Operation.AT_LEAST, u, v), du, dv);
      case IF -> choose(u, dv, slope(f.argument(2)));
      case OR, AND, NOT, LESS, AT_MOST, GREATER, AT_LEAST, EQUAL, UNEQUAL -> ZERO;
    };
  }

  private static Expression choose(Expression condition, Expression a, Expression b) {
    return a.equals(b) ? a : call(Operation.IF, condition, a, b);
  }
}
