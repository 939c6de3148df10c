package io.treemass.model.formula;

import java.util.stream.DoubleStream;

/**
 * A number in a formula's text, with what its place in the formula says about it.
 *
 * @param start where its text starts
 * @param written its text, without any sign
 */
public record Numeral(int start, String written, Role role) {
  /** What a number is for. */
  public enum Role {
    /** Nothing in its place marks it as structural. */
    FREE(""),
    EXPONENT("a whole or simple exponent"),
    BASE("the base of the logarithm"),
    OFFSET("a fixed offset"),
    RATIO("part of a constant ratio"),
    DIVISOR("a unit conversion or reference size"),
    RESCALING("a conversion of the predictor");

    private final String reason;

    Role(String reason) {
      this.reason = reason;
    }

    @Override
    public String toString() {
      return reason;
    }
  }

  /** Returns the number. */
  public double value() {
    return Double.parseDouble(written.replace('−', '-'));
  }

  /** Returns where its text ends. */
  public int end() {
    return start + written.length();
  }

  /** Whether the number is one by which units are commonly converted. */
  public boolean looksLikeConversion() {
    double size = Math.max(value(), 1 / value());
    double decades = Math.log10(size);
    return (size > 1 && Math.abs(decades - Math.rint(decades)) < 1e-9)
        || DoubleStream.of(
                2.54, 25.4, 39.37, 2.20462, 453.592, 3.28084, 62.428, 4 / Math.PI, 40_000 / Math.PI)
            .anyMatch(factor -> Math.abs(size / factor - 1) < 3e-4);
  }

  boolean isWhole() {
    return written.matches("\\d+");
  }
}
