package io.treemass.model.formula;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Predicate;

/**
 * Gathers the exponentials of a product into one. With fixed d and h, a * d^b * h^c becomes a *
 * exp(b * log(d) + c * log(h)), and any power of that costs one more exp and no log.
 */
final class Exponentials {
  private final Predicate<Expression> fixed;
  private final Predicate<Expression> fixedAndPositive;
  private final Map<Expression, Product> done = new HashMap<>();

  /** Stands for rest * exp(exponent). */
  private record Product(Expression rest, Expression exponent) {
    boolean isPlain() {
      return exponent.equals(Expression.Constant.ZERO);
    }

    Expression whole() {
      return isPlain() ? rest : Algebra.product(rest, Expression.call(Operation.EXP, exponent));
    }
  }

  Exponentials(Predicate<Expression> fixed, Predicate<Expression> fixedAndPositive) {
    this.fixed = fixed;
    this.fixedAndPositive = fixedAndPositive;
  }

  Expression gather(Expression node) {
    return factor(node).whole();
  }

  private Product factor(Expression node) {
    if (!(node instanceof Expression.Call call) || fixed.test(node)) {
      return new Product(node, Expression.Constant.ZERO);
    }
    Product product = done.get(call);
    if (product == null) {
      product =
          switch (call.operation()) {
            case MULTIPLY -> times(factor(call.argument(0)), factor(call.argument(1)));
            case EXP -> new Product(Expression.Constant.ONE, gather(call.argument(0)));
            case POWER -> power(call.argument(0), gather(call.argument(1)));
            default ->
                new Product(
                    Expression.Call.of(
                        call.operation(), call.arguments().stream().map(this::gather).toList()),
                    Expression.Constant.ZERO);
          };
      done.put(call, product);
    }
    return product;
  }

  private static Product times(Product a, Product b) {
    return new Product(Algebra.product(a.rest, b.rest), Algebra.plus(a.exponent, b.exponent));
  }

  private Product power(Expression base, Expression exponent) {
    if (fixedAndPositive.test(base)) {
      return new Product(
          Expression.Constant.ONE, Algebra.product(exponent, Expression.call(Operation.LOG, base)));
    }
    Product inner = factor(base);
    // A power that is left over a column would cost its own exp, and nothing would be saved.
    if (inner.isPlain()
        || inner.rest instanceof Expression.Call
        || exponent instanceof Expression.Constant) {
      return new Product(
          Expression.call(Operation.POWER, inner.whole(), exponent), Expression.Constant.ZERO);
    }
    return new Product(
        Expression.call(Operation.POWER, inner.rest, exponent),
        Algebra.product(exponent, inner.exponent));
  }
}
