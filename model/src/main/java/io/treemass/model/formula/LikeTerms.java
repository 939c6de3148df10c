package io.treemass.model.formula;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Predicate;

/**
 * Gathers the terms of a sum that differ only in a fixed factor. With fixed a, b, p and q, a + b *
 * x + p + q * x becomes (b + q) * x + (a + p), which is one pass over the draws in place of four.
 */
final class LikeTerms {
  private final Predicate<Expression> fixed;
  private final Map<Expression, Expression> done = new HashMap<>();

  LikeTerms(Predicate<Expression> fixed) {
    this.fixed = fixed;
  }

  Expression gather(Expression node) {
    if (!(node instanceof Expression.Call call) || fixed.test(node)) {
      return node;
    }
    Expression result = done.get(call);
    if (result == null) {
      result = call.operation() == Operation.ADD ? sum(call) : within(call);
      done.put(call, result);
    }
    return result;
  }

  private Expression within(Expression.Call call) {
    return Expression.Call.of(
        call.operation(), call.arguments().stream().map(this::gather).toList());
  }

  private Expression sum(Expression.Call whole) {
    Deque<Expression> terms = new ArrayDeque<>();
    Expression rest = whole;
    while (rest instanceof Expression.Call call
        && call.operation() == Operation.ADD
        && !fixed.test(call)) {
      terms.push(call.argument(1));
      rest = call.argument(0);
    }
    terms.push(rest);
    Map<Expression, Expression> factors = new LinkedHashMap<>();
    terms.forEach(term -> add(gather(term), factors));
    // A sum that stays as it is may be shared with another formula.
    return factors.size() == terms.size()
        ? within(whole)
        : factors.entrySet().stream()
            .map(each -> Algebra.product(each.getValue(), each.getKey()))
            .reduce((a, b) -> Expression.call(Operation.ADD, a, b))
            .orElseThrow();
  }

  /** Files a term's fixed factor under the part of it that varies. */
  private void add(Expression term, Map<Expression, Expression> factors) {
    Expression factor = Expression.Constant.ONE;
    Expression varying = term;
    if (fixed.test(term)) {
      factor = term;
      varying = Expression.Constant.ONE;
    } else if (term instanceof Expression.Call call && call.operation() == Operation.MULTIPLY) {
      for (int side = 0; side < 2; side++) {
        if (fixed.test(call.argument(side))) {
          factor = call.argument(side);
          varying = call.argument(1 - side);
        }
      }
    }
    factors.merge(varying, factor, (a, b) -> Expression.call(Operation.ADD, a, b));
  }
}
