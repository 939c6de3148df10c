package io.treemass.report;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.treemass.model.BiomassModel;
import io.treemass.model.Covariance;
import io.treemass.model.Execution;
import io.treemass.model.ModelSpec;
import io.treemass.model.Provenance;
import io.treemass.model.Range;
import io.treemass.model.json.JsonText;
import io.treemass.prediction.ErrorBudget;
import io.treemass.prediction.ErrorSource;
import io.treemass.prediction.Inventory;
import io.treemass.prediction.InventoryPrediction;
import io.treemass.prediction.PlainEquation;
import io.treemass.prediction.PredictionSettings;
import io.treemass.prediction.Predictor;
import io.treemass.prediction.Standard;
import io.treemass.prediction.TotalEstimate;
import io.treemass.priors.CarbonFraction;
import io.treemass.priors.Prior;
import io.treemass.priors.RootRatio;
import io.treemass.tables.TreeTable;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleFunction;
import org.junit.jupiter.api.Test;

/** Reads the page of an invented inventory for what it must say. */
class InventoryPageTest {
  private static final TreeTable TREES =
      TreeTable.of("trees", 4)
          .with("plot", List.of("north", "north", "south", "south"))
          .with("species", List.of("Aus bus", "Cus dus", "Aus bus", "Aus bus"))
          .with("d", 10, 20, 30, 60)
          .withConstant("area", 0.01);

  /** The trees weigh 100, 400, 900 and 3,600 kg, and the last is outside the range. */
  private static final BiomassModel SQUARE =
      BiomassModel.of(
              ModelSpec.of("agb", "a * d^2").withSd("sigma * fitted"),
              Map.of("a", 1.0, "sigma", 0.1),
              Covariance.none(),
              new Provenance("fit", 30, true, JsonText.object().put("source", "An invented paper")))
          .withRanges(Map.of("d", new Range(5, 40)));

  private static String page(Report report) {
    Map<String, byte[]> files = new HashMap<>();
    report.write(files::put, Execution.withSeed(1));
    return new String(files.get("report.html"), StandardCharsets.UTF_8);
  }

  private static void assertSays(String page, String... pieces) {
    String text = page.replaceAll("<[^>]*>", " ").replaceAll("\\s+", " ");
    int from = 0;
    for (String piece : pieces) {
      from = text.indexOf(piece, from);
      assertTrue(from >= 0, piece + " is missing or too early in " + text);
    }
  }

  @Test
  void answerComesFirstAndCanBeComputedAgain() {
    CarbonFraction half = new CarbonFraction(Prior.normal(0.5, 0.01), "An invented table");
    Predictor predictor =
        Predictor.of(
            SQUARE,
            PredictionSettings.defaults()
                .withCarbonFraction(half.prior())
                .withRoots(RootRatio.of(0.2, 0.02)),
            Execution.withSeed(1));
    Inventory inventory = Inventory.of(TREES);
    InventoryPrediction sums = predictor.sum(inventory);
    EstimateSections sections = EstimateSections.of(sums, 0.95);
    Report report = Report.of("Inventory", Report.Trust.GOOD, sections.answer());
    sections.addTotals(report, "The estimate", sums.totals());
    new StatementSection(List.of(Standard.CDM), sums.precisions().subList(7, 8), false).add(report);
    sections.addPlots(report);
    sections.addSpecies(report, sums.species());
    AuditSection.of(predictor, inventory, sums, sums.values())
        .add(report, Optional.of(half), sums.species());
    String page = page(report);
    assertSays(
        page,
        "The trees hold 550 t CO₂e/ha ±",
        "from 4 trees in 2 plots",
        "Contents",
        "above-ground biomass (t/ha) 250",
        "5,000",
        "AR-TOOL14",
        "does not say that a project complies",
        "north 110",
        "south 990",
        "Aus bus 506",
        "Average the 2 plots, with any empty one as zero: 250 t/ha",
        "root ratio: 50 t/ha",
        "carbon fraction, 0.5: 150 t C/ha",
        "An invented table",
        "agb = a * d^2",
        "agb in kg, d in cm",
        "5 to 40",
        "An invented paper",
        "72 % is in trees outside its range",
        "AGB = D^2");
    assertFalse(page.matches("(?s).*<th[^>]*>[^<]*_.*"), "headers are words");
  }

  @Test
  void equationComesInFourForms() {
    TreeTable felled = TREES.with("agb", 110, 390, 910, 3590);
    Report report = Report.of("Fit", Report.Trust.GOOD, "");
    EquationSection.of(PlainEquation.of(SQUARE, felled, Predictor.of(SQUARE), true), felled)
        .add(report);
    assertSays(
        page(report),
        "AGB = D^2",
        "within 0.1 %",
        "D is the diameter in cm",
        "D 10 to 60 cm",
        "felled trees (n) 4",
        "RMSE 10 kg",
        "=A2^2",
        "function(d) d^2",
        "\\mathrm{AGB} = D^{2}");
  }

  @Test
  void sharesThatExceedTheWholeAreExplained() {
    TotalEstimate whole = new TotalEstimate("all", "agb", "kg", 2, 4, 100, 8, 6, 10, 80, 120);
    DoubleFunction<String> advice =
        second ->
            InventorySections.advice(
                new ErrorBudget(
                    whole,
                    List.of(
                        new ErrorBudget.Entry(ErrorSource.SITE, 6, 64, Double.NaN),
                        new ErrorBudget.Entry(ErrorSource.SAMPLING, 8, second, Double.NaN))));
    assertTrue(advice.apply(45).endsWith("The two overlap, so they add up to more than 100 %."));
    assertFalse(advice.apply(36).contains("overlap"));
  }
}
