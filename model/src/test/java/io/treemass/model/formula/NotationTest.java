package io.treemass.model.formula;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NotationTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '`',
      textBlock =
          """
          0.05 * d^2.4 * h^-0.1 ; 0.05*A2^2.4*B2^(-0.1) ; 0.05 * d^2.4 * h^(-0.1)
          -d^2 + h ; (-(A2^2))+B2 ; (-(d^2)) + h
          d^h^2 / (d * h) ; A2^(B2^2)/(A2*B2) ; d^(h^2)/(d * h)
          d - (h - 1) ; A2-(B2-1) ; d - (h - 1)
          min(log(d), 3) * logistic(h) ; MIN(LN(A2),3)*(1/(1+EXP(-(B2)))) ; pmin(log(d), 3) * plogis(h)
          if(d < 7 and h > 2, 1, 0) ; IF(AND((A2<7),(B2>2)),1,0) ; ifelse(((d < 7) & (h > 2)), 1, 0)
          """)
  void signsAndPowersSurviveOtherRules(String formula, String spreadsheet, String r) {
    assertEquals(
        spreadsheet,
        Notation.SPREADSHEET.write(Formula.parse(formula), Map.of("d", "A2", "h", "B2")));
    assertEquals(
        r.replace(" ", ""), Notation.R.write(Formula.parse(formula), Map.of()).replace(" ", ""));
  }

  @Test
  void latexHasFractionsAndPowersOfTen() {
    assertEquals(
        "2.5 \\times 10^{-7} \\cdot \\left(\\frac{D}{20}\\r"
            + "ight)^{2} \\cdot \\mathrm{crown\\_length}",
        Notation.LATEX.write(Formula.parse("2.5e-7 * (d/20)^2 * crown_length"), Map.of("d", "D")));
  }

  @Test
  void roundingWorksOutNumbersAndSigns() {
    assertEquals(
        "1.23 * d - 7.39 * h", Formula.parse("1.23456 * d + -exp(2) * h").rounded(3).toString());
  }
}
