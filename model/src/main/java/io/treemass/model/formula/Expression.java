package io.treemass.model.formula;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A node of a parsed formula. Equal subexpressions are equal objects. */
sealed interface Expression {

  /** Counts nodes, a shared one each time it is used. */
  default long size() {
    return 1;
  }

  default int depth() {
    return 1;
  }

  static Expression call(Operation operation, Expression... arguments) {
    return Call.of(operation, List.of(arguments));
  }

  /** A number. */
  record Constant(double value) implements Expression {
    static final Constant ZERO = new Constant(0);
    static final Constant ONE = new Constant(1);
  }

  /** A value that comes from outside the formula. */
  sealed interface Input extends Expression {
    /** Returns the column or parameter that it reads. */
    String name();

    /** Returns the key under which an {@link Evaluator} is given its values. */
    String key();
  }

  /** A column or a parameter. */
  record Name(String name) implements Input {
    @Override
    public String key() {
      return name;
    }
  }

  /** Whether a column holds a given text. This is the only use that formulas have for text. */
  record Match(String name, String text) implements Input {
    @Override
    public String key() {
      return Printer.print(this);
    }
  }

  /** An operation on other nodes. Its measures are stored so that none needs a walk. */
  record Call(int hash, long size, int depth, Operation operation, List<Expression> arguments)
      implements Expression {
    static Call of(Operation operation, List<Expression> arguments) {
      long size = 1;
      int depth = 0;
      for (Expression argument : arguments) {
        size = Math.min(Integer.MAX_VALUE, size + argument.size());
        depth = Math.max(depth, argument.depth());
      }
      return new Call(
          31 * arguments.hashCode() + operation.symbol.hashCode(),
          size,
          depth + 1,
          operation,
          List.copyOf(arguments));
    }

    Expression argument(int index) {
      return arguments.get(index);
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other == this
          || (other instanceof Call call
              && hash == call.hash
              && operation == call.operation
              && arguments.equals(call.arguments));
    }

    @Override
    public int hashCode() {
      return hash;
    }
  }
}
