package io.treemass.regression;

import static io.treemass.regression.Reference.STUDIES;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.treemass.model.BiomassModel;
import io.treemass.model.Covariance;
import io.treemass.model.ModelFile;
import io.treemass.model.ModelSpec;
import io.treemass.model.RandomEffects;
import io.treemass.model.Scale;
import io.treemass.model.json.Setting;
import io.treemass.tables.BadInputException;
import io.treemass.tables.TreeTable;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealVector;
import org.junit.jupiter.api.Test;

class MixedModelTest {
  private static final Candidate MODEL =
      Candidate.of(ModelSpec.of("agb", "exp(b0 + b1*log(d) + b2*log(h))").withScale(Scale.LOG))
          .withRandom("study", List.of("b0", "b1"));

  @Test
  void agreesWithLme4AndWithHendersonsEquations() {
    Fit fit = Fit.run(MODEL, STUDIES, Estimation.REML);
    BiomassModel model = ModelFile.read(Setting.of(ModelFile.json(fit.model()), "saved"));
    Covariance between = model.randomEffects().orElseThrow().covariance();
    RandomEffects.Known first = model.randomEffects().orElseThrow().known().get("study 1");
    RealVector z = new ArrayRealVector(new double[] {1, Math.log(30)});
    double variance =
        model
                .covariance()
                .variance(z.append(Math.log(25)).subtract(first.compensation().preMultiply(z)))
            + first.covariance().variance(z);
    Reference.assertAgrees(
        "mixed",
        1e-4,
        model.mean("b0"),
        model.mean("b1"),
        model.mean("b2"),
        model.mean("sigma"),
        between.get("b0", "b0"),
        between.get("b0", "b1"),
        between.get("b1", "b1"),
        fit.logLikelihood(),
        first.effects().getEntry(0),
        first.effects().getEntry(1),
        model.correction().orElseThrow(),
        variance);
  }

  @Test
  void varianceAtZeroIsReportedAndGivesTheOrdinaryFit() {
    // Every group holds the same trees, so nothing varies between them.
    TreeTable same =
        TreeTable.of("trees", 60)
            .with("study", IntStream.range(0, 60).mapToObj(i -> "s" + i / 10).toList());
    for (String column : List.of("d", "h", "agb")) {
      same =
          same.with(
              column,
              IntStream.range(0, 60).mapToDouble(i -> STUDIES.numbers(column)[i % 10]).toArray());
    }
    Fit fit = Fit.run(MODEL, same, Estimation.ML);
    assertTrue(fit.warnings().toString().contains("estimated at zero"));
    assertEquals(Fit.run(MODEL.spec(), same).logLikelihood(), fit.logLikelihood(), 1e-6);
  }

  @Test
  void nonlinearFormIsRefusedWithItsCure() {
    Candidate power =
        Candidate.of(ModelSpec.of("agb", "b0 * d^b1").withScale(Scale.LOG))
            .withRandom("study", List.of("b0"));
    assertTrue(
        assertThrows(BadInputException.class, () -> Fit.run(power, STUDIES, Estimation.ML))
            .getMessage()
            .contains("exp(b0 + b1*log(d))"));
  }
}
