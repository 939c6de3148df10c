package io.treemass.jobs;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.treemass.tables.NoticeCode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Invented inventories on which two parts of a prediction could disagree. The right values were
 * worked out apart from it.
 */
class SettledSurveyTest extends JobRuns {
  private static final String PER_HA = "stratum == 'all' and quantity == 'agb_per_ha'";

  private static Config survey(String file, String keys) {
    return byFrozenPrior(standing(INVENTED.resolve("surveys").resolve(file)))
        .with("predict", keys(keys));
  }

  private static Config between(String file, double area, Object visit, Object since) {
    return survey(
        file, "`area`: %s, `trees`: {`visit`: `%s`}, `since`: `%s`".formatted(area, visit, since));
  }

  private static Config byChave(Config config) {
    return config.with("predict.models", "chave-2014").with("zone", "tropical");
  }

  private Run predict(Config config, String... inWarnings) {
    return run(Job.predict(config), inWarnings);
  }

  private static double change(Run run, String formula) {
    return run.value("change.csv", PER_HA, formula);
  }

  @Test
  void budgetAndAdviceAreThoseOfTheChange() {
    Run run = predict(between("budget-of-stock/trees.csv", 0.01, 2022, 2017));
    assertEquals(
        change(run, "100 * se_sampling^2 / se^2"),
        run.value("budget.csv", "source == 'sampling' and of == 'change'", "share_percent"),
        1);
    assertEquals(change(run, "se"), run.table("budget.csv").numbers("se")[0], 1e-6);
    run.assertInSummary("The largest source of error in the change is sampling");
    assertFalse(
        run.result().notices().stream().anyMatch(each -> each.is(NoticeCode.FELL_LOCAL_TREES)));
  }

  @Test
  void plotWithoutAnEarlierPredictionLeavesTheChangeAtBothVisits() {
    Run run =
        predict(
            between("change-all-outside-strata/inv.csv", 0.01, 2023, 2021),
            "The change leaves them out at both");
    assertEquals(5.99, change(run, "mean"), 0.005);
    assertEquals(2, change(run, "plots"));
  }

  @Test
  void heightAtOneVisitIsNoGrowth() {
    Run run =
        predict(
            between("few-heights-change/trees.csv", 0.05, 2020, 2015)
                .with("predict.standard", "gold-standard"));
    assertEquals(0, change(run, "mean"));
    assertEquals(0, run.table("statement.csv").numbers("creditable")[0]);
  }

  @Test
  void previousIsTheVisitBeforeTheChosenOne() {
    Run run = predict(byChave(between("since-previous/trees.csv", 0.01, 2017, "previous")));
    assertEquals(27.5, change(run, "mean"), 0.05);
    assertEquals(2.65, change(run, "se_sampling"), 0.005);
    refused(
        Job.predict(byChave(between("since-previous/trees.csv", 0.01, 2012, "previous"))),
        "no plot has a visit before");
    refused(
        Job.predict(byChave(between("since-previous/trees.csv", 0.01, 2012, 2017))),
        "was made after the present one");
    refused(
        Job.predict(byChave(between("since-previous/trees.csv", 0.01, 2017, 2017))),
        "compared with itself");
  }

