package io.treemass.jobs;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Files as the programs of other countries save them. */
class LocalFormatsTest extends JobRuns {
  @ParameterizedTest
  @ValueSource(strings = {"plain", "portuguese", "russian", "korean", "chinese"})
  void datesOfAnyLanguageTellTwoVisitsApart(String name) {
    Config config =
        byFrozenPrior(standing(INVENTED.resolve("local-dates/" + name + ".xlsx")))
            .with("predict.area", 0.04)
            .with("predict.draws", 400);
    refused(Job.predict(config), "several visits");
    assertEquals(
        47.91,
        run(Job.predict(config.with("predict.trees.visit", 2020))).total("agb_per_ha", "mean"),
        0.005);
  }

  @ParameterizedTest
  @ValueSource(strings = {"ï»¿", "Ã¯Â»Â¿"})
  void aGarbledByteOrderMarkHidesNoHeader(String mark) throws IOException {
    assertEquals(
        2,
        run(Job.predict(
                standing(sheet(mark + "\"Plot\",d\n1,20\n2,30\n")).with("predict.draws", 400)))
            .total("agb", "plots"));
  }
}
