package io.treemass.prediction;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.treemass.model.BiomassModel;
import io.treemass.model.Covariance;
import io.treemass.model.Execution;
import io.treemass.model.ModelSpec;
import io.treemass.model.Provenance;
import io.treemass.model.formula.Formula;
import io.treemass.model.json.JsonText;
import io.treemass.tables.TreeTable;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PlainEquationTest {
  @Test
  void plainEquationKeepsTheTermOfARareSpecies() {
    TreeTable trees =
        TreeTable.of("trees", 300)
            .with(
                "species",
                IntStream.range(0, 300).mapToObj(i -> i == 7 ? "Fagus" : "Picea").toList())
            .with("d", IntStream.range(0, 300).mapToDouble(i -> 10 + i / 10.0).toArray());
    BiomassModel model =
        BiomassModel.of(
            ModelSpec.of("agb", "0.1 * d^2.4 * if(species == 'Fagus', 1.5, 1)"),
            Map.of("sigma", 5.0),
            Covariance.none(),
            new Provenance("fit", 300, true, JsonText.object()));
    Predictor predictor = Predictor.of(model, PredictionSettings.defaults(), Execution.withSeed(1));
    Formula printed = PlainEquation.of(model, trees, predictor, true).get(0).formula();
    assertEquals(0.15 * Math.pow(10.7, 2.4), printed.evaluate(trees)[7], 0.01);
  }
}