  @ParameterizedTest
  @ValueSource(strings = {"unmeasured", "empty"})
  void plotThatWasMeasuredOnceIsNotComparedWithItself(String absent) {
    Run run =
        predict(
            byChave(between("since-same-visit/trees.csv", 0.01, "latest", 2017))
                .with("predict.absent_plots", absent),
            "not compared: 2 plots (3, 4)");
    assertEquals(26.7, change(run, "mean"), 0.05);
    assertEquals(2, change(run, "plots"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"no-diameter.csv | `area`: 0.02 | 22.8 | 62.2", "no-area.csv | | 41.4 | 32.3"})
  void speciesHaveThePlotsOfTheWhole(String file, String keys, double beech, double spruce) {
    Config config = survey("species-per-ha/" + file, keys);
    // A fifth of the stems of the first table have no diameter, so its results are not trusted.
    Run run = whateverTrust(Job.predict(config));
    Map.of("Fagus sylvatica", beech, "Picea abies", spruce)
        .forEach(
            (name, mean) -> {
              String species = "species == '" + name + "'";
              Run alone = whateverTrust(Job.predict(config.with("predict.trees.where", species)));
              assertEquals(mean, alone.total("agb_per_ha", "mean"), 0.05);
              for (String column : List.of("mean", "se", "upper")) {
                assertEquals(
                    alone.total("agb_per_ha", column),
                    run.value("species.csv", species + " and quantity == 'agb_per_ha'", column),
                    1e-6);
              }
            });
  }

  @Test
  void twoSamplesHaveWelchsDegreesOfFreedom() {
    Run run = run(Job.predict(Config.read(INVENTED.resolve("surveys/statement-df/a.json"))));
    Function<String, String> of =
        standard -> "standard == '" + standard + "' and errors == 'required'";
    assertEquals(55.65, change(run, "mean"), 0.005);
    assertEquals(
        45.4, run.value("statement.csv", of.apply("gold-standard"), "half_width_percent"), 0.05);
    assertEquals(41.5, run.value("statement.csv", of.apply("gold-standard"), "creditable"), 0.05);
    assertEquals(35.9, run.value("statement.csv", of.apply("vm0047"), "creditable"), 0.05);
  }

  @Test
  void plotThatChangesItsStratumIsOnePlot() {
    String file = "stratum-change-counts-twice/trees.csv";
    Run run =
        predict(
            byChave(survey(file, "`area`: 0.01, `trees`: {`visit`: `latest`}")),
            "another stratum at a later visit");
    assertEquals(4, run.value("totals.csv", PER_HA, "plots"));
    assertEquals(171.2, run.value("totals.csv", PER_HA, "mean"), 0.05);
    Run change = predict(byChave(between(file, 0.01, 2022, 2017)));
    assertEquals(4, change(change, "plots"));
    assertEquals(3, change.value("change.csv", "stratum == 'mature'", "plots"));
  }

  @Test
  void rowOfATallyIsOneHeight() {
    Run run =
        untrusted(
            Job.predict(byChave(survey("tally-heights/tally.csv", "`area`: 0.5, `site`: `same`"))),
            "flagged h_missing");
    assertEquals(100, run.total("agb", "trees"));
    assertFalse(run.result().notices().stream().anyMatch(each -> each.is(NoticeCode.HEIGHT_MODEL)));
  }

  @Test
  void identifiersPairHoweverTheirNumbersAreWritten() throws IOException {
    Function<String, Run> of =
        file ->
            predict(
                between("tree-ids-with-point/" + file, 0.05, 2020, 2015)
                    .with("predict.models", "zell-beech-d"));
    Run same = of.apply("same.csv");
    // The sd of 4,000 skewed draws errs by under 2 %; this is four times that.
    assertEquals(326, same.value("change.csv", "quantity == 'agb'", "se"), 0.08 * 326);
    assertEquals(same.text("change.csv"), of.apply("point.csv").text("change.csv"));
  }

  @Test
  void unnamedTreeHasOneDensityAtEveryVisitAndInEveryCut() {
    Config config =
        between("unknown-density-change/trees.csv", 0.05, 2020, 2015)
            .with("predict.models", "chave-2014");
    Run run = predict(config);
    assertEquals(2.44, change(run, "mean"), 0.005);
    assertEquals(
        run.value("trees.csv", "row == 20", "mean"),
        predict(config.with("predict.trees.where", "d >= 30"))
            .value("trees.csv", "row == 20", "mean"));
  }

  @Test
  void plotOfSeedlingsIsAZero() {
    Config config = between("where-drops-plots/inv.csv", 0.01, 2025, 2023);
    for (Config each : List.of(config, config.with("predict.trees.where", "d >= 5"))) {
      Run run = predict(each);
      assertEquals(4.993, change(run, "mean"), 0.0005);
      assertEquals(4, change(run, "plots"));
    }
  }

  @Test
  void zoneIsThatOfAllVisits() {
    String file = "zone-flips-change/trees.csv";
    Run run = predict(between(file, 0.05, 2020, 2015));
    assertEquals(-102.5, change(run, "mean"), 0.05);
    Run earlier = predict(survey(file, "`area`: 0.05, `trees`: {`visit`: `2015`}"));
    assertEquals(
        run.total("agb_per_ha", "mean") - earlier.total("agb_per_ha", "mean"),
        change(run, "mean"),
        1e-6);
  }

  @Test
  void warningsAboutNamesCoverTheEarlierVisit() throws IOException {
    Path trees =
        sheet(
            "year,plot,tree,species,d\n"
                + "2019,1,1,Kordia aliodora,20\n"
                + "2019,2,1,Cedrela odorata,22\n"
                + "2024,1,1,Cordia alliodora,24\n"
                + "2024,2,1,Cedrela odorata,25\n");
    Config config =
        standing(trees).with("predict", keys("`trees`: {`visit`: `2024`}, `since`: `2019`"));
    predict(
        config,
        "In the earlier inventory: 1 tree has no name that the world prior knows ('Kordia"
            + " aliodora'",
        "'Kordia aliodora' became 'Cordia alliodora'");
    assertTrue(
        TablePreview.of(felled(trees).with("trees.visit", "2024"), true).species().stream()
            .anyMatch(each -> each.name().equals("Kordia aliodora")));
  }

  @Test
  void treeWithADiameterAtOneVisitIsNoChange() throws IOException {
    Path trees =
        sheet(
            "year,plot,tree,d\n"
                + "2015,1,1,20\n"
                + "2015,1,2,40\n"
                + "2015,2,1,30\n"
                + "2020,1,1,20\n"
                + "2020,1,2,\n"
                + "2020,2,1,30\n");
    Run run =
        untrusted(
            Job.predict(
                standing(trees)
                    .with(
                        "predict",
                        keys("`area`: 0.05, `trees`: {`visit`: `2020`}, `since`: `2015`"))),
            "row 6: 1 living tree lacks a size at one of the two visits");
    assertEquals(0, change(run, "mean"));
  }
}
