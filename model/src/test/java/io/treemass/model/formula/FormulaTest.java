package io.treemass.model.formula;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.treemass.tables.BadInputException;
import io.treemass.tables.TreeTable;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FormulaTest {
  private static final TreeTable TREES =
      TreeTable.of("trees", 4)
          .with("d", 5, 10, Double.NaN, 30)
          .with("species", List.of("Picea abies", "Fagus", "Fagus", ""));

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "1 + 2*3;7",
        "-2^2;-4",
        "2^3^2;512",
        "2**-1;0.5",
        "2^-1*4;2",
        "8/4/2;1",
        "1-2-3;-4",
        "1e2 + .5;100.5",
        "ln(exp(2));2",
        "log10(1000);3",
        "logistic(0);0.5",
        "min(3, 1, 2) + max(1, 5);6",
        "if(1 > 2, 3, 4);4",
        "not 1 > 2 and 3 >= 3;1",
        "0 and 0 or 1;1",
        "SQRT(abs(-9));3",
        "2 × 3² − 4·2⁻¹;16",
        "pi;3.141592653589793",
        "1 <> 2;1"
      })
  void followsTheRulesOfR(String text, double expected) {
    assertEquals(expected, Formula.parse(text).evaluate(TREES)[0], 1e-12);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "a * (d + 1;5;not closed",
        "a d;3;operator",
        "a * ;4;ends",
        "lgo(d);1;did you mean log",
        "0,5*d;2;decimals take a point",
        "d);2;no '('",
        "1 < d < 3;7;chained",
        "exp(1, 2);1;takes 1 argument",
        "d + $;5;no meaning",
        "LOG(d);1;base 10",
        "d + \"x\";5;compared with a column"
      })
  void syntaxErrorsPointAtTheirPlace(String text, int position, String cause) {
    String message = assertThrows(BadInputException.class, () -> Formula.parse(text)).getMessage();
    assertTrue(message.contains(cause), message);
    assertTrue(message.endsWith("\n    " + " ".repeat(position - 1) + "^"), message);
  }

  @Test
  void depthIsLimited() {
    assertThrows(
        BadInputException.class, () -> Formula.parse("(".repeat(4000) + "1" + ")".repeat(4000)));
    assertThrows(BadInputException.class, () -> Formula.parse("1" + "+1".repeat(4000)));
  }

  @Test
  void filterAccountsForEveryRow() {
    TreeTable kept = Formula.parse("d >= 7 and species != 'Picea abies'").filter(TREES);
    assertEquals(2, kept.row(0));
    assertEquals(
        List.of(List.of(1), List.of(3, 4)),
        kept.leftOut().stream().map(TreeTable.LeftOut::firstRows).toList());
    assertTrue(
        assertThrows(
                BadInputException.class,
                () -> Formula.parse("species == 'Picea abeis'").filter(TREES))
            .getMessage()
            .contains("Did you mean 'Picea abies'"));
    assertThrows(BadInputException.class, () -> Formula.parse("d + 1").filter(TREES));
  }

  @Test
  void partsWithoutParametersAndRepeatedPartsAreComputedOnce() {
    List<Formula> formulas =
        List.of(Formula.parse("sqrt(d/20 + 1)^b"), Formula.parse("2 * sqrt(d/20 + 1)^b"));
    Evaluator evaluator =
        Evaluator.of(formulas, 2, Map.of("d", new double[] {60, 160}), List.of("b"));
    assertEquals(
        List.of(Operation.MULTIPLY, Operation.EXP, Operation.MULTIPLY),
        evaluator.columnOperations());
    evaluator.evaluate(new double[] {3});
    assertArrayEquals(new double[] {16, 54}, evaluator.result(1), 1e-12);
  }

  @Test
  void tangentOverDrawsTakesOnePassBesideItsLogarithm() {
    Evaluator evaluator =
        Evaluator.ofDraws(
            List.of(Formula.parse("1 + 2 * log(d) + p / 4 + log(d) * q")),
            2,
            Map.of("p", new double[] {4, 8}, "q", new double[] {1, -1}),
            List.of(),
            Map.of("d", new double[] {Math.E, 1 / Math.E}));
    assertEquals(2, evaluator.columnPasses());
    evaluator.evaluate(new double[0]);
    assertArrayEquals(new double[] {5, 2}, evaluator.result(0), 1e-12);
  }

  @Test
  void powersOfZeroAndNegativeBasesAreDefinedAsInR() {
    TreeTable bases = TreeTable.of("bases", 2).with("x", 0, -2);
    assertArrayEquals(new double[] {0, -8}, Formula.parse("x^b").evaluate(bases, Map.of("b", 3.0)));
    assertArrayEquals(new double[] {1, 1}, Formula.parse("x^b").evaluate(bases, Map.of("b", 0.0)));
  }
}
