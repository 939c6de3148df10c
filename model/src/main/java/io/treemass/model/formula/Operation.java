package io.treemass.model.formula;

/** The operators and functions of the language. Truth is 1, falsehood 0, and NaN is missing. */
enum Operation {
  OR("or", 2, 1),
  AND("and", 2, 2),
  NOT("not", 1, 3),
  LESS("<", 2, 4),
  AT_MOST("<=", 2, 4),
  GREATER(">", 2, 4),
  AT_LEAST(">=", 2, 4),
  EQUAL("==", 2, 4),
  UNEQUAL("!=", 2, 4),
  ADD("+", 2, 5),
  SUBTRACT("-", 2, 5),
  MULTIPLY("*", 2, 6),
  DIVIDE("/", 2, 6),
  NEGATE("-", 1, 7),
  POWER("^", 2, 8),
  EXP("exp", 1),
  LOG("log", 1),
  LOG10("log10", 1),
  SQRT("sqrt", 1),
  ABS("abs", 1),
  LOGISTIC("logistic", 1),
  MIN("min", 2),
  MAX("max", 2),
  IF("if", 3);

  /** The precedence of anything that needs no brackets around it. */
  static final int TIGHTEST = 9;

  final String symbol;
  final int arity;
  final int precedence;

  Operation(String function, int arity) {
    this(function, arity, TIGHTEST);
  }

  Operation(String symbol, int arity, int precedence) {
    this.symbol = symbol;
    this.arity = arity;
    this.precedence = precedence;
  }

  boolean isFunction() {
    return precedence == TIGHTEST;
  }

  boolean isCondition() {
    return precedence <= EQUAL.precedence;
  }

  /** Defines each operation on single values. Arguments beyond its arity are ignored. */
  double apply(double a, double b, double c) {
    return switch (this) {
      case OR -> isTrue(a) || isTrue(b) ? 1 : truth(false, a, b);
      case AND -> a == 0 || b == 0 ? 0 : truth(true, a, b);
      case NOT -> truth(a == 0, a, a);
      case LESS -> truth(a < b, a, b);
      case AT_MOST -> truth(a <= b, a, b);
      case GREATER -> truth(a > b, a, b);
      case AT_LEAST -> truth(a >= b, a, b);
      case EQUAL -> truth(a == b, a, b);
      case UNEQUAL -> truth(a != b, a, b);
      case ADD -> a + b;
      case SUBTRACT -> a - b;
      case MULTIPLY -> a * b;
      case DIVIDE -> a / b;
      case NEGATE -> -a;
      case POWER -> Math.pow(a, b);
      case EXP -> Math.exp(a);
      case LOG -> Math.log(a);
      case LOG10 -> Math.log10(a);
      case SQRT -> Math.sqrt(a);
      case ABS -> Math.abs(a);
      case LOGISTIC -> 1 / (1 + Math.exp(-a));
      case MIN -> Math.min(a, b);
      case MAX -> Math.max(a, b);
      case IF -> Double.isNaN(a) ? a : a != 0 ? b : c;
    };
  }

  private static boolean isTrue(double value) {
    return value != 0 && !Double.isNaN(value);
  }

  private static double truth(boolean holds, double a, double b) {
    return Double.isNaN(a) || Double.isNaN(b) ? Double.NaN : holds ? 1 : 0;
  }
}
