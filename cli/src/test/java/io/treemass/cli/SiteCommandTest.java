package io.treemass.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.treemass.model.BiomassModel;
import io.treemass.model.ModelFile;
import io.treemass.model.Statistics;
import io.treemass.model.formula.Formula;
import io.treemass.priors.ModelPrior;
import io.treemass.priors.Prior;
import io.treemass.tables.TreeTable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Models used on trees that are not their own. The tables are invented. */
class SiteCommandTest {
  @TempDir Path folder;

  private static Path table(String name) {
    return Outcome.CHECKOUT.resolve("cli/src/test/resources/invented/" + name + ".csv");
  }

  /** Runs a command, in which @NAME is an invented table and ~NAME an earlier result's model. */
  private Path run(String out, String command, Object... more) {
    Stream<Object> words =
        Stream.of(command.split(" "))
            .map(
                word ->
                    word.startsWith("@")
                        ? table(word.substring(1))
                        : word.startsWith("~")
                            ? folder.resolve(word.substring(1) + "/model.json")
                            : word);
    Outcome.of(
            Stream.of(
                    words, Stream.of(more), Stream.of("--no-report", "--out", folder.resolve(out)))
                .flatMap(part -> part)
                .toArray())
        .expect(0);
    return folder.resolve(out);
  }

  private static Map<String, String> notices(Path out) {
    return Outcome.json(out.resolve("run.json")).get("notices").list().stream()
        .collect(
            Collectors.toMap(
                each -> each.get("code").text(),
                each -> each.get("text").text(),
                (a, b) -> a + " " + b));
  }

  private static double total(Path out, String formula) {
    return Formula.parse(formula).evaluate(TreeTable.read(out.resolve("totals.csv")))[0];
  }

  @Test
  void secondCalibrationKeepsTheRangeOfTheFirst() {
    run("small", "calibrate --trees @small-felled --species Picea");
    Path both =
        run("both", "calibrate --trees @large-felled --prior ~small --predict @three-sizes");
    assertEquals(List.of("", "", ""), TreeTable.read(both.resolve("trees.csv")).text("flag"));
    assertTrue(notices(both).get("one_stand").contains("--site new"));
  }

  @Test
  void priorModelTakesTheFelledTreesPlots() {
    Path out =
        run(
            "out",
            "calibrate --trees @felled-in-plots --prior zell-spruce --site-sd 0.2 --predict"
                + " @standing-in-plots");
    // lmer(log(agb / zell) ~ 1 + (1 | plot)) gives 5.2 %, with its variances taken as known.
    double error = total(out, "100 * se_model / mean");
    assertTrue(error > 5.2 && error < 7, error + " %");
    assertFalse(notices(out).containsKey("one_stand"));
  }

  @Test
  void variationBetweenPlotsStaysInTheResidualAndIsNoSiteError() throws IOException {
    Path config =
        Files.writeString(
            folder.resolve("mixed.json"),
            """
            {"model": {"equation": "exp(b0 + b1*log(d))", "scale": "log", "random": {"group": "block", "parameters": ["b0"]}}}
            """);
    Path blocks =
        Files.writeString(
            folder.resolve("blocks.csv"),
            Files.readString(table("felled-in-plots")).replaceFirst("plot", "block"));
    BiomassModel mixed =
        ModelFile.read(run("mixed", "fit", config, "--trees", blocks).resolve("model.json"));
    Path elsewhere =
        run(
            "elsewhere",
            "predict --model ~mixed --site new --zone temperate --trees @standing-in-plots");
    assertTrue(TreeTable.read(elsewhere.resolve("budget.csv")).text("source").contains("site"));
    Prior sigma = ModelPrior.of(mixed, 1, 0).priors().marginal("sigma");
    assertEquals(
        Math.hypot(mixed.mean("sigma"), mixed.randomEffects().orElseThrow().covariance().sd("b0")),
        sigma.quantile(0.5),
        1e-9);
    run("again", "calibrate --prior ~mixed --trees @felled-in-plots");
    run("without-plots", "calibrate --prior ~mixed --trees @small-felled");
  }

  @Test
  void localTreesCureTheSiteErrorAsPromised() {
    Path before = run("before", "predict --model zell-spruce --trees @standing-in-plots");
    assertTrue(notices(before).get("fell_local_trees").contains("Weighing 5 local trees"));
    Path after =
        run(
            "after",
            "calibrate --trees @felled-in-plots --prior zell-spruce --predict @standing-in-plots");
    assertTrue(total(after, "upper - lower") < total(before, "upper - lower") / 2);
    assertFalse(notices(after).containsKey("inseparable_parameters"));
    assertFalse(notices(after).containsKey("prior_conflict"));
    assertTrue(
        Files.exists(
            run("plan", "plan --model zell-spruce --trees @standing-in-plots")
                .resolve("plan.csv")));
  }

  @Test
  void evenAgedStandDoesNotShrinkTheRecoveredError() {
    Path out =
        run(
            "out",
            "recover --equation exp(-2.26837+2.399414*log(d)) --r2 0.9733 --n 80 --range d=5:60"
                + " --trees @even-aged");
    // lm on the felled trees gives 0.2225. Eighty diameters fix their log sd to 8 %; this is twice
    // that.
    assertEquals(0.2225, ModelFile.read(out.resolve("model.json")).mean("sigma"), 0.16 * 0.2225);
    TreeTable trees =
        TreeTable.read(
                run("trees", "predict --model ~out --site same --trees @even-aged")
                    .resolve("trees.csv"))
            .with("agb", TreeTable.read(table("even-aged")).numbers("agb"));
    assertEquals(
        0.95,
        Statistics.mean(Formula.parse("agb > lower and agb < upper").evaluate(trees)),
        4 * Math.sqrt(0.95 * 0.05 / 400));
  }

  @Test
  void otherSpeciesAreFlaggedWithTheirShareOfTheMass() {
    Path out = run("out", "predict --model zell-spruce --trees @mixed-stand --area 0.05");
    TreeTable trees = TreeTable.read(out.resolve("trees.csv"));
    assertEquals(
        List.of(false, true, true, false, true),
        trees.text("flag").stream().map(flags -> flags.contains("other_species")).toList());
    double[] means = trees.numbers("mean");
    long share = Math.round(100 * (means[1] + means[2] + means[4]) / StatUtils.sum(means));
    assertTrue(notices(out).get("other_species").contains(share + " %"), notices(out).toString());
  }
}
