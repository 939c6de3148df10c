package io.treemass.recovery;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.treemass.model.formula.Formula;
import io.treemass.tables.BadInputException;
import io.treemass.tables.TreeTable;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The masses are those of a tree with d = 30 cm, h = 22 m and a density of 0.6, worked out in R.
 */
class PrintedEquationTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "Y = 0.0509 ρD²H | 604.69",
        "ln(B) = -2.134 + 2.530 ln(D) | 646.15",
        "W = 0.1245 DBH^2.4163 | 461.68",
        "log10 W = -1.05 + 0.92 log10(D²H) | 799.71",
        "ln AGB = −2.48 + 2.4835 ln dbh | 390.28",
        "PS = 0,0612·(DAP²·H)^0,93 | 606.25",
        "B = exp[-1.996 + 2.32 ln(D)] | 363.14",
        "W = 0.1245 DBH2.4163 | 461.68",
        "AGB (kg) = 5.09 × 10⁻² x WD x D2H | 604.69",
        "lnB = -2.134 + 2.530lnD | 646.15",
        "B = e^{-1.996 + 2.32 Ln D}. | 363.14",
        "W = 0·1245 D²·⁴¹⁶³ | 461.68",
        "log₁₀ W = –1,05 + 0,92 log₁₀ D²H | 799.71",
        "ln B = 1 + 0.5 ln² D | 883.66",
        "B = 0.01 GBH^2 | 88.83"
      })
  void equationIsReadAsPrinted(String printed, double mass) {
    PastedEquation read = PastedEquation.read(printed, Set.of(), true);
    TreeTable tree = TreeTable.of("tree", 1).with("d", 30).with("h", 22).with("density", 0.6);
    assertEquals(
        mass, Formula.parse(read.equation()).evaluate(tree, read.coefficients())[0], 0.006);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "log W = -1.05 + 0.92 log D",
        "W = 0.06 (D²H) 0.93",
        "W = 0.06 D2H^0.93",
        "ln W = 1 + 0.9 ln D² H",
        "W = D/100 H",
        "W = 1,200 D^2.4",
        "W (g) = 2 D^2",
        "W = 2 [D^2",
        "W = 2 D^2 (R² = 0.9)",
        "W = e^-2 + 2.4 ln D"
      })
  void whatCanBeReadTwoWaysIsRefusedAndQuoted(String printed) {
    String message =
        assertThrows(BadInputException.class, () -> PastedEquation.read(printed, Set.of(), true))
            .getMessage();
    assertTrue(message.contains("'" + printed + "'"), message);
  }

  @Test
  void namedCoefficientsMultiplyAndFormulasStayStrict() {
    assertEquals(
        "a*d^b*h^c", PastedEquation.read("W = aD^b H^c", Set.of("a", "b", "c"), false).equation());
    assertEquals("2*dh", PastedEquation.read("2*dh", Set.of("dh"), false).equation());
    assertThrows(BadInputException.class, () -> Formula.parse("0.05 d^2"));
  }
}
