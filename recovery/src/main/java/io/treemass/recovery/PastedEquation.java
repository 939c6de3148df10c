package io.treemass.recovery;

import io.treemass.model.Scale;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * An equation as a paper prints it, such as {@code ln(AGB) = -1.62 + 2.12*ln(DBH)}, turned into the
 * form that a model takes.
 *
 * @param response the variable on the left-hand side, if that names a known one
 * @param scale the log scale that the equation's form shows
 * @param equation the response itself, with named coefficients and standard variable names
 * @param coefficients the coefficients that were found among its numbers
 * @param notes how it was read, in words
 */
public record PastedEquation(
    Optional<String> response,
    Optional<Scale> scale,
    String equation,
    Map<String, Double> coefficients,
    List<String> notes) {

  /** Reads an equation as {@link EquationReading#of} does. */
  public static PastedEquation read(String text, Set<String> named, boolean findCoefficients) {
    return EquationReading.of(text, named, findCoefficients).equation();
  }
}
