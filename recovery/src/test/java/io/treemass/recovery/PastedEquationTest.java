package io.treemass.recovery;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.treemass.model.Scale;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PastedEquationTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "0.0416*dbh^2.7154|b0*d^b1|[0.0416, 2.7154]|",
        "ln(agb) = -1.62 + 2.12*ln(dbh)|exp(b0 + b1*ln(d))|[-1.62, 2.12]|log",
        "log(AGB) = -4.04 + 4.00*log(DBH) - 0.29*log(DBH)^2|exp(b0 + b1*log(d) +"
            + " b2*log(d)^2)|[-4.04, 4.0, -0.29]|log",
        "log10(B) = 1.2 + 2.4*log10(D)|10^(b0 + b1*log10(d))|[1.2, 2.4]|log10",
        "AGB = 0.0673 × (WD·D²·H)^0.976|b0 × (density·d²·h)^b1|[0.0673, 0.976]|",
        "0.05*d^2*h + 3.1|b0*d^2*h + b1|[0.05, 3.1]|",
        "0.4536*2.5*(dbh/2.54)^2.4|0.4536*b0*(d/2.54)^b1|[2.5, 2.4]|",
        "0.1*d^2.54|b0*d^b1|[0.1, 2.54]|",
        "exp(3.6+2.5*log(d))/1000|exp(b0+b1*log(d))/1000|[3.6, 2.5]|log",
        "1.05*exp(-2.1+2.4*log(d))|b0*exp(-2.1+b1*log(d))|[1.05, 2.4]|log",
        "1.05*exp(0.12*d)|b0*exp(b1*d)|[1.05, 0.12]|",
        "38.1*(1.488+1.195*d)^2.9|b0*(1.488+1.195*d)^b1|[38.1, 2.9]|",
        "(0.634*d - 0.426*h^0.5)^2|(b0*d + b1*h^0.5)^2|[0.634, -0.426]|",
        "1.3 + 30.2*(1 - exp(-0.05*d))^1.2|1.3 + b0*(1 - exp(b1*d))^b2|[30.2, -0.05, 1.2]|",
        "exp(0.006+10.933*d/(d+21.216))|exp(b0+b1*d/(d+b2))|[0.006, 10.933, 21.216]|log"
      })
  void tellsCoefficientsFromStructure(String text, String equation, String values, String scale) {
    PastedEquation read = PastedEquation.read(text, Set.of(), true);
    assertEquals(equation, read.equation());
    assertEquals(values, read.coefficients().values().toString());
    assertEquals(Optional.ofNullable(scale), read.scale().map(Scale::toString));
  }

  @Test
  void namedCoefficientsOverrideTheReading() {
    PastedEquation read = PastedEquation.read("stem = H * dbh^2.4", Set.of("H"), false);
    assertEquals("H * d^2.4", read.equation());
    assertEquals(Optional.of("stem"), read.response());
  }
}
